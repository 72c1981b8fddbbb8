//! Libraries that were not written for each other: `#[prefix]`, `Includes` and `#[no_duplicate]`.

use inet_core::library::{Integers, Lists, Sharing, integer_list, to_integers};
use inet_core::{Error, Includes, Net, Port, System, net, rules};

use crate::support::reduced;

rules! {
    use Sharing;

    #[export]
    #[derive(Debug)]
    enum Stack<T: Ord + Clone> {
        Empty: +Stack,
        Item[T](below: -Stack): +Stack,
        Largest[T](result: +Stack): -Stack,
    }

    Largest[best](r) >< Empty => r ~ Item[best](Empty);
    Largest[best](r) >< Item[x](xs) | x > best => Largest[x](r) ~ xs | otherwise => Largest[best](r) ~ xs;
}

fn stack<T: Ord + Clone, S: Includes<Stack<T>>>(net: &mut Net<S>, items: Vec<T>) -> Port {
    let empty = net.add(S::embed(Stack::Empty));
    items.into_iter().fold(empty, |below, item| net.add(S::embed(Stack::Item(item, below))))
}

rules! {
    #[prefix(Int)] use Stack<i64>;
    #[prefix(Text)] use Stack<String>;
    use Sharing;

    #[export]
    #[derive(Debug)]
    enum Both { Spell(result: +TextStack): -IntStack }

    Spell(r) >< IntEmpty => r ~ TextEmpty;
    Spell(r) >< IntItem[n](ns) => r ~ TextItem[n.to_string()](rest), Spell(rest) ~ ns;
}

#[test]
fn one_library_serves_at_two_types_and_shares_what_has_no_prefix() {
    let mut net = Net::<Both>::new();
    let numbers = stack(&mut net, vec![9_i64, 10]);
    let (number, text) = net!(net, |a, b|
        Dup[0](IntLargest[0](a), Spell(TextLargest[String::new()](b))) ~ numbers);
    assert_eq!(reduced(&mut net, &number), "IntItem[10](IntEmpty)");
    assert_eq!(reduced(&mut net, &text), r#"TextItem["9"](TextEmpty)"#);

    let text = net.take(text).unwrap();
    let text = <Both as Includes<Stack<i64>>>::project(text).unwrap_err();
    assert!(matches!(Both::project(text), Ok(Stack::<String>::Item(text, _)) if text == "9"));
    assert!(matches!(Both::embed(Stack::<i64>::Del), Both::Del));
    assert!(matches!(Both::embed(Both::Del), Both::Del));
}

#[test]
fn prefixes_add_up_and_spare_a_system_at_the_same_arguments_only() {
    rules! {
        #[prefix(Old)] use Both;
        #[prefix(Byte)] use Stack<u8>;
        use Stack<char>;

        enum Nested { Back(result: +OldIntStack): -Stack }

        Back(r) >< v @ _ => r ~ OldIntItem[7](OldIntEmpty), Del ~ v;
    }
    let mut net = Net::<Nested>::new();
    let letters = stack(&mut net, vec!['a']);
    let r = net!(net, |r| Back(OldSpell(r)) ~ letters);
    assert_eq!(reduced(&mut net, &r), r#"OldTextItem["7"](OldTextEmpty)"#);
    let (bytes, words) = (stack(&mut net, vec![1_u8]), stack(&mut net, vec![String::new()]));
    assert_eq!(net.show(&bytes).to_string(), "ByteItem[1](ByteEmpty)");
    assert_eq!(net.show(&words).to_string(), r#"OldTextItem[""](OldTextEmpty)"#);
}

#[test]
fn a_diamond_counts_once_under_a_prefix() {
    rules! {
        use Both;
        #[prefix(Int)] use Stack<i64>;
        #[prefix(L)] use left::Operations;
        #[prefix(L)] use shelf::Numbers;
        enum Diamond {}
    }
    let mut net = Net::<Diamond>::new();
    let r = net!(net, |r| LHead(LNegate(r)) ~ LCons[2](LNil), Del ~ LInt[0], LDel ~ IntEmpty);
    assert_eq!(reduced(&mut net, &r), "LInt[-20]");
    assert!(matches!(Diamond::embed(shelf::Lists::<i64>::Nil), Diamond::LNil));
}

#[test]
fn a_generic_importer_takes_a_library_at_two_of_its_parameters() {
    rules! {
        #[prefix(Key)] use Stack<K>;
        #[prefix(Value)] use Stack<V>;
        enum Table<K: Ord + Clone, V: Ord + Clone> {}
    }
    let mut net = Net::<Table<u8, u8>>::new();
    let keys = stack(&mut net, vec![4]);
    let r = net!(net, |r| r ~ ValueItem[1](ValueEmpty), KeyDel ~ keys);
    assert_eq!(reduced(&mut net, &r), "ValueItem[_](ValueEmpty)");
}

rules! {
    #[export]
    enum Trees { Tip: +Tree, Seed, Size(result): -Tree, #[erase(Tip)] cut, Keep(result) }

    Size(r) >< Tip => r ~ Seed;
    Keep(r) >< v @ _ => r ~ v, cut ~ Tip;
}

rules! {
    #[export]
    enum Leaves { Leaf: +Tree, Size(result): -Tree }

    Size(r) >< Leaf => r ~ Leaf;
}

#[test]
fn a_prefix_parts_agents_and_sorts_and_shows_in_errors() {
    rules! {
        #[prefix(Oak)] use Trees;
        use Leaves;
        #[export]
        enum Forest { Tip }
    }
    let mut net = Net::<Forest>::new();
    let r = net!(net, |r| OakKeep(r) ~ Tip, Oakcut ~ OakTip);
    assert_eq!(reduced(&mut net, &r), "Tip");
    let _ = net!(net, |r| OakSize(r) ~ Leaf);
    let Err(Error::NoRule { pair, .. }) = net.reduce() else { panic!() };
    assert!(pair.contains("OakSize(w0)") && pair.contains("Leaf"), "{pair}");
    assert!(Forest::FLAT_RULES.contains("#[erase(OakTip)] Oakcut"));
    assert!(Forest::FLAT_RULES.contains("OakTip: +OakTree"));
}

#[test]
fn the_standard_functions_follow_a_prefix() {
    rules! {
        #[prefix(Std)] use Integers;
        #[prefix(Std)] use Lists;
        enum Mine { Nil, Cons(head, tail), Int[i64] }
    }
    let mut net = Net::<Mine>::new();
    let list = integer_list(&mut net, [1]);
    assert_eq!(net.show(&list).to_string(), "StdCons(StdInt[1], StdNil)");
    assert_eq!(to_integers(&mut net, list).unwrap(), [1]);
    let other = net!(net, |r| r ~ Cons(Int[1], Nil));
    assert!(to_integers(&mut net, other).is_err());
}

#[test]
fn an_agent_that_is_not_duplicated_need_not_be_clone() {
    struct Ticket;
    rules! {
        use Lists;
        enum Tickets {
            #[no_duplicate] Held[Ticket]: +Ticket,
            for<A> Concat(result: +List<A>): -List<List<A>>,
        }
        Concat(r) >< Nil => r ~ Nil;
        Concat(r) >< Cons(x, xs) => Append(rest, r) ~ x, Concat(rest) ~ xs;
    }
    let mut net = Net::<Tickets>::new();
    let r = net!(net, |r| Concat(r) ~ Cons(Nil, Cons(Cons(Held[Ticket], Nil), Nil)), Del ~ Held[Ticket]);
    assert_eq!(reduced(&mut net, &r), "Cons(Held[_], Nil)");
    net!(net, Dup[0](Del, Del) ~ r);
    assert!(matches!(net.reduce(), Err(Error::NoRule { pair, .. }) if pair.contains("Held[_]")));
}
