//! Generated code gives no warning that the plain enum would not.

#![deny(warnings)]

use inet_core::rules;

#[deprecated]
#[derive(Clone, PartialEq)]
pub struct Old(u8);

#[deprecated]
fn old(n: u8) -> u8 {
    n
}

rules! {
    #[export]
    enum Agents {
        #[erase] Del,
        #[duplicate] Dup(a, b),
        #[deprecated(note = "use `Holds`")] Legacy(next),
        #[cfg_attr(all(), deprecated)] legacy,
        #[allow(deprecated)] Holds[Old],
        #[expect(deprecated)] Maybe[Option<Old>](next),
        #[expect(dead_code)] Unused,
        #[cfg_attr(all(), expect(non_camel_case_types), doc = "Lower case.")] lower,
    }

    Legacy(x) >< Maybe[Some(a)](Holds[b]) if a == b => x ~ Holds[a.clone()];
    Legacy(x) >< legacy => x ~ legacy;
}

rules! {
    use Agents;
    enum Importer { Ask(result) }

    Ask(r) >< Holds[held] => r ~ Maybe[Some(held)](legacy);
}

rules! {
    #[export]
    #[deprecated]
    enum Whole<T> { Item[Vec<T>], Length[usize], Ask(result) }

    Ask(r) >< Item[items] if !items.is_empty() => r ~ Length[items.len()];
}

rules! {
    use Whole<u8>;

    #[export]
    #[expect(deprecated, unused_variables)]
    enum InRules { Byte[u8], Held[Old] }

    Ask(r) >< Byte[n] if old(n) > 0 => let unused = n, r ~ Held[Old(old(n))];
}

rules! {
    use InRules;
    enum Further {}
}

mod forbidding {
    #![forbid(deprecated)]

    inet_core::rules! {
        #[cfg_attr(any(), deprecated)]
        enum Current { #[cfg_attr(any(), allow(deprecated), deprecated)] Int[u8], Ask(result) }

        Ask(r) >< Int[n] if n > 0 => r ~ Int[n - 1];
    }
}

#[test]
fn what_is_deprecated_still_reduces() {
    assert_reduces!(Importer, { |r| Legacy(r) ~ legacy() } => "legacy", 1);
    assert_reduces!(Further, { |r| Ask(r) ~ Byte[1] } => "Held[_]", 1);
}
