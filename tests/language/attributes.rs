//! Rust patterns, conditions and expressions on attributes. None of them may cause a warning.

#![forbid(warnings, unused, clippy::pedantic)]

use std::cell::RefCell;
use std::rc::Rc;

use inet_core::{Net, net, rules};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Add,
    Negate,
}

#[derive(Debug)]
struct Point {
    x: i32,
    label: String,
}

const LIMIT: i32 = 10;
const FLOOR: i32 = -10;

thread_local!(static LOG: RefCell<Vec<i32>> = const { RefCell::new(Vec::new()) });

fn log(n: i32) -> i32 {
    LOG.with_borrow_mut(|log| log.push(n));
    n
}

rules! {
    enum Values {
        Int[i32], Text[String], Maybe[Option<String>], Both[(i32, i32)], List[Vec<i32>], At[Point],
        Do[Op, i32], Shared[Rc<()>], Owned[&'static String], Slice[&'static str],
        Pair(left, right), Ask(result), Order(result), Keep[bool](result),
    }

    Ask(r) >< Int[LIMIT] => r ~ Slice["limit"];
    Ask(r) >< Int[FLOOR] => r ~ Slice["floor"];
    Ask(r) >< Int[n] if otherwise => r ~ Int[n];

    Ask(r) >< Text[mut text]
        | text.is_empty() => r ~ Int[0]
        | text.starts_with('!') => r ~ Text[text]
        | text.len() > 5 => r ~ Text[format!("{text}…")]
        | otherwise => let () = text.push('?'), r ~ Text[text];

    Ask(r) >< Maybe[Some(text)] if text == "a" => r ~ Int[1];
    Ask(r) >< Maybe[Some(text)] if text != "a" => r ~ Text[text];
    Ask(r) >< Maybe[None] => r ~ Int[0];

    Ask(r) >< Both[(n, 0) | (0, n)] if n > 0 => r ~ Int[n];
    Ask(r) >< Both[(a, b)] if otherwise => r ~ Int[a * b];

    Ask(r) >< List[ref mut items] => let last = items.pop(), r ~ Both[(last.unwrap_or(0), items.iter().sum())];
    Ask(r) >< At[Point { x: x @ 1..=9, label }] if label.len() == 1 => r ~ Text[label + &x.to_string()];
    Ask(r) >< Do[Op::Add, n] => r ~ Int[n + 1];
    Ask(r) >< Do[Op::Negate, n] => let n = -n, r ~ Int[n];
    Ask(r) >< Owned[text] => r ~ Slice[text];

    Order(r) >< Int[n] => {
        r ~ Pair(Do[Op::Add, log(n)], Pair(Int[log(n + 1)], rest)),
        let m: i32 = log(n + 2),
        Int[log(m + 1)] ~ rest,
    }

    Keep[true](r) >< Pair(Shared[a], Shared[_]) => r ~ Shared[a];
    Keep[false](r) >< Pair(Shared[a], Shared[b]) if Rc::ptr_eq(&a, &b) => r ~ Int[0];
}

#[test]
fn capitalised_names_and_paths_are_constants() {
    assert_reduces!(Values, { |r| Ask(r) ~ Int[10] } => r#"Slice["limit"]"#, 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Int[-10] } => r#"Slice["floor"]"#, 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Int[3] } => "Int[3]", 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Do[Op::Add, 3] } => "Int[4]", 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Do[Op::Negate, 3] } => "Int[-3]", 1);
}

#[test]
fn an_owned_attribute_survives_false_guards() {
    assert_reduces!(Values, { |r| Ask(r) ~ Text["!a".into()] } => r#"Text["!a"]"#, 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Text["abcdef".into()] } => r#"Text["abcdef…"]"#, 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Text["ab".into()] } => r#"Text["ab?"]"#, 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Maybe[Some("b".into())] } => r#"Text["b"]"#, 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Maybe[Some("a".into())] } => "Int[1]", 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Maybe[None] } => "Int[0]", 1);
}

#[test]
fn patterns_destructure() {
    assert_reduces!(Values, { |r| Ask(r) ~ Both[(0, 7)] } => "Int[7]", 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Both[(7, 0)] } => "Int[7]", 1);
    assert_reduces!(Values, { |r| Ask(r) ~ Both[(2, 3)] } => "Int[6]", 1);
    assert_reduces!(Values, { |r| Ask(r) ~ List[vec![1, 2, 4]] } => "Both[(4, 3)]", 1);
    assert_reduces!(Values, { |r| Ask(r) ~ At[Point { x: 2, label: "p".into() }] } => r#"Text["p2"]"#, 1);
    assert_stuck!(Values, { |r| Ask(r) ~ At[Point { x: 0, label: "p".into() }] });
}

#[test]
fn an_attribute_is_coerced_to_the_type_of_its_new_agent() {
    static EMPTY: String = String::new();
    assert_reduces!(Values, { |r| Ask(r) ~ Owned[&EMPTY] } => r#"Slice[""]"#, 1);
}

#[test]
fn expressions_run_once_from_left_to_right() {
    assert_reduces!(Values, { |r| Order(r) ~ Int[1] } => "Pair(Do[Add, 1], Pair(Int[2], Int[4]))", 1);
    assert_eq!(LOG.take(), [1, 2, 3, 4]);
}

#[test]
fn what_a_rule_does_not_pass_on_is_dropped() {
    let token = Rc::new(());
    for (keep, alive) in [(true, 2), (false, 1)] {
        let mut net = Net::<Values>::new();
        let _r = net!(net, |r| Keep[keep](r) ~ Pair(Shared[token.clone()], Shared[token.clone()]));
        net.reduce().unwrap();
        assert_eq!(Rc::strong_count(&token), alive);
    }
}

macro_rules! bail {
    ($value:expr) => {
        if $value > 0 {
            return ($value,);
        }
    };
}

rules! {
    enum Jumps { Int[i32], Search(result), Hidden(result), Later(result) }

    Search(r) >< Int[n] if (|| Some(n.checked_add(1)? > 0))() == Some(true) => r ~ Int['found: {
        for divisor in 2..n {
            if n % divisor == 0 {
                break 'found divisor;
            }
        }
        n
    }];
    Hidden(r) >< Int[n] => r ~ Int[{ bail!(n); 0 }];
    Later(r) >< Int[_] if todo!() => r ~ Int[todo!()];
}

#[test]
fn control_flow_stays_inside_the_rule() {
    assert_reduces!(Jumps, { |r| Search(r) ~ Int[35] } => "Int[5]", 1);
    assert_reduces!(Jumps, { |r| Hidden(r) ~ Int[3] } => "Int[3]", 1);
}

rules! {
    enum Many { Eight[u8, u8, u8, u8, u8, u8, u8, u8], Sum[u8], Add(result) }

    Add(r) >< Eight[a0, a1, a2, a3, a4, a5, a6, a7] => r ~ Sum[a0 + a1 + a2 + a3 + a4 + a5 + a6 + a7];
}

#[test]
fn an_expression_may_use_many_attributes() {
    assert_reduces!(Many, { |r| Add(r) ~ Eight[1, 2, 3, 4, 5, 6, 7, 8] } => "Sum[36]", 1);
}
