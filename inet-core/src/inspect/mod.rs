//! Looking at a net: everything here is safe code over the views of the core.

mod stuck;
mod text;

pub(crate) use stuck::no_rule;
pub(crate) use text::Shown;
