//! Templates: nets that are frozen, to be copied into others.
//!
//! A template has only declared agents, so it does not depend on how the rules were compiled. It is
//! made in two steps, and then copied any number of times:
//!
//! | Step | For `r ~ Cons[1](Nil)` |
//! | --- | --- |
//! | A [`draft`] numbers the wires. It comes from a net, by [`freeze`], or from a loader. | `Cons[1]` is at wires 0 and 1, `Nil` at 1, and the listed port at 0. |
//! | A [`layout`] checks that, and gives each node and cell of a copy a *slot*. | Slot 1 is a node whose port gets `Nil`, and the listed port gets slot 1. |
//! | A [`copy`] allocates and writes each slot in turn. | One node, and one clone of an attribute. |
//!
//! A copy can be larger than any reserve. If memory runs out it is [`deferred`] to the next run.
//! Rules make theirs through a [`copier`].
//!
//! The larger functions are generic or `#[inline]`, so only a program that uses them compiles them.

mod column;
mod copier;
mod copy;
mod deferred;
mod draft;
#[cfg(feature = "serde")]
mod entries;
mod freeze;
mod layout;
mod system;

use std::fmt;
use std::marker::PhantomData;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

pub use copier::{Copier, gathered};
pub use deferred::{DEFERRED_COPY, DEFERRED_END, DEFERRED_PORT};
#[cfg(feature = "serde")]
pub use entries::{Blank, Entry};
#[cfg(feature = "serde")]
pub(crate) use entries::{GroupView, Loader};
use layout::Layout;
pub use system::{Exposes, Freezes, KindInfo, Renames, renaming};

use super::{Failure, Rules};

/// A frozen net of the system `S`, with a list of free ports.
///
/// [`Net::template`](crate::Net::template) makes one. [`Net::insert`](crate::Net::insert) adds a copy
/// of it to a net, and so does the term `@[&template]` in a rule or in [`net!`](crate::net!). It never
/// changes, so clones share their memory, as those of an [`Arc`] do.
///
/// ```
/// use inet_core::{Net, Template, net, rules};
///
/// rules! {
///     #[template]
///     #[context(book: Vec<Template<Vm>>)]
///     enum Vm { Int[i64], Add(other, sum), Call[usize](result) }
///
///     Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
///     Call[f](r) >< Int[n] => r ~ @[&book[f]](Int[n]);
/// }
///
/// let mut draft = Net::<Vm>::with_context(Vec::new());
/// let (r, x) = net!(draft, |r, x| Add(Int[1], r) ~ x);
/// let successor = draft.template(&[&r, &x]);
///
/// let mut net = Net::<Vm>::with_context(vec![successor]);
/// let r = net!(net, |r| Call[0](Call[0](r)) ~ Int[40]);
/// net.reduce()?;
/// assert_eq!(net.show(&r).to_string(), "Int[42]");
/// # Ok::<(), inet_core::Error>(())
/// ```
///
/// With the cargo feature `serde` and `#[template(serde)]` on the enum, it is `Serialize` and
/// `Deserialize`.
pub struct Template<S> {
    /// The wrapper leaves unwind safety to `S`.
    layout: AssertUnwindSafe<Arc<Layout>>,
    /// The layout was made for exactly this type.
    invariant: PhantomData<fn(S) -> S>,
    /// The layout has no type, so this answers for its attributes: in the drop check, and for `Send`
    /// and `Sync`.
    shared: PhantomData<Arc<S>>,
}

impl<S> Template<S> {
    /// # Safety
    /// Each group of the layout has the tag and the kind of a declared agent of `S`.
    unsafe fn of(layout: Layout) -> Self {
        let layout = AssertUnwindSafe(Arc::new(layout));
        Self { layout, invariant: PhantomData, shared: PhantomData }
    }

    /// How many ports were listed.
    #[must_use]
    #[inline]
    pub fn port_count(&self) -> usize {
        self.layout.ports.len()
    }

    /// Fails unless a term with so many ports, its own among them, can stand for a copy.
    #[inline]
    pub(crate) fn fits(&self, given: usize) -> Result<(), Failure> {
        if self.port_count() == given { Ok(()) } else { Err(misfit(self.port_count(), given)) }
    }
}

#[cold]
fn misfit(listed: usize, given: usize) -> Failure {
    format!("wrong number of ports: the template lists {listed}, but this `@` connects {given}")
        .into()
}

impl<S> Clone for Template<S> {
    fn clone(&self) -> Self {
        Self { layout: AssertUnwindSafe(Arc::clone(&self.layout)), ..*self }
    }
}

impl<S: Rules> fmt::Debug for Template<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Template")
            .field("system", &S::TABLE.name)
            .field("agents", &self.layout.agents)
            .field("ports", &self.port_count())
            .finish_non_exhaustive()
    }
}
