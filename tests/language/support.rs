//! Shorthand for tests that reduce one small net.

use inet_core::{Error, Net, Port, System};

/// Reduces the net, and gives the term at the port.
pub fn reduced<S: System>(net: &mut Net<S>, port: &Port) -> String {
    net.reduce().unwrap();
    net.show(port).to_string()
}

/// Reduces a net that gets stuck, and gives the rules that the error names, without their places.
pub fn closest<S: System>(mut net: Net<S>) -> Vec<String> {
    let Err(Error::NoRule { closest, .. }) = net.reduce() else {
        panic!("the net is not stuck");
    };
    closest.iter().map(|rule| rule.rsplit_once(" at ").unwrap().0.to_owned()).collect()
}

/// Reduces a net with the free port `r`, and gives the term there and the number of interactions.
macro_rules! normal_form {
    ($system:ty, $($net:tt)*) => {{
        let mut net = inet_core::Net::<$system>::new();
        let root = inet_core::net!(net, $($net)*);
        let stats = net.reduce().unwrap();
        (net.show(&root).to_string(), stats.interactions)
    }};
}

/// Asserts the term at the one free port, and the number of interactions that led to it.
macro_rules! assert_reduces {
    ($system:ty, { $($net:tt)* } => $term:expr, $interactions:expr) => {
        assert_eq!(normal_form!($system, $($net)*), (String::from($term), $interactions))
    };
}

/// Asserts that some pair has no rule.
macro_rules! assert_stuck {
    ($system:ty, { $($net:tt)* }) => {{
        let mut net = inet_core::Net::<$system>::new();
        let _ports = inet_core::net!(net, $($net)*);
        let outcome = net.reduce();
        assert!(matches!(outcome, Err(inet_core::Error::NoRule { .. })), "{outcome:?}");
    }};
}

/// Asserts that `Ask(r)` answers the first value with `Row[0]`, the second with `Row[1]`, and so on.
macro_rules! assert_rows {
    ($system:ty: $($value:expr),* $(,)?) => {
        for (row, value) in [$($value),*].into_iter().enumerate() {
            let mut net = inet_core::Net::<$system>::new();
            let value = net.add(value);
            let r = inet_core::net!(net, |r| Ask(r) ~ value);
            net.reduce().unwrap();
            assert_eq!(net.show(&r).to_string(), format!("Row[{row}]"));
        }
    };
}
