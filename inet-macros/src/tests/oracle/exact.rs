//! Two narrow kinds of set, for which no verdict is open.

use fastrand::Rng;

use super::conditions::Type::{self, Bool, U8};
use super::definitions::Judge;
use super::naps::Reading;
use super::random::Generator;
use super::rules::{Agent, Place, Port, Set, Test};
use super::world::{Domains, Opaque, World};
use super::{Verdict, diagnostics, fault, text, witness};

const PAIR: [Place; 2] = [Place::side(0, Agent::A), Place::side(1, Agent::B)];

/// `B` has three ports, and `Leaf` one `bool`.
fn generator(rng: &mut Rng, [a, b]: [Vec<Type>; 2]) -> Generator<'_> {
    let shapes = [(a, 0), (b, 3), (vec![Bool], 0), (vec![], 0), (vec![], 0), (vec![], 1)];
    Generator { set: Set { shapes, scalar: U8, rules: Vec::new() }, rng, slips: 15, inlining: 0 }
}

/// Fails unless the checker accepts the set exactly if it is good. Returns the messages.
fn check(world: &World, rng: &mut Rng) -> Vec<String> {
    let is_good = Judge::new(world, Reading::Broad).is_good();
    let verdict = if is_good { Verdict::Good } else { Verdict::Bad };
    let text = text::text(world.set, rng);
    let errors = diagnostics(&text);
    assert_eq!(fault(world.set, verdict, &errors), None, "{text}{errors:#?}");
    errors.into_iter().map(|(message, _)| message).collect()
}

#[test]
fn the_search_finds_an_order_exactly_when_there_is_one() {
    let (rng, mut verdicts) = (&mut Rng::with_seed(1), [0, 0]);
    while verdicts.iter().any(|&count| count < 400) {
        let mut generator = generator(rng, [vec![], vec![]]);
        (0..generator.rng.usize(2..5)).for_each(|_| generator.add_inline_rule(PAIR));
        let set = generator.set;
        let world = World::new(&set, &Domains::of(&set, Opaque::Evaluated, 0));
        if set.rules.iter().all(|rule| !world.passing(&rule.test, false).is_clear()) {
            verdicts[usize::from(check(&world, rng).is_empty())] += 1;
        }
    }
}

#[test]
fn verdicts_on_nested_conditions_are_exact() {
    let (rng, mut disjoint, rounds) = (&mut Rng::with_seed(1), 0, 3000);
    for round in 0..rounds {
        let mut generator = generator(rng, [vec![U8, U8], vec![U8, Bool]]);
        let scope = generator.scope(&PAIR);
        let [p, q] = [4, 3].map(|depths| Test::all([generator.nested(&scope, round % depths)]));
        let q = if round % 7 == 0 { generator.respell(&p, &[]) } else { q };
        // Rules that end here must be disjoint. If they go on to two agents, equivalent will do.
        for (test, agent) in [(&p, Agent::Leaf), (&q, Agent::Nil)] {
            let next = (Place::at(Port { place: PAIR[1], index: 0 }, agent), Test::default());
            generator.add_rule(&PAIR, test.clone(), vec![next; usize::from(round % 5 > 1)]);
        }
        let set = generator.set;
        let world = World::new(&set, &Domains::of(&set, Opaque::Evaluated, 0));
        let [p, q] = [p, q].map(|test| world.passing(&test, false));
        // Two rules that never fire may be refused as one rule written twice.
        if !(p.is_clear() && q.is_clear()) {
            let is_exact = |error: &String| witness::find(error).is_some() || (&p & &q).is_full();
            assert!(check(&world, rng).iter().all(is_exact), "no witness in round {round}");
            disjoint += usize::from(p.is_disjoint(&q));
        }
    }
    assert!((rounds / 5..rounds * 4 / 5).contains(&disjoint), "{disjoint} were disjoint");
}
