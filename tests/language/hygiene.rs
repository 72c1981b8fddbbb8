//! The macros in the surroundings that users put them in. What must not compile is in `ui/syntax`.

use inet_core::{Net, net, rules};

use crate::support::reduced;

#[allow(dead_code, non_camel_case_types, unused_macros)]
mod shadowed {
    #![no_implicit_prelude]

    pub struct Result;
    #[derive(::core::clone::Clone)]
    pub struct Option;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Vec;
    pub struct Box;
    pub struct Port;
    pub struct Net;
    pub struct bool;
    pub struct str;
    pub struct usize;
    pub struct u32;
    pub struct u64;
    pub trait Clone {}
    pub trait Sized {}
    pub trait System {}
    mod core {}
    mod std {}
    mod inet_core {}
    fn drop() {}
    macro_rules! unreachable {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }
    macro_rules! panic {
        () => {};
    }

    ::inet_core::rules! {
        #[export]
        pub enum Shadowed {
            #[erase] Del,
            #[duplicate] Dup[i8](a, b),
            Int[i64],
            Pair(a, b),
            Gcd(result),
            nil,
        }
        Gcd(r) >< Pair(a, Int[0]) => r ~ a;
        Gcd(r) >< Pair(Int[a], Int[b]) if b != 0 => Gcd(r) ~ Pair(Int[b], Int[a % b]);
    }

    ::inet_core::rules! { use Shadowed; pub enum Importer { Own[Option] } }

    pub fn gcd(net: &mut ::inet_core::Net<Importer>) -> ::inet_core::Port {
        ::inet_core::net!(net, |r| Dup[0](Del, x) ~ Int[21], Gcd(r) ~ Pair(x, Int[14]))
    }
}

#[test]
fn standard_names_may_be_shadowed() {
    let mut net = Net::new();
    let r = shadowed::gcd(&mut net);
    assert_eq!(reduced(&mut net, &r), "Int[7]");
}

#[test]
fn agents_and_ports_may_have_any_name() {
    rules! {
        enum Debug { None, Some(r#type), Error, Net(r#fn), Port, Type, δ(x, y), r#match, TABLE, FLAT_RULES }
        Net(r#type) >< None => r#type ~ Some(Error);
        δ(x, y) >< Some(r#in) => x ~ r#in, y ~ r#match;
        Port >< Type => ;
        TABLE >< FLAT_RULES => ;
    }
    let mut net = Net::<Debug>::new();
    let (a, b) = net!(net, |a, b| Net(δ(a, b)) ~ None, Port ~ Type, TABLE ~ FLAT_RULES);
    assert_eq!(reduced(&mut net, &a), "Error");
    assert!(matches!(net.take(b), Ok(Debug::r#match)));
}

#[test]
#[allow(non_upper_case_globals)]
fn the_users_names_win_over_ours() {
    // Items are not hygienic: a constant would turn a variable of ours into a pattern.
    const store: i64 = 1;
    const machine: i64 = 2;
    const agent: i64 = 3;
    const word: i64 = 4;
    const left: i64 = 5;
    const right: i64 = 6;
    const attributes: i64 = 7;
    rules! {
        enum Clash { Int[i64], Sum(net), Nested(__inet_0) }
        Sum(__inet_0) >< Nested(Int[__inet_1]) =>
            let __inet_net_0 = store + machine + agent + word + left + right + attributes,
            __inet_0 ~ Int[__inet_1 + __inet_net_0];
    }
    let mut __inet_net_0 = Net::<Clash>::new();
    let __inet_agents_0 = 100;
    let r = net!(__inet_net_0, |r| Sum(r) ~ Nested(Int[__inet_agents_0]));
    assert_eq!(reduced(&mut __inet_net_0, &r), "Int[128]");
}

macro_rules! assembled {
    (
        $(#[$meta:meta])* $vis:vis $system:ident<$lifetime:lifetime>, $agent:ident, $ty:ty, $port:ident,
        $binding:ident, $pattern:pat, $low:literal, $guard:expr, $sum:expr, $function:path, $block:block,
        { $($rules:tt)* }
    ) => {
        rules! {
            $(#[$meta])*
            $vis enum $system<$lifetime> { $agent[$ty], Text[&$lifetime str], Apply($port), Other($port) }
            Apply($port) >< $agent[$binding @ $pattern] => $port ~ $agent[$sum * 2 * $binding];
            Apply($port) >< $agent[$binding @ $low..0]
                | !$guard => $port ~ $agent[$function($binding) + $block]
                | otherwise => $port ~ $agent[format!("{}", $sum * 2).parse::<$ty>().unwrap()];
            $($rules)*
        }
    };
}

assembled! {
    #[derive(Debug)] Assembled<'a>, Int, i64, r,
    n, 1 | 2, -9, n == -1 || n == -2, 1 + 2, i64::abs, { 10 },
    { Other(r) >< Text[text] => r ~ Int[text.len() as i64]; }
}

#[test]
fn fragments_of_macro_rules_mean_what_they_say() {
    let mut net = Net::<Assembled<'_>>::new();
    for (input, output) in [(1, 6), (2, 12), (-2, 6), (-3, 13)] {
        let r = net!(net, |r| Apply(r) ~ Int[input]);
        assert_eq!(reduced(&mut net, &r), format!("Int[{output}]"));
    }
    let r = net!(net, |r| Other(r) ~ Text["four"]);
    assert_eq!(reduced(&mut net, &r), "Int[4]");
}

#[test]
fn editions_renames_and_lints() {
    assert_eq!(left::negated_head(2).as_deref(), Some("Int[-20]"));
    assert!(right::stutters(1, 1) && !right::stutters(1, 2));
}

#[test]
fn two_systems_in_a_function_with_local_types() {
    #[derive(Debug, PartialEq)]
    struct Local(u8);
    rules! { enum First { A[Local], B(r) } B(r) >< A[x] => r ~ A[Local(x.0 + 1)]; }
    rules! { enum Second { A[Local], B(r) } B(r) >< A[x] => r ~ A[Local(x.0 + 2)]; }
    let (mut first, mut second) = (Net::<First>::new(), Net::<Second>::new());
    let a = net!(first, |r| B(r) ~ A[Local(0)]);
    let b = net!(second, |r| B(r) ~ A[Local(0)]);
    assert_eq!(reduced(&mut first, &a), "A[Local(1)]");
    assert_eq!(reduced(&mut second, &b), "A[Local(2)]");
}

#[test]
fn expressions_are_rusts() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Point {
        x: i64,
        y: i64,
    }
    rules! {
        enum Rich { At[Point], Go(r), Out[Vec<i64>, usize] }
        Go(r) >< At[p @ Point { x, .. }]
            | p == Point { x: 0, y: 0 } => r ~ Out[Vec::<i64>::new(), 0]
            | [x, p.y].iter().any(|&n| n | 1 == 3) && matches!(x, 1 | 2) =>
                let add = |a: i64, b: i64| -> i64 { a + b },
                r ~ Out[vec![add(x, p.y); 2], std::mem::size_of::<Result<u8, u8>>()]
            | otherwise => r ~ Out[match x { 0 => vec![], n => vec![n] }, <usize as Default>::default()];
    }
    let mut net = Net::<Rich>::new();
    for ((x, y), output) in
        [((0, 0), "Out[[], 0]"), ((1, 2), "Out[[3, 3], 2]"), ((9, 9), "Out[[9], 0]")]
    {
        let r = net!(net, |r| Go(r) ~ At[Point { x, y }]);
        assert_eq!(reduced(&mut net, &r), output);
    }
}

#[test]
fn parameters_need_no_attribute_and_enums_no_agent() {
    rules! {
        #[derive(Debug)]
        enum Sizes<'a, T: 'a, const N: usize> { Ask(r), Now, Size[usize] }
        Ask(r) >< Now => r ~ Size[size_of::<[T; N]>()];
    }
    let mut net = Net::<Sizes<'_, u32, 3>>::new();
    let r = net!(net, |r| Ask(r) ~ Now);
    net.reduce().unwrap();
    match net.take(r).unwrap() {
        Sizes::Size(size) => assert_eq!(size, 12),
        Sizes::Ask(_) | Sizes::Now => panic!("another agent"),
    }

    rules! { enum Empty {} }
    assert_eq!(Net::<Empty>::new().reduce().unwrap().interactions, 0);
}

#[test]
fn a_trait_for_every_type_takes_over_none_of_our_methods() {
    #[expect(dead_code, reason = "the rules must not call these")]
    trait Greedy {
        fn context(&self) {}
        fn has_stack(&self) {}
    }

    impl<T> Greedy for T {}

    inet_core::rules! {
        #[context(leaf: u64)]
        enum Leaves { Int[u64], Tree(result), Add(other, sum) }

        Tree(r) >< Int[n]
            | n == 0 => r ~ Int[*leaf]
            | otherwise => Tree(Add(b, r)) ~ Int[n - 1], Tree(b) ~ Int[n - 1];
        Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
    }

    let mut net = inet_core::Net::<Leaves>::with_context(3);
    let r = inet_core::net!(net, |r| Tree(r) ~ Int[10]);
    net.reduce().unwrap();
    assert_eq!(net.show(&r).to_string(), "Int[3072]");
}
