//! What a system may not exceed. The limits on syntax keep every later stage within the compiler's
//! stack. `docs/diagnostics.md` lists them all for users.

use super::report::{Diagnostic, Extent};

pub struct Limit {
    pub most: usize,
    what: &'static str,
    help: &'static str,
}

pub const AGENTS: Limit = Limit {
    most: 4096,
    what: "agents in a system",
    help: "merge similar agents into one that has an attribute",
};
pub const PORTS: Limit =
    Limit { most: 255, what: "ports on an agent", help: "gather some of them under another agent" };
pub const ATTRIBUTES: Limit =
    Limit { most: 255, what: "attributes on an agent", help: "gather some of them in a struct" };
pub const PATTERN_DEPTH: Limit = Limit {
    most: 64,
    what: "levels in a pattern",
    help: "match the rest in the rules of another agent",
};
pub const CASE_DEPTH: Limit = Limit {
    most: 64,
    what: "levels of `case` and `match`",
    help: "match the rest in the rules of another agent",
};
pub const MATCH_STEPS: Limit = Limit {
    most: 8192,
    what: "branches in the decision tree of a `match`",
    help: "let the arms name the same ports where they can, or hand some of the cases to another agent",
};
pub const CONNECTIONS: Limit = Limit {
    most: 255,
    what: "connections in a rule",
    help: "match the rest in the rules of another agent",
};
pub const SORT_DEPTH: Limit =
    Limit { most: 64, what: "levels in a sort", help: "give the inner part a sort of its own" };
pub const TERM_DEPTH: Limit = Limit {
    most: 512,
    what: "levels in a term",
    help: "cut the term in two and join the parts with a wire",
};

/// No input within the other limits nests its delimiters this deep.
pub const DELIMITER_DEPTH: Limit =
    Limit { most: 768, what: "levels of delimiters", help: "give the inner part a name" };

impl Limit {
    pub fn check(&self, count: usize, at: impl Into<Extent>) -> Result<(), Diagnostic> {
        if count <= self.most {
            return Ok(());
        }
        Err(self.exceeded(at))
    }

    pub fn exceeded(&self, at: impl Into<Extent>) -> Diagnostic {
        let message = format!("limit exceeded: more than {} {}", self.most, self.what);
        Diagnostic::new(at, message, self.help)
    }
}

/// Declared agents and helpers together.
pub const AGENTS_AND_HELPERS: usize = 30_000;

/// The ports of one helper, and likewise its attributes.
pub const HELPER_FIELDS: usize = 255;

/// The agents in one left side.
pub const LEFT_SIDE: usize = 256;

/// The pairs that get a derived rule or that two wildcards meet in.
pub const IMPLIED_PAIRS: usize = 100_000;

/// The left sides whose sorts are checked. Each nested wildcard multiplies them by the sorts.
pub const SORTED_LEFT_SIDES: usize = 200_000;

/// The steps that the solver may take on one question: about a second in an unoptimised build.
pub const SOLVER_STEPS: usize = 20_000_000;
