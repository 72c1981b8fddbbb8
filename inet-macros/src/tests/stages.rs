//! The stages, seen through the text that they produce.

use std::fmt::Write;

use insta::assert_snapshot;
use quote::ToTokens;

use super::{accepted, errors, flat, items, parse};
use crate::base::report::Report;
use crate::base::text;
use crate::lower::{self, Lowered, Stage, StageId};
use crate::resolve::{self, Head, Resolved, TestId};

/// The rules on conditional nested active pairs that T_R gives, one on each line.
fn lowered(source: &str) -> String {
    fn own(resolved: &Resolved, stage: &Stage) -> String {
        let test = |&test: &TestId| match resolved.test(test).condition {
            Some(condition) => text::tokens(condition),
            None => format!("is {}", text::tokens(resolved.test(test).binders[0].pattern)),
        };
        let tests: Vec<_> = stage.tests().map(test).collect();
        if tests.is_empty() { "true".to_owned() } else { tests.join(" && ") }
    }
    fn stage(resolved: &Resolved, lowered: &Lowered, id: StageId) -> String {
        let own = |id| own(resolved, lowered.stage(id));
        let agents = &lowered.stage(id).agents;
        let name = |index: usize| match agents[index].head {
            Head::Agent(agent) => resolved.agent(agent).name.to_string(),
            Head::Wildcard => "_".to_owned(),
        };
        let mut text = match &agents[0].port {
            Some(port) => format!("{port} ~ {} if ", name(0)),
            None => format!("{} >< {} if ", name(0), name(1)),
        };
        let mut earlier: Vec<_> = lowered.tried_before(id).map(own).collect();
        earlier.reverse();
        if !earlier.is_empty() {
            write!(text, "not({}) & ", earlier.join(", ")).unwrap();
        }
        text + &own(id)
    }
    let mut report = Report::default();
    let program = parse(source, &mut report);
    let resolved = resolve::resolve(&program, &mut report);
    assert!(report.is_empty(), "{report:#?}");
    let lowered = lower::lower(&resolved, &mut report);
    let line = |rule: &lower::NestedRule| {
        let stages: Vec<_> = rule.stages.iter().map(|&id| stage(&resolved, &lowered, id)).collect();
        format!("<{}> => N{}\n", stages.join(", "), rule.body.0 + 1)
    };
    lowered.rules.iter().map(line).collect()
}

const EUCLID: &str = "enum Euclid { Int[i64], Pair(p1, p2), Gcd(r) }";

const GCD_BY_CASE: &str = "
    Gcd(r) >< Pair(p1, p2) => case p2 {
        Int[b]
            | b == 0 => r ~ p1
            | otherwise => case p1 { Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]) }
    }";

#[test]
fn t_turns_gcd_into_four_flat_rules_in_each_notation() {
    let connections = "
        Gcd(r) >< Pair(p1, p2), p2 ~ Int[b] if b == 0 => r ~ p1;
        Gcd(r) >< Pair(p1, p2), p2 ~ Int[b] if b != 0, p1 ~ Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]);";
    let inline = "
        Gcd(r) >< Pair(a, Int[0]) => r ~ a;
        Gcd(r) >< Pair(Int[a], Int[b]) if b != 0 => Gcd(r) ~ Pair(Int[b], Int[a % b]);";
    let [by_case, connections, inline] =
        [GCD_BY_CASE, connections, inline].map(|rules| flat(&format!("{EUCLID} {rules}")));
    assert_snapshot!("gcd_flat", by_case);
    assert_eq!(connections, by_case);
    assert_eq!(inline, by_case);
}

#[test]
fn t_r_turns_gcd_into_two_nested_rules() {
    assert_snapshot!("gcd_lowered", lowered(&format!("{EUCLID} {GCD_BY_CASE}")));
}

#[test]
fn t_s_negates_earlier_arms_of_the_same_agent_only() {
    let source = "enum E { F[u8](x), Int[i64], Nil }
        F[n](x) >< Nil
            | n == 0 => x ~ Nil
            | n < 9 => case x {
                Int[0] => {}
                Nil => {}
                Int[m] | m > 9 => {} | m < 0 => {}
                v @ _ => v ~ Nil;
            }";
    assert_snapshot!("arms_lowered", lowered(source));
}

#[test]
fn wildcards_take_the_remainder() {
    let source = "enum E { F(x, r), Int[i64], Go }
        F(x, r) >< Go => case x { Int[0] => r ~ Go; v @ _ => r ~ v }";
    assert_snapshot!("wildcard_flat", flat(source));
}

#[test]
fn derived_rules_are_written_out() {
    assert_snapshot!(
        "derived_flat",
        flat("enum E { #[erase] Del, #[duplicate] Dup[u8](a, b), Cons[String](tail) }")
    );
}

#[test]
fn closures_are_quoted_as_rustfmt_has_them() {
    for value in [
        "f(|| 1)",
        "f(move || 1)",
        "f(async || 1)",
        "f(|| || 1)",
        "f(|a| |b| a | b)",
        "f(|| a || b)",
        "f(|a| return || a)",
        "f(|a| loop { break -1 })",
    ] {
        let rule = format!("Go(r) >< Z => r ~ Int[{value}]");
        let source = format!("enum E {{ Z, Int[i64], Go(r) }} {rule};");
        assert_eq!(accepted(&source).system.rules[0].text, rule);
        assert!(flat(&source).contains(&rule), "{rule}");
    }
}

#[test]
fn a_rule_that_cannot_fire_is_no_unreachable_guard() {
    flat("enum E { A[u8], B } A[n] >< B if n <= 255 => ; A[n] >< B if n > 255 => ;");
}

#[test]
fn an_agent_that_is_marked_as_a_helper_must_be_used_as_one() {
    let agents = |h: &str| {
        format!(
            "enum E {{ A[u8](x, y), B, #[__inet_helper = {h:?}] H[u8](y), #[__inet_helper = \"A[0](B, _), B\"] G[u8] }}"
        )
    };
    let (good, hand_on) = ("A[0](_, 0), B", "A[n](x, y) >< B => H[n](y) ~ x;");
    flat(&format!("{} {hand_on} H[n](y) >< B => G[n] ~ y;", agents(good)));
    flat(&format!("{} H[n](y) >< B => G[n] ~ y;", agents("")));
    let left_sides = ["", "A[0](_, _), B", "A[1](_, 0), B", "A[0](_, B), B", "A[0](_, 0), G[0]"];
    let rules = [
        "A[n](x, y) >< B => H[n + 1](y) ~ x;",
        "A[n](x, y) >< B => H[n](B) ~ x, y ~ B;",
        "A[n](x, y) >< B => A[0](G[n], y) ~ x;",
        "A[_](x, y) >< B, x ~ G[_] => y ~ B;",
        "H[n](y) >< A[_](a, b), a ~ B => y ~ b;",
        "H[n](y) >< B => G[n] ~ y; G[n] >< A[_](x, y) => H[n](y) ~ x;",
        "B >< G[_] => ;",
        "G[_] >< G[_] => ;",
    ];
    for (h, rules) in
        left_sides.map(|it| (it, hand_on)).into_iter().chain(rules.map(|it| (good, it)))
    {
        let errors = errors(&format!("{} {rules}", agents(h)));
        assert!(
            errors.iter().any(|it| it.contains("not used as a helper")),
            "{h} {rules} {errors:?}"
        );
    }
}

#[test]
fn safe_functions_hold_the_users_code() {
    let source = "enum E { Say[Option<String>, u8], Out[usize, u8], Ask(r) }
        Ask(r) >< Say[Some(text), n] if text.len() > 2 => r ~ Out[text.len(), n];";
    let file = syn::parse2(items(source)[0].to_token_stream()).unwrap();
    assert_snapshot!("user_code", prettyplease::unparse(&file));
}
