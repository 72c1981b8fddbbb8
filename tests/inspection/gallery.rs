//! Nets worth looking at, for the tests of stepping, waiting and pictures.

use std::fmt;
use std::path::Path;

use inet_core::{Net, Port, net, rules};

rules! {
    pub enum Euclid {
        Int[i64],
        Pair(left, right),
        Gcd(result),
        Nil,
    }

    Gcd(r) >< Pair(a, Int[0]) => r ~ a;
    Gcd(r) >< Pair(Int[a], Int[b]) if b > 0 => Gcd(r) ~ Pair(Int[b], Int[a % b]);
}

pub fn gcd(a: i64, b: i64) -> (Net<Euclid>, Port) {
    let mut net = Net::<Euclid>::new();
    let r = net!(net, |r| Gcd(r) ~ Pair(Int[a], Int[b]));
    (net, r)
}

rules! {
    pub enum Unary {
        Z,
        S(pred),
        Add(other, sum),
        Mult(other, product),
        #[erase] ε,
        #[duplicate] δ(a, b),
    }

    Add(y, r) >< Z => r ~ y;
    Add(y, r) >< S(x) => r ~ S(sum), Add(y, sum) ~ x;
    Mult(y, r) >< Z => r ~ Z, ε ~ y;
    Mult(y, r) >< S(x) => δ(a, b) ~ y, Mult(a, Add(b, r)) ~ x;
}

pub fn numeral(net: &mut Net<Unary>, n: usize) -> Port {
    let zero = net.add(Unary::Z);
    (0..n).fold(zero, |pred, _| net.add(Unary::S(pred)))
}

pub fn product(x: usize, y: usize) -> (Net<Unary>, Port) {
    let mut net = Net::<Unary>::new();
    let (x, y) = (numeral(&mut net, x), numeral(&mut net, y));
    let r = net!(net, |r| Mult(y, r) ~ x);
    (net, r)
}

rules! {
    pub enum Lambda {
        λ(variable, body),
        App(argument, result),
        #[duplicate] δ(a, b),
    }

    App(argument, result) >< λ(variable, body) => variable ~ argument, result ~ body;
}

/// `(λf. λx. f (f x)) (λy. y)`
pub fn twice_identity() -> (Net<Lambda>, Port) {
    let mut net = Net::<Lambda>::new();
    let r = net!(net, |r| App(λ(y, y), r) ~ λ(δ(App(fx, body), App(x, fx)), λ(x, body)));
    (net, r)
}

/// Text that `Debug` passes on as it is.
pub struct Raw(pub String);

impl fmt::Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub struct NoDebug;

rules! {
    pub enum Notes {
        Note[Raw](next),
        Secret[NoDebug],
        Read(result),
    }

    Read(r) >< Note[text](next) if text.0 != "</script><b>\"\\" => r ~ Note[text](rest), Read(rest) ~ next;
    Read(r) >< Secret[secret] => r ~ Secret[secret];
}

/// Each with what a picture should show for it. `.ci/browser.mjs` looks for the same.
pub const AWKWARD: [(&str, &str); 8] = [
    ("</script><b>x</b>", "</script><b>x</b>"),
    ("<img src=x onerror=f()>", "<img src=x onerror=f()>"),
    (r#""]; a -> b ["' \"#, r#""]; a -> b ["' \"#),
    (r"\N \G \l {a|b}", r"\N \G \l {a|b}"),
    ("&lt; &#60; & ]]> <!--", "&lt; &#60; & ]]> <!--"),
    ("a\nb\r\tc", r"a\nb\r\tc"),
    ("\0\u{1b}\u{ffff}\u{202e}", r"\u{0}\u{1b}\u{ffff}\u{202e}"),
    ("é λ 木", "é λ 木"),
];

pub fn notes<'a>(texts: impl IntoIterator<Item = &'a str>) -> (Net<Notes>, Port) {
    let mut net = Net::<Notes>::new();
    let mut list = net.add(Notes::Secret(NoDebug));
    for text in texts {
        list = net.add(Notes::Note(Raw(text.into()), list));
    }
    let r = net!(net, |r| Read(r) ~ list);
    (net, r)
}

/// A stuck pair, a rule that waits, a vicious circle, a loop and a bare wire.
pub fn tangle() -> Net<Euclid> {
    let mut net = Net::<Euclid>::new();
    let _ = net!(net, |r, s, b|
        Gcd(r) ~ Pair(Int[1], Nil),
        Gcd(s) ~ Pair(Int[2], b),
        x ~ Pair(Gcd(x), Pair(y, y)));
    let _ = net.wire();
    net
}

/// Leaves a file for `.ci/pictures`, which shows it to Graphviz or Chromium.
pub fn exhibit(name: &str, text: &str) {
    if let Some(folder) = std::env::var_os("INET_PICTURES") {
        std::fs::write(Path::new(&folder).join(name), text).unwrap();
    }
}
