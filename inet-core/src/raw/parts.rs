//! The half-matched left side that a helper stands for. It comes as a string of bytes, because
//! rustc is slow to check a nested constant, and each level of a pattern has one of its own.
//!
//! The bytes are 16-bit numbers, least significant first. A part is its length and then that many:
//!
//! | Part | Numbers |
//! | --- | --- |
//! | Awaited | None |
//! | Port | Its index |
//! | Agent | Its tag, how many attributes it has, their indices, and a part for each port |

type Number = [u8; 2];

/// Parts in a row.
#[derive(Clone, Copy)]
pub(super) struct Parts(&'static [Number]);

pub(super) enum Part {
    Agent(MatchedAgent),
    /// One of the helper's ports.
    Port(usize),
    /// The port that is examined next.
    Awaited,
}

#[derive(Clone, Copy)]
pub(super) struct MatchedAgent {
    pub tag: u16,
    attributes: &'static [Number],
    pub ports: Parts,
}

fn value(number: &Number) -> usize {
    u16::from_le_bytes(*number).into()
}

impl Parts {
    pub fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    pub fn get(self, index: usize) -> Part {
        let rest = (0..index).fold(self.0, |rest, _| &rest[1 + value(&rest[0])..]);
        match &rest[1..][..value(&rest[0])] {
            [] => Part::Awaited,
            [port] => Part::Port(value(port)),
            [tag, count, rest @ ..] => {
                let (attributes, ports) = rest.split_at(value(count));
                Part::Agent(MatchedAgent {
                    tag: u16::from_le_bytes(*tag),
                    attributes,
                    ports: Self(ports),
                })
            }
        }
    }
}

impl MatchedAgent {
    /// Indices into the helper's attributes.
    pub fn attributes(self) -> impl Iterator<Item = usize> {
        self.attributes.iter().map(value)
    }
}
