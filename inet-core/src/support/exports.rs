//! What `#[export]` and `use` expand to.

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

/// What `use` finds in place of a system without `#[export]`. It tells the importer so.
#[doc(hidden)]
#[macro_export]
macro_rules! __inet_not_exported {
    ([$($runtime:tt)*] $options:tt [$($answers:tt)*] { $($system:tt)* }) => {
        $($runtime)*::__private::rules! { [$($runtime)*] $options @[$($answers)* []] $($system)* }
    };
}
