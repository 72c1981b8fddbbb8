//! A stuck net explains itself: `Error::NoRule` and `Net::waiting`.

use inet_core::{Error, Net, Port, System, net, rules};

use crate::gallery::{Unary, numeral};

const FIRST_RULE: u32 = line!() + 11;
rules! {
    enum Lists {
        Int[i64],
        Text[String],
        Nil,
        Cons(head, tail),
        Last(result),
        Sign(result),
    }

    Last(r) >< Cons(x, Nil) => r ~ x;
    Last(r) >< Cons(x, Cons(Int[0], ys)) => Last(r) ~ Cons(x, ys);
    Last(r) >< Cons(x, Cons(Nil, ys)) => Last(r) ~ Cons(x, ys);
    Sign(r) >< Int[n] if n > 0 => r ~ Int[1];
    Sign(r) >< Int[n] if n < 0 => r ~ Int[-1];
    Sign(r) >< Nil => r ~ Nil;
}

/// Which of the rules above these are, counted from 0.
fn numbers(rules: &[String]) -> Vec<u32> {
    let number = |rule: &String| {
        let (_, line) = rule.rsplit_once(concat!(" at ", file!(), ":")).unwrap();
        line.parse::<u32>().unwrap() - FIRST_RULE
    };
    rules.iter().map(number).collect()
}

fn no_rule<S: System>(net: &mut Net<S>) -> (String, Vec<u32>) {
    match net.reduce() {
        Err(Error::NoRule { pair, closest, .. }) => (pair, numbers(&closest)),
        other => panic!("{other:?}"),
    }
}

#[test]
fn no_condition_holds() {
    let mut net = Net::<Lists>::new();
    let _ = net!(net, |r| Sign(r) ~ Int[0]);
    let expected = format!(
        "no rule for Sign(w0) >< Int[0]\n  \
         closest: Sign(r) >< Int[n] if n > 0 => r ~ Int[1] at {0}:{1}\n  \
         closest: Sign(r) >< Int[n] if n < 0 => r ~ Int[-1] at {0}:{2}",
        file!(),
        FIRST_RULE + 3,
        FIRST_RULE + 4
    );
    assert_eq!(net.reduce().unwrap_err().to_string(), expected);
}

#[test]
fn the_closest_rules_are_those_that_matched_furthest() {
    let mut net = Net::<Lists>::new();
    let _ = net!(net, |r, x| Last(r) ~ Cons(x, Cons(Int[5], Nil)));
    let pair = "Last(w0) >< Cons(w1, Cons(Int[5], Nil))";
    assert_eq!(no_rule(&mut net), (pair.into(), vec![1, 2]));
}

#[test]
fn a_pair_without_any_rule_gets_those_of_both_agents() {
    let mut net = Net::<Lists>::new();
    let _ = net!(net, |r| Last(r) ~ Nil);
    let pair = "Last(w0) >< Nil";
    assert_eq!(no_rule(&mut net), (pair.into(), vec![5, 0, 1, 2]));
}

#[test]
fn every_schedule_reports_the_same_pair() {
    let errors = [1, 2, 8].map(|threads| {
        let mut net = Net::<Lists>::new();
        for n in 0..50 {
            let (a, b) = if threads == 2 { (n, 99) } else { (99, n) };
            net!(net, Int[a] ~ Int[b]);
        }
        let error = net.reducer().threads(threads).run().unwrap_err();
        error.to_string()
    });
    assert!(errors[0].starts_with("no rule for Int[0] >< Int[99] (one of 50 stuck pairs)"));
    assert!(errors.iter().all(|error| *error == errors[0]));
}

fn long_list(net: &mut Net<Lists>, end: Port) -> Port {
    (0..100_000).fold(end, |tail, n| net!(*net, |list| list ~ Cons(Int[n], tail)))
}

#[test]
fn huge_terms_and_attributes_are_cut_short() {
    let mut net = Net::<Lists>::new();
    let nil = net.add(Lists::Nil);
    let list = long_list(&mut net, nil);
    net!(net, Text["é".repeat(1_000_000)] ~ list);
    let (pair, _) = no_rule(&mut net);
    assert!(pair.contains("Cons(Int[99999], Cons(") && pair.contains("éé…]"));
    assert!(pair.chars().count() < 200, "{pair}");
}

#[test]
fn a_half_matched_rule_names_its_port_until_that_is_linked() {
    let mut net = Net::<Lists>::new();
    let (r, y) = net!(net, |r, y| Last(r) ~ Cons(Int[1], Cons(y, Nil)));
    assert_eq!(net.waiting().to_string(), "nothing is waiting");
    net.reduce().unwrap();

    let waiting = net.waiting();
    let [rule] = &waiting.rules[..] else { panic!("{waiting}") };
    assert_eq!((rule.agent, rule.port, rule.other_end), ("Cons", "head", None));
    assert_eq!(numbers(&rule.rules), [1, 2]);
    assert!(waiting.to_string().starts_with(
        "Last(w0) >< Cons(Int[1], Cons(w1, Nil)) waits on Cons.head, which is free\n  rule: Last"
    ));

    net!(net, y ~ Nil);
    assert!(net.waiting().is_empty());
    net.reduce().unwrap();
    assert!(net.waiting().is_empty());
    assert_eq!(net.show(&r).to_string(), "Int[1]");
}

#[test]
fn a_chain_of_waiting_is_no_circle() {
    let mut net = Net::<Lists>::new();
    let _ = net!(net, |r, x| Last(r) ~ Cons(Nil, t), Sign(t) ~ x);
    net.reduce().unwrap();
    let waiting = net.waiting();
    assert_eq!(waiting.rules[0].other_end, Some(("Sign", "result")));
    assert!(waiting.circles.is_empty());
}

#[test]
fn rules_that_wait_for_each_others_results_are_a_circle() {
    let mut net = Net::<Lists>::new();
    net!(net, Last(a) ~ Cons(Int[1], b), Last(b) ~ Cons(Int[2], a));
    net.reduce().unwrap();
    let waiting = net.waiting();
    assert_eq!(waiting.rules.len(), 2);
    assert_eq!(waiting.circles, ["Last.result -> Last.result -> Last.result"]);
}

#[test]
fn rules_that_examine_one_wire_from_both_ends_wait_for_ever() {
    let mut net = Net::<Lists>::new();
    let _ = net!(net, |r, s| Last(r) ~ Cons(Int[1], t), Last(s) ~ Cons(Int[2], t));
    net.reduce().unwrap();
    let waiting = net.waiting();
    let ends: Vec<_> = waiting.rules.iter().map(|rule| rule.other_end).collect();
    assert_eq!(ends, [Some(("Cons", "tail")); 2]);
    assert_eq!(waiting.circles, ["Cons.tail -> Cons.tail -> Cons.tail"]);
}

#[test]
fn a_vicious_circle_is_listed_without_what_hangs_from_it() {
    let mut net = Net::<Lists>::new();
    net!(net, x ~ Sign(x), y ~ Cons(Cons(Nil, Nil), Last(y)), Nil ~ Sign(Cons(z, z)));
    assert_eq!(
        net.waiting().to_string(),
        "vicious circle: Cons.tail -> Last.result -> Cons.tail\n\
         vicious circle: Sign.result -> Sign.result"
    );
}

#[test]
fn a_long_circle_is_cut_short() {
    let mut net = Net::<Lists>::new();
    let (start, end) = net.wire();
    let list = long_list(&mut net, end);
    net.link(start, list);
    let shown = "Cons.tail -> ".repeat(8);
    assert_eq!(net.waiting().circles, [shown + "… 99992 more -> Cons.tail"]);
}

#[test]
fn long_lists_are_whole_but_displayed_in_part() {
    let mut net = Net::<Lists>::new();
    for _ in 0..1000 {
        let _ = net!(net, |r, t| Last(r) ~ Cons(Nil, t), x ~ Sign(x));
    }
    net.reduce().unwrap();
    let waiting = net.waiting();
    assert_eq!((waiting.rules.len(), waiting.circles.len()), (1000, 1000));
    let text = waiting.to_string();
    assert!(text.contains("of 1000 half-matched rules") && text.contains("of 1000 vicious"));
    assert!(text.lines().count() < 50);
}

#[test]
fn a_deep_term_is_searched_without_recursion() {
    let mut net = Net::<Unary>::new();
    numeral(&mut net, 300_000);
    assert!(net.waiting().is_empty());
}
