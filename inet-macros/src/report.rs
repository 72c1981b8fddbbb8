//! The sink that every stage reports its errors to.

use proc_macro2::Span;

/// A stretch of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self {
            first: span,
            last: span,
        }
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

/// The mistakes found so far.
#[derive(Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
}
