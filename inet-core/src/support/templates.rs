//! What `#[template]` and an `@` in `net!` expand to.

use crate::net::Net;
use crate::raw::{Port, Template};
use crate::template::Hosts;

/// `Clone`, with an error that says that templates ask for it.
#[diagnostic::on_unimplemented(
    message = "a template cannot copy this attribute: `{Self}` is not `Clone`",
    label = "not `Clone`",
    note = "`#[template]` asks it of every attribute: implement `Clone`, ask for it in a bound, or use an `Arc`"
)]
pub trait InTemplate {
    /// Clones it.
    fn copy(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> InTemplate for T {
    #[inline(always)]
    fn copy(&self) -> Self {
        self.clone()
    }
}

/// A template that an `@` with `N` arguments stands for. It is no longer borrowed, so it may have come
/// from the net's own context.
pub struct Fitted<L, const N: usize>(Template<L>);

impl<L, const N: usize> Fitted<L, N> {
    /// Panics if the template has another number of ports.
    #[track_caller]
    pub fn new(template: &Template<L>) -> Self {
        if let Err(error) = template.fits(1 + N) {
            panic!("{error}");
        }
        Self(template.clone())
    }

    /// Returns the first port. The net comes last, so that the arguments can add agents too.
    #[track_caller]
    pub fn add<S: Hosts<L>>(self, arguments: [Port; N], net: &mut Net<S>) -> Port {
        let mut ports = net.insert(&self.0);
        for (port, argument) in ports.drain(1..).zip(arguments) {
            net.link(port, argument);
        }
        ports.swap_remove(0)
    }
}

/// The first items if this crate has the feature `serde`, and otherwise the second.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __inet_with_serde {
    ({ $($with:tt)* } $without:tt) => { $($with)* };
}

/// The first items if this crate has the feature `serde`, and otherwise the second.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __inet_with_serde {
    ($with:tt { $($without:tt)* }) => { $($without)* };
}
