//! Stores a template.

use serde::ser::{Error, Serialize, SerializeSeq, SerializeStruct, Serializer};

use super::nesting::Level;
use super::{FIELDS, NAME, VERSION};
use crate::raw::{Entry, Freezes, GroupView, Template};

/// A system with `#[template(serde)]`.
#[diagnostic::on_unimplemented(
    message = "the templates of `{Self}` cannot be stored",
    note = "put `#[template(serde)]` on its enum, and make its attributes `Serialize`"
)]
pub trait Stores: Freezes {
    /// Adds each of the agent's attributes to the sequence.
    fn store<Q: SerializeSeq>(agent: &Entry<Self>, sequence: &mut Q) -> Result<(), Q::Error>;
}

/// `Serialize`, with an error that says what asks for it. Bounds on types that differ only in their
/// lifetimes are ambiguous, so each type has its own `NUMBER`.
#[diagnostic::on_unimplemented(
    message = "a template cannot store this attribute: `{Self}` is not `Serialize`",
    label = "not `Serialize`",
    note = "implement `serde::Serialize`, or write `#[template]` without `(serde)`"
)]
pub trait Stored<const NUMBER: usize> {
    /// Adds it to the sequence.
    fn store<Q: SerializeSeq>(&self, sequence: &mut Q) -> Result<(), Q::Error>;
}

#[diagnostic::do_not_recommend]
impl<T: Serialize, const NUMBER: usize> Stored<NUMBER> for T {
    fn store<Q: SerializeSeq>(&self, sequence: &mut Q) -> Result<(), Q::Error> {
        sequence.serialize_element(self)
    }
}

/// Needs the cargo feature `serde`, and `#[template(serde)]` on the enum.
impl<S: Stores> Serialize for Template<S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let _level = Level::enter().map_err(W::Error::custom)?;
        let [version, wires, ports, unlisted, agents] = FIELDS;
        let mut fields = serializer.serialize_struct(NAME, FIELDS.len())?;
        fields.serialize_field(version, &VERSION)?;
        fields.serialize_field(wires, &self.wires())?;
        fields.serialize_field(ports, self.free_ends()[0])?;
        fields.serialize_field(unlisted, self.free_ends()[1])?;
        fields.serialize_field(agents, &Groups(self))?;
        fields.end()
    }
}

struct Groups<'t, S>(&'t Template<S>);

impl<S: Stores> Serialize for Groups<'_, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut groups: Vec<_> =
            self.0.groups().map(|group| (group.name(), Agents(group))).collect();
        // The order of tags changes with the rules.
        groups.sort_unstable_by_key(|&(name, _)| name);
        serializer.collect_map(groups)
    }
}

struct Agents<'t, S>(GroupView<'t, S>);

impl<S: Stores> Serialize for Agents<'_, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_seq(self.0.agents().map(|(entry, wires)| (Attributes(entry), wires)))
    }
}

struct Attributes<'t, S>(Entry<'t, S>);

impl<S: Stores> Serialize for Attributes<'_, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut sequence = serializer.serialize_seq(Some(self.0.len()))?;
        S::store(&self.0, &mut sequence)?;
        sequence.end()
    }
}
