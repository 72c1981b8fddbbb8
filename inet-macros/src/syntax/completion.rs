//! Keeps completion working in an editor while an expression ends in `x.` or `Path::`.
//!
//! Such a rule is an error and is left out, so its expression would reach no one who could
//! complete it. rust-analyzer is therefore given a second expansion, with a name added there.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::cursor::{as_group, is_punct, is_word, starts_with};
use crate::base::limits::DELIMITER_DEPTH;

/// rust-analyzer expands the macro once as it is and once with this name at the caret, and needs
/// both expansions to be the same up to there.
const CARET: &str = "raCompletionMarker";

/// The input with a name after each such `.` or `::`, or `None` if it has none.
pub fn finished(input: &TokenStream) -> Option<TokenStream> {
    fill(input.clone(), 0)
}

fn fill(input: TokenStream, depth: usize) -> Option<TokenStream> {
    let mut tokens: Vec<_> = input.into_iter().collect();
    let (mut found, mut seen) = (false, 0);
    while seen < tokens.len() {
        seen += 1;
        let (before, after) = tokens.split_at(seen);
        match before {
            // The arguments of a macro are passed on as they are.
            [.., TokenTree::Ident(_), bang, TokenTree::Group(_)] if is_punct(bang, '!') => {}
            [.., TokenTree::Group(group)] if depth < DELIMITER_DEPTH.most => {
                if let Some(contents) = fill(group.stream(), depth + 1) {
                    let mut rebuilt = Group::new(group.delimiter(), contents);
                    rebuilt.set_span(group.span());
                    (tokens[seen - 1], found) = (rebuilt.into(), true);
                }
            }
            [.., TokenTree::Punct(last)] if awaits_name(before, after) => match after {
                [next, ..] if continues_path(next) => found |= is_word(next, CARET),
                _ => {
                    let name = Ident::new("__inet_unfinished", last.span());
                    tokens.insert(seen, name.into());
                    found = true;
                }
            },
            _ => {}
        }
    }
    found.then(|| tokens.into_iter().collect())
}

/// Whether `before` ends in `.` or `::`.
fn awaits_name(before: &[TokenTree], after: &[TokenTree]) -> bool {
    match before {
        [.., previous, last] if is_punct(last, '.') => {
            !is_punct(previous, '.') && !starts_with(after, ".")
        }
        _ => starts_with(&before[before.len().saturating_sub(2)..], "::"),
    }
}

fn continues_path(next: &TokenTree) -> bool {
    matches!(next, TokenTree::Ident(_) | TokenTree::Literal(_))
        || is_punct(next, '<')
        || is_punct(next, '*')
        || is_punct(next, '$')
        || as_group(next, Delimiter::Brace).is_some()
        || as_group(next, Delimiter::None).is_some()
}
