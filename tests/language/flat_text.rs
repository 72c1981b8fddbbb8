//! `FLAT_RULES`, pasted as source in place of the original, compiles and gives the same outcomes.
//!
//! The texts are recorded in `flat_text/pasted`. `FLAT_TEXT=overwrite` records them again.

#![deny(warnings)]

use inet_core::{Error, Net, Port, System};

/// The term at the port, or "stuck" or "waits", and then all else that a user can see.
fn outcome<S: System>(mut net: Net<S>, port: &Port) -> (String, String) {
    let result = net.reduce();
    let term = net.show(port).to_string();
    let waiting = net.waiting().rules.into_iter().map(|it| (it.pair, it.agent, it.port));
    let waiting: Vec<_> = waiting.collect();
    match result {
        Ok(stats) if waiting.is_empty() => (term, stats.interactions.to_string()),
        Ok(stats) => ("waits".into(), format!("{term} {} {waiting:?}", stats.interactions)),
        Err(Error::NoRule { pair, count, .. }) => {
            // Which side comes first is up to the optimiser.
            let mut sides: Vec<_> = pair.split(" >< ").collect();
            sides.sort_unstable();
            ("stuck".into(), format!("{term} {sides:?} {count} {waiting:?}"))
        }
        Err(error) => panic!("{error}"),
    }
}

fn assert_recorded(name: &str, flat_rules: &str, recorded: &str) {
    let text = format!("inet_core::rules! {{\n{flat_rules}}}\n");
    if std::env::var("FLAT_TEXT").is_ok_and(|value| value == "overwrite") {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/language/flat_text/pasted");
        return std::fs::write(format!("{folder}/{name}.rs"), text).unwrap();
    }
    assert!(recorded == text, "flat_text/pasted/{name}.rs should be:\n{text}");
}

/// Defines `mod pasted`, which has the flat text, the `scope` that it needs and any further items.
/// Each net runs there and here, on the system or else on the importer of it.
macro_rules! same_when_pasted {
    ($name:literal, $system:ty, $scope:tt, $({ $($net:tt)* } => $expected:literal,)*) => {
        same_when_pasted! { $name, $system, $scope, $system {}, $({ $($net)* } => $expected,)* }
    };
    (
        $name:literal, $system:ty, [$($scope:ident),*], $runner:ty { $($items:tt)* },
        $({ $($net:tt)* } => $expected:literal,)*
    ) => {
        $($items)*

        macro_rules! outcomes {
            () => {
                vec![$({
                    let mut net = inet_core::Net::<$runner>::new();
                    let root = inet_core::net!(net, $($net)*);
                    crate::flat_text::outcome(net, &root)
                }),*]
            };
        }

        pub mod pasted {
            $(#[allow(deprecated)] use super::$scope;)*

            include!(concat!("pasted/", $name, ".rs"));
            $($items)*

            #[test]
            fn the_outcomes_are_the_same() {
                assert_eq!(outcomes!(), super::outcomes());
            }
        }

        fn outcomes() -> Vec<(String, String)> {
            outcomes!()
        }

        #[test]
        fn the_outcomes_are_right() {
            let found: Vec<_> = outcomes().into_iter().map(|(term, _)| term).collect();
            assert_eq!(found, [$($expected),*]);
        }

        #[test]
        fn the_pasted_file_is_the_flat_text() {
            let recorded = include_str!(concat!("pasted/", $name, ".rs"));
            let text = <$system as inet_core::System>::FLAT_RULES;
            crate::flat_text::assert_recorded($name, text, recorded);
        }
    };
}

mod bindings;
mod exported;
mod fitted;
mod hard;
mod helpers;
mod imported;
mod templates;
mod weaker;
