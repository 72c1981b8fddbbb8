//! What `rules!` says about a system that has templates.

use super::column::Column;
use crate::raw::{Rules, Word};

/// The generated half of `Templates`.
///
/// # Safety
/// Each entry is for the [`Kind`](crate::raw::Kind) of its tag. A helper's attributes have the types
/// of those that they stand for.
pub unsafe trait Freezes: Rules {
    /// In the order of the tags, from 1.
    const KINDS: &'static [KindInfo];
}

/// Passes on the address of each attribute of a live agent, in order.
type LendAttributes = unsafe fn(Word, &mut dyn FnMut(*const ()));

/// How the attributes of one agent or helper get into a template.
pub struct KindInfo {
    /// How many it has.
    pub attributes: usize,
    /// Finds them in a node.
    pub lend: LendAttributes,
    /// For a declared agent, makes an empty column.
    pub column: Option<fn() -> Column>,
}

/// A system whose nets take copies of the templates of `L`. If it imports `L` more than once, `IMPORT`
/// tells the later ones apart.
///
/// # Safety
/// Each declared agent of `L` gets the tag of a declared agent that has the same kind. If a rule of
/// `Self` copies, `Self` is `Send` only if its attributes are also `Sync`.
#[diagnostic::on_unimplemented(
    message = "a net of `{Self}` cannot copy this template",
    label = "not a template of this system",
    note = "its system needs `#[template]`, and must be `{Self}` or one that `{Self}` imports"
)]
pub unsafe trait Renames<L, const IMPORT: usize = 0> {
    /// The tag here for each tag there, from 1. Empty if they are the same.
    const TAGS: &'static [u16];
}

/// An exported system, whose declared agents have the kinds in this tuple.
///
/// # Safety
/// They do, and `TAGS` has their tags in the same order.
pub unsafe trait Exposes<Kinds> {
    /// In the order of the enum.
    const TAGS: &'static [u16];
}

/// For [`Renames::TAGS`], from the importer's kinds and tags in the order of the library's enum.
/// The bound is what checks that the kinds agree.
pub const fn renaming<L: Exposes<Kinds>, Kinds: Copy, const N: usize>(
    _: Kinds,
    tags: [u16; N],
) -> [u16; N] {
    let (mut renamed, mut index) = ([0; N], 0);
    while index < N {
        renamed[L::TAGS[index] as usize - 1] = tags[index];
        index += 1;
    }
    renamed
}

/// Takes a template's tags to those of the system that has the `@`, and those to the net's.
#[derive(Clone, Copy)]
pub(super) struct Renaming(pub [&'static [u16]; 2]);

impl Renaming {
    pub const NONE: Self = Self([&[], &[]]);

    pub fn of(tags: &'static [u16]) -> Self {
        Self([tags, &[]])
    }

    #[inline(always)]
    pub fn changes_tags(&self) -> bool {
        self.0[0].len() | self.0[1].len() != 0
    }

    /// Leaves a wire as it is.
    #[inline(always)]
    pub fn apply(&self, word: Word) -> Word {
        let renamed = |tag: u16, tags: &&[u16]| {
            tags.get(usize::from(tag).wrapping_sub(1)).copied().unwrap_or(tag)
        };
        word.with_tag(self.0.iter().fold(word.tag(), renamed))
    }
}

impl Word {
    #[inline(always)]
    pub(super) fn with_tag(self, tag: u16) -> Self {
        Self(self.0 ^ u64::from(self.tag() ^ tag))
    }
}
