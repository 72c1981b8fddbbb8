//! Loads a template from data that may be anything.
//!
//! No length is believed: lists grow as their elements arrive. This checks the version, the names and
//! the arities, and `raw` then checks the wires, which is all that soundness rests on.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::nesting::Level;
use super::{FIELDS, NAME, VERSION};
use crate::raw::{Blank, Freezes, Loader, Template};

/// A system with `#[template(serde)]`.
#[diagnostic::on_unimplemented(
    message = "the templates of `{Self}` cannot be loaded",
    note = "put `#[template(serde)]` on its enum, and make its attributes `Deserialize`"
)]
pub trait Loads<'de>: Freezes {
    /// Reads the attributes of one agent, and adds them.
    fn load<Q: SeqAccess<'de>>(
        blank: &mut Blank<Self>,
        values: &mut Values<Q>,
    ) -> Result<(), Q::Error>;
}

/// `Deserialize`, as [`Stored`](super::Stored) is `Serialize`.
#[diagnostic::on_unimplemented(
    message = "a template cannot load this attribute: `{Self}` is not `Deserialize`",
    label = "not `Deserialize`",
    note = "implement `serde::Deserialize`, or write `#[template]` without `(serde)`"
)]
pub trait Loaded<'de, const NUMBER: usize>: Sized {
    /// Reads the next value.
    fn load<Q: SeqAccess<'de>>(values: &mut Values<Q>) -> Result<Self, Q::Error>;
}

#[diagnostic::do_not_recommend]
impl<'de, T: Deserialize<'de>, const NUMBER: usize> Loaded<'de, NUMBER> for T {
    fn load<Q: SeqAccess<'de>>(values: &mut Values<Q>) -> Result<Self, Q::Error> {
        values.next()
    }
}

/// The attributes or the wires of one agent: a sequence whose length its declaration fixes.
pub struct Values<Q> {
    sequence: Q,
    arity: Arity,
    read: usize,
}

#[derive(Clone, Copy)]
struct Arity {
    agent: &'static str,
    what: &'static str,
    declared: usize,
}

impl Arity {
    fn differs<E: Error>(self, found: impl fmt::Display) -> E {
        let Self { agent, what, declared } = self;
        E::custom(format_args!(
            "wrong arity: `{agent}` has {declared} {what}, but is stored with {found}"
        ))
    }
}

impl<'de, Q: SeqAccess<'de>> Values<Q> {
    fn next<T: Deserialize<'de>>(&mut self) -> Result<T, Q::Error> {
        let value = self.sequence.next_element()?.ok_or_else(|| self.arity.differs(self.read))?;
        self.read += 1;
        Ok(value)
    }

    fn end(mut self) -> Result<(), Q::Error> {
        self.sequence.next_element_seed(Excess(self.arity)).map(|_| ())
    }
}

/// Fails without reading the element, which not every format can skip.
struct Excess(Arity);

impl<'de> DeserializeSeed<'de> for Excess {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, _: D) -> Result<(), D::Error> {
        Err(self.0.differs("more"))
    }
}

/// Needs the cargo feature `serde`, and `#[template(serde)]` on the enum.
impl<'de, S: Loads<'de>> Deserialize<'de> for Template<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let _level = Level::enter().map_err(D::Error::custom)?;
        let fields = Fields { loader: Loader::new(), wires: 0, free_ends: Default::default() };
        deserializer.deserialize_struct(NAME, &FIELDS, fields)
    }
}

struct Fields<S> {
    loader: Loader<S>,
    wires: u32,
    free_ends: [Vec<u32>; 2],
}

impl<S: Freezes> Fields<S> {
    fn finish<E: Error>(self) -> Result<Template<S>, E> {
        self.loader.finish(self.wires, self.free_ends).map_err(E::custom)
    }
}

impl<'de, S: Loads<'de>> Visitor<'de> for Fields<S> {
    type Value = Template<S>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a stored template")
    }

    fn visit_seq<Q: SeqAccess<'de>>(mut self, mut sequence: Q) -> Result<Self::Value, Q::Error> {
        for (index, name) in FIELDS.into_iter().enumerate() {
            sequence
                .next_element_seed(Field(index, &mut self))?
                .ok_or_else(|| Error::missing_field(name))?;
        }
        self.finish()
    }

    /// No field is needed to read another, since some tools sort keys.
    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self::Value, M::Error> {
        let mut is_read = [false; FIELDS.len()];
        while let Some(index) = map.next_key_seed(FieldName)? {
            if std::mem::replace(&mut is_read[index], true) {
                return Err(Error::duplicate_field(FIELDS[index]));
            }
            map.next_value_seed(Field(index, &mut self))?;
        }
        match is_read.iter().position(|is_read| !is_read) {
            Some(missing) => Err(Error::missing_field(FIELDS[missing])),
            None => self.finish(),
        }
    }
}

/// Makes a visitor its own seed.
macro_rules! seed {
    ([$($parameters:tt)*] $visitor:ty, $method:ident($($argument:expr)?)) => {
        impl<'de, $($parameters)*> DeserializeSeed<'de> for $visitor {
            type Value = <Self as Visitor<'de>>::Value;

            fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Self::Value, D::Error> {
                from.$method($($argument,)? self)
            }
        }
    };
}

/// Gives an index into [`FIELDS`].
struct FieldName;

seed!([] FieldName, deserialize_identifier());

impl Visitor<'_> for FieldName {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a field of a stored template")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<usize, E> {
        let index = FIELDS.iter().position(|&field| field == name);
        index.ok_or_else(|| E::unknown_field(abridged(name), &FIELDS))
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<usize, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }

    fn visit_u64<E: Error>(self, index: u64) -> Result<usize, E> {
        let known = usize::try_from(index).ok().filter(|&index| index < FIELDS.len());
        known.ok_or_else(|| E::unknown_field(&index.to_string(), &FIELDS))
    }
}

/// As much of a name from the data as a message should have.
fn abridged(name: &str) -> &str {
    name.char_indices().nth(80).map_or(name, |(end, _)| &name[..end])
}

/// Reads the field with this index.
struct Field<'a, S>(usize, &'a mut Fields<S>);

impl<'de, S: Loads<'de>> DeserializeSeed<'de> for Field<'_, S> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        let Self(index, fields) = self;
        match FIELDS[index] {
            "version" => match u32::deserialize(from)? {
                VERSION => Ok(()),
                other => Err(Error::custom(format_args!(
                    "unknown version {other} of a stored template: this release reads version {VERSION}"
                ))),
            },
            "wires" => u32::deserialize(from).map(|wires| fields.wires = wires),
            "ports" => from.deserialize_seq(FreeEnds(&mut fields.free_ends[0])),
            "unlisted" => from.deserialize_seq(FreeEnds(&mut fields.free_ends[1])),
            _ => from.deserialize_map(Groups(&mut fields.loader)),
        }
    }
}

/// Calls `next` until it finds the end. Where the format has announced a length, an error says how
/// much of that was there, since a wrong one otherwise shows only as some later nonsense.
fn each<'de, Q: SeqAccess<'de>>(
    mut sequence: Q,
    what: &str,
    mut next: impl FnMut(&mut Q) -> Result<Option<()>, Q::Error>,
) -> Result<(), Q::Error> {
    let (announced, mut read) = (sequence.size_hint(), 0_usize);
    loop {
        match (next(&mut sequence), announced) {
            (Ok(Some(())), _) => read += 1,
            (Err(error), Some(announced)) => {
                let message =
                    format_args!("{error}, after {read} of a count of {announced} {what}");
                return Err(Error::custom(message));
            }
            (outcome, _) => return outcome.map(|_| ()),
        }
    }
}

struct FreeEnds<'a>(&'a mut Vec<u32>);

impl<'de> Visitor<'de> for FreeEnds<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of wires")
    }

    fn visit_seq<Q: SeqAccess<'de>>(self, sequence: Q) -> Result<(), Q::Error> {
        each(sequence, "ports", |it| Ok(it.next_element()?.map(|wire| self.0.push(wire))))
    }
}

struct Groups<'a, S>(&'a mut Loader<S>);

impl<'de, S: Loads<'de>> Visitor<'de> for Groups<'_, S> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from names to lists of agents")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(), M::Error> {
        while let Some(tag) = map.next_key_seed(AgentName(PhantomData::<S>))? {
            let (is_repeated, blank) = (self.0.has(tag), self.0.blank(tag));
            if is_repeated {
                let name = blank.name();
                return Err(Error::custom(format_args!("duplicate agent: `{name}` has two lists")));
            }
            map.next_value_seed(Agents(blank))?;
        }
        Ok(())
    }
}

/// Gives a tag.
struct AgentName<S>(PhantomData<S>);

seed!([S: Freezes] AgentName<S>, deserialize_str());

impl<S: Freezes> Visitor<'_> for AgentName<S> {
    type Value = u16;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of an agent")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<u16, E> {
        Loader::<S>::find(name).ok_or_else(|| {
            let (name, system) = (abridged(name).escape_debug(), S::TABLE.name);
            E::custom(format_args!(
                "unknown agent `{name}`: the system `{system}` has none of this name"
            ))
        })
    }
}

struct Agents<'d, S>(Blank<'d, S>);

seed!([S: Loads<'de>] Agents<'_, S>, deserialize_seq());

impl<'de, S: Loads<'de>> Visitor<'de> for Agents<'_, S> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of `{}` agents", self.0.name())
    }

    fn visit_seq<Q: SeqAccess<'de>>(mut self, sequence: Q) -> Result<(), Q::Error> {
        let what = format!("`{}` agents", self.0.name());
        each(sequence, &what, |it| it.next_element_seed(Agent(&mut self.0)))
    }
}

struct Agent<'a, 'd, S>(&'a mut Blank<'d, S>);

seed!([S: Loads<'de>] Agent<'_, '_, S>, deserialize_tuple(2));

impl<'de, S: Loads<'de>> Visitor<'de> for Agent<'_, '_, S> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a `{}` agent, as a list of attributes and a list of wires", self.0.name())
    }

    fn visit_seq<Q: SeqAccess<'de>>(self, mut sequence: Q) -> Result<(), Q::Error> {
        for (read, is_wires) in [false, true].into_iter().enumerate() {
            if sequence.next_element_seed(Part { blank: &mut *self.0, is_wires })?.is_none() {
                return Err(Error::invalid_length(read, &self));
            }
        }
        Ok(())
    }
}

/// One agent's attributes, or its wires.
struct Part<'a, 'd, S> {
    blank: &'a mut Blank<'d, S>,
    is_wires: bool,
}

impl<S: Freezes> Part<'_, '_, S> {
    fn arity(&self) -> Arity {
        let (agent, (attributes, wires)) = (self.blank.name(), self.blank.arity());
        match self.is_wires {
            true => Arity { agent, what: "port(s) with its principal one", declared: wires },
            false => Arity { agent, what: "attribute(s)", declared: attributes },
        }
    }
}

seed!([S: Loads<'de>] Part<'_, '_, S>, deserialize_seq());

impl<'de, S: Loads<'de>> Visitor<'de> for Part<'_, '_, S> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Arity { agent, what, declared } = self.arity();
        write!(f, "a list for `{agent}`, which has {declared} {what}")
    }

    fn visit_seq<Q: SeqAccess<'de>>(self, sequence: Q) -> Result<(), Q::Error> {
        let mut values = Values { sequence, arity: self.arity(), read: 0 };
        if self.is_wires {
            for _ in 0..values.arity.declared {
                self.blank.push_end(values.next()?);
            }
        } else {
            S::load(self.blank, &mut values)?;
        }
        values.end()
    }
}
