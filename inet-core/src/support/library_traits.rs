//! How the standard library's functions reach its agents inside an importer's enum.
//!
//! These traits exist without the `library` feature too, since `rules!` cannot tell if it is on.

use crate::raw::Port;
use crate::system::System;

/// A system that has the agents of `library::Lists`. `rules!` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no lists",
    note = "begin its `rules!` with `use inet_core::library::Lists;`"
)]
pub trait HasLists: System {
    #[doc(hidden)]
    fn __inet_cell(cell: Option<(Port, Port)>) -> Self;

    #[doc(hidden)]
    fn __inet_into_cell(self) -> Result<Option<(Port, Port)>, Self>;
}

/// A system that has the agents of `library::Integers`. `rules!` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no integers",
    note = "begin its `rules!` with `use inet_core::library::Integers;`"
)]
pub trait HasIntegers: System {
    #[doc(hidden)]
    fn __inet_integer(value: i64) -> Self;

    #[doc(hidden)]
    fn __inet_as_integer(&self) -> Option<i64>;
}
