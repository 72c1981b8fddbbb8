//! The sink that every stage reports its errors to.

use std::fmt::Write;

use proc_macro2::{Ident, Span, TokenTree};
use quote::ToTokens;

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
