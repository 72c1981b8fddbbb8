//! How deep a piece of Rust syntax can be, judged from its tokens before syn recurses into it.

use proc_macro2::{Delimiter, Spacing, TokenTree};

use crate::base::report::{Diagnostic, Extent};

/// What an operator adds to the depth of Rust syntax is 1.
const RUST_DEPTH: usize = 512;
const BRACKET: usize = 8;
const ANGLE_OR_CLOSURE: usize = 4;

/// Refuses Rust syntax whose tree could be too deep to parse or walk by recursion.
pub fn check(tokens: &[TokenTree]) -> Result<(), Diagnostic> {
    match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) if rust_depth(tokens, RUST_DEPTH).is_none() => {
            Err(Diagnostic::new(
                Extent::from(first).to(last),
                format!(
                    "limit exceeded: Rust syntax more than {RUST_DEPTH} operators or {} brackets deep",
                    RUST_DEPTH / BRACKET
                ),
                "move part of it into a function or a type alias",
            ))
        }
        _ => Ok(()),
    }
}

/// An upper bound on the depth of the tree, or `None` if that is over `budget`. A chain of
/// operators is as deep as it is long, while the members of a list lie side by side.
fn rust_depth(tokens: &[TokenTree], budget: usize) -> Option<usize> {
    let (mut deepest, mut chain, mut inner) = (0, 0, 0);
    // Commas between `<` and `>`, or between a closure's bars, do not end a chain.
    let (mut angles, mut in_parameters) = (0_usize, false);
    let mut previous: Option<&TokenTree> = None;
    for token in tokens {
        let joined_to = match previous {
            Some(TokenTree::Punct(p)) if p.spacing() == Spacing::Joint => Some(p.as_char()),
            _ => None,
        };
        let after_block =
            matches!(previous, Some(TokenTree::Group(g)) if g.delimiter() == Delimiter::Brace);
        match token {
            TokenTree::Group(group) => {
                let contents: Vec<_> = group.stream().into_iter().collect();
                inner = inner.max(BRACKET + rust_depth(&contents, budget.checked_sub(BRACKET)?)?);
                chain += 1;
            }
            TokenTree::Punct(punct) => match (joined_to, punct.as_char()) {
                (_, ';') | (Some('='), '>') => {
                    (chain, inner, angles, in_parameters) = (0, 0, 0, false);
                }
                (_, ',') if angles == 0 && !in_parameters => (chain, inner) = (0, 0),
                (_, ',' | ':' | '#') | (Some('=' | '!' | '<' | '>'), '=') => {}
                (_, '<') if !matches!(previous, Some(TokenTree::Literal(_))) => {
                    angles += usize::from(joined_to != Some('<'));
                    chain += ANGLE_OR_CLOSURE;
                }
                (None | Some('>'), '>') => {
                    angles = angles.saturating_sub(1);
                    chain += 1;
                }
                (_, '|') if in_parameters => in_parameters = false,
                (Some('|'), '|') => {}
                (_, '|') if expects_operand(previous) => {
                    in_parameters = true;
                    chain += ANGLE_OR_CLOSURE;
                }
                _ => chain += 1,
            },
            TokenTree::Ident(word) => match word.to_string().as_str() {
                "else" | "as" => chain += 1,
                _ if after_block => (chain, inner) = (0, 0),
                "if" if matches!(previous, Some(TokenTree::Ident(p)) if p == "else") => {}
                word if is_prefix_keyword(word) => chain += ANGLE_OR_CLOSURE,
                _ => {}
            },
            TokenTree::Literal(_) => {}
        }
        deepest = deepest.max(chain + inner);
        if deepest > budget {
            return None;
        }
        previous = Some(token);
    }
    Some(deepest)
}

fn expects_operand(previous: Option<&TokenTree>) -> bool {
    match previous {
        None | Some(TokenTree::Punct(_)) => true,
        Some(TokenTree::Ident(word)) => is_prefix_keyword(&word.to_string()),
        Some(_) => false,
    }
}

fn is_prefix_keyword(word: &str) -> bool {
    matches!(
        word,
        "async"
            | "become"
            | "box"
            | "break"
            | "dyn"
            | "fn"
            | "for"
            | "if"
            | "impl"
            | "let"
            | "match"
            | "move"
            | "return"
            | "while"
            | "yield"
    )
}
