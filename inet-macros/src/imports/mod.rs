//! `#[export]` and `use`. For `use euclid::Euclid;` this gives the agents `Int`, `Pair` and `Gcd`
//! and the rules of gcd, as if they had been parsed here.
//!
//! A macro cannot read another crate's items, but it can call another crate's macro. So each system
//! defines a macro under the name of its enum. An importer expands to a call of that macro, which
//! calls `rules!` again with the importer's tokens and an *answer*: the library's [`bundle`], or
//! nothing if it was not exported. Once each `use` has its answer, the libraries' rules are parsed
//! again and checked together with the importer's. The bundle says how the library told its own
//! rules apart, so those are not judged a second time.
//!
//! A `#[prefix]` renames the agents and sorts as they arrive. The rules stay as they were written,
//! and each library's are read with the names that it knows: see `Program::names_in`.

mod arguments;
mod bundle;
mod coherence;
mod export;
mod inclusions;
mod merge;
mod portable;
mod sorts;

use syn::{Path, PathArguments};

use crate::syntax::Preamble;

pub use coherence::with_likeness;
pub use export::{Export, export};
pub use inclusions::{include_libraries, names_within};
pub use merge::merge;
pub use portable::{likeness, referent};

/// The macro of the first library that has yet to answer.
pub fn next_to_ask(preamble: &Preamble) -> Option<Path> {
    let mut library = preamble.imports.get(preamble.answers.len())?.path.clone();
    library.segments.last_mut()?.arguments = PathArguments::None;
    Some(library)
}
