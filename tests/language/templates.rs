//! `#[template]`, and the term `@[…](…)` in rules and in `net!`.

#![deny(warnings)]

use std::error::Error as _;
use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use inet_core::{Error, Net, Port, System, Template, Templates, net, rules};

/// A template of what `net!` adds, with the ports between the bars.
macro_rules! template {
    ($net:expr, |$($port:ident),*| $($links:tt)*) => {{
        let mut net = $net;
        #[allow(unused_parens)]
        let ($($port),*) = net!(net, |$($port),*| $($links)*);
        net.template(&[$(&$port),*])
    }};
}
pub(crate) use template;

pub fn result<S: System>(mut net: Net<S>, port: &Port) -> (String, u64) {
    let stats = net.reduce().unwrap();
    (net.show(port).to_string(), stats.interactions)
}

struct Book {
    definitions: Vec<Template<Vm>>,
}

rules! {
    #[template]
    #[context(book: Book)]
    enum Vm {
        Z, S(n), Ref[usize], Lam(variable, body), App(argument, result), Case(zero, successor, result),
        Pair(a, b), Spread[usize](a, b), Knot[usize], Pick(result), Swap[usize](own),
        #[erase] Del,
    }

    App(x, r) >< Ref[f] => @[&book.definitions[f]] ~ App(x, r);
    App(x, r) >< Lam(variable, body) => variable ~ x, r ~ body;
    Case(zero, successor, r) >< Z => r ~ zero, Del ~ successor;
    Case(zero, successor, r) >< S(n) => App(n, r) ~ successor, Del ~ zero;

    Spread[f](a, b) >< Z => Pair(a, b) ~ @[&book.definitions[f]](S(@[&book.definitions[2]]), Z);
    Pair(a, b) >< Pair(c, d) => a ~ c, b ~ d;
    Knot[f] >< Z => Del ~ @[&book.definitions[f]](w, w);
    Pick(r) >< any @ _ => match any {
        S(Ref[f]) | Ref[f] if f < 9 => r ~ S(@[&book.definitions[f]]);
        other => r ~ other;
    }
    // It is the same both ways round, and the checker sees that.
    Swap[f](a) >< Swap[g](b) => a ~ @[&book.definitions[g]], b ~ @[&book.definitions[f]];
}

fn vm() -> Net<Vm> {
    let empty = || Net::<Vm>::with_context(Book { definitions: Vec::new() });
    let definitions = vec![
        // Doubles a number, by a recursion through the next.
        template!(empty(), |f| f ~ Lam(Case(Z, Ref[1], r), r)),
        template!(empty(), |f| f ~ Lam(n, S(S(r))), App(n, r) ~ Ref[0]),
        template!(empty(), |n| n ~ S(Z)),
        template!(empty(), |p, a, b| p ~ Pair(b, a)),
    ];
    Net::with_context(Book { definitions })
}

#[test]
fn definitions_can_be_recursive_and_a_copy_is_part_of_its_rule() {
    let mut net = vm();
    let r = net!(net, |r| App(S(S(Z)), r) ~ Ref[0]);
    assert_eq!(result(net, &r), ("S(S(S(S(Z))))".into(), 16));
}

#[test]
fn arguments_go_to_the_further_ports_in_order() {
    let mut net = vm();
    let r = net!(net, |r| r ~ Pair(a, b), Spread[3](a, b) ~ Z);
    assert_eq!(result(net, &r), ("Pair(Z, S(S(Z)))".into(), 2));
}

#[test]
fn two_ports_of_one_copy_can_be_joined() {
    let mut net = vm();
    let r = net!(net, |r| r ~ Z, Knot[3] ~ Z);
    assert_eq!(result(net, &r), ("Z".into(), 3));
}

#[test]
fn alternatives_and_self_pairs_can_copy() {
    let mut net = vm();
    let r = net!(net, |r| r ~ Pair(Pair(a, b), Pair(c, d)),
        Pick(a) ~ Ref[2], Pick(b) ~ S(Ref[2]), Swap[2](c) ~ Swap[2](Pick(d)));
    assert_eq!(result(net, &r), ("Pair(Pair(S(S(Z)), S(S(Z))), Pair(S(Z), S(Z)))".into(), 4));
}

#[test]
fn the_wrong_number_of_ports_fails_the_rule() {
    let mut net = vm();
    let _r = net!(net, |r| App(Z, r) ~ Ref[3]);
    let error = net.reduce().unwrap_err();
    assert!(
        matches!(&error, Error::Failed { rule, .. } if rule.contains("=> @[&book.definitions[f]] ~ App(x, r)"))
    );
    let cause = "wrong number of ports: the template lists 3, but this `@` connects 1";
    assert_eq!(error.source().unwrap().to_string(), cause);
    assert_eq!(net.reduce(), Err(Error::Poisoned));
}

#[test]
fn net_copies_from_its_own_context_and_from_pointers() {
    let mut net = vm();
    let one = Arc::new(net.context().definitions[2].clone());
    let z = net.add(Vm::Z);
    let r =
        net!(net, |r| @[&one] ~ w, let swap = 3, @[&net.context().definitions[swap]](S(w), z) ~ r);
    assert_eq!(net.show(&r).to_string(), "Pair(Z, S(S(Z)))");
}

#[test]
fn net_panics_at_the_wrong_number_of_ports_and_adds_nothing() {
    let mut net = vm();
    let (one, before) = (net.context().definitions[2].clone(), net.to_dot());
    let add = std::panic::AssertUnwindSafe(|| net!(net, Del ~ Z, Del ~ @[&one](Z)));
    let message = *std::panic::catch_unwind(add).unwrap_err().downcast::<String>().unwrap();
    assert_eq!(message, "wrong number of ports: the template lists 1, but this `@` connects 2");
    assert_eq!(net.to_dot(), before);
}

rules! {
    #[template]
    enum Quoting<T: Clone + Default + Debug> {
        Item[T], Pair(a, b), Quote[Template<Self>], Locked[Arc<Mutex<Template<Self>>>], Run(result), Fresh,
        Wide[u8, u8, u8, u8, u8, u8, u8, u8],
    }

    // The template is only borrowed, so it can then be moved.
    Run(r) >< Quote[t] => r ~ Pair(@[&t], Quote[t]);
    Run(r) >< Locked[t] => r ~ Pair(@[&t.lock().unwrap()], @[&t.lock().unwrap()]);
    Run(r) >< Fresh => r ~ @[&item(T::default())];
    Run(r) >< Wide[a, b, c, d, e, f, g, h] =>
        r ~ @[&item(vec![T::default(); (a + b + c + d + e + f + g + h).into()].pop().ok_or("empty")?)];
}

fn item<T: Clone + Default + Debug>(value: T) -> Template<Quoting<T>> {
    template!(Net::<Quoting<T>>::new(), |r| r ~ Item[value])
}

#[test]
fn a_template_can_be_an_attribute_or_a_temporary() {
    let mut net = Net::<Quoting<String>>::new();
    let quoted = item("q".to_owned());
    let locked = Arc::new(Mutex::new(quoted.clone()));
    let ports = net!(net, |a, b, c, d|
        Run(a) ~ Quote[quoted], Run(b) ~ Locked[locked], Run(c) ~ Fresh, Run(d) ~ Wide[0, 0, 0, 0, 0, 0, 0, 1]);
    net.reducer().threads(2).run().unwrap();
    let shown = <[Port; 4]>::from(ports).map(|port| net.show(&port).to_string());
    assert!(shown[0].starts_with(r#"Pair(Item["q"], Quote["#), "{}", shown[0]);
    assert_eq!(shown[1..], [r#"Pair(Item["q"], Item["q"])"#, r#"Item[""]"#, r#"Item[""]"#]);
}

rules! {
    #[template]
    #[context(all: &'a [Template<Sorted<'a>>])]
    enum Sorted<'a> { Word[&'a str]: +Text, Get[usize](result: +Text): -Unit, Unit: +Unit }

    // Sorts do not look inside a template.
    Get[n](r) >< Unit => r ~ @[&all[n]];
}

#[test]
fn templates_can_borrow_and_be_borrowed() {
    let text = "local words".to_owned();
    let all = [template!(Net::<Sorted>::with_context(&[]), |r| r ~ Word[&text[..5]])];
    let mut net = Net::<Sorted>::with_context(&all);
    let r = net!(net, |r| Get[0](r) ~ Unit);
    assert_eq!(result(net, &r), (r#"Word["local"]"#.into(), 1));
}

/// Needs no more than the public bound.
fn cloned<S: Templates>(net: &Net<S>, port: &Port) -> (Net<S>, Port) {
    let mut copy = Net::new();
    let port = copy.insert(&net.template(&[port])).remove(0);
    (copy, port)
}

#[test]
fn generic_code_can_clone_a_net() {
    let mut net = Net::<Quoting<u8>>::new();
    let r = net!(net, |r| Run(r) ~ Fresh);
    let (copy, s) = cloned(&net, &r);
    assert_eq!(result(copy, &s), result(net, &r));
    let template = item(7_u8);
    assert_eq!(template.port_count(), 1);
    assert_eq!(
        format!("{template:?}"),
        r#"Template { system: "Quoting", agents: 1, ports: 1, .. }"#
    );
}
