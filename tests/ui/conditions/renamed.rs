enum Token {
    Plus,
    Num(i64),
}
use Token::Num as Number;

struct Point {
    x: i32,
}
type Spot = Point;
type Place = Point;

inet_core::rules! {
    enum Renamed { Ask, Lex[Token], At[Point] }

    Ask >< Lex[Token::Num(_)] => ;
    Ask >< Lex[Number(0)] => ;

    Ask >< At[Spot { x: 0 }] => ;
    Ask >< At[Place { x: 0.. }] => ;
}

fn main() {}
