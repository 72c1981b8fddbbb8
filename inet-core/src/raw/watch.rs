//! A way for any thread to get a machine's attention before it runs out of fuel.
//!
//! Fuel counts rules, and says nothing of the time that the user's Rust takes. So each *site*, a
//! pair of agents whose rules do more than arithmetic, looks at a flag of its own first.

use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// One flag for each site. In a large system several sites share one.
#[repr(align(128))] // Its owner reads it all the time, and others hardly ever write it.
pub(crate) struct Watched([AtomicBool; Self::SITES]);

impl Watched {
    pub const SITES: usize = 1 << u8::BITS;

    pub const fn none() -> Self {
        Self([const { AtomicBool::new(false) }; Self::SITES])
    }

    pub fn set(&self, site: u8, is_watched: bool) {
        self.0[usize::from(site)].store(is_watched, Relaxed);
    }

    pub fn set_all(&self) {
        self.0.iter().for_each(|flag| flag.store(true, Relaxed));
    }
}

/// A machine's flags. Without an owner they are static, which spares each site a test.
pub(super) struct Watch {
    flags: NonNull<Watched>,
    _owner: Option<Arc<Watched>>,
}

static NONE_WATCHED: Watched = Watched::none();

impl Watch {
    pub const NONE: Self = Self {
        flags: NonNull::new((&raw const NONE_WATCHED).cast_mut()).expect("a static has an address"),
        _owner: None,
    };

    pub fn set(&mut self, owner: Arc<Watched>) {
        *self = Self { flags: NonNull::from(&*owner), _owner: Some(owner) };
    }

    #[inline(always)]
    pub fn is_on(&self, site: u8) -> bool {
        // SAFETY: the flags are static, or the owner keeps them.
        unsafe { self.flags.as_ref() }.0[usize::from(site)].load(Relaxed)
    }
}
