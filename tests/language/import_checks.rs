//! A library that compiles can be imported, gives the same results there, and can be extended.

#![forbid(unsafe_code, warnings)]

use inet_core::rules;

mod equal_arguments {
    inet_core::rules! {
        #[export]
        pub enum Choose<const A: u8, const B: u8> { X, Y, Out[u8], F[u8](arg, r), Go, #[erase] Del }
        Go >< F[n](X, r) if n == A => r ~ Out[1];
        Go >< F[n](v @ _, r) if n == A => r ~ Out[0], Del ~ v;
        Go >< F[n](Y, r) if n == B => r ~ Out[2];
    }
}

#[test]
fn a_library_keeps_its_results_at_any_arguments() {
    rules! { use equal_arguments::Choose<3, 3>; enum Importer {} }
    assert_reduces!(equal_arguments::Choose<3, 3>, { |r| Go ~ F[3](Y, r) } => "Out[2]", 1);
    assert_reduces!(Importer, { |r| Go ~ F[3](Y, r) } => "Out[2]", 1);
}

mod ports {
    inet_core::rules! { #[export] pub enum First { A(x), Z } }
    inet_core::rules! { #[export] pub enum Second { B(y), W } }
    inet_core::rules! {
        use First;
        use Second;
        #[export] pub enum Both {}
        A(Z) >< B(Z) => ;
    }
}

#[test]
fn a_library_keeps_the_order_of_its_ports() {
    rules! { use ports::Second; use ports::Both; enum Importer {} }
    // The rule waits at the port of `A`, and never sees the wrong agent at that of `B`.
    assert_reduces!(ports::Both, { |r| A(r) ~ B(W) } => "w0", 0);
    assert_reduces!(Importer, { |r| A(r) ~ B(W) } => "w0", 0);
}

mod private {
    #[derive(PartialEq)]
    pub enum Op {
        Keep,
        Drop,
        Scale(u8),
        Shift(u8),
    }

    pub enum Side {
        Left,
        Right,
    }
    use Side::{Left, Right};

    pub struct Item;

    const N: u32 = 4;
    const LIMIT: u32 = 100;
    const NAME: &str = "inet";

    inet_core::rules! {
        #[export]
        pub enum Library<'a, T> where T: PartialOrd {
            Ask(r), Row[u8], Do[Op], Count[u32], Items[&'a [Item]], Cmp[T, T], Word[&'a str],
        }
        Ask(r) >< Do[op] if op == Op::Keep => r ~ Row[0];
        Ask(r) >< Do[Op::Scale(_)] => r ~ Row[1];
        Ask(r) >< Count[N] => r ~ Row[0];
        Ask(r) >< Count[n] if n > LIMIT => r ~ Row[1];
        Ask(r) >< Items[[]] => r ~ Row[0];
        Ask(r) >< Items[items] if items.len() == 1 => r ~ Row[1];
        Ask(r) >< Cmp[a, b] if a <= b || a > b => r ~ Row[0];
        Ask(r) >< Cmp[_, _] if otherwise => r ~ Row[1];
        Ask(r) >< Word[NAME] => r ~ Row[0];
    }

    inet_core::rules! {
        #[export]
        pub enum Picks { Pick[Side](r: +Value): -Value, Zero: +Value, #[erase] Del: -Value }
        Pick[Left](r) >< v @ _ => r ~ v;
        Pick[Right](r) >< v @ _ => r ~ Zero, Del ~ v;
    }
}

use private::{Item, Op, Side};

#[test]
fn an_importer_with_parameters_of_its_own_asks_nothing_again() {
    rules! {
        use private::Library<'a, T>;
        enum Generic<'a, T: PartialOrd, const N: usize> { Buffer[[u8; N]] }
    }
    type S = Generic<'static, f64, 2>;
    assert_rows!(S: S::Do(Op::Keep), S::Do(Op::Scale(1)));
    assert_rows!(S: S::Count(4), S::Count(101));
    assert_rows!(S: S::Cmp(1.0, 2.0), S::Cmp(1.0, f64::NAN));
}

#[test]
fn new_rules_are_checked_against_private_constants_and_variants() {
    const FEW: u32 = 3;
    rules! {
        use private::Library<'static, i64>;
        enum S {}
        Ask(r) >< Do[Op::Drop] => r ~ Row[2];
        Ask(r) >< Do[Op::Shift(_)] => r ~ Row[3];
        Ask(r) >< Count[..=FEW] => r ~ Row[2];
        Ask(r) >< Count[100] => r ~ Row[3];
        Ask(r) >< Items[[_, _, ..]] => r ~ Row[2];
        Ask(r) >< Word["other"] => r ~ Row[1];
    }
    assert_rows!(S: S::Do(Op::Keep), S::Do(Op::Scale(1)), S::Do(Op::Drop), S::Do(Op::Shift(1)));
    assert_rows!(S: S::Count(4), S::Count(101), S::Count(3), S::Count(100));
    assert_rows!(S: S::Items(&[]), S::Items(&[Item]), S::Items(&[Item, Item]));
    assert_rows!(S: S::Word("inet"), S::Word("other"));
    assert_rows!(S: S::Cmp(1, 2));
}

#[test]
fn wildcards_that_covered_the_library_cover_a_new_agent() {
    rules! { use private::Picks; enum S { Unit: +Value } }
    assert_reduces!(S, { |r| Pick[Side::Left](r) ~ Unit } => "Unit", 1);
    assert_reduces!(S, { |r| Pick[Side::Right](r) ~ Unit } => "Zero", 2);
}
