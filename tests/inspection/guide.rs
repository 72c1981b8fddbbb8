//! Draws the pictures of `docs/guide.md`. `GUIDE_PICTURES=overwrite` records them again.

use std::ops::RangeBounds;
use std::{env, fs};

use inet_core::{Agents, Net, Port, net, rules};

const GUIDE: &str = include_str!("../../docs/guide.md");

#[track_caller]
fn assert_in_guide(code: &str) {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    assert!(squeezed(GUIDE).contains(&squeezed(code)), "the guide no longer has `{code}`");
}

/// Compiles code that the guide has too.
macro_rules! from_guide {
    ($($code:tt)*) => {
        const PROGRAM: &str = stringify!($($code)*);
        $($code)*
    };
}

from_guide! {
    #[derive(Agents)]
    enum List { Nil, Cons(u32, Box<List>) }

    #[derive(Agents)]
    enum Tree { Leaf(u32), Fork(Box<Tree>, Box<Tree>) }

    rules! {
        use List;
        use Tree;

        enum Ranking {
            Take[usize](result: +List): -List,
            Merge(other: -List, result: +List): -List,
            Smallest[usize](result: +List): -Tree,
            #[erase] Del,
        }

        Take[_](r) >< Nil => r ~ Nil;
        Take[k](r) >< Cons[x](xs) if k > 0 => r ~ Cons[x](rest), Take[k - 1](rest) ~ xs;
        Take[0](r) >< Cons[_](xs) => r ~ Nil, Del ~ xs;

        Merge(ys, r) >< xs @ _ => match (xs, ys) {
            (Nil, list) | (list, Nil) => r ~ list;
            (Cons[x](xs), Cons[y](ys)) if x <= y
                => r ~ Cons[x](rest), Merge(Cons[y](ys), rest) ~ xs;
            (xs, Cons[y](ys)) => r ~ Cons[y](rest), Merge(ys, rest) ~ xs;
        }

        Smallest[k](r) >< Leaf[x] => Take[k](r) ~ Cons[x](Nil);
        Smallest[k](r) >< Fork(a, b)
            => Smallest[k](xs) ~ a, Smallest[k](ys) ~ b, Merge(ys, Take[k](r)) ~ xs;
    }
}

/// A net of the guide's, with the name of its free port.
macro_rules! listed {
    (|$port:ident| $($links:tt)*) => {{
        assert_in_guide(stringify!(net!(net, |$port| $($links)*)));
        unlisted!(|$port| $($links)*)
    }};
}

macro_rules! unlisted {
    (|$port:ident| $($links:tt)*) => {{
        let mut net = Net::<Ranking>::new();
        let port = net!(net, |$port| $($links)*);
        (net, stringify!($port), port)
    }};
}

#[track_caller]
fn check(
    name: &str,
    (mut net, label, port): (Net<Ranking>, &str, Port),
    steps: impl RangeBounds<usize>,
) {
    assert_in_guide(&format!("](guide/{name}.svg)"));
    let drawn = net.trace(&[(label, &port)]).to_svg(steps);
    let path = format!("{}/../docs/guide/{name}.svg", env!("CARGO_MANIFEST_DIR"));
    if env::var("GUIDE_PICTURES").is_ok_and(|value| value == "overwrite") {
        fs::write(&path, &drawn).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap().replace("\r\n", "\n") == drawn;
    assert!(is_current, "{name}.svg is out of date: run this test with GUIDE_PICTURES=overwrite");
}

#[test]
fn the_pictures_are_current() {
    assert_in_guide(PROGRAM);
    check("agents", listed!(|list| list ~ Cons[3](Cons[5](Nil))), ..);
    check("rule", listed!(|r| Take[2](r) ~ Cons[3](Cons[5](Nil))), ..);
    check("erase", listed!(|r| Take[1](r) ~ Cons[3](Cons[5](Cons[8](Nil)))), ..);
    check("nested", listed!(|r| Merge(Cons[3](Nil), r) ~ Cons[5](Nil)), ..);
    check("conflict", listed!(|r| Merge(Cons[4](Nil), r) ~ Cons[4](Nil)), ..1);
    check("match", listed!(|r| Merge(Cons[4](Nil), r) ~ Cons[4](Nil)), ..);
    check("types", unlisted!(|r| Take[1](r) ~ Cons[3](Cons[5](Nil))), ..);
    check("threads", unlisted!(|r| Smallest[3](r) ~ Fork(Leaf[5], Leaf[3])), ..2);
}
