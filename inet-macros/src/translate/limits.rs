//! What a system may not exceed, beyond the limits on its syntax.
//! `docs/diagnostics.md` lists them for users.

/// Declared agents and helpers together.
pub const AGENTS: usize = 30_000;

/// The ports of one helper, and likewise its attributes.
pub const FIELDS: usize = 255;

/// The agents in one left side.
pub const LEFT_SIDE: usize = 256;

/// The pairs that get a derived rule or that two wildcards meet in.
pub const IMPLIED_PAIRS: usize = 100_000;
