use std::path::PathBuf;

enum Token {
    Plus,
    Num(i64),
}
use Token::Num;

inet_core::rules! {
    enum Seen { Ask, Lex[Token], File[PathBuf], List[Vec<u8>] }

    Ask >< Lex[Token::Num(_)] => ;
    Ask >< Lex[Num(0)] => ;

    Ask >< File[path] if &path == "src" => ;
    Ask >< File[path] if &path == "src/" => ;

    // The first panics on the only list that the second takes, so there is no witness.
    Ask >< List[list] if list[0] > 1 || list.is_empty() => ;
    Ask >< List[list] if list.is_empty() => ;
}

fn main() {}
