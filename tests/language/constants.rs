//! Conditions whose disjointness rustc has to confirm. Those that it refutes are in `ui/conditions`.

#![forbid(unsafe_code, warnings)]

use std::cmp::Ordering;

use inet_core::{Net, net, rules};

const ONE: i64 = 1;
const UNIT: i64 = 1;
const TWO: i64 = 2;
const YES: &str = "yes";
const NO: &str = "no";
const HALF: f64 = 0.5;
const FIRST: Id = 1;
const SECOND: Id = 2;

type Id = u16;

#[derive(Debug, PartialEq)]
enum Token {
    Plus,
    Minus,
    Times,
    Word(String),
    Tagged { id: Id, name: &'static str },
}

impl Token {
    const STAR: Self = Self::Times;
}

#[derive(Debug)]
enum Tree<T> {
    Empty,
    Gone,
    Leaf(T),
}

rules! {
    #[export]
    enum Constants<T> {
        Ask(answer),
        Row[u8],
        Number[i64],
        Two[i64, bool],
        Text[&'static str],
        Owned[String],
        Real[f64],
        Alias[Id],
        Lexeme[Token],
        Generic[Tree<T>],
        Compared[i64, i64],
    }

    Ask(r) >< Number[ONE] => r ~ Row[0];
    Ask(r) >< Number[n] if n == TWO => r ~ Row[1];
    Ask(r) >< Number[0] => r ~ Row[2];
    Ask(r) >< Number[n] if n > 9 => r ~ Row[3];

    // These constants are equal, and nothing depends on it.
    Ask(r) >< Two[ONE, true] => r ~ Row[0];
    Ask(r) >< Two[UNIT, false] => r ~ Row[1];

    Ask(r) >< Text[YES] => r ~ Row[0];
    Ask(r) >< Text[NO] => r ~ Row[1];
    Ask(r) >< Text["yet"] => r ~ Row[2];

    Ask(r) >< Owned[s] if s == YES => r ~ Row[0];
    Ask(r) >< Owned[s] if s == NO => r ~ Row[1];

    Ask(r) >< Real[x] if x == HALF => r ~ Row[0];
    Ask(r) >< Real[x] if x == 1.0 => r ~ Row[1];

    Ask(r) >< Alias[n] if n > 0 => r ~ Row[0];
    Ask(r) >< Alias[n] if n < 1 => r ~ Row[1];

    Ask(r) >< Lexeme[Token::Plus] => r ~ Row[0];
    Ask(r) >< Lexeme[token] if token == Token::Minus => r ~ Row[1];
    Ask(r) >< Lexeme[Token::STAR] => r ~ Row[2];
    Ask(r) >< Lexeme[Token::Word(_)] => r ~ Row[3];
    Ask(r) >< Lexeme[Token::Tagged { id: FIRST, .. }] => r ~ Row[4];
    Ask(r) >< Lexeme[Token::Tagged { id: SECOND, name: YES }] => r ~ Row[5];
    Ask(r) >< Lexeme[Token::Tagged { id: SECOND, name: NO }] => r ~ Row[6];

    Ask(r) >< Generic[Tree::Empty] => r ~ Row[0];
    Ask(r) >< Generic[Tree::Gone] => r ~ Row[1];
    Ask(r) >< Generic[Tree::Leaf(_)] => r ~ Row[2];

    Ask(r) >< Compared[a, b] if a.cmp(&b) == Ordering::Less => r ~ Row[0];
    Ask(r) >< Compared[a, b] if a.cmp(&b) == Ordering::Greater => r ~ Row[1];
}

rules! {
    use Constants<char>;
    enum Importer {}
}

#[test]
fn each_value_finds_its_row() {
    use Importer::*;
    let tagged = |id, name| Lexeme(Token::Tagged { id, name });
    let tables = [
        vec![Number(1), Number(2), Number(0), Number(10)],
        vec![Two(1, true), Two(1, false)],
        vec![Text("yes"), Text("no"), Text("yet")],
        vec![Owned("yes".into()), Owned("no".into())],
        vec![Real(0.5), Real(1.0)],
        vec![Alias(1), Alias(0)],
        [Token::Plus, Token::Minus, Token::Times, Token::Word(String::new())]
            .map(Lexeme)
            .into_iter()
            .chain([tagged(1, ""), tagged(2, "yes"), tagged(2, "no")])
            .collect(),
        vec![Generic(Tree::Empty), Generic(Tree::Gone), Generic(Tree::Leaf('a'))],
        vec![Compared(1, 2), Compared(2, 1)],
    ];
    for (row, value) in tables.into_iter().flat_map(|table| table.into_iter().enumerate()) {
        let mut net = Net::new();
        let value = net.add(value);
        let r = net!(net, |r| Ask(r) ~ value);
        net.reduce().unwrap();
        assert_eq!(net.show(&r).to_string(), format!("Row[{row}]"));
    }
}

mod without_a_prelude {
    #![no_implicit_prelude]

    use super::{FIRST, Id, NO, ONE, SECOND, TWO, Token, YES};

    ::inet_core::rules! {
        pub enum Bare {
            Ask: -Value,
            Number[i64]: +Value,
            Alias[Id]: +Value,
            Ordered[Id]: +Value,
            Text[&'static str]: +Value,
            Lexeme[Token]: +Value,
        }

        Ask >< Number[ONE] => ;
        Ask >< Number[TWO] => ;
        Ask >< Number[_] if otherwise => ;
        Ask >< Alias[FIRST] => ;
        Ask >< Alias[SECOND] => ;
        Ask >< Alias[_] if otherwise => ;
        Ask >< Ordered[n] if n < 5 || n < SECOND => ;
        Ask >< Ordered[n] if n > 4 && n >= SECOND => ;
        Ask >< Text[YES] => ;
        Ask >< Text[NO] => ;
        Ask >< Text[_] if otherwise => ;
        Ask >< Lexeme[token] if token == Token::Plus => ;
        Ask >< Lexeme[Token::Minus | Token::Times | Token::Word(_) | Token::Tagged { .. }] => ;
    }
}

#[test]
fn assertions_need_no_prelude() {
    let mut net = Net::<without_a_prelude::Bare>::new();
    net!(net, Ask ~ Number[2], Ask ~ Ordered[7], Ask ~ Lexeme[Token::Plus]);
    assert_eq!(net.reduce().unwrap().interactions, 3);
}
