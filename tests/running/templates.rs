//! Freezing nets in every state, and copying them within limits.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use inet_core::{Error, Net, Port, Template, Templates, net, rules};

use crate::tracked::{Census, Owning, Site, Token, busy_net};
use crate::{THREADS, scaled};

fn copy_of<S: Templates>(net: &Net<S>, ports: &[Port]) -> (Net<S>, Vec<Port>) {
    let mut copy = Net::new();
    let ports = copy.insert(&net.template(&Vec::from_iter(ports)));
    (copy, ports)
}

/// All that a user can see after a run, in an order that does not depend on memory.
fn ending<S: Templates>(net: &mut Net<S>, ports: &[Port]) -> impl PartialEq + Debug + use<S> {
    let outcome = net.reduce().map(|stats| stats.interactions);
    let waiting = net.waiting();
    let mut rules: Vec<_> = waiting.rules.iter().map(|it| (it.pair.clone(), it.port)).collect();
    rules.sort();
    let terms: Vec<_> = ports.iter().map(|port| net.show(port).to_string()).collect();
    (outcome, rules, waiting.circles.len(), terms, net.to_dot().lines().count())
}

#[test]
fn a_copy_of_a_stopped_run_has_its_own_attributes() {
    for limit in [0, 1, 7, 40, 100, 1000] {
        let census = Census::default();
        let (mut net, ports) = busy_net(&census, 5);
        _ = net.reducer().max_interactions(limit).run();
        let alive = census.alive();
        let (mut copy, copied) = copy_of(&net, &ports);
        assert_eq!(census.alive(), 2 * alive);
        assert!(copy.reduce().is_ok() && net.reduce().is_ok());
        assert!(
            copied.iter().all(|port| copy.show(port).to_string().starts_with("Cons[token](Cons"))
        );
        drop((net, copy));
        census.assert_all_dropped();
    }
}

static MARKS: AtomicIsize = AtomicIsize::new(0);

/// It has no size, and still has to be cloned and dropped.
#[derive(Debug)]
struct Mark;

impl Clone for Mark {
    fn clone(&self) -> Self {
        MARKS.fetch_add(1, Relaxed);
        Self
    }
}

impl Drop for Mark {
    fn drop(&mut self) {
        MARKS.fetch_sub(1, Relaxed);
    }
}

#[derive(Clone, Debug)]
#[repr(align(64))]
struct Aligned(#[expect(dead_code, reason = "it is shown")] u8);

rules! {
    #[template]
    enum Shapes {
        Nil, Int[i64], Text[String], Marked[Mark], Large[Aligned, [u16; 3]](rest), Pair(a, b), Three(a, b, c),
        Row[u8, String](a, rest), Sum(result), Wait[i64](x), Deep(result), Soft(result),
        #[erase] Del,
    }

    Sum(r) >< Pair(Int[a], Int[b]) => r ~ Int[a + b];
    // Its helper is one number, which needs no node.
    Wait[n](Int[m]) >< Nil if n == m => ;
    // Its helpers have packs.
    Deep(r) >< Row[a, s](Nil, Row[b, t](p, Row[c, u](q, Row[d, v](w, Row[e, x](y, Row[f, z](k, Row[g, l](m, Nil))))))) =>
        r ~ Text[format!("{a}{s}{b}{t}{c}{u}{d}{v}{e}{x}{f}{z}{g}{l}")], Del ~ Three(p, q, Three(w, y, Pair(k, m)));
    Soft(r) >< any @ _ => match any {
        Pair(Text[s], Nil) => r ~ Text[s + "!"];
        other => r ~ Pair(other, Nil);
    }
}

#[test]
fn every_layout_of_attributes_is_copied() {
    let mut net = Net::<Shapes>::new();
    let r = net!(net, |r| r ~ Three(
        Three(Int[i64::MAX], Int[-1], Pair(Int[i64::MIN], Int[1 << 45])),
        Large[Aligned(3), [4, 5, 6]](Text["text".into()]),
        Pair(Marked[Mark], Marked[Mark]),
    ));
    let ports = [r];
    let (copy, copied) = copy_of(&net, &ports);
    assert_eq!(MARKS.load(Relaxed), 2);
    let shown = net.show(&ports[0]).to_string();
    drop(net);
    assert_eq!(copy.show(&copied[0]).to_string(), shown);
    drop(copy);
    assert_eq!(MARKS.load(Relaxed), -2);
}

#[test]
fn half_matched_rules_go_on_in_a_copy() {
    for depth in 0..=7 {
        let mut net = Net::<Shapes>::new();
        let rows = |net: &mut Net<Shapes>, numbers: std::ops::Range<u8>, end| {
            numbers.rfold(end, |rest, n| net!(net, |r| r ~ Row[n, format!("-{n},")](Nil, rest)))
        };
        let (end, hole) = net.wire();
        let front = rows(&mut net, 0..depth, end);
        let (deep, sum, second, wait, soft, tail) = net!(net, |deep, sum, second, wait, soft, tail|
            Deep(deep) ~ front, Sum(sum) ~ Pair(second, Int[i64::MAX]), Wait[5](wait) ~ Nil,
            Soft(soft) ~ Pair(Text["s".into()], tail));
        assert_eq!(net.reduce().unwrap().interactions, 0);

        let (mut copy, ports) = copy_of(&net, &[deep, sum, soft, hole, second, wait, tail]);
        drop(net);
        let [deep, sum, soft, hole, second, wait, tail] = ports.try_into().unwrap();
        let nil = copy.add(Shapes::Nil);
        let back = rows(&mut copy, depth..7, nil);
        net!(copy, hole ~ back, second ~ Int[-7], wait ~ Int[5], tail ~ Int[0]);
        assert_eq!(copy.reduce().unwrap().interactions, 4 + 9);
        assert_eq!(copy.show(&deep).to_string(), r#"Text["0-0,1-1,2-2,3-3,4-4,5-5,6-6,"]"#);
        assert_eq!(copy.show(&sum).to_string(), format!("Int[{}]", i64::MAX - 7));
        assert_eq!(copy.show(&soft).to_string(), r#"Pair(Pair(Text["s"], Int[0]), Nil)"#);
    }
}

#[test]
fn stuck_pairs_circles_and_unlisted_ports_are_copied() {
    let mut net = Net::<Shapes>::new();
    let (a, b, c, _unlisted, _held) = net!(net, |a, b, c, unlisted, held|
        a ~ b, c ~ Pair(held, Pair(x, x)), unlisted ~ Text["unlisted".into()],
        Int[1] ~ Text["stuck".into()], Sum(Del) ~ Pair(Text["halfway".into()], Int[1]),
        one ~ Row[1, "circle".into()](Nil, one), two ~ Pair(Row[2, "longer".into()](Nil, two), Nil),
        Wait[1](between) ~ Nil, Wait[2](between) ~ Nil, Sum(own) ~ Pair(Int[1], own));
    let ports = [a, b, c];
    let (mut before, before_ports) = copy_of(&net, &ports);
    let expected = ending(&mut net, &ports);
    assert!(matches!(net.reduce(), Err(Error::NoRule { count: 2, .. })));
    let (mut after, after_ports) = copy_of(&net, &ports);
    assert_eq!(ending(&mut before, &before_ports), expected);
    assert_eq!(ending(&mut after, &after_ports), expected);

    let [a, b, _] = after_ports.try_into().unwrap();
    net!(after, a ~ Int[3]);
    assert_eq!(after.show(&b).to_string(), "Int[3]");
}

#[test]
fn an_empty_net_has_an_empty_template() {
    let (copy, ports) = copy_of(&Net::<Shapes>::new(), &[]);
    assert!(ports.is_empty());
    assert_eq!(copy.to_dot(), Net::<Shapes>::new().to_dot());
}

#[test]
fn huge_nets_are_copied_without_recursion() {
    let (mut net, length) = (Net::<Shapes>::new(), scaled(0, 100_000, 10_000_000));
    let (end, ring) = net.wire();
    let chain = (0..length / 2).fold(end, |rest, n| net!(net, |r| r ~ Pair(Int[n], rest)));
    net.link(chain, ring);
    let (end, hole) = net.wire();
    let list = (0..length / 2).fold(end, |rest, n| net!(net, |r| r ~ Pair(Int[n], rest)));
    let (mut copy, ports) = copy_of(&net, &[list, hole]);
    drop(net);
    let [list, hole] = ports.try_into().unwrap();
    net!(copy, Del ~ list, hole ~ Nil);
    assert_eq!(copy.reduce().unwrap().interactions, length as u64 + 1);
}

rules! {
    #[template]
    #[context(book: Vec<Template<Unfolding>>)]
    enum Unfolding {
        Nil, Int[u64], Cons[Token](tail), Ref[usize], Count[u64](result), Tree(result), Add(other, sum),
        Fail[usize](a, b),
        #[erase] Del,
    }

    Count[n](r) >< Nil => r ~ Int[n];
    Count[n](r) >< Cons[_](rest) => Count[n + 1](r) ~ rest;
    Count[n](r) >< Ref[f] => Count[n](r) ~ @[&book[f]];
    Tree(r) >< Int[n]
        | n == 0 => Count[0](r) ~ Ref[LIST]
        | otherwise => r ~ @[&book[FORK]](Int[n - 1], Int[n - 1]);
    Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
    Fail[f](a, b) >< Nil => a ~ @[&book[LIST]], b ~ @[book.get(f).ok_or("unknown")?];
}

const LIST: usize = 0;
const FORK: usize = 1;
const ENDLESS: usize = 2;

/// `LIST` has `length` tokens, and as many pairs that erase one.
fn unfolding(census: &Census, length: u64) -> Net<Unfolding> {
    let [mut list, mut fork, mut endless] =
        [(); 3].map(|()| Net::<Unfolding>::with_context(Vec::new()));
    let mut tokens = list.add(Unfolding::Nil);
    for _ in 0..length {
        tokens = net!(list, |r| r ~ Cons[census.token()](tokens), Del ~ Nil);
    }
    let (r, a, b) = net!(fork, |r, a, b| Tree(x) ~ a, Tree(y) ~ b, Add(y, r) ~ x);
    let stream = net!(endless, |r| r ~ Cons[census.token()](Ref[ENDLESS]));
    Net::with_context(vec![
        list.template(&[&tokens]),
        fork.template(&[&r, &a, &b]),
        endless.template(&[&stream]),
    ])
}

#[test]
fn all_threads_copy_from_one_book() {
    let depth = scaled(4, 10, 16);
    for threads in THREADS {
        let census = Census::default();
        let mut net = unfolding(&census, 2);
        let r = net!(net, |r| Tree(r) ~ Int[depth]);
        assert_eq!(net.reducer().threads(threads).run().unwrap().interactions, (9 << depth) - 2);
        assert_eq!(net.show(&r).to_string(), format!("Int[{}]", 2 << depth));
        drop(net);
        census.assert_all_dropped();
    }
}

#[test]
fn an_endless_definition_keeps_to_limits_and_gives_way_to_until() {
    let mut net = unfolding(&Census::default(), 3);
    let (_endless, r) =
        net!(net, |endless, r| Count[0](r) ~ Ref[LIST], Count[0](endless) ~ Ref[ENDLESS]);
    net.reducer().until(&r).run().unwrap();
    assert_eq!(net.show(&r).to_string(), "Int[3]");
    for threads in THREADS {
        let outcome =
            net.reducer().threads(threads).max_memory(1 << 20).max_interactions(999).run();
        assert!(
            matches!(outcome, Err(Error::InteractionLimit { stats, .. }) if stats.interactions == 999)
        );
    }
}

/// A net whose one rule has fired, and whose copy has not fitted.
fn at_the_memory_limit(census: &Census, length: u64, threads: usize) -> (Net<Unfolding>, Port) {
    let mut net = unfolding(census, length);
    let r = net!(net, |r| Count[0](r) ~ Ref[LIST]);
    let limit = length as usize * 4;
    let outcome = net.reducer().threads(threads).max_memory(limit).run();
    let Err(Error::MemoryLimit { limit: Some(_), stats, .. }) = outcome else {
        panic!("{outcome:?}")
    };
    assert_eq!(stats.interactions, 1);
    // One block passes the limit, and the agent that stands for the waiting copy may start another.
    assert!(stats.peak_bytes < limit + 2 * (33 << 10), "{stats:?}");
    assert_eq!(census.alive() as u64, length + 1, "only the book has tokens");
    (net, r)
}

#[test]
fn a_memory_limit_holds_within_a_copy_and_the_next_run_makes_it() {
    let length = scaled(500, 20_000, 1_000_000);
    for threads in THREADS {
        let census = Census::default();
        let (mut net, r) = at_the_memory_limit(&census, length, threads);
        let again = net.reducer().threads(threads).max_memory(length as usize * 8).run();
        assert!(matches!(again, Err(Error::MemoryLimit { stats, .. }) if stats.interactions == 0));
        assert_eq!(net.reducer().threads(threads).run().unwrap().interactions, 2 * length + 1);
        assert_eq!(net.show(&r).to_string(), format!("Int[{length}]"));
        drop(net);
        census.assert_all_dropped();
    }
}

#[test]
fn a_copy_that_waits_for_memory_can_be_frozen_drawn_stepped_and_dropped() {
    let census = Census::default();
    let (net, r) = at_the_memory_limit(&census, 500, 1);
    assert!(net.to_dot().contains('@'));
    let mut other = Net::<Unfolding>::with_context(Vec::new());
    let ports = other.insert(&net.template(&[&r]));
    drop(net);
    assert_eq!(other.reduce().unwrap().interactions, 1001);
    assert_eq!(other.show(&ports[0]).to_string(), "Int[500]");
    census.assert_all_dropped();

    let (mut net, _r) = at_the_memory_limit(&census, 500, 1);
    assert_eq!(std::iter::from_fn(|| net.step().unwrap()).count(), 1001);
    drop(net);
    let (mut net, r) = at_the_memory_limit(&census, 500, 1);
    net.reducer().until(&r).run().unwrap();
    assert_eq!(net.show(&r).to_string(), "Int[500]");
    drop(net);
    let (mut net, _r) = at_the_memory_limit(&census, 500, 1);
    assert_eq!(net.profile().unwrap().widths().iter().sum::<u64>(), 1001);
}

#[test]
fn a_failure_after_a_copy_leaves_the_copy_in_the_net() {
    for (f, cause) in [(9, "unknown"), (FORK, "wrong number of ports")] {
        let census = Census::default();
        let mut net = unfolding(&census, 3);
        net!(net, Fail[f](Cons[census.token()](Nil), Del) ~ Nil);
        assert!(net.reduce().unwrap_err().to_string().starts_with(cause));
        assert_eq!(census.alive(), 4 + 1 + 3);
        drop(net);
        census.assert_all_dropped();
    }
}

#[test]
fn a_clone_that_panics_loses_only_the_copy() {
    let census = Census::default();
    let mut net = Net::<Owning>::new();
    let list = census.list(&mut net, 4);
    census.panic_at(Site::Clone, 2);
    assert!(catch_unwind(AssertUnwindSafe(|| net.template(&[&list]))).is_err());
    assert_eq!(census.alive(), 4);

    let template = net.template(&[&list]);
    census.panic_at(Site::Clone, 2);
    assert!(catch_unwind(AssertUnwindSafe(|| net.insert(&template))).is_err());
    net!(net, Del ~ list, Del ~ @[&template]);
    assert_eq!(net.reduce().unwrap().interactions, 10);
    drop((net, template));
    assert_eq!(census.alive(), 2);
}

#[test]
fn misuse_panics_with_its_reason() {
    let reason = |net: &Net<Unfolding>, ports: &[&Port]| {
        *catch_unwind(AssertUnwindSafe(|| net.template(ports)))
            .unwrap_err()
            .downcast::<&str>()
            .unwrap()
    };
    let [mut net, other] = [(); 2].map(|()| unfolding(&Census::default(), 0));
    let r = net!(net, |r| Fail[9](r, Del) ~ Nil);
    assert_eq!(reason(&net, &[&r, &r]), "a port is listed twice");
    assert_eq!(reason(&other, &[&r]), "this port belongs to another net");
    net.reduce().unwrap_err();
    assert!(reason(&net, &[&r]).contains("poisoned"));
}

#[test]
fn small_and_large_copies_agree_at_every_size() {
    let sizes = (0..20).map(|it| (it, 0, 0)).chain((0..7).map(|it| (1, 0, it)));
    for (leaves, cells, pairs) in sizes.chain((80..90).flat_map(|it| [0, 1, 2].map(|n| (n, it, 0))))
    {
        let mut net = Net::<Shapes>::new();
        let mut list = net.add(Shapes::Nil);
        for n in 0..leaves {
            list = net!(net, |r| r ~ Row[n as u8, n.to_string()](Int[n], list));
        }
        for _ in 0..cells {
            list = net!(net, |r| r ~ Pair(Pair(x, x), list));
        }
        for n in 0..pairs {
            list = net!(net, |r| r ~ Pair(sum, list), Sum(sum) ~ Pair(Int[n], Int[i64::MIN]));
        }
        let ports = [list];
        let (mut copy, copied) = copy_of(&net, &ports);
        assert_eq!(ending(&mut copy, &copied), ending(&mut net, &ports));
    }
}

rules! {
    #[template]
    #[context(step: Option<Template<Linking>>)]
    enum Linking { End, Box(inner), Cell(rest), More[u64](stream), Go, Count[u64](result), Int[u64] }

    Box(a) >< Box(b) => a ~ b;
    End >< End => ;

    More[n](stream) >< Go
        | n == 0 => stream ~ End
        | otherwise => stream ~ @[step.as_ref().ok_or("no template")?](rest, go), More[n - 1](rest) ~ go;
    Count[n](r) >< Cell(rest) => Count[n + 1](r) ~ rest;
    Count[n](r) >< End => r ~ Int[n];
}

/// In a system that copies, each of these links calls the next rule.
#[test]
fn a_chain_of_links_keeps_to_the_stack_and_to_limits() {
    let depth = scaled(3000, 200_000, 5_000_000);
    for threads in THREADS {
        let mut net = Net::<Linking>::with_context(None);
        let [a, b] = [(); 2].map(|()| {
            let end = net.add(Linking::End);
            (0..depth).fold(end, |inner, _| net.add(Linking::Box(inner)))
        });
        net.link(a, b);
        let outcome = net.reducer().threads(threads).max_interactions(1234).run();
        assert!(
            matches!(outcome, Err(Error::InteractionLimit { stats, .. }) if stats.interactions == 1234)
        );
        assert_eq!(net.reducer().threads(threads).run().unwrap().interactions, depth + 1 - 1234);
    }
}

#[test]
fn a_stream_of_copies_is_eaten_as_it_is_made() {
    let mut draft = Net::<Linking>::with_context(None);
    let (cell, rest, go) = net!(draft, |cell, rest, go| cell ~ Cell(rest), go ~ Go);
    let mut net = Net::<Linking>::with_context(Some(draft.template(&[&cell, &rest, &go])));
    let length = scaled(1000, 500_000, 20_000_000);
    let r = net!(net, |r| More[length](Count[0](r)) ~ Go);
    net.reducer().max_memory(1 << 20).run().unwrap();
    assert_eq!(net.show(&r).to_string(), format!("Int[{length}]"));
}
