//! Tokens as text that can be pasted, which `$crate` cannot.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

use crate::base::text;
use crate::syntax::ast::Program;
use crate::syntax::cursor::is_word;
use crate::syntax::reserved::RUNTIME;

/// The runtime's `$crate` gets its reserved name. Any other is taken to be the crate at hand, since
/// a macro cannot learn which one it means.
pub fn source(program: &Program, tree: &impl ToTokens) -> String {
    let text = text::tokens(tree);
    if !text.contains("$crate") {
        return text;
    }
    let runtime = program.runtime.0.iter().find(|token| is_word(token, "$crate"));
    text::tokens(&spelled(tree.to_token_stream(), runtime.map(|token| token.span())))
}

fn spelled(stream: TokenStream, runtime: Option<Span>) -> TokenStream {
    let place = |span: Span| (span.file(), span.start());
    let spell = |token| match token {
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), spelled(group.stream(), runtime)).into()
        }
        _ if is_word(&token, "$crate") => {
            let is_runtime = runtime.map(place) == Some(place(token.span()));
            Ident::new(if is_runtime { RUNTIME } else { "crate" }, token.span()).into()
        }
        _ => token,
    };
    stream.into_iter().map(spell).collect()
}
