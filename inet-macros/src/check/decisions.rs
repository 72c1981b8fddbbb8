//! What a library decided about its rules, so that an importer does not judge them again.
//!
//! An importer knows other things than the library did: more of its parameters, and less of its
//! private names. It could refuse the library's rules, or test their conditions at other steps and
//! so give other results. Instead the library hands on the *route* of each rule through its tree.
//! Two rules whose routes part are disjoint, and two that share a class are equivalent, once both
//! have made the tests that they had made there. Where no new rule joins a pair, that answers every
//! question, and the importer builds the library's tree.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Write;

use super::goal::{Goal, Progress};
use crate::base::ids::Side;
use crate::lower::Lowered;
use crate::resolve::{Place, Resolved};
use crate::syntax::ast::Origin;

/// A nested rule by its index, and whether this is its mirror image.
type GoalId = (usize, bool);

/// One step of a route.
#[derive(Clone)]
pub struct Passage {
    /// Where the agent arrived, as the rule has its pair. The first step has none.
    pub port: Option<Place>,
    /// The step and the class, by numbers that mean something within one system only.
    pub step: usize,
    pub class: usize,
    /// What the rule had tested when it left.
    pub progress: Progress,
}

/// The routes through one system's trees.
#[derive(Default)]
pub struct Routes {
    pub routes: BTreeMap<GoalId, Vec<Passage>>,
    /// The steps whose conditions leave no case out.
    pub total: BTreeSet<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Disjoint,
    Equivalent,
}

/// The routes of all libraries, each after those that it imports.
pub struct Decisions {
    libraries: Vec<Routes>,
    /// The libraries that have a route for each goal, the last first.
    by_goal: HashMap<GoalId, Vec<usize>>,
    /// How many routes pass through each step of each library.
    traffic: HashMap<(usize, usize), usize>,
}

impl Decisions {
    pub fn read(resolved: &Resolved, lowered: &Lowered) -> Self {
        let mut decisions =
            Self { libraries: Vec::new(), by_goal: HashMap::new(), traffic: HashMap::new() };
        let rules = by_origin(resolved, lowered);
        for (index, library) in resolved.program.libraries.iter().enumerate() {
            let origins: Vec<_> =
                library.imports.iter().copied().chain([index]).map(Origin::Library).collect();
            let rule = |origin: usize, number: usize| {
                rules.get(origins.get(origin)?)?.get(number).copied()
            };
            // Rules are left out only after an error, and then nothing is compiled.
            let routes = Routes::parse(&library.findings.routes, rule)
                .filter(|_| resolved.has_all_rules())
                .unwrap_or_default();
            for (&goal, route) in &routes.routes {
                decisions.by_goal.entry(goal).or_default().insert(0, index);
                route
                    .iter()
                    .for_each(|it| *decisions.traffic.entry((index, it.step)).or_default() += 1);
            }
            decisions.libraries.push(routes);
        }
        decisions
    }

    fn routes(&self, goal: &Goal) -> impl Iterator<Item = (usize, &[Passage])> {
        let id = goal.id();
        let libraries = self.by_goal.get(&id).into_iter().flatten();
        libraries.map(move |&library| (library, &self.libraries[library].routes[&id][..]))
    }

    /// Whether one library had all these goals, so that there is nothing new to hand on.
    pub fn has_seen(&self, goals: &[Goal]) -> bool {
        let has_all = |library: usize| {
            goals.iter().all(|goal| self.libraries[library].routes.contains_key(&goal.id()))
        };
        goals.first().is_some_and(|first| self.routes(first).any(|(library, _)| has_all(library)))
    }

    /// The goal's next step in each library where it has examined the same ports so far.
    pub fn next_passages(&self, goal: &Goal) -> impl Iterator<Item = (usize, &Passage)> {
        self.routes(goal).filter_map(|(library, route)| {
            let is_same =
                route.iter().zip(&goal.route).all(|(theirs, ours)| theirs.port == ours.port);
            Some((library, route.get(goal.route.len()).filter(|_| is_same)?))
        })
    }

    /// What a library proved of two goals that have got so far.
    pub fn relation(&self, one: (&Goal, &Progress), other: (&Goal, &Progress)) -> Option<Relation> {
        self.routes(one.0).find_map(|(library, route)| {
            let theirs = self.libraries[library].routes.get(&other.0.id())?;
            let mut shared = route.iter().zip(theirs).take_while(|(a, b)| a.step == b.step);
            shared.find_map(|(a, b)| match a.class == b.class {
                true => {
                    (*one.1 == a.progress && *other.1 == b.progress).then_some(Relation::Equivalent)
                }
                false => (one.1.includes(&a.progress) && other.1.includes(&b.progress))
                    .then_some(Relation::Disjoint),
            })
        })
    }

    /// Whether these routes, which have just passed one step, include all those of a library's step
    /// that left no case out.
    pub fn is_total<'g>(&self, goals: impl Iterator<Item = &'g Goal<'g>>) -> bool {
        let mut counts = HashMap::<_, usize>::new();
        for goal in goals {
            for (library, route) in self.routes(goal) {
                let is_same = |(theirs, ours): (&Passage, &Passage)| {
                    theirs.port == ours.port && theirs.progress == ours.progress
                };
                if let Some(last) = route
                    .get(goal.route.len() - 1)
                    .filter(|_| route.iter().zip(&goal.route).all(is_same))
                {
                    *counts.entry((library, last.step)).or_default() += 1;
                }
            }
        }
        counts.iter().any(|(key @ (library, step), count)| {
            self.libraries[*library].total.contains(step) && self.traffic[key] == *count
        })
    }
}

/// The nested rules of each origin, which every system numbers alike.
fn by_origin(resolved: &Resolved, lowered: &Lowered) -> BTreeMap<Origin, Vec<usize>> {
    let mut rules = BTreeMap::<_, Vec<_>>::new();
    for (index, rule) in lowered.rules.iter().enumerate() {
        rules.entry(resolved.rules[rule.written].source.origin).or_default().push(index);
    }
    rules
}

impl Routes {
    /// As numbers, with the length before each list.
    pub fn text(&self, resolved: &Resolved, lowered: &Lowered) -> String {
        let list = |items: &mut dyn ExactSizeIterator<Item = usize>| {
            [items.len()].into_iter().chain(items).collect::<Vec<_>>()
        };
        let mut names = HashMap::new();
        for (origin, rules) in by_origin(resolved, lowered) {
            let origin = if let Origin::Library(library) = origin {
                library
            } else {
                resolved.program.libraries.len()
            };
            names.extend(
                rules.into_iter().enumerate().map(|(number, rule)| (rule, [origin, number])),
            );
        }
        let mut numbers = list(&mut self.total.iter().copied());
        for (&(rule, is_mirror), route) in &self.routes {
            numbers.extend(names[&rule].into_iter().chain([is_mirror.into(), route.len()]));
            for Passage { port, step, class, progress } in route {
                let port = port.iter().flat_map(|port| {
                    [port.side as usize].into_iter().chain(port.path.iter().copied())
                });
                numbers.extend([*step, *class, progress.stages, progress.sequence]);
                numbers.extend(list(&mut progress.patterns.iter().copied()));
                numbers.extend(list(&mut port.collect::<Vec<_>>().into_iter()));
            }
        }
        numbers.iter().fold(String::new(), |mut text, number| {
            let _ = write!(text, "{number} ");
            text
        })
    }

    /// `rule` finds a nested rule by its origin and its number there.
    fn parse(text: &str, rule: impl Fn(usize, usize) -> Option<usize>) -> Option<Self> {
        fn list(numbers: &mut impl Iterator<Item = usize>) -> Option<Vec<usize>> {
            (0..numbers.next()?).map(|_| numbers.next()).collect()
        }
        let numbers = &mut text.split(' ').map_while(|number| number.parse().ok());
        let mut routes =
            Self { total: list(numbers)?.into_iter().collect(), routes: BTreeMap::new() };
        while let Some(origin) = numbers.next() {
            let goal = (rule(origin, numbers.next()?)?, numbers.next()? == 1);
            let passages = (0..numbers.next()?).map(|_| {
                let (step, class, stages, sequence) =
                    (numbers.next()?, numbers.next()?, numbers.next()?, numbers.next()?);
                let progress =
                    Progress { stages, sequence, patterns: list(numbers)?.into_iter().collect() };
                let port = list(numbers)?.split_first().map(|(&side, path)| Place {
                    side: if side == 0 { Side::Left } else { Side::Right },
                    path: path.to_vec(),
                });
                Some(Passage { port, step, class, progress })
            });
            routes.routes.insert(goal, passages.collect::<Option<_>>()?);
        }
        Some(routes)
    }
}
