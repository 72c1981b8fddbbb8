//! What `#[export]` and `use` expand to.

use std::borrow::Borrow;

/// A type that an exported system mentions, under a name that resolves in any importer.
/// `Likeness` is a note to the importer's checker of conditions.
pub trait Exports<const INDEX: usize, Likeness: ?Sized> {
    /// The type, resolved in the library.
    type Type: ?Sized;
}

/// Two paths to one library agree on its generic arguments.
#[diagnostic::on_unimplemented(
    message = "conflicting imports: one system is imported as `{First}` and as `{Self}`",
    label = "this imports `{Self}`",
    note = "import it with the same arguments everywhere, or give each `use` a `#[prefix(Name)]` of its own"
)]
pub trait SameImport<First> {}

#[diagnostic::do_not_recommend]
impl<T> SameImport<T> for T {}

/// An importer's context, which gives a library its own.
#[diagnostic::on_unimplemented(
    message = "mismatched context: this library needs a `{Library}`, which `{Self}` cannot lend",
    label = "its context is `{Library}`",
    note = "give the enum the same `#[context]`, or implement `Borrow<{Library}>` for `{Self}`"
)]
pub trait Lends<Library> {
    /// Borrows it.
    fn lend(&self) -> &Library;
}

#[diagnostic::do_not_recommend]
impl<Library, T: Borrow<Library>> Lends<Library> for T {
    #[inline(always)]
    fn lend(&self) -> &Library {
        self.borrow()
    }
}

/// What `use` finds in place of a system without `#[export]`. It tells the importer so.
#[doc(hidden)]
#[macro_export]
macro_rules! __inet_not_exported {
    ([$($runtime:tt)*] $options:tt [$($answers:tt)*] { $($system:tt)* }) => {
        $($runtime)*::__private::rules! { [$($runtime)*] $options @[$($answers)* []] $($system)* }
    };
}
