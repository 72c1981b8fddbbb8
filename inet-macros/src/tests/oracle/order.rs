//! The search for an order, against one that tries every order and every placement.
//!
//! Rules are random inline patterns on `F >< T(_, _, _)`, whose ports hold nothing, `Z` or a `B`
//! with one `bool`. Some leave one port to a connection.
//! So a condition is a set of the eight valuations, kept as a bit mask.

use fastrand::Rng;

use crate::tests::errors;

const PORTS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Nothing,
    Z,
    B,
}

#[derive(Clone, Copy)]
struct Test {
    holds: u8,
    /// The ports whose attributes it reads, as a bit mask.
    reads: u8,
}

#[derive(Clone)]
struct Rule {
    wants: [Wanted; PORTS],
    /// The port that a connection examines, as a bit mask. Its tests count as reading it.
    connected: u8,
    patterns: Vec<Test>,
    conjuncts: Vec<Test>,
}

fn is(port: usize, value: bool) -> Test {
    let holds = (0..8).filter(|valuation| (valuation >> port & 1 == 1) == value);
    Test { holds: holds.map(|valuation| 1 << valuation).sum(), reads: 1 << port }
}

fn random_rule(random: &mut Rng) -> (Rule, String) {
    let wants = [(); PORTS].map(|()| {
        [Wanted::Nothing, Wanted::Z, Wanted::B, Wanted::B, Wanted::B, Wanted::B][random.usize(..6)]
    });
    let mut rule = Rule { wants, connected: 0, patterns: Vec::new(), conjuncts: Vec::new() };
    let (mut ports, mut items, mut bound) = (Vec::new(), Vec::new(), Vec::new());
    let late = random.usize(..2 * PORTS);
    for (port, wanted) in wants.into_iter().enumerate() {
        ports.push(match (wanted, random.usize(..3)) {
            (Wanted::B, _) if port == late => {
                rule.connected = 1 << port;
                "late".to_owned()
            }
            (Wanted::Nothing, _) => {
                items.push(format!("x{port} ~ Z"));
                format!("x{port}")
            }
            (Wanted::Z, _) => "Z".to_owned(),
            (Wanted::B, 0) => {
                let value = random.usize(..2) == 0;
                rule.patterns.push(is(port, value));
                format!("B[{value}]")
            }
            (Wanted::B, _) => {
                bound.push(port);
                format!("B[b{port}]")
            }
        });
    }
    let mut conjuncts = Vec::new();
    for _ in 0..if bound.is_empty() { 0 } else { random.usize(..4) } {
        let mut literal = || {
            let (port, value) = (bound[random.usize(..bound.len())], random.usize(..2) == 0);
            (is(port, value), format!("{}b{port}", if value { "" } else { "!" }))
        };
        let ((one, first), (other, second)) = (literal(), literal());
        let either = Test { holds: one.holds | other.holds, reads: one.reads | other.reads };
        let (test, text) = if random.usize(..4) == 0 {
            (either, format!("({first} || {second})"))
        } else {
            (one, first)
        };
        rule.conjuncts.push(test);
        conjuncts.push(text);
    }
    let mut condition =
        if conjuncts.is_empty() { String::new() } else { format!("if {}", conjuncts.join(" && ")) };
    if rule.connected != 0 {
        let value = random.usize(..2) == 0;
        rule.conjuncts.push(is(late, value));
        condition += &format!(", late ~ B[{value}]");
    }
    (rule, format!("F >< T({}) {condition} => {};\n", ports.join(", "), items.join(", ")))
}

fn all(tests: &[Test]) -> u8 {
    tests.iter().fold(u8::MAX, |holds, test| holds & test.holds)
}

fn is_finished(rule: &Rule, seen: u8) -> bool {
    (0..PORTS).all(|port| rule.wants[port] == Wanted::Nothing || seen >> port & 1 == 1)
}

/// Each condition that the rule may have at this step, with what is then left of the rule.
fn placements(rule: &Rule, seen: u8) -> Vec<(u8, Rule)> {
    let mut found = Vec::new();
    for chosen in 0..1 << rule.patterns.len() {
        for length in 0..=rule.conjuncts.len() {
            let (mut now, mut later) = (rule.conjuncts[..length].to_vec(), Vec::new());
            for (index, &pattern) in rule.patterns.iter().enumerate() {
                if chosen >> index & 1 == 1 { now.push(pattern) } else { later.push(pattern) }
            }
            let rest = Rule {
                wants: rule.wants,
                connected: rule.connected,
                patterns: later,
                conjuncts: rule.conjuncts[length..].to_vec(),
            };
            let is_overdue = |test: &Test| is_finished(rule, seen | (rule.connected & !test.reads));
            let leaves_tests = rest.patterns.iter().chain(&rest.conjuncts).any(is_overdue);
            if now.iter().all(|test| test.reads & !seen == 0) && !leaves_tests {
                found.push((all(&now), rest));
            }
        }
    }
    found
}

/// Whether some placement for the rules after those in `placed` works out.
fn step(rules: &[Rule], placed: &mut Vec<(u8, Rule)>, seen: u8, context: u8) -> bool {
    let Some(rule) = rules.get(placed.len()) else {
        return placed.iter().all(|(condition, _)| {
            let class = placed.iter().filter(|(other, _)| other == condition);
            prefix(&class.map(|(_, rule)| rule.clone()).collect::<Vec<_>>(), seen, *condition)
        });
    };
    placements(rule, seen).into_iter().any(|(condition, rest)| {
        let condition = condition & context;
        if placed.iter().any(|(other, _)| *other != condition && other & condition != 0) {
            return false;
        }
        placed.push((condition, rest));
        let works = step(rules, placed, seen, context);
        placed.pop();
        works
    })
}

fn prefix(rules: &[Rule], seen: u8, context: u8) -> bool {
    let may_examine = |port: &usize| {
        seen >> port & 1 == 0
            && rules.iter().all(|rule| {
                rule.wants[*port] != Wanted::Nothing
                    && (rule.connected != 1 << port || is_finished(rule, seen | rule.connected))
            })
    };
    rules.len() == 1
        || (0..PORTS).filter(may_examine).any(|port| {
            [Wanted::Z, Wanted::B].into_iter().all(|agent| {
                let group: Vec<_> =
                    rules.iter().filter(|rule| rule.wants[port] == agent).cloned().collect();
                step(&group, &mut Vec::new(), seen | 1 << port, context)
            })
        })
}

#[test]
fn the_search_finds_an_order_exactly_when_there_is_one() {
    let mut random = Rng::with_seed(1);
    let mut verdicts = [0, 0];
    while verdicts.iter().any(|&count| count < 400) {
        let (rules, text): (Vec<_>, String) =
            (0..2 + random.usize(..3)).map(|_| random_rule(&mut random)).unzip();
        let expected = step(&rules, &mut Vec::new(), 0, u8::MAX);
        let can_fire = |rule: &Rule| all(&rule.patterns) & all(&rule.conjuncts) != 0;
        if !rules.iter().all(can_fire) || verdicts[usize::from(expected)] == 400 {
            continue;
        }
        verdicts[usize::from(expected)] += 1;
        let errors = errors(&format!("enum E {{ F, T(a, b, c), Z, B[bool] }}\n{text}"));
        assert_eq!(errors.is_empty(), expected, "{text}{errors:#?}");
    }
}
