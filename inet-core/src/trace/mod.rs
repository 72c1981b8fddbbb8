//! Shows a reduction step by step: takes a net, reduces it, and gives a page or a figure.
//!
//! `Gcd(r) ~ Pair(Int[21], Int[14])` takes three rules, so [`record`] keeps four [`scene`]s: the net
//! before each rule, and the result. [`layout`] places each, [`svg`] draws it, and [`page`] puts
//! the drawings beside a [`plot`] of the profile.

mod layout;
mod markup;
mod page;
mod plot;
mod record;
mod scene;
mod svg;

use std::fmt;
use std::ops::RangeBounds;

use self::layout::Layout;
use self::scene::Scene;
use crate::error::Error;
use crate::inspect::profile::Profile;
use crate::inspect::{flow::Polarities, step::Step, waiting::Waiting};
use crate::schedule::Stats;

/// The most steps that are drawn.
const MAX_STEPS: usize = 200;
/// A net with more agents than this is drawn once, and no later step is.
const MAX_AGENTS_FOLLOWED: usize = 5_000;
/// The most agents in one picture.
const MAX_AGENTS_DRAWN: usize = 60;
/// The most ports in one picture, unless its first two agents have more.
const MAX_PORTS_DRAWN: usize = 240;
/// No round begins after this many interactions.
const MAX_INTERACTIONS: u64 = 100_000;

/// A recorded reduction, to be written as a page or a figure. [`Net::trace`](crate::Net::trace)
/// makes one. It needs the cargo feature `trace`.
pub struct Trace {
    system: &'static str,
    /// The net before each step, and after the last unless the trace was cut.
    scenes: Vec<Scene>,
    /// The rule that fired in each scene.
    steps: Vec<Step>,
    /// Shared by all scenes, so that they are the same way up.
    polarities: Polarities,
    profile: Profile,
    outcome: Result<Stats, Error>,
    waiting: Waiting,
}

impl Trace {
    /// One HTML file that shows the steps and the parallelism profile. It loads nothing else.
    ///
    /// The pictures are laid out here, which is slow for a large trace in a debug build.
    #[must_use]
    pub fn to_html(&self) -> String {
        page::Page::of(self).to_string()
    }

    /// An SVG figure of the net after each of these numbers of steps, from left to right. `..`
    /// draws all and `0..1` the net as it began. Steps that were not recorded are left out.
    #[must_use]
    pub fn to_svg(&self, steps: impl RangeBounds<usize>) -> String {
        svg::Figure(&self.layouts(steps)).to_string()
    }

    /// The interactions in each round of the recorded run.
    #[must_use]
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// How the run ended.
    ///
    /// # Errors
    /// As for [`Net::reduce`](crate::Net::reduce), and [`Error::InteractionLimit`] if the run was
    /// too long to record.
    pub fn outcome(&self) -> Result<Stats, Error> {
        self.outcome.clone()
    }

    fn layouts(&self, steps: impl RangeBounds<usize>) -> Vec<Layout<'_>> {
        let scenes = self.scenes.iter().enumerate();
        scenes
            .filter(|(step, _)| steps.contains(step))
            .map(|(_, scene)| Layout::of(scene, &self.polarities))
            .collect()
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace")
            .field("system", &self.system)
            .field("pictures", &self.scenes.len())
            .field("outcome", &self.outcome)
            .finish_non_exhaustive()
    }
}
