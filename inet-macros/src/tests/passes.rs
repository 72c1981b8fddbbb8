//! Each pass, as the IR before and after it.

use insta::assert_snapshot;

use super::{accepted, ir_text};
use crate::base::ids::AgentId;
use crate::flatten::flat::System;
use crate::optimise::ir::Function;
use crate::optimise::roles::Roles;
use crate::optimise::{PASSES, optimise, unoptimised, with_passes};

const FIB: &str = "enum S { Int[i64], Fib(r), Add(r, b) }
    Fib(r) >< Int[n] | n < 2 => r ~ Int[n] | _ => Add(r, b) ~ a, Fib(a) ~ Int[n - 1], Fib(b) ~ Int[n - 2];
    Add(r, Int[b]) >< Int[a] => r ~ Int[a + b];";

const GCD: &str = "enum S { Int[i64], Pair(a, b), Gcd(r) }
    Gcd(r) >< Pair(a, Int[0]) => r ~ a;
    Gcd(r) >< Pair(Int[a], Int[b]) if b != 0 => Gcd(r) ~ Pair(Int[b], Int[a % b]);";

const PARTITION: &str = "enum S { Nil, Cons[i64](t), Part[i64](low, high) }
    Part[_](a, b) >< Nil => a ~ Nil, b ~ Nil;
    Part[x](a, b) >< Cons[y](ys)
        | y < x => a ~ Cons[y](t), Part[x](t, b) ~ ys
        | _ => b ~ Cons[y](t), Part[x](a, t) ~ ys;";

const ALTERNATE: &str = "enum S { Cons[i64](t), Keep(r), Skip(r) }
    Keep(r) >< Cons[x](xs) => r ~ Cons[x](t), Skip(t) ~ xs;
    Skip(r) >< Cons[_](xs) => Keep(r) ~ xs;";

fn system(source: &str) -> System {
    accepted(source).system
}

/// The functions before and after the pass of this name.
fn around(pass: &str, system: &System) -> [Vec<Function>; 2] {
    let after = |count| with_passes(system, &PASSES[..count]).functions;
    if pass == "calls" {
        return [unoptimised(system).functions, after(0)];
    }
    let index = PASSES.iter().position(|(name, _)| *name == pass).unwrap();
    [after(index), after(index + 1)]
}

fn change(source: &str, pass: &str) -> String {
    let system = system(source);
    let [before, after] = around(pass, &system).map(|it| ir_text::functions(&system, &it));
    format!("BEFORE\n{before}\nAFTER\n{after}")
}

#[test]
fn calls_return_results_and_skip_helpers() {
    assert_snapshot!(change(FIB, "calls"));
}

#[test]
fn tails_pass_several_destinations() {
    assert_snapshot!(change(PARTITION, "tails"));
}

#[test]
fn fusion_never_builds_the_pair_of_gcd() {
    assert_snapshot!(change(GCD, "fuse"));
}

#[test]
fn fusion_makes_one_loop_of_mutual_recursion() {
    assert_snapshot!(change(ALTERNATE, "fuse"));
}

#[test]
fn calls_take_a_returned_pair_apart_and_build_the_next() {
    let source = "enum S { Nil, Cons(x, xs), Pair(a, b), Halve(r) }
        Pair(a, b) >< Pair(x, y) => a ~ x, b ~ y;
        Halve(r) >< Nil => r ~ Pair(Nil, Nil);
        Halve(r) >< Cons(x, xs) => Halve(p) ~ xs, p ~ Pair(a, b), r ~ Pair(Cons(x, b), a);";
    assert_snapshot!(change(source, "calls"));
}

#[test]
fn a_closure_is_called_with_its_arguments_built() {
    let system = system(
        "enum S { #[duplicate(Z)] Dup(a, b), Z, Pair(a, b), Call(r, f) }
        Pair(a, b) >< Pair(x, y) => a ~ x, b ~ y;
        Call(r, f) >< Pair(x, y) => Dup(g, h) ~ f, g ~ Pair(z, Pair(x, y)), r ~ Pair(z, h);",
    );
    assert_snapshot!(ir_text::functions(&system, &with_passes(&system, &[]).functions));
}

#[test]
fn alike_agents_share_an_arm() {
    let source = "enum S { #[erase] Del, True, False, Some(x), Box(x), Int[i64], Held(x) }
        Del >< Held(x) => x ~ True;";
    assert_snapshot!(change(source, "alike"));
}

#[test]
fn shortcuts_take_the_leaves_of_a_recursion_and_a_whole_nested_rule() {
    assert_snapshot!(change(FIB, "shortcuts").split("AFTER").last().unwrap());
}

#[test]
fn shortcuts_leave_out_calls_and_attributes_that_may_be_anything() {
    let has_shortcut = |attribute: &str, guard: &str| {
        let plan = optimise(&system(&format!(
            "enum S {{ Z, N[{attribute}], Pair(a, b), Test(r), Both(r) }}
            Test(r) >< N[n] if {guard} => r ~ Z;
            Both(r) >< Pair(a, b) => Test(x) ~ a, Both(y) ~ b, r ~ Pair(x, y);"
        )));
        plan.functions.iter().any(|it| it.shortcut.is_some())
    };
    assert!(has_shortcut("u8", "n.wrapping_add(1) > 2"));
    assert!(!has_shortcut("u8", "is_prime(n)"));
    assert!(!has_shortcut("Big", "n > LIMIT"));
}

#[test]
fn only_a_system_that_copies_has_shortcuts_for_what_no_rule_calls() {
    for (right, has_shortcut) in [("@[load()]", true), ("Z", false)] {
        let plan = optimise(&system(&format!(
            "#[template] enum S {{ Z, N[u8], Next(r), Load(r) }}
            Next(r) >< N[n] => r ~ N[n + 1];
            Load(r) >< Z => r ~ {right};"
        )));
        assert_eq!(plan.functions.iter().any(|it| it.shortcut.is_some()), has_shortcut);
    }
}

#[test]
fn a_duplicator_keeps_its_rules_unless_a_wildcard_may_take_it() {
    for (list, is_owner) in [("", true), ("(Z)", false)] {
        let source =
            format!("enum S {{ #[duplicate{list}] Dup(a, b), Id(r), Z }} Id(r) >< x @ _ => r ~ x;");
        assert_eq!(Roles::infer(&system(&source)).outranks(AgentId(0), AgentId(1)), is_owner);
    }
}

#[test]
fn reuse_builds_in_the_matched_cell() {
    assert_snapshot!(change(PARTITION, "reuse"));
}

#[test]
fn reuse_keeps_the_word_of_an_unchanged_leaf() {
    let source = "enum S { Int[i64], Cons(x, xs), Skip[i64](r) }
        Skip[x](r) >< Cons(Int[y], ys) | y < x => r ~ Cons(Int[y], t), Skip[x](t) ~ ys | _ => r ~ ys;";
    assert_snapshot!(change(source, "reuse"));
}

#[test]
fn twins_swap_attributes_words_and_holes() {
    let bubble = "enum S { Cons[i64](t), Bubble[i64, u8](r, rest) }
        Bubble[x, n](r, xs) >< Cons[y](ys)
            | x < y => r ~ Cons[x](t), Bubble[y, n - 1](t, xs) ~ ys
            | _ => r ~ Cons[y](t), Bubble[x, n + 1](t, ys) ~ xs;";
    assert_snapshot!(change(PARTITION, "twins") + &change(bubble, "twins"));
}

#[test]
fn branches_that_call_or_build_differently_are_no_twins() {
    let has_twin = |guard: &str, second: &str| {
        let system = system(&format!(
            "enum S {{ A[u8](t), B[u8](t), Max[u8](r) }}
            Max[x](r) >< A[y](t) | {guard} => r ~ A[y](t) | _ => r ~ {second}(t);"
        ));
        ir_text::functions(&system, &optimise(&system).functions).contains("swap")
    };
    assert!(has_twin("x < y", "A[x]"));
    assert!(!has_twin("x < y", "B[x]"));
    assert!(!has_twin("is_less(x, y)", "A[x]"));
}

#[test]
fn gathering_follows_the_list_that_is_rebuilt() {
    assert_snapshot!(change(ALTERNATE, "gathering"));
}

#[test]
fn a_fall_back_builds_in_the_nodes_that_it_examined() {
    let system = system(
        "enum S { Z, S(p), Pair[u8](a, b), Fix(r), Each(r) }
        Each(r) >< Pair[n](a, b) => r ~ Pair[n](c, d), Fix(c) ~ a, Each(d) ~ b;
        Fix(r) >< Pair[_](S(Z), b) => r ~ b;
        Fix(r) >< other @ _ => r ~ other;",
    );
    let (plan, mut reused) = (optimise(&system), Vec::new());
    let fix = plan.functions.iter().find(|it| system.agents[it.parameters.agent.0].name == "Fix");
    fix.unwrap()
        .body
        .walk(&mut |block| reused.extend(block.agents().map(|it| it.reuses.is_some())));
    assert_eq!(reused, [true; 3]);
}

#[test]
fn inlining_unrolls_a_small_recursion() {
    let heads = change(FIB, "inlining");
    assert_snapshot!(
        heads.lines().filter(|line| !line.starts_with(' ')).collect::<Vec<_>>().join("\n")
    );
}

#[test]
fn numbers_leave_only_the_recursion_of_a_nested_rule() {
    let ackermann = "enum S { Int[u64], Ack(r, n) }
        Ack(r, Int[n]) >< Int[m] | m == 0 => r ~ Int[n + 1] | n == 0 => Ack(r, Int[1]) ~ Int[m - 1]
            | _ => Ack(inner, Int[n - 1]) ~ Int[m], Ack(r, inner) ~ Int[m - 1];";
    let after = |source| change(source, "numbers").split("AFTER").last().unwrap().to_owned();
    assert_snapshot!(after(FIB) + &after(ackermann));
}

#[test]
fn numbers_leave_out_what_builds_calls_or_loops() {
    let is_numeric = |leaf: &str, sum: &str| {
        let plan = optimise(&system(&format!(
            "enum S {{ Int[i64], Big[i128], Box(x), Sum(r), Add(r, b) }}
            Sum(r) >< Int[n] | n == 0 => r ~ {leaf} | _ => Sum(Add(r, Int[n])) ~ Int[n - 1];
            Add(r, Int[b]) >< Int[a] {sum};"
        )));
        plan.functions.iter().any(|it| it.numeric.is_some())
    };
    assert!(is_numeric("Int[0]", "if a > 0 => r ~ Int[a + b]"));
    assert!(!is_numeric("Box(Int[0])", "=> r ~ Int[a + b]"));
    assert!(!is_numeric("Int[0]", "=> r ~ Big[(a + b) as i128]"));
    assert!(!is_numeric("Int[0]", "=> r ~ Int[add(a, b)]"));
    assert!(!is_numeric("Int[0]", "| a > 0 => Add(r, Int[a - 1]) ~ Int[b]"));
}

#[test]
fn numbers_give_up_on_a_right_side_with_very_many_calls() {
    let calls: String =
        (0..1000).map(|it| format!("Sum(Add(r{it}, r{})) ~ Int[n - 1], ", it + 1)).collect();
    let plan = optimise(&system(&format!(
        "enum S {{ Int[i64], Sum(r), Add(r, b) }}
        Sum(r0) >< Int[n] | n == 0 => r0 ~ Int[1] | _ => {calls} r1000 ~ Int[0];
        Add(r, Int[b]) >< Int[a] => r ~ Int[a + b];"
    )));
    assert!(plan.functions.iter().all(|it| it.numeric.is_none()));
}

fn names(system: &System, is_chosen: impl Fn(AgentId) -> bool) -> Vec<String> {
    let chosen = (0..system.agents.len())
        .filter(|&id| is_chosen(AgentId(id)) && system.agents[id].helper.is_none());
    chosen.map(|id| system.agents[id].name.to_string()).collect()
}

#[test]
fn roles_do_not_hang_on_the_side_that_a_rule_is_written_from() {
    let system = system(
        "enum S { Z, S(x), Add(y, r) }
        Z >< Add(y, r) => r ~ y;
        S(x) >< Add(y, r) => r ~ S(t), Add(y, t) ~ x;",
    );
    let roles = Roles::infer(&system);
    assert_eq!(names(&system, |agent| roles.calls_on_unknown(agent)), ["Add"]);
    assert_eq!(roles.outputs(AgentId(2)), [false, true]);
}

#[test]
fn only_recursion_on_no_smaller_term_generates() {
    let system = system(
        "enum S { Int[i64], Nil, Cons[i64](t), Range(r), Copy(r), Last(r), Again(r) }
        Range(r) >< Int[n] => r ~ Cons[n](t), Range(t) ~ Int[n + 1];
        Copy(r) >< Cons[x](xs) => r ~ Cons[x](t), Copy(t) ~ xs;
        Last(r) >< Cons[_](Cons[y](ys)) => Last(r) ~ Cons[y](ys);
        Again(r) >< Cons[_](Cons[_](xs)) => Copy(ys) ~ xs, Again(r) ~ ys;",
    );
    let plan = optimise(&system);
    assert_eq!(names(&system, |agent| plan.generates[agent.0]), ["Range", "Again"]);
}

/// Every state can go to three others, so there are exponentially many paths to inline.
#[test]
fn code_grows_by_a_bounded_factor() {
    let states = 60;
    let agents: String = (0..states).map(|state| format!("Q{state}(r),")).collect();
    let rule = |state| {
        let [a, b, c] = [1, 7, 13].map(|step| (state + step) % states);
        format!(
            "Q{state}(r) >< Int[n] | n < 0 => Q{a}(r) ~ Int[n + 1] | n > 9 => Q{b}(r) ~ Int[n - 1] | _ => Q{c}(r) ~ Int[n];"
        )
    };
    let system = system(&format!(
        "enum S {{ Int[i64], {agents} }} {}",
        (0..states).map(rule).collect::<String>()
    ));
    let size = |functions: Vec<Function>| functions.iter().map(|it| it.body.size()).sum::<usize>();
    let [before, after] = around("fuse", &system).map(size);
    assert!(before < after && after < 12 * before, "{before} became {after}");
}
