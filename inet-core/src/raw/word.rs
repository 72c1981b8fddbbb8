//! One machine word for whatever a port is connected to.

use std::ptr::{self, NonNull};

#[cfg(not(all(
    target_has_atomic = "64",
    any(target_pointer_width = "32", target_pointer_width = "64")
)))]
compile_error!("inet-core needs a target with 32-bit or 64-bit pointers and 64-bit atomics");

#[cfg(all(
    target_pointer_width = "64",
    any(
        all(target_os = "android", target_arch = "aarch64"),
        target_arch = "sparc64",
        target_os = "aix",
        target_os = "illumos",
        target_os = "solaris"
    )
))]
compile_error!("inet-core needs addresses of at most 48 bits, and this target's heap uses more");

const TAG_BITS: u32 = 16;

/// The first address that a word cannot hold.
pub(super) const ADDRESS_LIMIT: u64 = 1 << (u64::BITS - TAG_BITS);

/// The principal port of an agent, or one end of a wire.
///
/// The low 16 bits are the tag, so dispatch loads nothing. The rest is the address of a node or a
/// cell, or a small attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Word(pub(super) u64);

impl Word {
    /// No word: an empty cell, or a port that is yet to be filled.
    pub const NONE: Self = Self(0);
    /// The tag of a wire. Agents are numbered from the next one up.
    pub(super) const WIRE: u16 = 0;
    /// The tag in a cell that is not in use.
    pub(super) const UNUSED: u16 = u16::MAX;

    /// Which agent this is, or zero for a wire.
    #[inline(always)]
    pub fn tag(self) -> u16 {
        self.0 as u16
    }

    /// The tag, or a number that is no tag if the agent's value is in a box.
    #[inline(always)]
    pub fn tag_unless_boxed(self) -> u32 {
        self.0 as u32 & ((2 << TAG_BITS) - 1)
    }

    /// The tag, or zero if it is below `least`, as it mostly is. LLVM cannot see through this, and so
    /// does not slow the usual cases down with a jump table for the rare ones.
    #[inline(always)]
    pub fn rare_tag(self, least: u16) -> u16 {
        if self.tag() < least {
            return 0;
        }
        super::firing::unlikely();
        std::hint::black_box(self.tag())
    }

    #[inline(always)]
    pub(super) fn is_wire(self) -> bool {
        self.tag() == Self::WIRE
    }

    #[inline(always)]
    pub(super) fn pointing(tag: u16, at: *mut Word) -> Self {
        Self((at.expose_provenance() as u64) << TAG_BITS | tag as u64)
    }

    #[inline(always)]
    pub(super) fn address(self) -> *mut Word {
        ptr::with_exposed_provenance_mut((self.0 >> TAG_BITS) as usize)
    }

    /// An agent that carries `value` in the word, if that takes no more than 47 bits.
    #[inline(always)]
    pub(super) fn unboxed(tag: u16, value: i64) -> Option<Self> {
        let shifted = value << (TAG_BITS + 1);
        (shifted >> (TAG_BITS + 1) == value).then_some(Self(shifted as u64 | tag as u64))
    }

    /// An agent whose value did not fit. Nodes are aligned, so the lowest address bit can say so.
    #[inline(always)]
    pub(super) fn boxed(tag: u16, at: *mut Word) -> Self {
        Self(Self::pointing(tag, at).0 | 1 << TAG_BITS)
    }

    #[inline(always)]
    pub(super) fn unboxed_value(self) -> i64 {
        self.0 as i64 >> (TAG_BITS + 1)
    }

    /// The inverse of [`unboxed`](Self::unboxed) and [`boxed`](Self::boxed).
    #[inline(always)]
    pub(super) fn value(self) -> Result<i64, *mut Word> {
        if self.0 & 1 << TAG_BITS == 0 {
            Ok(self.unboxed_value())
        } else {
            Err(Self(self.0 ^ 1 << TAG_BITS).address())
        }
    }

    /// Where the word for one of this agent's auxiliary ports goes.
    ///
    /// # Safety
    /// This is a live agent with more than `port` auxiliary ports.
    #[inline(always)]
    pub unsafe fn hole(self, port: usize) -> Hole {
        // SAFETY: a node starts with its ports.
        Hole(unsafe { NonNull::new_unchecked(self.address().add(port)) })
    }
}

/// Where a result goes: a local variable, or a port of a node that no other thread can reach yet.
#[derive(Clone, Copy)]
pub struct Hole(NonNull<Word>);

impl Hole {
    /// The hole for a function's own result.
    #[inline(always)]
    pub fn at(result: &mut Word) -> Self {
        Self(NonNull::from(result))
    }

    /// Consumes `word`.
    ///
    /// # Safety
    /// The variable or node is still there, and has not been read since the hole was taken.
    #[inline(always)]
    pub unsafe fn fill(self, word: Word) {
        // SAFETY: the caller's promise.
        unsafe { self.0.write(word) }
    }
}
