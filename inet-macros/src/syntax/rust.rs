//! The parts of the grammar that are Rust's, which syn parses.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Member, Pat, Token, Type};

use super::cursor::{Cursor, Parsed, as_group, extent, is_punct};
use super::depth::{self, Reading};
use crate::base::report::{Diagnostic, Extent};

/// Parses all of `tokens` as `what`. An error in no tokens at all is put at `near`.
pub fn fragment<T>(
    tokens: &[TokenTree],
    near: Span,
    what: &str,
    reading: Reading,
    parser: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> Parsed<T> {
    depth::check(tokens, reading)?;
    // Inside a group, syn puts an unexpected end at the group's span and not at the invocation.
    let end = tokens.last().map_or(near, TokenTree::span);
    let mut group = Group::new(Delimiter::Parenthesis, tokens.iter().cloned().collect());
    group.set_span(end);
    let enclosed = |input: ParseStream| {
        let contents;
        syn::parenthesized!(contents in input);
        let value = parser(&contents)?;
        if contents.is_empty() {
            return Ok(value);
        }
        Err(contents.error("unexpected token"))
    };
    let result = enclosed.parse2(TokenTree::from(group).into());
    result.map_err(|error| {
        foreign_spelling(tokens, error.span()).unwrap_or_else(|| reworded(&error, tokens, what))
    })
}

/// Puts syn's error in our words. syn has no kinds of error, so each kind that matters here is
/// recognised by provoking it.
fn reworded(error: &syn::Error, tokens: &[TokenTree], what: &str) -> Diagnostic {
    let provoke = |parser: fn(ParseStream) -> syn::Result<()>, source| {
        parser.parse_str(source).err().map_or_else(String::new, |error| error.to_string())
    };
    let at_the_end = provoke(|input| Err(input.error("")), "");
    let no_member = provoke(|input| Member::parse(input).map(drop), "+");
    let long_list = provoke(|input| Type::parse(input).map(drop), "+");
    let long_list = long_list.split(':').next().unwrap_or_default();

    let message = error.to_string();
    if message.ends_with(&no_member) {
        let at = dot_before(tokens, error.span()).unwrap_or(error.span());
        let message = "expected a field or a method after `.`";
        return Diagnostic::new(at, message, "finish the expression");
    }
    let message = match message.strip_prefix(&at_the_end) {
        _ if message.contains(long_list) => format!("expected {what}"),
        Some(expected) => format!("{expected} after this"),
        None => message,
    };
    Diagnostic::new(error.span(), message, format!("write {what} here"))
}

/// The `.` that syn gave up after.
fn dot_before(tokens: &[TokenTree], failed_at: Span) -> Option<Span> {
    let before = |token: &&TokenTree| token.span().start() <= failed_at.start();
    tokens.iter().rev().filter(before).find_map(|token| match token {
        TokenTree::Group(group) => dot_before(Cursor::inside(group).rest(), failed_at),
        dot if is_punct(dot, '.') => Some(dot.span()),
        _ => None,
    })
}

/// Explains a word of the paper's or Inpla's at which, or just after which, syn gave up.
fn foreign_spelling(tokens: &[TokenTree], failed_at: Span) -> Option<Diagnostic> {
    let failed = |token: &TokenTree| token.span().start() == failed_at.start();
    tokens.iter().enumerate().find_map(|(index, token)| {
        let word = match token {
            TokenTree::Group(group) => {
                return foreign_spelling(Cursor::inside(group).rest(), failed_at);
            }
            TokenTree::Ident(word) => word.to_string(),
            _ => return None,
        };
        let next = tokens.get(index + 1)?;
        let operator = match word.as_str() {
            "and" if failed(token) => "&&",
            "or" if failed(token) => "||",
            "mod" if failed(token) => "%",
            "div" if failed(token) => "/",
            "not" if failed(next) => "!",
            "int" if failed(next) && matches!(next, TokenTree::Ident(_)) => {
                return Some(typed_binding(token, next));
            }
            _ => return None,
        };
        Some(Diagnostic::new(
            token,
            format!("expected a Rust operator, found `{word}`"),
            format!("write `{operator}`"),
        ))
    })
}

/// Inpla's `int x`.
pub fn typed_binding(ty: &TokenTree, name: &TokenTree) -> Diagnostic {
    Diagnostic::new(
        Extent::from(ty).to(name),
        format!("expected one name, found `{ty} {name}`"),
        format!(
            "an attribute's type is declared in the enum, as in `Int[i64]`, \
             and a rule binds its value in square brackets, as in `Int[{name}]`"
        ),
    )
}

pub fn expression(tokens: &[TokenTree], near: Span) -> Parsed<Expr> {
    fragment(tokens, near, "a Rust expression", Reading::Value, Expr::parse)
}

/// Parses the start of the next `length` tokens and leaves the cursor after what was used.
pub fn prefix<T>(
    cursor: &mut Cursor,
    length: usize,
    what: &str,
    reading: Reading,
    parser: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> Parsed<T> {
    let near = cursor.previous().map_or(cursor.span(), TokenTree::span);
    let tokens = &cursor.rest()[..length];
    let (value, unused) = fragment(tokens, near, what, reading, |input| {
        Ok((parser(input)?, input.parse::<TokenStream>()?))
    })?;
    let used = length.saturating_sub(unused.into_iter().count());
    if let Some(next) = tokens.get(used)
        && let Some(diagnostic) = foreign_spelling(tokens, next.span())
    {
        return Err(diagnostic);
    }
    cursor.advance(used);
    Ok(value)
}

fn list<T>(
    group: &Group,
    what: &str,
    reading: Reading,
    element: fn(ParseStream) -> syn::Result<T>,
) -> Parsed<Vec<T>> {
    let elements = fragment(Cursor::inside(group).rest(), group.span(), what, reading, |input| {
        Punctuated::<T, Token![,]>::parse_terminated_with(input, element)
    })?;
    Ok(elements.into_iter().collect())
}

pub fn types(brackets: &Group) -> Parsed<Vec<Type>> {
    list(brackets, "a Rust type for each attribute", Reading::Type, Type::parse)
}

pub fn patterns(brackets: &Group) -> Parsed<Vec<Pat>> {
    let pattern = Pat::parse_multi_with_leading_vert;
    list(brackets, "a Rust pattern for each attribute", Reading::Value, pattern)
}

pub fn expressions(brackets: &Group) -> Parsed<Vec<Expr>> {
    list(brackets, "a Rust expression for each attribute", Reading::Value, Expr::parse)
}

/// Any number of `#[…]`, doc comments among them.
pub fn attributes(cursor: &mut Cursor) -> Parsed<Vec<Attribute>> {
    let mut attributes = Vec::new();
    while cursor.at("#") {
        let near = cursor.span();
        if let [_, bang, brackets, ..] = cursor.rest()
            && is_punct(bang, '!')
            && as_group(brackets, Delimiter::Bracket).is_some()
        {
            return Err(Diagnostic::new(
                extent(cursor.advance(3)).unwrap_or(near.into()),
                "unexpected inner attribute",
                "write `#[…]` or `///` before the enum, an agent or a rule",
            ));
        }
        let next = cursor.rest().get(1);
        if next.is_none_or(|token| as_group(token, Delimiter::Bracket).is_none()) {
            cursor.advance(1);
            return Err(cursor.expected("`[`", "an attribute is written `#[…]`"));
        }
        let tokens = cursor.advance(2);
        attributes.extend(fragment(
            tokens,
            near,
            "an attribute",
            Reading::Type,
            Attribute::parse_outer,
        )?);
    }
    Ok(attributes)
}
