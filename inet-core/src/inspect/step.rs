//! A rule as the user wrote it.

use std::fmt;

use crate::raw::RuleInfo;

/// One firing of a rule. It displays as the rule, with its file and line.
#[derive(Clone, Debug)]
pub struct Step(pub(crate) &'static RuleInfo);

impl Step {
    /// The rule, on one line.
    pub fn rule(&self) -> &str {
        self.0.text
    }

    /// The source file that the rule is in.
    pub fn file(&self) -> &str {
        self.0.file
    }

    /// The line that the rule starts on.
    pub fn line(&self) -> u32 {
        self.0.line
    }
}

/// Two are equal if they are of the same rule.
impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        (self.rule(), self.file(), self.line()) == (other.rule(), other.file(), other.line())
    }
}

impl Eq for Step {}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}:{}", self.rule(), self.file(), self.line())
    }
}
