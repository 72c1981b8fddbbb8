//! Ties a store to its system, which makes the generated functions safe to call.

use std::marker::PhantomData;

use super::{Machine, Port, Rules, Store};

pub(crate) struct TypedStore<S> {
    store: Store,
    /// The table was chosen for exactly this type.
    invariant: PhantomData<*mut S>,
    /// The store's destructor has no parameter, so only this tells the drop check about attributes.
    owned: PhantomData<S>,
}

// SAFETY: a store owns its memory and attributes, and `S` has every type of attribute as a field.
unsafe impl<S: Send> Send for TypedStore<S> {}
// SAFETY: as above, and a shared store only lends out shared attributes.
unsafe impl<S: Sync> Sync for TypedStore<S> {}

/// The machine of another thread.
#[repr(align(128))] // Guests lie side by side, and must not share a cache line.
pub(crate) struct Guest(pub Machine);

// SAFETY: only `with_guests` makes one, for attributes that are `Send`.
unsafe impl Send for Guest {}

/// Guests' blocks hold parts of the net, so they must come home even on a panic.
struct Visit<'net> {
    host: &'net mut Machine,
    guests: Vec<Guest>,
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        for guest in &mut self.guests {
            self.host.absorb(&mut guest.0);
        }
        self.host.shared = false;
    }
}

impl<S> TypedStore<S> {
    pub fn untyped(&self) -> &Store {
        &self.store
    }

    pub fn untyped_mut(&mut self) -> &mut Store {
        &mut self.store
    }
}

impl<S: Rules> TypedStore<S> {
    pub fn new() -> Self {
        Self { store: Store::new::<S>(), invariant: PhantomData, owned: PhantomData }
    }

    #[track_caller]
    pub fn add(&mut self, agent: S) -> Port {
        // SAFETY: the store was made for `S`, and the new word is consumed at once.
        unsafe {
            let word = agent.__inet_insert(&mut self.store);
            self.store.port_of(word)
        }
    }

    #[track_caller]
    pub fn take(&mut self, port: Port) -> Result<S, Port> {
        let word = self.store.word_of(port);
        // SAFETY: the store was made for `S`, and `word_of` never returns a helper.
        unsafe {
            if word.is_wire() {
                return Err(self.store.port_of(word));
            }
            Ok(S::__inet_extract(&mut self.store, word))
        }
    }

    /// Lends `run` the net's machine, and `count` more for other threads.
    pub fn with_guests<R>(
        &mut self,
        count: usize,
        run: impl FnOnce(&mut Machine, &mut [Guest]) -> R,
    ) -> R
    where
        S: Send,
    {
        let host = &mut self.store.machine;
        let guest = |_| {
            let mut machine = Machine::new(host.table, host.net, host.heap.fork());
            machine.shared = true;
            Guest(machine)
        };
        let guests = (0..count).map(guest).collect();
        let mut visit = Visit { host, guests };
        visit.host.shared = true;
        run(visit.host, &mut visit.guests)
    }
}
