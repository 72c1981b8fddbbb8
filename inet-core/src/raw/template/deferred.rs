//! A copy that did not fit in memory, left in the net for the next run.
//!
//! Its rule has already consumed attributes, so that cannot be undone. The rule gets new wires in
//! place of the copy's ports, and their other ends go in an active pair of hidden agents:
//! `@ >< @Port(w0, @Port(w1, @End))`. Running that pair makes the copy, and counts as no interaction.
//! Only a system whose rules copy has these agents, as the last three of its table.

use std::sync::Arc;

use super::layout::Layout;
use super::system::Renaming;
use crate::raw::{AgentInfo, Firing, Kind, Machine, Table, Word};

#[derive(Clone)]
pub(super) struct Deferred {
    pub layout: Arc<Layout>,
    pub renaming: Renaming,
}

struct Kinds {
    end: Kind<(), 0>,
    port: Kind<(), 2>,
    copy: Kind<Deferred, 0>,
}

impl Kinds {
    const fn after(others: usize) -> Self {
        let last = others as u16;
        Self { end: Kind::new(last + 1), port: Kind::new(last + 2), copy: Kind::new(last + 3) }
    }

    fn of(table: &Table) -> Self {
        Self::after(table.agents.len() - 3)
    }
}

/// The end of a deferred copy's ports.
pub const DEFERRED_END: AgentInfo = Kinds::after(0).end.describe("@End", &[]);
/// One port of a deferred copy.
pub const DEFERRED_PORT: AgentInfo = Kinds::after(0).port.describe("@Port", &["port", "rest"]);
/// A deferred copy.
pub const DEFERRED_COPY: AgentInfo =
    Kinds::after(0).copy.describe("@", &[]).interacting(resume, false);

impl Deferred {
    /// # Safety
    /// `agent` is the live owner of a deferred copy's pair.
    pub unsafe fn of(agent: Word) -> Self {
        let mut found = None;
        // SAFETY: the caller's promise.
        unsafe { Kinds::after(0).copy.peek(agent, &mut |it| found = Some(it.clone())) };
        found.expect("`peek` always looks")
    }
}

impl Machine {
    /// # Safety
    /// As for `copy_or_defer`, and a rule of this net is copying.
    #[cold]
    #[inline]
    pub(super) unsafe fn defer(
        &mut self,
        layout: &Arc<Layout>,
        renaming: Renaming,
        ports: &mut [Word],
    ) {
        let (kinds, mut firing) = (Kinds::of(self.table), Firing::begin(self));
        // SAFETY: each new word goes to one place, and each wire to two.
        unsafe {
            let mut rest = kinds.end.make(&mut firing, (), []);
            for port in ports.iter_mut().rev() {
                *port = firing.wire();
                rest = kinds.port.make(&mut firing, (), [*port, rest]);
            }
            let copy =
                kinds.copy.make(&mut firing, Deferred { layout: layout.clone(), renaming }, []);
            firing.in_machine(|machine| machine.link(copy, rest));
        }
        firing.finish();
    }
}

/// # Safety
/// Consumes the pair of a deferred copy.
#[inline]
unsafe fn resume(machine: &mut Machine, copy: Word, mut rest: Word) {
    let kinds = Kinds::of(machine.table);
    // SAFETY: `defer` made the pair, with one `@Port` for each port of the layout.
    unsafe {
        let Deferred { layout, renaming } = Deferred::of(copy);
        let copied = machine.copy(&layout, &renaming, |machine, _, word| {
            let mut firing = Firing::begin(machine);
            let ((), [port, next]) = kinds.port.take(&mut firing, rest);
            rest = next;
            firing.finish();
            machine.link(word, port);
        });
        match copied {
            Ok(()) => drop(kinds.copy.take(&mut Firing::begin(machine), copy)),
            // The run is ending, so this is not tried again before the next.
            Err(_) => machine.activate(copy, rest),
        }
    }
}
