//! An accepted self pair with wildcards gives one result both ways round.

use fastrand::Rng;

use super::super::diagnostics;
use super::terms::{Agent, DEPTH, End, Pattern, Term, Values};
use super::{Trial, for_each_seed};

/// `Tie(left, r0) >< Tie(right, r1) => r0 ~ Out[tag](…), r1 ~ Out[tag](…)`, where each `Out` holds
/// the end of a pattern.
#[derive(Clone, Copy)]
struct Rule {
    patterns: [Pattern; 2],
    tags: [u8; 2],
    /// Whether each `Out` has the other side's end.
    is_crossed: bool,
}

#[test]
fn the_way_round_does_not_matter() {
    for_each_seed(40, trial);
}

fn trial(rng: &mut Rng) -> Trial {
    let written: Vec<_> = (0..rng.usize(1..4)).map(|_| Rule::random(rng)).collect();
    let text = "enum E { Z, S(pred), Int[u8], Out[u8](end), Tie(x, r) }\n".to_owned()
        + &String::from_iter(written.iter().map(Rule::text));
    let is_accepted = diagnostics(&text).is_empty();
    let rules: Vec<_> = written.iter().flat_map(|rule| [*rule, rule.mirrored()]).collect();
    let mut terms = Term::all();
    terms.retain(|term| term.value == 0);
    let (mut has_rivals, mut difference) = (false, None);
    for (&a, &b) in terms.iter().flat_map(|a| terms.iter().map(move |b| (a, b))) {
        let [one, other] = [[a, b], [b, a]].map(|pair| winner(&rules, pair, [0, 0]));
        let other = other.map(Rule::mirrored);
        let depths = |rule: Option<Rule>| rule.map(|it| it.patterns.map(|it| (it.depth, it.end)));
        has_rivals |= depths(one) != depths(other);
        if one.map(|rule| rule.result([a, b])) != other.map(|rule| rule.result([a, b])) {
            difference = Some([a, b]);
        }
    }
    match difference {
        Some(pair) if is_accepted => Err(format!("the way round matters for {pair:?}\n{text}")),
        _ => Ok(vec![
            ("wildcards, accepted", is_accepted && text.contains('@')),
            ("a winner for each way round, accepted", is_accepted && has_rivals),
            ("two results", difference.is_some()),
        ]),
    }
}

/// The rules have matched `depths` agents of each term. The next port is the leftmost that they all
/// name, and there an agent beats a wildcard.
fn winner(rules: &[Rule], terms: [Term; 2], mut depths: [usize; 2]) -> Option<Rule> {
    let first = *rules.first()?;
    let names =
        |side: usize| rules.iter().all(|it| it.patterns[side].agent_at(depths[side]).is_some());
    let Some(side) = (0..2).find(|&side| names(side)) else {
        return Some(first)
            .filter(|rule| (0..2).all(|n| rule.patterns[n].rest(terms[n]).is_some()));
    };
    let depth = depths[side];
    depths[side] += 1;
    [terms[side].agent_at(depth), Agent::Other].into_iter().find_map(|agent| {
        let fitting = rules.iter().filter(|it| it.patterns[side].agent_at(depth) == Some(agent));
        winner(&Vec::from_iter(fitting.copied()), terms, depths)
    })
}

impl Rule {
    fn random(rng: &mut Rng) -> Self {
        let ends = [End::Wildcard, End::Wildcard, End::Z, End::Z, End::Int(Values::ALL)];
        let pattern = |()| Pattern {
            depth: rng.choice([0, 0, 0, 1, 1, DEPTH - 1]).unwrap(),
            end: rng.choice(ends).unwrap(),
        };
        let patterns = [(); 2].map(pattern);
        Self { patterns, tags: [(); 2].map(|()| rng.u8(..5) / 4), is_crossed: rng.u8(..4) == 0 }
    }

    fn mirrored(mut self) -> Self {
        self.patterns.reverse();
        self.tags.reverse();
        self
    }

    fn result(self, terms: [Term; 2]) -> [(u8, Option<Term>); 2] {
        [0, 1].map(|side| {
            let source = side ^ usize::from(self.is_crossed);
            (self.tags[side], self.patterns[source].rest(terms[source]))
        })
    }

    fn text(&self) -> String {
        let [left, right] = [0, 1].map(|side| {
            let pattern = self.patterns[side];
            pattern.text(pattern.is_open().then_some(["v0", "v1"][side]))
        });
        let [first, second] = [0, 1].map(|side| {
            let source = side ^ usize::from(self.is_crossed);
            let end = match self.patterns[source].end {
                End::Z => "Z",
                End::Int(_) => "Int[0]",
                End::Name | End::Wildcard => ["v0", "v1"][source],
            };
            format!("r{side} ~ Out[{}]({end})", self.tags[side])
        });
        format!("Tie({left}, r0) >< Tie({right}, r1) => {first}, {second};\n")
    }
}
