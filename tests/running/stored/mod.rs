//! Templates through serde: in JSON, in MessagePack, and in postcard, which does not describe itself.

mod damage;
mod fuzz;
mod samples;

use std::borrow::Cow;

use inet_core::{Net, Port, Template, net, rules};
use serde_json::Value;

use crate::scaled;

rules! {
    #[template(serde)]
    enum Saved {
        Nil, Int[i64], Text[String], Cons[i64](tail), Pair(a, b), Mixed[bool, Option<char>, Vec<u8>, f64](rest),
        Quote[Template<Saved>], Sum[i64](result), Join(result), Run(result), r#box(inner),
        #[erase] Del,
        #[duplicate] Dup[u8](a, b),
    }

    Sum[n](r) >< Nil => r ~ Int[n];
    Sum[n](r) >< Cons[x](xs) => Sum[n.wrapping_add(x)](r) ~ xs;
    Join(r) >< Pair(Text[a], Text[b]) => r ~ Text[a + &b];
    Run(r) >< Quote[t] => r ~ @[&t];
}

/// A run that was stopped, with a half-matched rule, a circle, a stuck pair and an unlisted port.
fn stopped() -> Template<Saved> {
    let mut inner = Net::<Saved>::new();
    let quoted = net!(inner, |r| Sum[0](r) ~ Cons[5](Nil));
    let mut net = Net::<Saved>::new();
    let (joined, missing) =
        net!(net, |r, missing| Join(r) ~ Pair(missing, Text["é\"".into()]), Nil ~ Int[0]);
    net.reduce().unwrap_err();
    let (r, _unlisted) = net!(net, |r, unlisted|
        r ~ Pair(Pair(joined, sum), Pair(run, Mixed[true, Some('x'), vec![1, 2], 0.5](r#box(copy)))),
        Sum[1](sum) ~ Cons[i64::MAX](Cons[-3](Nil)), Run(run) ~ Quote[inner.template(&[&quoted])],
        Dup[7](copy, unlisted) ~ Int[-1], circle ~ Cons[9](circle));
    net.template(&[&r, &missing])
}

/// What the copy of [`stopped`] comes to, once its second port has a text.
const STOPPED: &str = concat!(
    r#"Pair(Pair(Text["aé\""], Int[9223372036854775805]), "#,
    r#"Pair(Int[5], Mixed[true, Some('x'), [1, 2], 0.5](r#box(Int[-1]))))"#
);

/// The wire at each port of a stored template.
fn ends(tree: &mut Value) -> Vec<&mut Value> {
    let mut ends = Vec::new();
    for (name, field) in tree.as_object_mut().unwrap() {
        match field {
            Value::Array(free) => ends.extend(free),
            Value::Object(lists) => {
                let agents = lists.values_mut().flat_map(|list| list.as_array_mut().unwrap());
                ends.extend(agents.flat_map(|agent| agent[1].as_array_mut().unwrap()));
            }
            _ => assert!(name == "version" || name == "wires"),
        }
    }
    ends
}

/// For any system with the agents of [`Saved`].
macro_rules! assert_goes_on {
    ($system:ty, $template:expr) => {{
        let mut net = inet_core::Net::<$system>::new();
        let r = inet_core::net!(net, |r| r ~ @[&$template](Text["a".into()]));
        let Err(inet_core::Error::NoRule { count: 1, stats, .. }) = net.reduce() else { panic!() };
        assert_eq!((&*net.show(&r).to_string(), stats.interactions), (crate::stored::STOPPED, 8));
        assert_eq!(net.waiting().circles.len(), 1);
    }};
}
use assert_goes_on;

#[test]
fn a_stopped_run_goes_on_from_each_format() {
    let template = stopped();
    let text = serde_json::to_string(&template).unwrap();
    let loaded: [Template<Saved>; 6] = [
        serde_json::from_str(&text).unwrap(),
        serde_json::from_reader(text.as_bytes()).unwrap(),
        // This sorts the keys.
        serde_json::from_value(serde_json::to_value(&template).unwrap()).unwrap(),
        postcard::from_bytes(&postcard::to_stdvec(&template).unwrap()).unwrap(),
        rmp_serde::from_slice(&rmp_serde::to_vec(&template).unwrap()).unwrap(),
        rmp_serde::from_slice(&rmp_serde::to_vec_named(&template).unwrap()).unwrap(),
    ];
    for template in loaded {
        assert_goes_on!(Saved, template);
        assert_eq!(serde_json::to_string(&template).unwrap(), text);
    }
}

/// A copy makes its nodes in the order of their wires, which another program may have chosen.
#[test]
fn the_wires_may_be_numbered_in_any_order() {
    for seed in 0..20 {
        let mut tree = serde_json::to_value(stopped()).unwrap();
        let mut numbers = Vec::from_iter(0..tree["wires"].as_u64().unwrap());
        fastrand::Rng::with_seed(seed).shuffle(&mut numbers);
        for end in ends(&mut tree) {
            *end = numbers[end.as_u64().unwrap() as usize].into();
        }
        assert_goes_on!(Saved, serde_json::from_value::<Template<Saved>>(tree).unwrap());
    }
}

#[test]
fn huge_nets_are_stored_without_recursion() {
    let (mut net, length) = (Net::<Saved>::new(), scaled(0, 30_000, 10_000_000));
    let nil = net.add(Saved::Nil);
    let list = (0..length).fold(nil, |rest, n| net.add(Saved::Cons(n, rest)));
    let r = net!(net, |r| Sum[0](r) ~ list);
    let text = serde_json::to_string(&net.template(&[&r])).unwrap();
    let bytes =
        postcard::to_stdvec(&serde_json::from_str::<Template<Saved>>(&text).unwrap()).unwrap();
    net = Net::new();
    let ports = net.insert(&postcard::from_bytes::<Template<Saved>>(&bytes).unwrap());
    net.reduce().unwrap();
    assert_eq!(net.show(&ports[0]).to_string(), format!("Int[{}]", length * (length - 1) / 2));
}

rules! {
    #[prefix(Lib)] use shelf::recipes::Recipes<T>;

    #[template(serde)]
    enum Generic<'a, 'b, T: Clone> { Word[&'a str], Other[&'b str, Cow<'a, str>](rest), Nested[Vec<Template<Self>>] }
}

#[derive(Clone)]
struct Opaque;

#[test]
fn a_generic_system_is_stored_where_its_arguments_allow() {
    fn root<'a, T: Clone>(
        template: &Template<Generic<'a, 'a, T>>,
    ) -> (Net<Generic<'a, 'a, T>>, Port) {
        let mut net = Net::with_context(Vec::new());
        let port = net.insert(template).remove(0);
        (net, port)
    }
    let text =
        r#"{"version":1,"wires":4,"ports":[0],"unlisted":[],"agents":{"LibBoth":[[[],[1,2,3]]],
        "LibItem":[[[7],[2]]],"Other":[[["b","c"],[0,1]]],"Word":[[["a"],[3]]]}}"#
            .to_owned();
    let template: Template<Generic<u8>> = serde_json::from_str(&text).unwrap();
    assert_eq!(serde_json::to_string(&template).unwrap(), text.replace(char::is_whitespace, ""));
    let (mut net, port) = root(&template);
    assert_eq!(net.show(&port).to_string(), r#"Other["b", "c"](LibBoth(LibItem[_], Word["a"]))"#);
    let Ok(Generic::Other(word, ..)) = net.take(port) else { panic!() };
    assert!(text.as_bytes().as_ptr_range().contains(&word.as_ptr()), "it borrows from the input");

    let mut net = Net::<Generic<Opaque>>::with_context(Vec::new());
    let r = net!(net, |r| r ~ LibItem[Opaque]);
    assert_eq!(net.template(&[&r]).port_count(), 1);
}
