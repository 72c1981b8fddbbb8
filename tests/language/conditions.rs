//! Sound rules in the spellings that people use. Each system must compile, and pick the right row.

#![forbid(unsafe_code, warnings)]

use std::cmp::Ordering::{Greater, Less};
use std::collections::HashMap;
use std::task::Poll;

use inet_core::rules;

#[test]
fn one_side_fixes_a_value() {
    const ODD: u64 = 7;
    rules! {
        enum S { Ask(r), Row[u8], Int[u64], Letter[char], Word[&'static str] }
        Ask(r) >< Int[1] => r ~ Row[0];
        Ask(r) >< Int[ODD] => r ~ Row[1];
        Ask(r) >< Int[n] if n.is_multiple_of(2) => r ~ Row[2];
        Ask(r) >< Letter['+'] => r ~ Row[0];
        Ask(r) >< Letter[c] if c.is_ascii_digit() => r ~ Row[1];
        Ask(r) >< Letter[c] if c.is_alphabetic() => r ~ Row[2];
        Ask(r) >< Letter[c] if c.is_whitespace() => r ~ Row[3];
        Ask(r) >< Word[""] => r ~ Row[0];
        Ask(r) >< Word[word] if !word.is_empty() => r ~ Row[1];
    }
    assert_rows!(S: S::Int(1), S::Int(7), S::Int(8));
    assert_rows!(S: S::Letter('+'), S::Letter('4'), S::Letter('é'), S::Letter('\t'));
    assert_rows!(S: S::Word(""), S::Word("a"));
}

#[test]
fn constants_have_an_order() {
    type Level = u16;
    const LOW: i32 = -5;
    const HIGH: i32 = -6;
    const SKIP: u32 = 5;
    const LIMIT: u32 = 10;
    const COLD: f32 = 0.1;
    const HOT: f32 = 30.0;
    const QUIET: Level = 3;
    const LOUD: Level = 9;
    static FIRST: char = 'a';
    static SECOND: char = 'b';
    rules! {
        enum S { Ask(r), Row[u8], Int[i32], Count[u32], Heat[f32], Sound[Level], Letter[char] }
        Ask(r) >< Int[n] if n < LOW => r ~ Row[0];
        Ask(r) >< Int[n] if n > HIGH => r ~ Row[1];
        Ask(r) >< Count[SKIP] => r ~ Row[0];
        Ask(r) >< Count[n] if n < 10 && n != 5 => r ~ Row[1];
        Ask(r) >< Count[n] if n > LIMIT => r ~ Row[2];
        Ask(r) >< Heat[t] if t < COLD => r ~ Row[0];
        Ask(r) >< Heat[t] if (0.1..=20.0).contains(&t) => r ~ Row[1];
        Ask(r) >< Heat[t] if t >= HOT => r ~ Row[2];
        Ask(r) >< Sound[level] if level <= QUIET => r ~ Row[0];
        Ask(r) >< Sound[level] if level >= LOUD => r ~ Row[1];
        Ask(r) >< Letter[c] if c == FIRST => r ~ Row[0];
        Ask(r) >< Letter[c] if c == SECOND => r ~ Row[1];
    }
    assert_rows!(S: S::Int(-6), S::Int(-5));
    assert_rows!(S: S::Count(5), S::Count(4), S::Count(11));
    assert_rows!(S: S::Heat(0.0), S::Heat(0.1), S::Heat(30.0));
    assert_rows!(S: S::Sound(3), S::Sound(9));
    assert_rows!(S: S::Letter('a'), S::Letter('b'));
}

#[test]
fn equal_constants_do_no_harm_where_something_else_decides() {
    const ONE: u8 = 1;
    const UNIT: u8 = 1;
    const TWO: u8 = 2;
    rules! {
        enum S { Ask(r), Row[u8], Pair[u8, u8], Take[u8](list), Nil, Cons(tail), #[erase(Nil)] Del }
        Ask(r) >< Pair[ONE, ONE] => r ~ Row[0];
        Ask(r) >< Pair[UNIT, TWO] => r ~ Row[1];
        Ask(r) >< Take[ONE](Nil) => r ~ Row[0];
        Ask(r) >< Take[n](Cons(tail)) if n > 0 => r ~ Row[1], Del ~ tail;
    }
    assert_rows!(S: S::Pair(1, 1), S::Pair(1, 2));
    assert_reduces!(S, { |r| Ask(r) ~ Take[1](Nil) } => "Row[0]", 1);
    assert_reduces!(S, { |r| Ask(r) ~ Take[1](Cons(Nil)) } => "Row[1]", 2);
}

mod geometry {
    #[derive(PartialEq)]
    pub struct Id(pub u8);

    pub struct Point {
        pub x: i32,
    }

    pub enum Token {
        Num(i64),
        Neg(i64),
    }
}

#[test]
fn one_variant_has_many_spellings() {
    use geometry::Token::{Neg, Num, Num as N};
    use geometry::{Id, Point, Point as P, Token};
    const ROOT: Id = Id(0);
    const ORIGIN: (i32, i32) = (0, 0);
    rules! {
        enum S { Ask(r), Row[u8], Lex[Token], At[Point], Node[Id], Grid[(i32, i32)] }
        Ask(r) >< Lex[Token::Num(0)] => r ~ Row[0];
        Ask(r) >< Lex[Num(1)] => r ~ Row[1];
        Ask(r) >< Lex[N(2..)] => r ~ Row[2];
        Ask(r) >< Lex[Neg(0)] => r ~ Row[3];
        Ask(r) >< At[Point { x: 0 }] => r ~ Row[0];
        Ask(r) >< At[P { x: 1.. }] => r ~ Row[1];
        Ask(r) >< Node[ROOT] => r ~ Row[0];
        Ask(r) >< Node[Id(n)] if n > 0 => r ~ Row[1];
        Ask(r) >< Grid[ORIGIN] => r ~ Row[0];
        Ask(r) >< Grid[(x, _)] if x > 0 => r ~ Row[1];
    }
    assert_rows!(S: S::Lex(Num(0)), S::Lex(Num(1)), S::Lex(Num(2)), S::Lex(Neg(0)));
    assert_rows!(S: S::At(P { x: 0 }), S::At(P { x: 1 }));
    assert_rows!(S: S::Node(Id(0)), S::Node(Id(1)));
    assert_rows!(S: S::Grid((0, 0)), S::Grid((1, 0)));
}

#[test]
fn rustc_finds_the_types_that_the_macro_cannot_name() {
    struct Job {
        state: Poll<u8>,
    }
    enum Slot<T> {
        Empty,
        Dead,
        Full(T),
    }
    #[derive(PartialEq)]
    enum Lexeme<'a> {
        Plus,
        Minus,
        Word(&'a str),
    }
    rules! {
        enum S<'a, T> {
            Ask(r), Row[u8], Run[Job], Boxed[Box<Slot<T>>], Lex[Lexeme<'a>],
            Get[&'a HashMap<u8, T>, u8], Compare[i64, i64],
        }
        Ask(r) >< Run[Job { state: Poll::Pending }] => r ~ Row[0];
        Ask(r) >< Run[Job { state: Poll::Ready(_) }] => r ~ Row[1];
        Ask(r) >< Boxed[slot] if matches!(*slot, Slot::Empty) => r ~ Row[0];
        Ask(r) >< Boxed[slot] if matches!(*slot, Slot::Dead) => r ~ Row[1];
        Ask(r) >< Boxed[slot] if matches!(*slot, Slot::Full(_)) => r ~ Row[2];
        Ask(r) >< Lex[lexeme] if lexeme == Lexeme::Plus => r ~ Row[0];
        Ask(r) >< Lex[lexeme] if lexeme == Lexeme::Minus => r ~ Row[1];
        Ask(r) >< Lex[Lexeme::Word(_)] => r ~ Row[2];
        Ask(r) >< Get[map, key] if map.get(&key).is_some() => r ~ Row[0];
        Ask(r) >< Get[map, key] if map.get(&key).is_none() => r ~ Row[1];
        Ask(r) >< Compare[a, b] if a.cmp(&b) == Less => r ~ Row[0];
        Ask(r) >< Compare[a, b] if a.cmp(&b) == Greater => r ~ Row[1];
    }
    let (map, run) = (HashMap::from([(1, 'a')]), |state| S::Run(Job { state }));
    let boxed = |slot| S::Boxed(Box::new(slot));
    assert_rows!(S<char>: run(Poll::Pending), run(Poll::Ready(1)));
    assert_rows!(S<char>: boxed(Slot::Empty), boxed(Slot::Dead), boxed(Slot::Full('a')));
    assert_rows!(S<char>: S::Lex(Lexeme::Plus), S::Lex(Lexeme::Minus), S::Lex(Lexeme::Word("a")));
    assert_rows!(S<char>: S::Get(&map, 1), S::Get(&map, 2));
    assert_rows!(S<char>: S::Compare(1, 2), S::Compare(2, 1));
}

#[test]
fn conditions_cover_their_sort() {
    type Byte = u8;
    const MOST: u32 = 10;
    enum Wrapped {
        Num(u8),
    }
    #[derive(PartialEq)]
    enum Axis {
        X,
        Y,
    }
    rules! {
        enum S<const N: usize> {
            Ask(r: +Row): -Value, Row[u8]: +Row,
            Even[u64]: +Value, Sign[i64]: +Value, Count[u32]: +Value, Half[Byte]: +Value,
            Inner[Wrapped]: +Value, Index[usize]: +Value, Along[Axis]: +Value,
        }
        Ask(r) >< Even[n] if n.is_multiple_of(2) => r ~ Row[0];
        Ask(r) >< Even[n] if n % 2 == 1 => r ~ Row[1];
        Ask(r) >< Sign[n] if n % 2 == 0 => r ~ Row[0];
        Ask(r) >< Sign[n] if n % 2 == 1 => r ~ Row[1];
        Ask(r) >< Sign[n] if n % 2 == -1 => r ~ Row[2];
        Ask(r) >< Count[0] => r ~ Row[0];
        Ask(r) >< Count[1..MOST] => r ~ Row[1];
        Ask(r) >< Count[MOST..] => r ~ Row[2];
        Ask(r) >< Half[0..=127] => r ~ Row[0];
        Ask(r) >< Half[128..=255] => r ~ Row[1];
        Ask(r) >< Inner[Wrapped::Num(0)] => r ~ Row[0];
        Ask(r) >< Inner[Wrapped::Num(1..)] => r ~ Row[1];
        Ask(r) >< Index[n] if n < N => r ~ Row[0];
        Ask(r) >< Index[n] if n >= N => r ~ Row[1];
        Ask(r) >< Along[axis] if axis == Axis::X => r ~ Row[0];
        Ask(r) >< Along[axis] if axis == Axis::Y => r ~ Row[1];
    }
    assert_rows!(S<3>: S::Even(2), S::Even(3));
    assert_rows!(S<3>: S::Sign(-2), S::Sign(3), S::Sign(-3));
    assert_rows!(S<3>: S::Count(0), S::Count(9), S::Count(10));
    assert_rows!(S<3>: S::Half(127), S::Half(128));
    assert_rows!(S<3>: S::Inner(Wrapped::Num(0)), S::Inner(Wrapped::Num(255)));
    assert_rows!(S<3>: S::Index(2), S::Index(3));
    assert_rows!(S<3>: S::Along(Axis::X), S::Along(Axis::Y));
}

#[test]
fn a_struct_pattern_always_matches() {
    use geometry::Id;
    rules! {
        enum S { Ask(key, r), Row[u8], Node[Id], Own, Other }
        Ask(key, r) >< Node[Id(n)], key ~ Own => r ~ Row[n];
        Ask(key, r) >< Node[_], key ~ Other => r ~ Row[0];
    }
    assert_reduces!(S, { |r| Ask(Own, r) ~ Node[Id(4)] } => "Row[4]", 1);
    assert_reduces!(S, { |r| Ask(Other, r) ~ Node[Id(4)] } => "Row[0]", 1);
}

#[test]
fn equal_values_are_one_variant() {
    #[derive(PartialEq)]
    enum Hand {
        Rock,
        Paper,
    }
    use Hand::{Paper, Rock};
    rules! {
        enum S { Play[Hand](outcome), Won, Lost, Tie, #[erase] Del }
        Play[Paper](a) >< Play[Rock](b) => a ~ Won, b ~ Lost;
        Play[x](a) >< Play[y](b) if x == y => a ~ Tie, b ~ Tie;
    }
    assert_reduces!(S, { |r| Play[Rock](r) ~ Play[Paper](Del) } => "Lost", 2);
    assert_reduces!(S, { |r| Play[Rock](r) ~ Play[Rock](Del) } => "Tie", 2);
}
