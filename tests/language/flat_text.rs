//! `FLAT_RULES` restates each branch's own patterns and names against one shared left side. This
//! compiles that text for a system that makes it as hard as it can.

#![deny(warnings)]

use inet_core::{System, rules};

#[derive(Clone, Debug)]
struct Named {
    name: String,
    n: i32,
}

/// Shares its name with a variable of another rule for the same pair.
fn n() -> i32 {
    7
}

rules! {
    enum Hard<T: Clone + PartialEq> {
        #[erase(Int, Item)] Del,
        #[duplicate(Dup, Item)] Dup[String](a, b),
        Int[i32], Item[T], Maybe[Option<String>], Record[Named], Min[String](r#in), Ask(result), Wrap(result),
    }

    Ask(r) >< Int[n] if n < 0 || n == 99 => let n = -n, r ~ Int[n];
    Ask(r) >< Int[m @ 1..=9] if m != 5 => r ~ Int[m + n()];
    Ask(r) >< Int[mut k] if otherwise => let () = k += 1, r ~ Int[k];

    Ask(r) >< Maybe[Some(mut s)]
        | matches!(s.as_str(), "a" | "b") => r ~ Int[0]
        | s.chars().any(|s| s == '!') => let () = s.push('!'), r ~ Maybe[Some(s)];
    Ask(r) >< Maybe[None] => r ~ Int[-1];
    Ask(r) >< Record[Named { name, n: n @ 1.. }] if format!("{name}{n}").len() == 2 => r ~ Maybe[Some(name)];

    Min[a](x) >< Min[b](y) if a < b, y ~ Item[_] => x ~ Maybe[Some(a)];

    Wrap(r) >< v @ _ => r ~ v;
}

mod flat {
    use super::{Named, n};

    include!("flat_text/hard.rs");

    pub fn outcomes() -> Vec<String> {
        super::outcomes!(Hard<u8>)
    }
}

macro_rules! outcomes {
    ($system:ty) => {{
        let s = String::from;
        let mut found = vec![
            normal_form!($system, |r| Ask(r) ~ Maybe[None]),
            normal_form!($system, |r| Ask(r) ~ Maybe[Some(s("a"))]),
            normal_form!($system, |r| Ask(r) ~ Maybe[Some(s("!"))]),
            normal_form!($system, |r| Ask(r) ~ Record[Named { name: s("x"), n: 1 }]),
            normal_form!($system, |r| Min[s("a")](r) ~ Min[s("b")](Item[1])),
            normal_form!($system, |r| Min[s("b")](Item[1]) ~ Min[s("a")](r)),
            normal_form!($system, |r| Dup[s("a")](r, Del) ~ Item[4]),
            normal_form!($system, |r| Dup[s("a")](r, Del) ~ Dup[s("a")](Item[1], Item[2])),
            normal_form!($system, |r| Wrap(r) ~ Min[s("a")](Int[1])),
        ];
        found.extend([-2, 0, 2, 5, 99].map(|k| normal_form!($system, |r| Ask(r) ~ Int[k])));
        found.into_iter().map(|(term, _)| term).collect::<Vec<_>>()
    }};
}
use outcomes;

#[test]
fn the_included_file_is_the_flat_text() {
    let expected = format!("inet_core::rules! {{\n{}}}\n", Hard::<u8>::FLAT_RULES);
    let recorded = include_str!("flat_text/hard.rs");
    assert!(recorded == expected, "tests/language/flat_text/hard.rs should be:\n{expected}");
}

#[test]
fn it_reaches_the_same_normal_forms() {
    assert_eq!(flat::outcomes(), outcomes!(Hard<u8>));
    assert_stuck!(Hard<u8>, { |r| Ask(r) ~ Maybe[Some("c".into())] });
}
