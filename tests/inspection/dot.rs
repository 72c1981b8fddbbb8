//! `Net::to_dot`. `.ci/pictures` gives the exhibits to Graphviz.

use inet_core::{Net, System, net, rules};

use crate::gallery::{AWKWARD, Euclid, Unary, exhibit, gcd, notes, numeral, product, tangle};

/// The lines of the nodes and wires.
fn body<S: System>(net: &Net<S>) -> Vec<String> {
    let is_style = |line: &&str| ["graph ", "node ", "edge "].iter().any(|s| line.starts_with(s));
    let dot = net.to_dot();
    let lines = dot.lines().filter_map(|line| line.strip_prefix("    "));
    let lines = lines.filter(|line| !is_style(line));
    lines.map(|line| line.replace(r##", color="#c62828", penwidth=2"##, "")).collect()
}

fn count(lines: &[String], text: &str) -> usize {
    lines.iter().map(|line| line.matches(text).count()).sum()
}

#[test]
fn ports_and_active_pairs_are_marked() {
    let (net, _) = gcd(21, 14);
    exhibit("gcd.dot", &net.to_dot());
    assert!(net.to_dot().starts_with("digraph \"Euclid\" {\n"));
    assert_eq!(
        body(&net),
        [
            r#"n0 [label="w0", class="free", shape=plaintext];"#,
            r#"n1 [label="Gcd", class="active"];"#,
            r#"n2 [label="Pair", class="active"];"#,
            r#"n3 [label="Int[21]"];"#,
            r#"n4 [label="Int[14]"];"#,
            r#"n0 -> n1 [];"#,
            r#"n1 -> n2 [arrowtail=noneinv, arrowhead=noneinv, class="active"];"#,
            r#"n2 -> n3 [taillabel=1, arrowhead=noneinv];"#,
            r#"n2 -> n4 [taillabel=2, arrowhead=noneinv];"#,
        ]
    );
}

#[test]
fn a_half_matched_rule_looks_as_it_did_before() {
    let cases: [fn(&mut Net<Euclid>); 5] = [
        |net| _ = net!(*net, |r, b| Gcd(r) ~ Pair(Int[1], b)),
        |net| _ = net!(*net, |r, a| Gcd(r) ~ Pair(a, Int[2])),
        |net| _ = net!(*net, |r| Gcd(r) ~ Pair(Nil, Int[2])),
        |net| _ = net!(*net, |r| Gcd(r) ~ Pair(x, x)),
        |net| _ = net!(*net, |r, s| Gcd(r) ~ Pair(Int[1], x), Gcd(s) ~ Pair(Int[2], x)),
    ];
    for (number, build) in cases.into_iter().enumerate() {
        let mut net = Net::new();
        build(&mut net);
        let before = net.to_dot();
        _ = net.reduce();
        assert_eq!(net.to_dot(), before, "case {number}");
        exhibit(&format!("half-{number}.dot"), &before);
    }
}

#[test]
fn every_port_has_one_wire_at_every_step() {
    let (mut net, _) = product(3, 2);
    let ports = [("Z", 1), ("ε", 1), ("S", 2), ("Add", 3), ("Mult", 3), ("δ", 3), ("w0", 1)];
    for step in 0.. {
        exhibit(&format!("product-{step}.dot"), &net.to_dot());
        let lines = body(&net);
        let (wires, nodes): (Vec<_>, Vec<_>) = lines.iter().partition(|l| l.contains(" -> "));
        for node in &nodes {
            let (id, _) = node.split_once(' ').unwrap();
            let label = node.split('"').nth(1).unwrap();
            let ends = wires.iter().flat_map(|wire| wire.split(' '));
            let degree = ends.filter(|word| *word == id).count();
            assert!(ports.contains(&(label, degree)), "{node}: {degree}");
        }
        assert_eq!(count(&lines, "noneinv"), nodes.len() - 1);
        if net.step().unwrap().is_none() {
            assert_eq!((count(&lines, "\"S\""), count(&lines, "active")), (6, 0));
            break;
        }
    }
}

#[test]
fn circles_loops_and_bare_wires_are_drawn() {
    let mut net = tangle();
    net.reduce().unwrap_err();
    exhibit("tangle.dot", &net.to_dot());
    let lines = body(&net);
    assert_eq!(count(&lines, "class=\"free\""), 5);
    assert_eq!(count(&lines, "noneinv"), 10);
    assert_eq!(count(&lines, " -> "), 13);
    assert_eq!(count(&lines, "[taillabel=1, headlabel=2]"), 1);

    let (mut net, _) = crate::gallery::twice_identity();
    for step in 0..=5 {
        exhibit(&format!("lambda-{step}.dot"), &net.to_dot());
        net.step().unwrap();
    }
    assert_eq!(body(&net)[3], "n1 -> n1 [taillabel=1, headlabel=2];");
}

#[test]
fn an_empty_net_is_an_empty_graph() {
    let net = Net::<Euclid>::new();
    exhibit("empty.dot", &net.to_dot());
    assert!(body(&net).is_empty());
}

#[test]
fn attribute_text_stays_text() {
    let (net, _) = notes(AWKWARD.map(|(text, _)| text));
    let dot = net.to_dot();
    exhibit("awkward.dot", &dot);
    assert!(!dot.contains(|c: char| c.is_control() && c != '\n'));
    for label in [
        r#"[label="Note[\"]; a -> b [\"' \\]"];"#,
        r#"[label="Note[\\N \\G \\l {a|b}]"];"#,
        r#"[label="Note[&amp;lt; &amp;#60; &amp; ]]> <!--]"];"#,
        r#"[label="Note[a\\nb\\r\\tc]"];"#,
        r#"[label="Secret[_]"];"#,
    ] {
        assert!(dot.contains(label), "{label}");
    }
}

#[test]
fn huge_attributes_are_cut_short() {
    let (net, _) = notes([&*"\0".repeat(1_000_000), &"\\".repeat(1_000_000)]);
    let dot = net.to_dot();
    exhibit("huge.dot", &dot);
    assert_eq!(dot.matches("…]").count(), 2);
    assert!(dot.len() < 3000);
}

#[test]
fn names_may_be_keywords_of_graphviz() {
    rules! {
        enum Graph { node[String, u8](a, b, c, d, e, f, g, h), edge, digraph }
    }
    let mut net = Net::<Graph>::new();
    net!(net, edge ~ node["\"\n".into(), 1](a, b, c, a, b, c, digraph(), edge));
    exhibit("keywords.dot", &net.to_dot());
    assert_eq!(count(&body(&net), r#""node[\"\\\"\\n\", 1]""#), 1);
}

#[test]
fn a_deep_term_is_written_whole() {
    let mut net = Net::<Unary>::new();
    numeral(&mut net, 100_000);
    assert_eq!(net.to_dot().matches("\"S\"").count(), 100_000);
}

#[test]
fn a_poisoned_net_can_be_drawn() {
    rules! {
        enum Divide { Int[u8], Cons(head, tail), Invert(result) }
        Invert(r) >< Cons(Int[n], rest) => r ~ Cons(Int[1 / n], tail), Invert(tail) ~ rest;
    }
    let mut net = Net::<Divide>::new();
    let _ = net!(net, |r, t| Invert(r) ~ Cons(Int[1], Cons(Int[0], t)));
    net.add(Divide::Int(9));
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| net.reduce())).unwrap_err();
    exhibit("poisoned.dot", &net.to_dot());
    assert_eq!(count(&body(&net), "Int[9]"), 1);
    assert!(net.waiting().is_empty());
}
