//! Systems that the sort checker must accept. Those that it refuses are in `ui/sorts`.

use inet_core::{Error, Net, net, rules};

rules! {
    #[export]
    #[derive(Debug)]
    enum Unary {
        Z: +Nat,
        S(pred: -Nat): +Nat,
        Add(other: -Nat, sum: +Nat): -Nat,
        Mul(other: -Nat, product: +Nat): -Nat,
        #[erase] for<A> Del: -A,
        #[duplicate] for<A> Dup(a: +A, b: +A): -A,
    }

    Add(y, r) >< Z => r ~ y;
    Add(y, r) >< S(x) => r ~ S(sum), Add(y, sum) ~ x;
    Mul(y, r) >< Z => r ~ Z, Del ~ y;
    Mul(y, r) >< S(x) => Dup(a, b) ~ y, Mul(a, Add(b, r)) ~ x;
}

#[test]
fn polymorphic_erasers_and_duplicators_cover_every_value() {
    let mut net = Net::<Unary>::new();
    let r = net!(net, |r| Mul(S(S(Z)), r) ~ S(S(Z)));
    net.reduce().unwrap();
    assert_eq!(net.show(&r).to_string(), "S(S(S(S(Z))))");
}

#[test]
fn an_importer_may_add_a_value_with_its_rules() {
    rules! {
        use Unary;
        enum Extended { Infinity: +Nat }
        Add(y, r) >< Infinity => r ~ Infinity, Del ~ y;
        Mul(Z, r) >< Infinity => r ~ Z;
        Mul(y @ _, r) >< Infinity => r ~ Infinity, Del ~ y;
    }
    let mut net = Net::<Extended>::new();
    let r = net!(net, |r| Mul(Infinity, r) ~ S(Z));
    net.reduce().unwrap();
    assert_eq!(net.show(&r).to_string(), "Infinity");
}

#[test]
fn a_left_side_narrows_its_sort_variables() {
    rules! {
        enum Narrow {
            Z: +Nat,
            Yes: +Bool,
            No: +Bool,
            for<A> Reset(result: +A): -A,
            for<A> ToBool(result: +Bool): -A,
        }
        Reset(r) >< Z => r ~ Z;
        Reset(r) >< Yes => r ~ No;
        Reset(r) >< No => r ~ No;
        // Only booleans are left for the wildcard.
        ToBool(r) >< Z => r ~ No;
        ToBool(r) >< v @ _ => r ~ v;
    }
    let mut net = Net::<Narrow>::new();
    let (a, b) = net!(net, |a, b| Reset(ToBool(a)) ~ Z, ToBool(b) ~ Yes);
    net.reduce().unwrap();
    assert!(matches!((net.take(a), net.take(b)), (Ok(Narrow::No), Ok(Narrow::Yes))));
}

#[test]
fn wildcards_and_duplicators_keep_to_the_pairs_that_sorts_allow() {
    struct NotClone;
    rules! {
        enum Apart {
            Z: +Nat,
            Yes: +Bool,
            Number[NotClone](result: +Nat): -Nat,
            Truth(result: +Bool): -Bool,
            #[duplicate] for<A> Dup(a: +A, b: +A): -A,
        }
        Number[_](r) >< v @ _ => r ~ v;
        Truth(r) >< v @ _ => r ~ v;
    }
    let mut net = Net::<Apart>::new();
    let r = net!(net, |r| Number[NotClone](r) ~ Z);
    net.reduce().unwrap();
    assert_eq!(net.show(&r).to_string(), "Z");
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Keep,
    Negate,
    Shift(Direction),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Direction {
    Up,
    Down,
}

rules! {
    #[export]
    enum Machine {
        Int[i8]: +Int,
        Run[Op](result: +Int): -Int,
        Limit[Option<i8>](result: +Int): -Int,
    }

    Run[op](r) >< Int[n] if op == Op::Keep => r ~ Int[n];
    Run[Op::Negate](r) >< Int[-128] => r ~ Int[127];
    Run[Op::Negate](r) >< Int[n @ -127..] => r ~ Int[-n];
    Run[Op::Shift(Direction::Up)](r) >< Int[n] => r ~ Int[n << 1];
    Run[Op::Shift(Direction::Down)](r) >< Int[n] => r ~ Int[n >> 1];

    Limit[None](r) >< Int[n] => r ~ Int[n];
    Limit[Some(most)](r) >< Int[n] if n <= most => r ~ Int[n];
    Limit[Some(most)](r) >< Int[n] if most < n => r ~ Int[most];
}

#[test]
fn conditions_and_enum_patterns_can_cover_a_pair_and_be_imported() {
    rules! {
        use Machine;
        enum Importer {}
    }
    let mut net = Net::<Importer>::new();
    let r = net!(net, |r|
        Run[Op::Keep](Run[Op::Negate](a)) ~ Int[-128],
        Limit[Some(20)](Run[Op::Shift(Direction::Up)](b)) ~ a,
        Limit[None](Run[Op::Shift(Direction::Down)](r)) ~ b);
    net.reduce().unwrap();
    assert!(matches!(net.take(r), Ok(Importer::Int(20))));
}

#[test]
fn partial_and_unsorted_agents_need_no_rules() {
    rules! {
        enum Loose {
            for<A> Nil: +List<A>,
            for<A> Cons(head: -A, tail: -List<A>): +List<A>,
            #[partial] for<A> Uncons(head: +A, tail: +List<A>): -List<A>,
            Anything(port),
        }
        Uncons(head, tail) >< Cons(x, xs) => head ~ x, tail ~ xs;
        Anything(port) >< Cons(x, xs) => Anything(Cons(x, port)) ~ xs;
    }
    let mut net = Net::<Loose>::new();
    let _ports = net!(net, |head, tail| Uncons(head, tail) ~ Nil);
    assert!(matches!(net.reduce(), Err(Error::NoRule { .. })));
}
