//! Helpers wait and stay out of sight, and the enum is the same as before.

#![deny(missing_docs)]

use inet_core::rules;

/// Warns where it is named.
#[deprecated]
#[derive(Debug)]
pub struct Old;

rules! {
    /// Has rules that wait.
    #[derive(Debug, Default)]
    pub enum Helpers {
        /// Starts a rule.
        #[default] Go,
        /// Passes on whatever comes.
        Pass(input, result),
        /// Waits for `Go`.
        #[deprecated] Await(input),
        /// Takes any agent, and then waits.
        Hold(input, result),
        /// Has a type that warns.
        #[allow(deprecated)] Keep[Old, u8](input, result),
    }

    Go >< Pass(x, r), x ~ v @ _ => r ~ v;
    Go >< Await(x), x ~ Go => ;
    Go >< Keep[old, n](x, r), x ~ Await(y), y ~ v @ _ if n > 0 => r ~ Keep[old, n - 1](v, Go);
    Hold(x, r) >< v @ _, x ~ Go => r ~ v;
}

#[allow(deprecated)]
fn old() -> Old {
    Old
}

same_when_pasted! { "helpers", Helpers, [Old, old],
    { |r| Go ~ Pass(w, r), Go ~ Await(w) } => "waits",
    { |r| Go ~ Pass(w, r), Go ~ Pass(w, Go) } => "waits",
    { |r| Go ~ Await(r) } => "waits",
    { |r| Go ~ Pass(Await(Go), r) } => "Await(Go)",
    { |r| Go ~ Await(Await(r)) } => "stuck",
    { |r| Hold(r, Go) ~ Pass(Go, Go) } => "waits",
    { |r| Keep[old(), 1](Go, Go) ~ Hold(r, Go) } => "waits",
    { |r| Hold(Go, r) ~ Await(Go) } => "Await(Go)",
    { |r| Hold(w, r) ~ Go, Go ~ Await(w) } => "waits",
    { |r| Go ~ Keep[old(), 1](Await(r), Go) } => "waits",
    { |r| Go ~ Keep[old(), 0](Await(Go), r) } => "stuck",
    { |r| Go ~ Keep[old(), 1](Await(Go), r) } => "Keep[Old, 0](Go, Go)",
}

#[test]
#[allow(deprecated)]
fn the_variants_and_their_attributes_are_the_same() {
    use pasted::Helpers::{self, Await, Go, Hold, Keep, Pass};

    match Helpers::default() {
        Go => {}
        Pass(..) | Await(_) | Hold(..) | Keep(..) => panic!("not the default"),
    }
}
