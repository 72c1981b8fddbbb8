//! The attribute types of the random systems, and the functions that their rules call.

use std::collections::VecDeque;
use std::fmt;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use inet_core::Port;
use inet_model::Value;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

static ALIVE: AtomicIsize = AtomicIsize::new(0);

/// An attribute that owns memory, and counts how many of its kind there are.
#[derive(PartialEq)]
pub struct Owned(Box<i64>);

impl Owned {
    pub fn start_counting() {
        ALIVE.store(0, Relaxed);
    }

    pub fn alive() -> isize {
        ALIVE.load(Relaxed)
    }
}

impl Clone for Owned {
    fn clone(&self) -> Self {
        narrow(wide(self))
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        ALIVE.fetch_sub(1, Relaxed);
    }
}

impl Serialize for Owned {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Owned {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        i64::deserialize(deserializer).map(|value| narrow(value.into()))
    }
}

impl fmt::Debug for Owned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

pub trait Attribute {
    fn narrow(value: Value) -> Self;
    fn wide(&self) -> Value;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Attribute for $integer {
            fn narrow(value: Value) -> Self {
                value as Self
            }

            fn wide(&self) -> Value {
                (*self).into()
            }
        }
    )*};
}

integers!(u8, i32, i64, u64);

impl Attribute for bool {
    fn narrow(value: Value) -> Self {
        value & 1 == 1
    }

    fn wide(&self) -> Value {
        (*self).into()
    }
}

impl Attribute for Owned {
    fn narrow(value: Value) -> Self {
        ALIVE.fetch_add(1, Relaxed);
        Self(Box::new(value as i64))
    }

    fn wide(&self) -> Value {
        (*self.0).into()
    }
}

pub fn narrow<T: Attribute>(value: Value) -> T {
    T::narrow(value)
}

pub fn wide(attribute: &impl Attribute) -> Value {
    attribute.wide()
}

pub fn add(a: Value, b: Value) -> Value {
    a.wrapping_add(b)
}

pub fn multiply(a: Value, b: Value) -> Value {
    a.wrapping_mul(b)
}

/// The fields of an agent of any system.
#[derive(Default)]
pub struct Parts {
    pub values: VecDeque<Value>,
    pub ports: VecDeque<Port>,
}

pub trait Field {
    fn take(parts: &mut Parts) -> Self;
    fn give(self, parts: &mut Parts);
}

impl<T: Attribute> Field for T {
    fn take(parts: &mut Parts) -> Self {
        narrow(parts.values.pop_front().unwrap())
    }

    fn give(self, parts: &mut Parts) {
        parts.values.push_back(self.wide());
    }
}

impl Field for Port {
    fn take(parts: &mut Parts) -> Self {
        parts.ports.pop_front().unwrap()
    }

    fn give(self, parts: &mut Parts) {
        parts.ports.push_back(self);
    }
}
