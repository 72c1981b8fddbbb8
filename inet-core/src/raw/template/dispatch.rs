//! Takes a new pair straight to its rule.
//!
//! The compiler turns the pairs that it can see into calls, but it sees none of those in a template.
//! So where rules copy templates, their links make that call at run time, through the table.

use crate::raw::firing::stack_address;
use crate::raw::pairs::PairNode;
use crate::raw::{Firing, Machine, Word};

impl Firing<'_> {
    /// Like [`link`](Self::link), but if that makes a pair, its rule may fire before this returns.
    ///
    /// # Safety
    /// Consumes both words.
    #[inline(always)]
    pub unsafe fn link_and_call<S>(&mut self, newer: Word, older: Word) {
        // SAFETY: the caller's promise.
        self.in_machine(|machine| unsafe { machine.link_and_call::<S>(newer, older) });
    }
}

impl Machine {
    /// # Safety
    /// Consumes both words.
    #[expect(clippy::extra_unused_type_parameters, reason = "so that only its users compile it")]
    #[inline(never)]
    unsafe fn link_and_call<S>(&mut self, newer: Word, older: Word) {
        // SAFETY: the caller's promise. Each word goes to one place, and a wire was empty just now. A
        // call does what the agenda or another thread could do at any time after the link.
        unsafe {
            let (newer, older) = (self.follow(newer, |_| true), self.follow(older, |_| true));
            match (newer.is_wire(), older.is_wire()) {
                (true, true) => self.link(newer, older),
                (true, false) => self.fill(newer, older),
                (false, true) => self.fill(older, newer),
                (false, false) => {
                    let PairNode { owner, partner, .. } = PairNode::new(newer, older);
                    let info = self.info(owner);
                    if self.fuel > 0 && stack_address() >= self.stack_floor {
                        (info.interact)(self, owner, partner);
                    } else {
                        self.activate(owner, partner);
                    }
                }
            }
        }
    }
}
