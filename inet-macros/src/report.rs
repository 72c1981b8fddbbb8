//! The sink that every stage reports its errors to.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

/// A stretch of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl Extent {
    /// All the tokens of a syntax tree.
    pub fn of(tree: &impl ToTokens) -> Self {
        let mut spans = tree.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        let last = spans.last().unwrap_or(first);
        Self { first, last }
    }

    /// From the start of this to the end of `end`.
    pub fn to(self, end: impl Into<Self>) -> Self {
        Self { first: self.first, last: end.into().last }
    }

    /// A call of the macro at `path` that rustc takes to cover this extent.
    fn invocation(self, path: TokenStream, input: TokenStream) -> TokenStream {
        let mut braces = Group::new(Delimiter::Brace, input);
        braces.set_span(self.last);
        quote_spanned!(self.first=> #path! #braces)
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl From<&Ident> for Extent {
    fn from(name: &Ident) -> Self {
        name.span().into()
    }
}

impl From<&TokenTree> for Extent {
    fn from(token: &TokenTree) -> Self {
        token.span().into()
    }
}

/// One mistake.
#[derive(Debug)]
pub struct Diagnostic {
    pub at: Extent,
    /// Starts with the phrase that names the kind of fault.
    pub message: String,
    /// The other parties to a conflict, each with the part that it plays.
    pub others: Vec<(Extent, String)>,
    /// How to mend it.
    pub help: String,
}

impl Diagnostic {
    pub fn new(at: impl Into<Extent>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { at: at.into(), message: message.into(), others: Vec::new(), help: help.into() }
    }

    /// Adds another party, which is shown as `note: line 12: <part>`.
    pub fn with(mut self, other: impl Into<Extent>, part: impl Into<String>) -> Self {
        self.others.push((other.into(), part.into()));
        self
    }

    /// The message, a note for each other party, and the help.
    pub fn text(&self) -> String {
        let mut text = self.message.clone();
        for (other, part) in &self.others {
            let _ = write!(text, "\nnote: line {}: {part}", other.first.start().line);
        }
        if !self.help.is_empty() {
            let _ = write!(text, "\nhelp: {}", self.help);
        }
        text
    }
}

/// Items that make rustc report exactly one error.
impl ToTokens for Diagnostic {
    fn to_tokens(&self, output: &mut TokenStream) {
        let text = self.text();
        let path = quote_spanned!(self.at.first=> ::core::compile_error);
        let error = self.at.invocation(path, quote!(#text));
        let others = self.others.iter().map(|(other, _)| *other);
        let first = others.clone().min_by_key(|other| other.first.start());
        let last = others.max_by_key(|other| other.last.end());
        let (Some(first), Some(last)) = (first, last) else {
            return output.extend(error);
        };
        // A macro has no way to give an error a second span, but rustc underlines the call of the
        // macro that an error comes from. So the other parties call a macro that holds the error.
        let name = Ident::new("rules", first.first);
        let call = first.to(last).invocation(quote!(#name), TokenStream::new());
        output.extend(quote! {
            const _: () = {
                macro_rules! #name { () => { #error }; }
                #call
            };
        });
    }
}

/// The mistakes found so far.
#[derive(Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports a mistake that has one party.
    pub fn error(
        &mut self,
        at: impl Into<Extent>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.push(Diagnostic::new(at, message, help));
    }

    /// The value, or `None` after reporting why there is none.
    pub fn accept<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.diagnostics.is_empty()
    }

    pub fn len(&self) -> usize {
        self.diagnostics.len()
    }
}

/// The errors in the order of the source, whichever stage found them.
impl ToTokens for Report {
    fn to_tokens(&self, output: &mut TokenStream) {
        let mut diagnostics: Vec<_> = self.diagnostics.iter().collect();
        diagnostics.sort_by_cached_key(|diagnostic| diagnostic.at.first.start());
        for diagnostic in diagnostics {
            diagnostic.to_tokens(output);
        }
    }
}
