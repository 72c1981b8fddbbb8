//! Steps, profiles and traces of rules that copy templates.

use inet_core::{Net, Port, Template, net, rules};

rules! {
    #[template]
    #[context(book: Vec<Template<Calls>>)]
    enum Calls { Int[u8], Add(other, sum), Call[usize](result) }

    Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
    Call[f](r) >< Int[n] => r ~ @[&book[f]](Int[n]);
}

/// The template has two pairs that can fire at once, and two that come after.
fn call() -> (Net<Calls>, Port) {
    let mut draft = Net::<Calls>::with_context(Vec::new());
    let (r, x) = net!(draft, |r, x| Add(Int[1], a) ~ Int[2], Add(Int[3], b) ~ x, Add(b, Add(Int[10], r)) ~ a);
    let mut net = Net::<Calls>::with_context(vec![draft.template(&[&r, &x])]);
    let r = net!(net, |r| Call[0](r) ~ Int[4]);
    (net, r)
}

#[test]
fn a_step_makes_the_copy_and_fires_none_of_its_pairs() {
    let (mut net, r) = call();
    assert_eq!(
        net.step().unwrap().unwrap().rule(),
        "Call[f](r) >< Int[n] => r ~ @[&book[f]](Int[n])"
    );
    assert_eq!(net.to_dot().matches("\"Add\"").count(), 4);
    assert_eq!(std::iter::from_fn(|| net.step().unwrap()).count(), 4);
    assert_eq!(net.show(&r).to_string(), "Int[20]");
}

#[test]
fn the_pairs_of_a_copy_fire_in_the_next_round() {
    assert_eq!(call().0.profile().unwrap().widths(), [1, 2, 1, 1]);
}

#[test]
fn a_trace_shows_the_copy() {
    let (mut net, r) = call();
    let page = net.trace(&[("r", &r)]).to_html();
    assert!(page.contains("@[&amp;book[f]]") && page.contains("Int[20]"));
}
