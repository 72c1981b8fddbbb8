//! A library's templates in the nets of its importers, where its agents have other tags.

#![deny(warnings)]

use std::error::Error as _;

use inet_core::{Hosts, Net, Port, Template, net, rules};
use shelf::recipes::{Recipes, book};

use crate::templates::{result, template};

/// The importer has no `#[template]`, so nothing asks for `Clone`.
#[derive(Debug)]
struct Unique;

rules! {
    use inet_core::library::Booleans;
    use Recipes<char>;

    enum Plain { #[no_duplicate] Own[Unique], First(result) }

    First(r) >< Both(a, b) => r ~ a, Del ~ b;
}

#[test]
fn a_library_copies_its_templates_in_an_importer() {
    let mut net = Net::<Plain>::with_context(book('x'));
    let r = net!(net, |r| Cook[1](First(r)) ~ Own[Unique]);
    assert_eq!(result(net, &r), ("Both(Own[Unique], Item['x'])".into(), 5));

    let mut net = Net::<Plain>::with_context(book('x'));
    let _r = net!(net, |r| Cook[2](r) ~ Own[Unique]);
    assert_eq!(net.reduce().unwrap_err().source().unwrap().to_string(), "no such recipe");
}

fn first_recipe<S: Hosts<Recipes<char>>>(net: &mut Net<S>) -> Vec<Port> {
    net.insert(&book('y')[0])
}

#[test]
fn an_importer_inserts_the_templates_of_a_library() {
    let mut net = Net::<Plain>::with_context(Vec::new());
    let [r, x] = first_recipe(&mut net).try_into().unwrap();
    net!(net, x ~ @[&book('z')[0]](True));
    assert_eq!(net.show(&r).to_string(), "Both(Both(True, Item['z']), Item['y'])");
}

rules! {
    #[prefix(A)] use Recipes<char>;
    #[prefix(B)] use Recipes<char>;

    #[export]
    #[template]
    #[context(book: Vec<Template<Recipes<char>>>)]
    enum Twice { Mine(result), Wrap(inner) }

    // Its own rule copies a template of the library, which gets the agents of the first import.
    Mine(r) >< BBoth(a, b) => r ~ @[&book[0]](@[&wrap()](BBoth(a, b)));
}

fn wrap() -> Template<Twice> {
    template!(Net::<Twice>::with_context(Vec::new()), |r, x| r ~ Wrap(x))
}

rules! {
    use inet_core::library::Integers;
    #[prefix(X)] use Twice;

    enum Outer {}
}

#[test]
fn each_import_of_a_library_keeps_to_its_own_agents() {
    let mut net = Net::<Twice>::with_context(book('x'));
    let r = net!(net, |r| ACook[0](BCook[1](Mine(r))) ~ BItem['v']);
    let inner = "BBoth(BBoth(ABoth(BItem['v'], AItem['x']), BItem['x']), BItem['x'])";
    assert_eq!(result(net, &r), (format!("ABoth(Wrap({inner}), AItem['x'])"), 5));
}

#[test]
fn templates_go_through_a_chain_of_imports() {
    let mut net = Net::<Outer>::with_context(book('x'));
    let r = net!(net, |r| XBCook[0](XMine(r)) ~ Int[1]);
    assert_eq!(
        result(net, &r),
        ("XABoth(XWrap(XBBoth(Int[1], XBItem['x'])), XAItem['x'])".into(), 2)
    );
}
