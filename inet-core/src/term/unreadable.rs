//! Why [`Net::get`] gave no value.

use std::fmt;

use crate::inspect::text;
use crate::net::Net;
use crate::raw::Port;
use crate::system::System;

/// The agents at a port are no value of the type that [`Net::get`] was asked for.
///
/// It describes the first part that did not fit, and holds the port of the whole.
#[derive(Debug)]
pub struct Unreadable {
    port: Port,
    mismatch: Mismatch,
}

#[derive(Debug)]
pub(super) struct Mismatch {
    expected: String,
    found: String,
}

impl Unreadable {
    /// The error for whatever is at `port`, in an implementation of [`Term`](super::Term).
    ///
    /// # Panics
    /// If the port belongs to another net.
    #[track_caller]
    pub fn new<S: System>(net: &Net<S>, port: Port, expected: impl Into<String>) -> Self {
        let found = match text::brief_agent(net.store.untyped().view(&port)) {
            Some(agent) => format!("`{agent}`"),
            None => "a wire that no agent has reached".to_owned(),
        };
        Mismatch { expected: expected.into(), found }.at(port)
    }

    /// Turns the error for a part into the error for the whole. `rebuild` gets the port of the
    /// part, puts the agents around it back, and returns the port of the outermost.
    #[must_use]
    pub fn map_port(self, rebuild: impl FnOnce(Port) -> Port) -> Self {
        self.mismatch.at(rebuild(self.port))
    }

    /// The port that was to be read.
    #[must_use]
    pub fn into_port(self) -> Port {
        self.port
    }

    pub(super) fn split(self) -> (Mismatch, Port) {
        (self.mismatch, self.port)
    }
}

impl Mismatch {
    pub(super) fn at(self, port: Port) -> Unreadable {
        Unreadable { port, mismatch: self }
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}, found {}", self.mismatch.expected, self.mismatch.found)
    }
}

impl std::error::Error for Unreadable {}

/// `Vec<Expr>` for `alloc::vec::Vec<calc::Expr>`.
pub(super) fn without_paths(type_name: &str) -> String {
    let paths = type_name.split_inclusive(['<', '(', '[', '&', ' ']);
    paths.filter_map(|path| path.rsplit("::").next()).collect()
}
