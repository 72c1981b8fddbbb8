//! What runs measure.

/// The figures of one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// How many rules fired, as written or derived: a nested rule counts once. The count to a normal
    /// form is the same for every thread count and schedule.
    pub interactions: u64,
    /// The most memory that the net has held for its agents, wires and active pairs. What
    /// attributes own elsewhere, like the text of a `String`, is not counted.
    pub peak_bytes: usize,
}
