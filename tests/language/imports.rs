//! `#[export]` and `use`, across the crates in `tests/crates` and within this one.

use inet_core::{Net, net, rules};

use crate::support::reduced;

// The libraries have private items of these names, and must go on meaning their own.
const LIMIT: i64 = 1;

fn scale(n: i64) -> i64 {
    n + LIMIT
}

rules! {
    use shelf::Numbers;

    #[derive(Debug)]
    enum Extended { Next(result), Boxed(inner) }

    Next(r) >< Int[n] => r ~ Int[scale(n)];
    Scale(r) >< Boxed(x) => r ~ Boxed(y), Scale(y) ~ x;
    Next(r) >< Length[metres] => r ~ Int[metres.0];
}

#[test]
fn names_resolve_where_they_were_written() {
    let mut net = Net::<Extended>::new();
    let r = net!(net, |r| Scale(x) ~ Int[5], Next(r) ~ x);
    assert_eq!(reduced(&mut net, &r), "Int[51]");
    let r = net!(net, |r| Scale(r) ~ Int[500]);
    assert_eq!(reduced(&mut net, &r), "Int[100]");
}

#[test]
fn attribute_types_need_no_public_path() {
    let mut net = Net::<Extended>::new();
    let length = net!(net, |r| Measure[true](r) ~ Int[3]);
    assert_eq!(reduced(&mut net, &length), "Length[Metres(3)]");
    let r = net!(net, |r| Next(r) ~ length);
    net.reduce().unwrap();
    assert_eq!(format!("{:?}", net.take(r).unwrap()), "Int(3)");
}

#[test]
fn an_importer_adds_rules_for_imported_agents() {
    let mut net = Net::<Extended>::new();
    let r = net!(net, |r| Scale(r) ~ Boxed(Boxed(Int[2])));
    assert_eq!(reduced(&mut net, &r), "Boxed(Boxed(Int[20]))");
}

#[test]
fn imported_erasers_and_duplicators_cover_new_agents() {
    let mut net = Net::<Extended>::new();
    let r = net!(net, |r| Dup(r, Del) ~ Boxed(Int[1]));
    assert_eq!(reduced(&mut net, &r), "Boxed(Int[1])");
}

#[test]
fn imported_rules_keep_their_file_and_line() {
    let mut net = Net::<Extended>::new();
    net!(net, Measure[false](Del) ~ Int[1]);
    let step = net.step().unwrap().unwrap().to_string();
    let source = include_str!("../crates/shelf/src/lib.rs");
    let line = source.lines().position(|line| line.contains("Measure[false]")).unwrap() + 1;
    assert!(step.contains(&format!("lib.rs:{line}")), "{step}");
}

#[test]
fn a_diamond_counts_once() {
    rules! {
        use left::Operations;
        use right::Operations<i64>;
        enum Both {}
    }
    let mut net = Net::<Both>::new();
    let (a, b) = net!(net, |a, b|
        Dup(Head(x), Count[0](b)) ~ Cons[4](Cons[5](Nil)),
        Negate(a) ~ x,
    );
    assert_eq!(reduced(&mut net, &a), "Int[-40]");
    assert_eq!(reduced(&mut net, &b), "Int[2]");
}

#[test]
fn a_diamond_may_spell_its_arguments_differently() {
    type Number = i64;
    use left::Operations as Left;
    rules! {
        use shelf::Lists<Number>;
        use Left;
        use shelf::Numbers as Again;
        enum Aliased {}
    }
    let mut net = Net::<Aliased>::new();
    let r = net!(net, |r| Head(r) ~ Cons[1](Nil));
    assert_eq!(reduced(&mut net, &r), "Int[10]");
}

#[test]
fn a_generic_library_at_a_concrete_type_or_its_default() {
    rules! { use shelf::Lists<String>; enum Texts {} }
    let mut net = Net::<Texts>::new();
    let r = net!(net, |r| Max[None](r) ~ Cons["b".into()](Cons["a".into()](Nil)));
    assert_eq!(reduced(&mut net, &r), r#"Found[Some("b")]"#);

    // The importer's conditions are decided with the bounds of `u8`.
    rules! {
        use shelf::Lists;
        enum Bytes { Full(result) }
        Full(r) >< Cons[x](xs) if x > 254 => r ~ xs;
        Full(r) >< Cons[x](xs) if x != 255 => Full(r) ~ xs;
    }
    let mut net = Net::<Bytes>::new();
    let r = net!(net, |r| Full(r) ~ Cons[1](Cons[255](Nil)));
    assert_eq!(reduced(&mut net, &r), "Nil");
}

#[test]
fn a_generic_library_at_the_importers_parameters() {
    rules! {
        use shelf::Lists<(K, &'text str)>;
        use shelf::Words<'text, WIDTH>;
        enum Index<'text, K: Ord, const WIDTH: usize> { Best(result) }
        Best(r) >< Found[Some((_, word))] => Cut(r) ~ Word[word];
    }
    let text = String::from("interaction nets");
    let (first, second) = text.split_once(' ').unwrap();
    let mut net = Net::<Index<'_, u32, 2>>::new();
    let r = net!(net, |r| Max[None](Best(r)) ~ Cons[(1, first)](Cons[(2, second)](Nil)));
    net.reduce().unwrap();
    assert!(matches!(net.take(r), Ok(Index::Prefix([b'n', b'e']))));
}

#[test]
fn coverage_is_still_shown_after_importing() {
    rules! { use shelf::Sorted; #[export] enum Once {} }
    rules! { use Once; enum Twice {} }
    let mut net = Net::<Twice>::new();
    let r = net!(net, |r| Lower(r) ~ Maybe[Some(8)]);
    assert_eq!(reduced(&mut net, &r), "Byte[7]");
}

mod inner {
    #[derive(Debug)]
    pub(crate) struct Mark;

    fn mark() -> Mark {
        Mark
    }

    inet_core::rules! {
        #[export]
        pub(crate) enum Marks { Stamp(result), Marked[Mark](inner) }
        Stamp(r) >< paper @ _ => r ~ Marked[mark()](paper);
    }
}

// `paper` is a wire in the library, whatever it is here.
rules! {
    use crate::imports::inner::Marks;
    enum Office { paper }
}

#[test]
fn imported_wildcards_cover_new_agents() {
    let mut net = Net::<Office>::new();
    let r = net!(net, |r| Stamp(r) ~ paper());
    assert_eq!(reduced(&mut net, &r), "Marked[Mark](paper)");
}

macro_rules! library {
    ($module:ident, $agent:ident, $value:expr) => {
        mod $module {
            inet_core::rules! {
                use shelf::Numbers;
                #[export]
                pub(crate) enum Made { $agent(result) }
                $agent(r) >< Int[n] => r ~ Int[$value * $crate::imports::scale(n)];
            }
        }
    };
}

library!(three, Thrice, 1 + 2);
library!(five, Fivefold, 2 + 3);

#[test]
fn libraries_made_by_one_macro_are_distinct() {
    rules! { use three::Made; use five::Made; enum Factory {} }
    let mut net = Net::<Factory>::new();
    let r = net!(net, |r| Thrice(Fivefold(r)) ~ Int[1]);
    assert_eq!(reduced(&mut net, &r), "Int[35]");
}

#[test]
fn an_import_may_come_in_a_fragment_of_a_macro() {
    macro_rules! importer {
        ($import:item) => {
            rules! { $import enum Importer {} }
        };
    }
    importer! { use shelf::Numbers; }
    assert_reduces!(Importer, { |r| Scale(r) ~ Int[5] } => "Int[50]", 1);
}

macro_rules! twin {
    ($module:ident, $factor:expr) => {
        mod $module {
            const FACTOR: i64 = $factor;

            inet_core::rules! {
                #[export]
                pub enum Twin { Int[i64], Scale(result) }
                Scale(r) >< Int[n] => r ~ Int[FACTOR * n];
            }
        }
    };
}

twin!(double, 2);
twin!(triple, 3);

#[test]
fn libraries_of_the_same_tokens_in_the_same_place_are_distinct() {
    rules! { use double::Twin; #[prefix(Other)] use triple::Twin; enum Twins {} }
    let mut net = Net::<Twins>::new();
    let (a, b) = net!(net, |a, b| Scale(a) ~ Int[1], OtherScale(b) ~ OtherInt[1]);
    assert_eq!(reduced(&mut net, &a), "Int[2]");
    assert_eq!(reduced(&mut net, &b), "OtherInt[3]");
}
