//! Removes the invisible groups that `macro_rules!` puts around its fragments.
//!
//! rustc ignores them in a procedural macro's output, and they are lost in an exported system's
//! text, so the grouping that they stand for is spelled out once, before parsing. The same
//! pass puts the path of the runtime in place of its reserved name.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::{Expr, Pat, PathArguments, Type};

use super::cursor::{is_punct, is_word};
use super::depth::{self, Reading};
use super::reserved::RUNTIME;
use crate::base::limits::DELIMITER_DEPTH;

pub struct Ungrouper {
    runtime: TokenStream,
    /// Where delimiters went too deep to follow. Their contents are left out.
    pub too_deep: Option<Span>,
}

impl Ungrouper {
    /// The macro's input begins with the path of the runtime.
    pub fn new(input: &TokenStream) -> Self {
        let runtime = match input.clone().into_iter().next() {
            Some(TokenTree::Group(path)) => path.stream(),
            _ => TokenStream::new(),
        };
        Self { runtime, too_deep: None }
    }

    pub fn ungroup(&mut self, stream: TokenStream) -> Vec<TokenTree> {
        self.stream(stream, 0, false).0
    }

    /// Also tells whether anything changed, since rebuilding a group blurs its delimiters' spans.
    fn stream(
        &mut self,
        stream: TokenStream,
        depth: usize,
        in_macro: bool,
    ) -> (Vec<TokenTree>, bool) {
        let mut output = Vec::new();
        let mut changed = false;
        let mut input = stream.into_iter().peekable();
        while let Some(token) = input.next() {
            if is_word(&token, RUNTIME) {
                output.extend(self.runtime.clone());
                changed = true;
                continue;
            }
            let TokenTree::Group(group) = &token else {
                output.push(token);
                continue;
            };
            let is_arguments =
                matches!(&output[..], [.., TokenTree::Ident(_), bang] if is_punct(bang, '!'));
            let invisible = group.delimiter() == Delimiter::None;
            let (contents, differs) = if depth < DELIMITER_DEPTH.most {
                let in_macro = in_macro || (is_arguments && !invisible);
                self.stream(group.stream(), depth + 1, in_macro)
            } else {
                self.too_deep.get_or_insert(group.span());
                (Vec::new(), true)
            };
            changed |= differs || invisible;
            if invisible {
                spell(contents, group.span(), &mut output, input.peek(), in_macro);
            } else if differs {
                output.push(enclose(group.delimiter(), contents, group.span()));
            } else {
                output.push(token);
            }
        }
        (output, changed)
    }
}

/// Appends a fragment so that it means between its neighbours what it means alone.
fn spell(
    fragment: Vec<TokenTree>,
    span: Span,
    output: &mut Vec<TokenTree>,
    next: Option<&TokenTree>,
    in_macro: bool,
) {
    let alone = opens_operand(output.last()) && closes_operand(next);
    let cast_then_less = output.last().is_some_and(|token| is_word(token, "as"))
        && next.is_some_and(|token| is_punct(token, '<'));
    if cast_then_less || (!alone && binds_loosely(&fragment, next)) {
        // The macro's own hygiene keeps `unused_parens` quiet.
        let span = Span::call_site().located_at(span);
        output.push(enclose(Delimiter::Parenthesis, fragment, span));
    } else if let Some(path) = path_with_turbofish(&fragment, next) {
        output.extend(path);
    } else if in_macro && fragment.len() != 1 {
        // The macro that is called may count token trees.
        output.push(enclose(Delimiter::None, fragment, span));
    } else {
        output.extend(fragment);
    }
}

fn enclose(delimiter: Delimiter, contents: Vec<TokenTree>, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, contents.into_iter().collect());
    group.set_span(span);
    group.into()
}

fn opens_operand(previous: Option<&TokenTree>) -> bool {
    previous.is_none_or(|token| [',', ';', ':'].iter().any(|&c| is_punct(token, c)))
}

fn closes_operand(next: Option<&TokenTree>) -> bool {
    next.is_none_or(|token| is_punct(token, ',') || is_punct(token, ';'))
}

fn is_delimited(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

fn binds_loosely(fragment: &[TokenTree], next: Option<&TokenTree>) -> bool {
    if fragment.len() < 2 {
        return false;
    }
    if depth::check(fragment, Reading::Value).is_err() {
        // Either it is not Rust, or the parser will refuse it.
        return false;
    }
    if let [minus, TokenTree::Literal(_)] = fragment
        && is_punct(minus, '-')
    {
        // The bound of a range pattern cannot be in parentheses, but a receiver must be.
        return matches!(next, Some(TokenTree::Punct(dot))
            if dot.as_char() == '.' && dot.spacing() == Spacing::Alone);
    }
    let stream: TokenStream = fragment.iter().cloned().collect();
    if let Ok(expr) = syn::parse2(stream.clone()) {
        return match expr {
            Expr::Field(_) => is_delimited(next, Delimiter::Parenthesis),
            Expr::Call(_)
            | Expr::Index(_)
            | Expr::Let(_)
            | Expr::Macro(_)
            | Expr::MethodCall(_)
            | Expr::Path(_)
            | Expr::Try(_) => false,
            _ => true,
        };
    }
    match Pat::parse_multi_with_leading_vert.parse2(stream.clone()) {
        Ok(pattern) => matches!(pattern, Pat::Or(_)),
        Err(_) if depth::check(fragment, Reading::Type).is_err() => false,
        Err(_) => matches!(syn::parse2(stream), Ok(Type::TraitObject(ty)) if ty.bounds.len() > 1),
    }
}

/// `Vec<u8>` as `Vec::<u8>`, where it goes on as an expression.
fn path_with_turbofish(fragment: &[TokenTree], next: Option<&TokenTree>) -> Option<TokenStream> {
    let goes_on = is_delimited(next, Delimiter::Parenthesis)
        || is_delimited(next, Delimiter::Brace)
        || next.is_some_and(|token| is_punct(token, ':'));
    if !goes_on || !fragment.iter().any(|token| is_punct(token, '<')) {
        return None;
    }
    depth::check(fragment, Reading::Type).ok()?;
    let mut path: syn::Path = syn::parse2(quote!(#(#fragment)*)).ok()?;
    for segment in &mut path.segments {
        if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
            arguments.colon2_token.get_or_insert_default();
        }
    }
    Some(path.into_token_stream())
}
