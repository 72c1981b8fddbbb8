//! The primitives that workers synchronise with, in one place so that loom can stand in for them.

pub(crate) use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicU64, AtomicUsize};

pub(crate) use crossbeam_channel::{Receiver, Sender, bounded};
