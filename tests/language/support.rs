//! Shorthand for tests that reduce one small net.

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
