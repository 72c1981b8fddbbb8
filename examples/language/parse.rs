//! From text to trees.
//!
//! ```text
//! program := ("def" name name* "=" expr)*
//! expr    := "\" name+ "->" expr | "let" name "=" expr "in" expr | "if" expr "then" expr "else" expr
//!          | "match" expr "with" "[" "]" "->" expr "|" name "::" name "->" expr
//!          | expr operator expr | expr atom | atom
//! atom    := number | name | "(" expr ")" | "[" expr,* "]"
//! ```

use super::source::{At, Mistake, Token, is_letter, tokens};
use super::vm::Operator::{self, *};

pub enum Expr<'a> {
    Number(i64),
    Name(Token<'a>),
    List(Vec<Self>),
    Cons(Box<[Self; 2]>),
    Binary(Operator, At, Box<[Self; 2]>),
    Apply(At, Box<[Self; 2]>),
    Lambda(&'a str, Box<Self>),
    Let(&'a str, Box<[Self; 2]>),
    If(At, Box<[Self; 3]>),
    /// With the names of the head and the tail.
    Match(At, [&'a str; 2], Box<[Self; 3]>),
}

const KEYWORDS: [&str; 8] = ["def", "let", "in", "if", "then", "else", "match", "with"];

/// Each with how tightly it binds. `None` is `::`, which groups to the right.
const OPERATORS: [(&str, u8, Option<Operator>); 9] = [
    ("==", 1, Some(Equal)),
    ("<", 1, Some(Less)),
    (">", 1, Some(Greater)),
    ("::", 2, None),
    ("+", 3, Some(Add)),
    ("-", 3, Some(Subtract)),
    ("*", 4, Some(Multiply)),
    ("/", 4, Some(Divide)),
    ("%", 4, Some(Remainder)),
];

/// The parser and the compiler recurse on the tree.
const MAX_DEPTH: usize = 200;

type Parsed<'a> = Result<Expr<'a>, Mistake>;

pub fn definitions(source: &str) -> Result<Vec<(Token<'_>, Expr<'_>)>, Mistake> {
    let mut parser = Parser { tokens: tokens(source), position: 0, depth: 0 };
    let mut definitions = Vec::new();
    while !parser.peek().text.is_empty() {
        parser.expect("def")?;
        definitions.push((parser.name()?, parser.function("=")?));
    }
    Ok(definitions)
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.position]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek().text == text;
        self.position += usize::from(is_there);
        is_there
    }

    fn expected<T>(&self, what: &str) -> Result<T, Mistake> {
        match self.peek() {
            Token { text: "", at } => at.fail(format!("expected {what}, but the program ends")),
            Token { text, at } => at.fail(format!("expected {what}, found `{text}`")),
        }
    }

    fn expect(&mut self, text: &str) -> Result<&mut Self, Mistake> {
        if self.eat(text) { Ok(self) } else { self.expected(&format!("`{text}`")) }
    }

    fn is_at_word(&self) -> bool {
        self.peek().text.starts_with(is_letter) && !KEYWORDS.contains(&self.peek().text)
    }

    fn name(&mut self) -> Result<Token<'a>, Mistake> {
        let token = self.peek();
        if !self.is_at_word() || token.text.starts_with(char::is_numeric) {
            return self.expected("a name");
        }
        self.position += 1;
        Ok(token)
    }

    /// Counts one more level of the tree, until the enclosing [`binary`](Self::binary) returns.
    fn deepen(&mut self) -> Result<At, Mistake> {
        self.depth += 1;
        let at = self.peek().at;
        if self.depth > MAX_DEPTH { at.fail("this is nested too deeply") } else { Ok(at) }
    }

    /// Parameters, the `mark` and a body.
    fn function(&mut self, mark: &str) -> Parsed<'a> {
        if !self.is_at_word() {
            return self.expect(mark)?.expr();
        }
        self.deepen()?;
        let lambda = Expr::Lambda(self.name()?.text, self.function(mark)?.into());
        self.depth -= 1;
        Ok(lambda)
    }

    fn expr(&mut self) -> Parsed<'a> {
        self.binary(0)
    }

    /// Takes the operators that bind at least so tightly.
    fn binary(&mut self, tightness: u8) -> Parsed<'a> {
        let outer = self.depth;
        let mut left = self.operand()?;
        while let Some(&(text, own, operator)) =
            OPERATORS.iter().find(|it| it.0 == self.peek().text && it.1 >= tightness)
        {
            let at = self.deepen()?;
            self.eat(text);
            left = match operator {
                Some(operator) => Expr::Binary(operator, at, [left, self.binary(own + 1)?].into()),
                None => Expr::Cons([left, self.binary(own)?].into()),
            };
        }
        self.depth = outer;
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<'a> {
        let at = self.deepen()?;
        if self.eat("\\") {
            Ok(Expr::Lambda(self.name()?.text, self.function("->")?.into()))
        } else if self.eat("let") {
            Ok(Expr::Let(
                self.name()?.text,
                [self.function("=")?, self.expect("in")?.expr()?].into(),
            ))
        } else if self.eat("if") {
            Ok(Expr::If(
                at,
                [self.expr()?, self.expect("then")?.expr()?, self.expect("else")?.expr()?].into(),
            ))
        } else if self.eat("match") {
            let list = self.expr()?;
            let empty = self.expect("with")?.expect("[")?.expect("]")?.expect("->")?.expr()?;
            let names = [self.expect("|")?.name()?.text, self.expect("::")?.name()?.text];
            Ok(Expr::Match(at, names, [list, empty, self.expect("->")?.expr()?].into()))
        } else {
            let mut function = self.atom()?;
            while self.is_at_word() || ["(", "["].contains(&self.peek().text) {
                self.deepen()?;
                function = Expr::Apply(at, [function, self.atom()?].into());
            }
            Ok(function)
        }
    }

    fn atom(&mut self) -> Parsed<'a> {
        let Token { text, at } = self.peek();
        if self.eat("(") {
            let inner = self.expr()?;
            self.expect(")").map(|_| inner)
        } else if self.eat("[") {
            let mut elements = Vec::new();
            while !self.eat("]") {
                if !elements.is_empty() && !self.eat(",") {
                    return self.expected("`,` or `]`");
                }
                elements.push(self.expr()?);
            }
            Ok(Expr::List(elements))
        } else if text.starts_with(char::is_numeric) {
            self.position += 1;
            text.parse()
                .map(Expr::Number)
                .or_else(|_| at.fail(format!("`{text}` is no 64-bit number")))
        } else if self.is_at_word() {
            self.name().map(Expr::Name)
        } else {
            self.expected("an expression")
        }
    }
}
