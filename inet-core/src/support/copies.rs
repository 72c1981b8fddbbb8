//! `Clone`, with an error that says which duplicator asks for it.

/// An attribute that can be copied. `Duplicator` is a type that has the agent's name.
#[diagnostic::on_unimplemented(
    message = "the duplicator `{Duplicator}` cannot copy this attribute: `{Self}` is not `Clone`",
    label = "not `Clone`",
    note = "implement `Clone` or ask for it in a bound, or mark the agent `#[no_duplicate]`"
)]
pub trait CopiedBy<Duplicator> {
    /// Clones it.
    fn copy(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone, Duplicator> CopiedBy<Duplicator> for T {
    #[inline(always)]
    fn copy(&self) -> Self {
        self.clone()
    }
}
