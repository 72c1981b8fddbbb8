//! Conditions: where one ends, and whether a `|` in it is Rust's or ours.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Condition, Origin};
use super::cursor::{Cursor, Parsed, as_group, bars, is_punct, is_word, starts_with};
use super::rust;
use crate::base::report::Diagnostic;

pub fn if_condition(cursor: &mut Cursor, origin: Origin) -> Parsed<Option<Condition>> {
    if !cursor.eat_word("if") {
        return Ok(None);
    }
    let length = condition_length(cursor);
    let (tokens, after) = cursor.rest().split_at(length);
    // A library passed this test when it was compiled, and its text has since lost its layout.
    if origin == Origin::Local
        && let Some(bar) = guard_bar(tokens, after)
    {
        return Err(Diagnostic::new(
            bar,
            "ambiguous `|`: Rust would read it as an operator in the `if` condition",
            "move the condition into each guard with `&&`, \
             or put it in parentheses if the operator is meant",
        ));
    }
    condition(cursor, length).map(Some)
}

/// A bar among the tokens of an `if` condition that was meant to begin a guard chain.
fn guard_bar<'t>(tokens: &'t [TokenTree], after: &[TokenTree]) -> Option<&'t TokenTree> {
    let near = tokens[bars(tokens).next()?].span();
    let is_condition = |part| is_otherwise(part) || rust::expression(part, near).is_ok();
    let is_chain = has_second_guard(after) || !is_condition(tokens);
    let bar = bars(tokens).filter(|&bar| bar > 0).find(|&bar| {
        let (before, guard) = (&tokens[..bar], &tokens[bar + 1..]);
        let begins_line = tokens[bar - 1].span().end().line < tokens[bar].span().start().line;
        (is_chain || begins_line || is_otherwise(before) || is_otherwise(guard))
            && is_condition(before)
            && is_condition(guard)
    })?;
    Some(&tokens[bar])
}

/// Whether the tokens are `=> body |`.
fn has_second_guard(tokens: &[TokenTree]) -> bool {
    let is_braces = |token| as_group(token, Delimiter::Brace).is_some();
    match tokens {
        _ if !starts_with(tokens, "=>") => false,
        [_, _, body, next, ..] if is_braces(body) => is_punct(next, '|'),
        [_, _, _case, _port, arms, next, ..] if is_braces(arms) => is_punct(next, '|'),
        // A bar in a `let` may be Rust's.
        _ => (tokens.iter())
            .take_while(|token| {
                !(is_punct(token, ';') || is_word(token, "let") || is_braces(token))
            })
            .any(|token| is_punct(token, '|')),
    }
}

/// Up to the arrow or the next connection. Other commas belong to generics and closures.
pub fn condition_length(cursor: &Cursor) -> usize {
    let length = cursor.distance_to(|rest| {
        starts_with(rest, "=>")
            || starts_with(rest, ";")
            || (is_punct(&rest[0], ',')
                && (starts_with(&rest[1..], "=>")
                    || rest.get(2).is_some_and(|tilde| is_punct(tilde, '~'))))
    });
    let tokens = &cursor.rest()[..length];
    // A mistaken `->` is followed by a link, and the return type of a closure is not.
    match tokens.iter().position(|token| is_punct(token, '~')) {
        Some(tilde) => {
            (0..tilde).rfind(|&index| starts_with(&tokens[index..], "->")).unwrap_or(length)
        }
        None => length,
    }
}

fn is_otherwise(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [word] if is_word(word, "otherwise") || is_word(word, "_"))
}

/// Parses the next `length` tokens.
pub fn condition(cursor: &mut Cursor, length: usize) -> Parsed<Condition> {
    let span = cursor.span();
    if length == 0 || cursor.at_word("else") {
        return Err(cursor.expected("a condition", "write a Rust expression or `otherwise`"));
    }
    let tokens = cursor.advance(length);
    if is_otherwise(tokens) {
        return Ok(Condition::Otherwise(span));
    }
    rust::expression(tokens, span).map(Condition::Expr)
}
