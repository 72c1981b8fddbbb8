//! Ways to lay one system out over modules, each with a `rules!` of its own.

use inet_model::Rng;
use inet_model::random::{percent, pick};

use crate::case::{Case, Colour};

/// The modules that each one imports.
type Imports = &'static [&'static [usize]];

const SPLITS: [(&str, Imports); 3] = [
    ("chain", &[&[], &[0], &[1]]),
    ("siblings", &[&[], &[], &[0, 1]]),
    ("diamond", &[&[], &[0], &[0], &[1, 2]]),
];

/// The last module is the one that runs. The first declares every agent that has no home here.
#[derive(Clone)]
pub struct Layout {
    pub name: &'static str,
    pub imports: Imports,
    pub home_of_ask: usize,
    pub home_of_blue: usize,
    /// The number of each rule with its module, in the order written.
    pub rules: Vec<(usize, usize)>,
    /// Whether the last module gives the arguments, and has no parameters itself.
    pub is_concrete: bool,
}

impl Layout {
    /// As one system, with the rules reversed, as a library under empty importers, and split.
    pub fn all(case: &Case) -> [Self; 4] {
        let rng = &mut Rng::with_seed(!case.seed);
        let whole = Self {
            name: "whole",
            imports: &[&[]],
            home_of_ask: 0,
            home_of_blue: 0,
            rules: (0..case.rules.len()).map(|rule| (rule, 0)).collect(),
            is_concrete: false,
        };
        let rules = whole.rules.iter().rev().copied().collect();
        let reversed = Self { name: "reversed", rules, ..whole.clone() };
        let imports = &SPLITS[0].1[..pick(rng, &[2, 2, 2, 3])];
        let imported =
            Self { name: "imported", imports, is_concrete: percent(rng, 75), ..whole.clone() };
        let split = whole.clone().split(case, rng);
        [whole, reversed, imported, split]
    }

    fn split(mut self, case: &Case, rng: &mut Rng) -> Self {
        // If a sibling library declares `Blue`, only the last module can tell that it has no rule.
        let is_blue_apart = case.is_sorted
            && case.rules.iter().all(|it| it.colour.is_some_and(|it| it != Colour::Blue));
        (self.name, self.imports) = pick(rng, &SPLITS[usize::from(is_blue_apart)..]);
        self.is_concrete = rng.bool();
        self.home_of_ask = usize::from(self.sees(1, 0) && rng.bool());
        self.home_of_blue = if is_blue_apart { self.last() - 1 } else { rng.usize(self.modules()) };
        // A sorted library must leave no gap, so its rules mostly stay together.
        let scatter = if case.is_sorted { pick(rng, &[0, 0, 30]) } else { pick(rng, &[30, 100]) };
        for (index, rule) in case.rules.iter().enumerate() {
            let fits = |&module: &usize| {
                self.sees(module, self.home_of_ask)
                    && rule.colour.is_none_or(|colour| self.sees(module, self.home_of(colour)))
            };
            let homes: Vec<_> = self.modules().filter(fits).collect();
            self.rules[index].1 = if percent(rng, scatter) { pick(rng, &homes) } else { homes[0] };
        }
        self
    }

    pub fn names_of_splits() -> [&'static str; 3] {
        SPLITS.map(|(name, _)| name)
    }

    pub fn modules(&self) -> std::ops::Range<usize> {
        0..self.imports.len()
    }

    pub fn last(&self) -> usize {
        self.imports.len() - 1
    }

    pub fn home_of(&self, colour: Colour) -> usize {
        if colour == Colour::Blue { self.home_of_blue } else { 0 }
    }

    pub fn sees(&self, module: usize, other: usize) -> bool {
        module == other || self.imports[module].iter().any(|&next| self.sees(next, other))
    }

    /// The module's own rules, and those that it imports.
    pub fn rules_in(&self, module: usize) -> Vec<usize> {
        self.rules.iter().filter(|(_, home)| self.sees(module, *home)).map(|it| it.0).collect()
    }
}
