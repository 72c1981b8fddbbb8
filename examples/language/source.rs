//! The words of a program, their places, and mistakes at those.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub struct At {
    line: u32,
    column: u32,
}

#[derive(Debug)]
pub struct Mistake(At, String);

impl At {
    pub fn fail<T>(self, message: impl Into<String>) -> Result<T, Mistake> {
        Err(Mistake(self, message.into()))
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(At { line, column }, message) = self;
        write!(f, "line {line}, column {column}: {message}")
    }
}

impl std::error::Error for Mistake {}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    /// Empty at the end.
    pub text: &'a str,
    pub at: At,
}

pub fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Ends with an empty token. A `#` begins a comment.
pub fn tokens(source: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut end) = (Vec::new(), At { line: 1, column: 1 });
    for (text, line) in source.lines().zip(1..) {
        let (mut rest, mut column) = (text.split('#').next().unwrap_or_default(), 1);
        while let Some(first) = rest.chars().next() {
            let length = match first {
                _ if is_letter(first) => rest.find(|it| !is_letter(it)).unwrap_or(rest.len()),
                _ if ["->", "::", "=="].iter().any(|mark| rest.starts_with(mark)) => 2,
                _ => first.len_utf8(),
            };
            let token = Token { text: &rest[..length], at: At { line, column } };
            (rest, column) = (&rest[length..], column + token.text.chars().count() as u32);
            if !first.is_whitespace() {
                tokens.push(token);
                end = At { line, column };
            }
        }
    }
    tokens.push(Token { text: "", at: end });
    tokens
}
