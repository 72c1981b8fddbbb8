//! Files that earlier releases wrote. Every release must load them: add to them, and change none.

use inet_core::{Template, rules};

use super::{Saved, assert_goes_on};

const JSON: &str = include_str!("samples/version_1.json");
const POSTCARD: &[u8] = include_bytes!("samples/version_1.postcard");
const MESSAGE_PACK: &[u8] = include_bytes!("samples/version_1.msgpack");

// The same agents, in another order and among new ones, with rules that need other helpers.
rules! {
    #[template(serde)]
    enum Later {
        #[duplicate] Dup[u8](a, b),
        #[erase] Del,
        Added[u8](port), r#box(inner), Run(result), Join(result), Sum[i64](result), Quote[Template<Later>],
        Mixed[bool, Option<char>, Vec<u8>, f64](rest), Pair(a, b), Cons[i64](tail), Text[String], Int[i64], Nil,
    }

    Quote[t] >< Run(r) => r ~ @[&t];
    Pair(a, b) >< Join(r) => match (b, a) {
        (Text[b], Text[a]) => r ~ Text[a + &b];
        (Nil, other) => r ~ other;
    }
    Added[_](Nil) >< Cons[_](Nil) => ;
    Cons[x](xs) >< Sum[n](r) => Sum[n.wrapping_add(x)](r) ~ xs;
    Nil >< Sum[n](r) => r ~ Int[n];
}

macro_rules! assert_all_load {
    ($system:ty) => {
        assert_goes_on!($system, serde_json::from_str::<Template<$system>>(JSON).unwrap());
        assert_goes_on!($system, postcard::from_bytes::<Template<$system>>(POSTCARD).unwrap());
        assert_goes_on!($system, rmp_serde::from_slice::<Template<$system>>(MESSAGE_PACK).unwrap());
    };
}

#[test]
fn version_1_loads() {
    assert_all_load!(Saved);
}

#[test]
fn version_1_loads_after_a_change_of_agents_and_rules() {
    assert_all_load!(Later);
}

/// So that an earlier release can load what this one stores.
#[test]
fn version_1_is_still_what_is_written() {
    let template: Template<Later> = serde_json::from_str(JSON).unwrap();
    assert_eq!(serde_json::to_string(&template).unwrap(), JSON.trim_end());
    assert_eq!(postcard::to_stdvec(&template).unwrap(), POSTCARD);
    assert_eq!(rmp_serde::to_vec(&template).unwrap(), MESSAGE_PACK);
}
