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
    let tokens: Vec<_> = input.into_iter().collect();
    let mut filled = Vec::with_capacity(tokens.len());
    let mut found = false;
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..=index], &tokens[index + 1..]);
        // The arguments of a macro are passed on as they are.
        if let TokenTree::Group(group) = token
            && depth < DELIMITER_DEPTH.most
            && !matches!(before, [.., TokenTree::Ident(_), bang, _] if is_punct(bang, '!'))
            && let Some(contents) = fill(group.stream(), depth + 1)
        {
            let mut rebuilt = Group::new(group.delimiter(), contents);
            rebuilt.set_span(group.span());
            filled.push(rebuilt.into());
            found = true;
            continue;
        }
        filled.push(token.clone());
        if awaits_name(before, after) {
            if after.first().is_none_or(|next| !continues_path(next)) {
                filled.push(Ident::new("__inet_unfinished", token.span()).into());
                found = true;
            }
            found |= after.first().is_some_and(|next| is_word(next, CARET));
        }
    }
    found.then(|| filled.into_iter().collect())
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
