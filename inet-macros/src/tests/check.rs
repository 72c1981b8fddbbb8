//! Verdicts on small systems. The wording is pinned by the compile-fail tests.

use super::{accepted, errors, flat, items};

const AGENTS: &str = "enum E {
    #[erase] Del, Z, S(pred), Nil, Int[i64], Text[String], P(a, b), T(a, b, c), N[i64](a), F(r), G(r),
    A[i64](x), B(x, y), Two[i64, i64], Real[f64](x), Word[String](x),
}";

#[track_caller]
fn accepts(rules: &str) -> String {
    flat(&format!("{AGENTS} {rules}"))
}

#[track_caller]
fn refuses(rules: &str, phrase: &str) -> String {
    let mut errors = errors(&format!("{AGENTS} {rules}"));
    assert!(errors.len() == 1 && errors[0].starts_with(phrase), "{errors:#?}");
    errors.remove(0)
}

fn helpers(rules: &str) -> usize {
    let system = accepted(&format!("{AGENTS} {rules}")).system;
    system.agents.iter().filter(|agent| agent.helper.is_some()).count()
}

#[test]
fn equivalent_conditions_share_a_helper() {
    let rules = "
        F(r) >< N[a](x) if a > 0, x ~ Z => r ~ Z;
        N[b](y) >< F(s) if 0 < b, y ~ Nil => s ~ Z;
        F(r) >< N[c @ 1..](x), x ~ S(p) => r ~ p;";
    accepts(rules);
    assert_eq!(helpers(rules), 1);
}

#[test]
fn conditions_are_compared_under_their_prefix() {
    accepts(
        "F(r) >< N[a](x) if a > 0, x ~ Int[b] if b > a => r ~ Z;
         F(r) >< N[a](x) if a > 0, x ~ Int[b] if b < 1 => r ~ Nil;",
    );
    let error = refuses(
        "F(r) >< N[a](x) if a == 7, x ~ Int[b] if b >= a => r ~ Z;
         F(r) >< N[m](x) if m == 7, x ~ Int[n] if n <= 7 => r ~ Nil;",
        "not pairwise distinct",
    );
    assert!(error.contains("both hold when `m = 7` and `n = 7`"), "{error}");
}

#[test]
fn overlapping_prefixes_are_refused_even_if_the_agents_ahead_differ() {
    refuses(
        "F(r) >< N[a](x) if a > 0, x ~ Z => r ~ Z;
         F(r) >< N[a](x) if a > 1, x ~ Nil => r ~ Z;",
        "not pairwise distinct",
    );
}

#[test]
fn inline_tests_are_put_off_when_they_overlap() {
    accepts("F(r) >< N[a](Z) if a > 0 => r ~ Z;  F(r) >< N[a](Nil) if a > 1 => r ~ Z;");
    accepts("F(r) >< N[0](Z) => r ~ Z;  F(r) >< N[_](Nil) => r ~ Z;");
    // Only the second conjunct has to wait, and the first is needed early to part from the third rule.
    accepts(
        "F(r) >< N[a](Z) if a > 0 && a % 2 == 0 => r ~ Z;
         F(r) >< N[a](Nil) if a >= 1 => r ~ Z;
         F(r) >< N[a](x) if a <= 0 => r ~ x;",
    );
}

#[test]
fn a_conjunct_never_overtakes_one_to_its_left() {
    let rules = |condition| {
        format!(
            "F(r) >< N[a](Int[b]) if {condition} => r ~ Z;  F(r) >< N[a](x) if a <= 0 => r ~ x;"
        )
    };
    accepts(&rules("a > 0 && b > 0"));
    refuses(&rules("b > 0 && a > 0"), "not locally sequential");
}

#[test]
fn inline_rules_follow_the_order_that_others_fix() {
    let text = accepts(
        "F(r) >< P(Z, Z) => r ~ Z;
         F(r) >< P(a, b), b ~ Z, a ~ Nil => r ~ Z;
         P(a, b) >< F(r) => case b { Nil => r ~ a };",
    );
    assert!(text.contains("F(r) >< P(a, b) => FP(r, a) ~ b;"), "{text}");
}

#[test]
fn guards_on_inline_patterns_are_placed_like_conjuncts() {
    accepts(
        "F(r) >< N[a](Int[b]) | a == 0 => r ~ Z | a == 1 && b > 0 => r ~ Nil;
         F(r) >< N[a](x) if a > 1 => r ~ x;",
    );
}

#[test]
fn berrys_function_has_no_order() {
    let error = refuses(
        "F(r) >< T(Z, Nil, x) => r ~ x;
         F(r) >< T(x, Z, Nil) => r ~ x;
         F(r) >< T(Nil, x, Z) => r ~ x;",
        "not locally sequential",
    );
    assert_eq!(error.matches("\nnote:").count(), 2, "{error}");
}

#[test]
fn otherwise_takes_what_the_other_conditions_leave() {
    accepts("F(r) >< Int[n] if otherwise => r ~ Int[n];  F(r) >< Int[0] => r ~ Z;");
    accepts("F(r) >< P(Int[_], Z) if otherwise => r ~ Z;  F(r) >< P(Int[0], Z) => r ~ Nil;");
    let shared = "
        F(r) >< N[0](x) => r ~ x;
        F(r) >< N[_](x) if otherwise, x ~ Z => r ~ Z;
        F(r) >< N[_](x) if otherwise, x ~ Nil => r ~ Z;";
    assert_eq!(helpers(shared), 1);
    refuses(
        "F(r) >< Int[_] if otherwise => r ~ Z;  F(r) >< Int[_] if _ => r ~ Nil;",
        "not pairwise distinct",
    );
    refuses("F(r) >< Int[_] => r ~ Z;  F(r) >< Int[_] if otherwise => r ~ Nil;", "unreachable");
}

#[test]
fn a_guard_is_judged_under_the_patterns_that_bind_its_variables() {
    refuses("F(r) >< Int[n @ 1..] | n > 0 => r ~ Z | otherwise => r ~ Nil;", "unreachable guard");
    refuses(
        "F(r) >< N[n @ 1..](x) => case x { Z if n > 0 => r ~ Z; Z => r ~ Nil }",
        "unreachable arm",
    );
    accepts("F(r) >< S(x) => case x { Int[n @ 1..] if n > 0 => r ~ Z; Int[_] => r ~ Nil }");
}

#[test]
fn a_rule_that_is_too_wide_is_one_mistake() {
    let rules =
        ["F(r) >< Int[_] => r ~ Z;", "F(r) >< Int[0] => r ~ Z;", "F(r) >< Int[1] => r ~ Z;"];
    refuses(&rules.concat(), "not pairwise distinct");
    refuses(&[rules[2], rules[1], rules[0]].concat(), "not pairwise distinct");
}

#[test]
fn symmetric_rules_merge_with_their_images() {
    accepts("B(a, b) >< B(c, d) => c ~ a, b ~ d;");
    accepts("B(a, b) >< B(c, d) => a ~ P(u, v), c ~ P(v, u), b ~ w, w ~ d;");
    accepts("A[m](x) >< A[n](y) => x ~ Int[m + n], y ~ Int[m + n];");
    accepts("A[m](x) >< A[n](y) => let sum = m * n + 1, x ~ Int[sum], y ~ Int[sum];");
    accepts("A[m](x) >< A[n](y) if m + n == 0 => x ~ y;");
    accepts("A[m](x) >< A[n](y) => x ~ y, Del ~ Int[m], Int[n] ~ Del;");
    accepts("A[m](x) >< A[n](y) if m < n => x ~ S(y);");
    accepts("A[m](x) >< A[n](y) | m < n => x ~ S(y) | m > n => y ~ S(x) | otherwise => x ~ y;");
    accepts("A[m](x) >< A[n](y) if m < n => x ~ S(y);  A[_](x) >< A[_](y) if otherwise => x ~ y;");
    accepts("A[m](x) >< A[n](y) if m < n, x ~ Z => y ~ Z;");
    accepts("S(Z) >< S(Z) => ;");
    accepts("S(Z) >< S(Nil) => ;");
}

#[test]
fn asymmetric_rules_are_refused() {
    for rule in [
        "B(a, b) >< B(c, d) => a ~ d, b ~ S(c);",
        "B(a, b) >< B(c, d) => a ~ P(u, v), c ~ P(w, u), b ~ S(v), d ~ S(w);",
        "A[m](x) >< A[n](y) => x ~ Int[m - n], y ~ Int[m - n];",
        "A[m](x) >< A[_](y) => x ~ y, Del ~ Int[m];",
        "Word[m](x) >< Word[n](y) => x ~ y, Del ~ Text[m + n];",
        "A[m](x) >< A[n](y) if m <= n => x ~ S(y);",
        "A[m](x) >< A[n](y) | m < n => x ~ S(y) | otherwise => y ~ S(x);",
        "A[m](x) >< A[n](y) if m < n => x ~ S(y);  A[m](x) >< A[n](y) if m > n => x ~ S(y);",
        "A[m](x) >< A[n](y) => let mut v = vec![], let _ = v.push(m), let _ = v.push(n), x ~ y, Del ~ Int[v[0]];",
        "S(x) >< S(y), x ~ Z, y ~ Z => ;",
        "S(Z) >< S(y) => y ~ Z;",
        "#[symmetric] S(x) >< S(y), x ~ Z => y ~ Z;",
    ] {
        refuses(rule, "not symmetric");
    }
}

#[test]
fn the_users_word_covers_right_sides() {
    accepts("#[symmetric] A[m](x) >< A[n](y) => x ~ Int[m.max(n)], y ~ Int[m.max(n)];");
    accepts(
        "#[symmetric] A[m](x) >< A[n](y) | m >= n => x ~ y, Del ~ Int[m] | otherwise => x ~ y, Del ~ Int[n];",
    );
    refuses(
        "#[symmetric] S(x) >< S(y) => x ~ y;  #[symmetric] S(x) >< S(y) => x ~ y;",
        "not pairwise distinct",
    );
}

#[test]
fn a_long_chain_is_its_own_mirror_image_in_any_order_of_conjuncts() {
    let guard = |bit| {
        format!("| m >> {bit} & 1 != 0 && n >> {bit} & 1 != 0 => x ~ Int[{bit}], y ~ Int[{bit}]")
    };
    accepts(&format!(
        "A[m](x) >< A[n](y) {} | otherwise => x ~ y;",
        (0..24).map(guard).collect::<String>()
    ));
}

#[test]
fn assertions_grow_with_the_rules_and_not_with_their_square() {
    let rows: [&dyn Fn(usize) -> String; 4] = [
        &|n| format!("F(r) >< Int[K{n}] => r ~ Z;  F(r) >< Int[{n}] => r ~ Z;"),
        &|n| format!("F(r) >< Int[K{n}..K{}] => r ~ Z;", n + 1),
        &|n| format!("F(r) >< Two[K{}, L{}] => r ~ Z;", n / 10, n % 10),
        &|n| format!("F(r) >< Two[k, m] if k >= K{n} && k < K{} && m != {n} => r ~ Z;", n + 1),
    ];
    for row in rows {
        let size = |rules| {
            let all = items(&format!("{AGENTS} {}", (0..rules).map(row).collect::<String>()));
            quote::quote!(#(#all)*).to_string().matches("Interval :: new").count()
        };
        let (small, large) = (size(20), size(60));
        assert!(small > 0 && large <= 3 * small, "{small} became {large} for {}", row(0));
    }
}

#[test]
fn only_the_wildcards_of_one_agent_conflict() {
    accepts("F(r) >< v @ _ => r ~ v;  v @ _ >< A[_](r) => r ~ v;");
    refuses("F(r) >< v @ _ => r ~ v;  w @ _ >< F(r) => r ~ w;", "not pairwise distinct");
}

#[test]
fn otherwise_is_not_refused_for_a_condition_that_an_earlier_step_implies() {
    let source = "enum E { Go, Nil, Int[i8], Ask(a, b) }
        Ask(Int[n], Nil) >< Go if n == -1 && n.wrapping_add(1) == 0 => ;
        Ask(a, b) >< Go, a ~ Int[-1], b ~ Nil if otherwise => ;";
    assert_eq!(super::errors(source), [""; 0]);
}

#[test]
fn a_dropped_rule_causes_no_conflict() {
    refuses(
        "F(r) >< v @ _ => r ~ v;  G(r) >< v @ _ => r ~ v;  F(r) >< G(a, b) => r ~ P(a, b);",
        "wrong arity",
    );
    refuses("F(r) >< P(a, nil) => r ~ a;  F(r) >< P(a, S(b)) => r ~ P(a, b);", "not linear");
}

/// Each arm names two ports of its own, so that a tree without fall-back would double with each.
#[test]
fn a_match_shares_its_later_arms_and_stops_at_its_limit() {
    let system = |named: &dyn Fn(usize, usize) -> bool| {
        let list = |each: &dyn Fn(usize) -> Option<String>| {
            (0..40).filter_map(each).collect::<Vec<_>>().join(", ")
        };
        let arm = |row| {
            let pattern =
                list(&|port| Some(if named(row, port) { "T".into() } else { format!("x{port}") }));
            format!(
                "({pattern}) => {};",
                list(&|port| (!named(row, port)).then(|| format!("Del ~ x{port}")))
            )
        };
        let (ports, sorted) =
            (list(&|it| Some(format!("p{it}"))), list(&|it| Some(format!("p{it}: -B"))));
        let arms: String = (0..=20).map(arm).collect();
        format!(
            "enum E {{ #[erase] Del: -B, T: +B, F: +B, Go: +G, A({sorted}): -G }} A({ports}) >< Go => match ({ports}) {{ {arms} }}"
        )
    };
    assert_eq!(super::errors(&system(&|row, port| port % 20 == row)), [""; 0]);
    let errors =
        super::errors(&system(&|row, port| row < 20 && (row * 40 + port).pow(3) % 101 < 16));
    assert!(matches!(&errors[..], [only] if only.contains("8192 branches")), "{errors:?}");
}

/// One system in each of the shapes that invite quadratic work.
#[test]
fn large_systems_are_accepted() {
    let rules = 200;
    let each = |line: &dyn Fn(usize) -> String| (0..rules).map(line).collect::<String>();
    let agents = format!(
        "enum E {{ #[erase] Del, #[duplicate] Dup(a, b), Int[i64], F(r), P(a, b), {} }}",
        each(&|n| format!("A{n}[i64](x),"))
    );
    for body in [
        each(&|n| format!("F(r) >< A{n}[k](Int[m]) if k > m => r ~ Int[k + m];")),
        each(&|n| format!("F(r) >< Int[{n}] => r ~ Int[{n} + 1];")),
        each(&|n| format!("F(r) >< Int[k] if k >= {} && k < {} => r ~ Int[k];", 3 * n, 3 * n + 3)),
        each(&|n| format!("F(r) >< P(Int[{n}], Int[k]) => r ~ Int[k];")),
        each(&|n| format!("F(r) >< P(a, A{n}[_](b)) => r ~ P(a, b);")),
        format!("F(r) >< Int[k] {};", each(&|n| format!("| k < {n} => r ~ Int[k]"))),
        format!("F(r) >< P(Int[k], Int[m]) {};", each(&|n| format!("| k == {n} => r ~ Int[m]"))),
        format!(
            "F(r) >< P(a, b) => case a {{ {} }}",
            each(&|n| format!("Int[{n}] => case b {{ Int[k] => r ~ Int[k] }}"))
        ),
    ] {
        assert!(accepted(&format!("{agents} {body}")).system.rules.len() >= rules);
    }
}

#[test]
fn a_hard_condition_gives_one_error_that_names_the_limit() {
    // Ten pigeons do not fit in nine holes, which is slow to prove by cases.
    let (pigeons, holes) = (0..10, 0..9);
    let housed = pigeons.clone().map(|pigeon| {
        let choices: Vec<_> = holes.clone().map(|hole| format!("p(n, {pigeon}, {hole})")).collect();
        format!("({})", choices.join(" || "))
    });
    let housed = housed.collect::<Vec<_>>().join(" && ");
    let alone = holes.clone().map(|hole| {
        let pairs = pigeons.clone().flat_map(|one| (0..one).map(move |other| (one, other)));
        let apart =
            pairs.map(|(one, other)| format!("!(p(n, {one}, {hole}) && p(n, {other}, {hole}))"));
        format!("({})", apart.collect::<Vec<_>>().join(" && "))
    });
    let alone = alone.collect::<Vec<_>>().join(" && ");
    let rules =
        format!("F(r) >< Int[n] if {housed} => r ~ Z;  F(r) >< Int[n] if {alone} => r ~ Z;");
    assert!(refuses(&rules, "not pairwise distinct").contains("limit"));
}

#[test]
fn implied_pairs_are_limited() {
    let erasers: String = (0..500).map(|n| format!("#[erase] Del{n},")).collect();
    let errors = errors(&format!("enum E {{ {erasers} }}"));
    assert!(errors.len() == 1 && errors[0].contains("at most 100000 pairs"), "{errors:#?}");
}

#[test]
fn helpers_count_towards_the_limit_on_agents() {
    let agents: String = (0..520).map(|n| format!("A{n}(x),")).collect();
    let rules: String = (0..520)
        .map(|n| format!("F >< A{n}({}Z{}) => ;", "S(".repeat(57), ")".repeat(57)))
        .collect();
    let errors = errors(&format!("enum E {{ F, Z, S(x), {agents} }} {rules}"));
    assert!(errors.len() == 1 && errors[0].contains("at most 30000 agents"), "{errors:#?}");
}
