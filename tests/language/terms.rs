//! Rust values in and out: `#[derive(Agents)]`, `put` and `get`.

#![deny(warnings)]

use std::fmt::Debug;

use inet_core::library::{Integers, Lists, Options, Sharing};
use inet_core::{Agents, Net, System, Term, Unreadable, net, rules};

/// Checks how the value looks in a net, and that it comes out the same.
#[track_caller]
fn assert_term<S: System, T: Term<S> + Clone + Debug + PartialEq>(value: T, shown: &str) {
    let mut net = Net::<S>::new();
    let port = net.put(value.clone());
    assert_eq!(net.show(&port).to_string(), shown);
    assert_eq!(net.get::<T>(port).unwrap(), value);
    assert_eq!(net.to_dot(), Net::<S>::new().to_dot());
}

#[derive(Agents, Clone, Debug, PartialEq)]
enum Expr {
    Zero,
    Num(i64),
    Sum(Box<Expr>, Box<Self>),
    Let { value: Box<Expr>, name: String, r#in: Box<Expr>, uses: Vec<Expr> },
    Empty {},
    Unit(),
}

rules! {
    use Expr;
    use Sharing;

    #[derive(Debug, PartialEq, Eq)]
    enum Calc { Body(result: +Expr): -Expr }

    Body(r) >< Let[_, _](value, body) => r ~ body, Del ~ value;
    Body(r) >< other @ _ => r ~ other;
}

impl Eq for Expr {}

#[test]
fn attributes_and_ports_each_keep_their_order() {
    let sum = Expr::Sum(Expr::Num(1).into(), Expr::Empty {}.into());
    let (value, name, uses) = (Expr::Zero.into(), "x".into(), vec![Expr::Unit()]);
    let expr = Expr::Let { value, name, r#in: sum.clone().into(), uses };
    assert_term::<Calc, _>(expr.clone(), r#"Let["x", [Unit]](Zero, Sum(Num[1], Empty))"#);

    let mut net = Net::<Calc>::new();
    let input = net.put(Box::new(expr));
    let r = net!(net, |r| Body(r) ~ input);
    net.reduce().unwrap();
    assert_eq!(net.get::<Box<Expr>>(r).unwrap(), Box::new(sum));
}

#[test]
fn a_port_is_equal_only_to_itself() {
    let (one, other) = Net::<Calc>::new().wire();
    let (one, other) = (Calc::Body(one), Calc::Body(other));
    assert!(one.eq(&one) && one != other);
    assert_eq!(Calc::Num(1), Calc::Num(1));
}

#[derive(Agents, Clone, Debug, PartialEq)]
enum Tree<'a, T, const N: usize = 1>
where
    T: PartialOrd,
{
    Leaf([T; N], &'a str),
    Fork(Box<Tree<'a, T, N>>, Box<Self>),
}

#[derive(Agents, Clone, Debug, PartialEq)]
struct Rose<T>(#[port] T, #[port] Vec<Rose<T>>);

#[derive(Agents, Clone, Debug, PartialEq)]
struct Nothing;

#[test]
fn generic_types_work_at_arguments_and_at_parameters() {
    rules! {
        #[prefix(Byte)] use Tree<'a, u8>;
        #[prefix(Text)] use Tree<'a, String, 2>;
        enum Trees<'a> {}
    }
    let leaf = || Box::new(Tree::Leaf([1_u8], "a"));
    assert_term::<Trees, _>(
        Tree::Fork(leaf(), leaf()),
        r#"ByteFork(ByteLeaf[[1], "a"], ByteLeaf[[1], "a"])"#,
    );
    let local = String::from("b");
    let texts = Tree::Leaf([String::new(), String::new()], &local);
    assert_term::<Trees, _>(texts, r#"TextLeaf[["", ""], "b"]"#);

    rules! {
        use Rose<T>;
        use Nothing;
        use Lists;
        use Integers;
        enum Roses<T> {}
    }
    assert_term::<Roses<i64>, _>(
        Rose(1, vec![Rose(2, vec![])]),
        "Rose(Int[1], Cons(Rose(Int[2], Nil), Nil))",
    );
    assert_term::<Roses<Nothing>, _>(Rose(Nothing, vec![]), "Rose(Nothing, Nil)");
}

#[test]
fn types_of_another_crate_contain_each_other_through_an_export() {
    rules! {
        use shelf::Route;
        use shelf::Leg;

        #[export]
        enum Travel { Skip(result: +Leg): -Route }

        Skip(r) >< Route[_](next) => r ~ next;
    }
    rules! {
        #[prefix(Far)] use Travel;
        use shelf::Leg;
        enum Outer { Stay(result: +FarRoute): -Leg }

        Stay(r) >< Then(route) => r ~ route;
        Stay(r) >< Arrived => r ~ FarRoute[Default::default()](Arrived);
    }
    let shown = "Route[Metres(2)](Then(Route[Metres(1)](Arrived)))";
    assert_term::<Travel, _>(shelf::route(1, &[2]), shown);

    let mut net = Net::<Outer>::new();
    let route = net.put(shelf::route(1, &[2]));
    let r = net!(net, |r| FarSkip(Stay(r)) ~ route);
    net.reduce().unwrap();
    assert_eq!(net.get::<shelf::Route>(r).unwrap(), shelf::route(1, &[]));
}

#[derive(Agents, Clone, Debug, PartialEq)]
enum Json {
    Null,
    Flag(#[port] bool),
    Array(#[port] Vec<Json>),
    Entry(#[port] (i64, Option<Box<Json>>)),
}

rules! {
    use Json;
    #[prefix(Std)] use Integers;
    #[prefix(Std)] use Lists;
    #[prefix(Std)] use Options;

    enum Documents { Key(result: +StdInt): -Json }

    // The sorts of the fields follow the prefix, so these patterns cover them.
    Key(r) >< Entry(StdPair(key, StdNone)) => r ~ key;
    Key(r) >< Entry(StdPair(key, StdSome(value))) => r ~ key, StdDel ~ value;
    Key(r) >< other @ _ => r ~ StdInt[0], StdDel ~ other;
}

#[test]
fn the_standard_types_are_terms() {
    let json = Json::Array(vec![Json::Flag(true), Json::Entry((1, Some(Json::Null.into())))]);
    assert_term::<Documents, _>(
        json,
        "Array(StdCons(Flag(StdTrue), StdCons(Entry(StdPair(StdInt[1], StdSome(Null))), StdNil)))",
    );
    assert_term::<Documents, _>((false, None::<i64>), "StdPair(StdFalse, StdNone)");
}

#[test]
fn a_failed_get_leaves_the_net_as_it_was() {
    let mut net = Net::<Documents>::new();
    let (mut root, hole) = net!(net, |root, hole| root ~ Array(
        StdCons(Flag(StdTrue), StdCons(Entry(StdPair(StdInt[1], hole)), StdCons(Null, StdNil)))));
    let before = net.show(&root).to_string();
    let error: Unreadable = net.get::<Json>(root).unwrap_err();
    assert_eq!(
        error.to_string(),
        "expected `Option<Box<Json>>`, found a wire that no agent has reached"
    );
    root = error.into_port();
    assert_eq!(net.show(&root).to_string(), before);

    net!(net, hole ~ StdSome(StdNot(StdDel)));
    let error = net.get::<Json>(root).unwrap_err();
    assert_eq!(error.to_string(), "expected `Json`, found `StdNot(StdDel)`");
    root = error.into_port();
    assert_eq!(net.show(&root).to_string(), before.replace("w0", "StdSome(StdNot(StdDel))"));

    let list = net!(net, |r| r ~ StdCons(StdInt[1], StdAppend(StdNil, StdDel)));
    let error: Box<dyn std::error::Error + Send + Sync> =
        net.get::<Vec<i64>>(list).unwrap_err().into();
    assert_eq!(error.to_string(), "expected `Vec<i64>`, found `StdAppend(StdNil, StdDel)`");
    let list = error.downcast::<Unreadable>().unwrap().into_port();
    assert_eq!(net.show(&list).to_string(), "StdCons(StdInt[1], StdAppend(StdNil, StdDel))");
}

#[test]
fn a_macro_can_declare_the_type_and_a_variant_need_not_be_clone() {
    macro_rules! declare {
        ($name:ident, $inner:ty, $recursive:ty) => {
            #[derive(Agents, Debug)]
            #[allow(non_camel_case_types)]
            enum $name {
                #[no_duplicate]
                open($inner),
                #[deprecated]
                More($recursive),
            }
        };
    }
    declare!(Handles, std::io::Stdin, Box<Handles>);
    rules! { use Handles; use Sharing; enum Io {} }

    let mut net = Net::<Io>::new();
    let handle = net.put(Handles::open(std::io::stdin()));
    let r = net!(net, |r| r ~ More(handle));
    assert_eq!(net.show(&r).to_string(), "More(open[Stdin { .. }])");
}
