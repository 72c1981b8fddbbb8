//! What every stage needs: the report of errors, the limits, ids, and ways to read and print the
//! user's tokens. Nothing here knows the rule language.

pub mod hash;
pub mod ids;
pub mod limits;
pub mod names;
pub mod patterns;
pub mod report;
pub mod text;
pub mod types;
