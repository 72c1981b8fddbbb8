//! Random conditions over small types, against an enumeration of all their values.

use fastrand::Rng;

use crate::logic::Verdict;
use crate::logic::tests::Scope;

/// `a: u8`, `b: u8`, `c: u8` and `flag: bool`.
type Values = [u8; 4];

type Comparison = fn(&u8, &u8) -> bool;

const NAMES: [&str; 4] = ["a", "b", "c", "flag"];
const LITERALS: [u8; 7] = [0, 1, 2, 4, 252, 254, 255];

/// Three variables cannot tell the values in the middle from the three at either end of it.
const SAMPLES: [u8; 15] = [0, 1, 2, 3, 4, 5, 6, 7, 249, 250, 251, 252, 253, 254, 255];

struct Condition {
    text: String,
    holds: Box<dyn Fn(Values) -> bool>,
}

fn condition(random: &mut Rng, depth: usize) -> Condition {
    let make = |text, holds| Condition { text, holds };
    let (x, y) = (random.usize(..3), random.usize(..3));
    let (k, l) = (LITERALS[random.usize(..7)], LITERALS[random.usize(..7)]);
    let comparisons: [(_, Comparison); 6] = [
        ("<", u8::lt),
        ("<=", u8::le),
        (">", u8::gt),
        (">=", u8::ge),
        ("==", u8::eq),
        ("!=", u8::ne),
    ];
    let (sign, compare) = comparisons[random.usize(..6)];
    let (left, right) = (NAMES[x], NAMES[y]);
    match random.usize(..if depth == 0 { 6 } else { 20 }) {
        0 => make("flag".into(), Box::new(|v| v[3] == 1)),
        1 => make(format!("{left} {sign} {k}"), Box::new(move |v| compare(&v[x], &k))),
        2 => make(format!("{k} {sign} {left}"), Box::new(move |v| compare(&k, &v[x]))),
        3 | 4 => make(format!("{left} {sign} {right}"), Box::new(move |v| compare(&v[x], &v[y]))),
        5 => make(
            format!("matches!(({left}, {right}), ({k}..={l}, _) | ({l}, {k}))"),
            Box::new(move |v| (k..=l).contains(&v[x]) || (v[x], v[y]) == (l, k)),
        ),
        6 | 7 => {
            let Condition { text, holds } = condition(random, depth - 1);
            make(format!("!({text})"), Box::new(move |v| !holds(v)))
        }
        choice => {
            let (p, q) = (condition(random, depth - 1), condition(random, depth - 1));
            let (a, b) = (p.holds, q.holds);
            match choice {
                8..=10 => {
                    make(format!("({}) || ({})", p.text, q.text), Box::new(move |v| a(v) || b(v)))
                }
                11 => {
                    make(format!("({}) == ({})", p.text, q.text), Box::new(move |v| a(v) == b(v)))
                }
                _ => make(format!("({}) && ({})", p.text, q.text), Box::new(move |v| a(v) && b(v))),
            }
        }
    }
}

#[test]
fn verdicts_agree_with_enumeration() {
    let mut all = Vec::new();
    for a in SAMPLES {
        for b in SAMPLES {
            all.extend(SAMPLES.iter().flat_map(|&c| [[a, b, c, 0], [a, b, c, 1]]));
        }
    }
    let (mut random, mut disjoint, rounds) = (Rng::with_seed(1), 0, 3000);
    for round in 0..rounds {
        let (p, q) = (condition(&mut random, round % 4), condition(&mut random, round % 3));
        let context = format!("`{}` and `{}`", p.text, q.text);
        let both = |&values: &Values| (p.holds)(values) && (q.holds)(values);
        let mut scope = Scope::new("a: u8; b: u8; c: u8; flag: bool");
        let (first, second) = (scope.condition(&p.text), scope.condition(&q.text));
        match scope.logic.overlap(first, second) {
            Verdict::Disjoint => {
                assert!(!all.iter().any(both), "{context} overlap");
                disjoint += 1;
            }
            Verdict::Witness(witness) => {
                // What the witness leaves out may be anything.
                for mut values in [[0; 4], [255, 3, 100, 1]] {
                    for (variable, value) in &witness.values {
                        values[scope.variables.iter().position(|it| it == variable).unwrap()] =
                            value.parse().unwrap_or((value == "true").into());
                    }
                    assert!(both(&values), "{context} do not hold when {witness}");
                }
            }
            other => panic!("{context}: {other:?}"),
        }
        let same = all.iter().all(|&values| (p.holds)(values) == (q.holds)(values));
        if !same || all.iter().any(both) {
            assert_eq!(scope.logic.equivalent(first, second), Ok(same), "{context}");
        }
    }
    assert!((rounds / 5..rounds * 4 / 5).contains(&disjoint), "{disjoint} were disjoint");
}
