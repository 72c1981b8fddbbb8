//! Libraries for the tests of imports. A system also works in a doctest:
//!
//! ```
//! use inet_test_shelf::nets::{Net, net, rules};
//!
//! rules! {
//!     use inet_test_shelf::Numbers;
//!     enum Local { Twice(result) }
//!     Twice(r) >< Int[n] => r ~ Int[2 * n];
//! }
//!
//! let mut net = Net::<Local>::new();
//! let r = net!(net, |r| Twice(r) ~ Int[4]);
//! net.reduce().unwrap();
//! assert_eq!(net.show(&r).to_string(), "Int[8]");
//! ```

#![forbid(unsafe_code, warnings, missing_docs, rust_2018_idioms, unreachable_pub)]
#![deny(clippy::pedantic)]

pub use nets;

mod units {
    /// Public, though no path to it is.
    #[derive(Clone, Debug, Default, PartialEq)]
    pub struct Metres(pub i64);
}

type Choice = bool;

const LIMIT: i64 = 100;

fn scale(n: i64) -> i64 {
    n * 10
}

nets::rules! {
    /// Integers, with rules that use this crate's private names.
    #[export]
    #[derive(Debug)]
    pub enum Numbers {
        /// Erases anything.
        #[erase] Del,
        /// Copies anything.
        #[duplicate] Dup(a, b),
        /// An integer. See [`Numbers::Scale`].
        ///
        /// ```
        /// assert!(matches!(inet_test_shelf::Numbers::Int(1), inet_test_shelf::Numbers::Int(_)));
        /// ```
        Int[i64],
        /// Multiplies by ten, up to a limit.
        Scale(result),
        /// Gives an integer a unit, or none.
        Measure[Choice](result),
        /// An integer with a unit.
        Length[units::Metres],
    }

    /// A comment with ``` in it stays in the list of rules.
    Scale(r) >< Int[n]
        | n < LIMIT => r ~ Int[scale(n)]
        | otherwise => r ~ Int[LIMIT];
    Measure[true](r) >< Int[n] => r ~ Length[units::Metres(n)];
    Measure[false](r) >< Int[n] => r ~ Int[n];
}

nets::rules! {
    /// Lists of anything that has an order.
    #[export]
    pub enum Lists<T: Ord = u8> {
        /// The empty list.
        Nil,
        /// A head and a tail.
        Cons[T](tail),
        /// Finds the greatest element, given the greatest so far.
        Max[Option<T>](result),
        /// The greatest element, if there is one.
        Found[Option<T>],
    }

    Max[best](r) >< Nil => r ~ Found[best];
    Max[None](r) >< Cons[x](xs) => Max[Some(x)](r) ~ xs;
    Max[Some(best)](r) >< Cons[x](xs) => Max[Some(best.max(x))](r) ~ xs;
}

nets::rules! {
    /// Has a lifetime and a const parameter.
    #[export]
    pub enum Words<'a, const N: usize> {
        /// Borrowed text.
        Word[&'a str],
        /// The first `N` bytes.
        Prefix[[u8; N]],
        /// Turns a word into its prefix.
        Cut(result),
    }

    Cut(r) >< Word[w] => r ~ Prefix[std::array::from_fn(|i| w.as_bytes()[i])];
}

nets::rules! {
    /// Sorted, so that its importers check coverage again, through the `Option`.
    #[export]
    pub enum Sorted {
        /// A byte or none.
        Maybe[Option<u8>]: +Maybe,
        /// A byte.
        Byte[u8]: +Byte,
        /// The byte before, or zero.
        Lower(result: +Byte): -Maybe,
    }

    Lower(r) >< Maybe[None | Some(0)] => r ~ Byte[0];
    Lower(r) >< Maybe[Some(n @ 1..=255)] => r ~ Byte[n - 1];
}

nets::rules! {
    /// Not exported.
    pub enum Private {
        /// Its only agent.
        Secret,
    }
}

/// A derived type with private fields, in a crate that has renamed `inet-core`.
#[derive(nets::Agents, Clone, Debug, PartialEq)]
#[agents(crate = nets)]
#[non_exhaustive]
pub struct Route {
    length: units::Metres,
    #[port]
    next: Leg,
}

/// How a route goes on.
#[derive(nets::Agents, Clone, Debug, PartialEq)]
#[agents(crate = nets)]
#[non_exhaustive]
pub enum Leg {
    /// It does not.
    Arrived,
    /// With another.
    Then(#[port] Box<Route>),
}

/// A route with legs of these lengths, the last first.
#[must_use]
pub fn route(last: i64, earlier: &[i64]) -> Route {
    let leg = |next, &length| Route { length: units::Metres(length), next };
    let end = leg(Leg::Arrived, &last);
    earlier.iter().fold(end, |rest, length| leg(Leg::Then(Box::new(rest)), length))
}

/// A library whose rules copy templates.
pub mod recipes {
    use nets::{net, Net, Template};

    nets::rules! {
        /// Looks up what to do with a value.
        #[export]
        #[template]
        #[context(book: Vec<Template<Recipes<T>>>)]
        pub enum Recipes<T: Clone> {
            /// A value.
            Item[T],
            /// Two values.
            Both(first, second),
            /// Applies the recipe with this number.
            Cook[usize](result),
        }

        Cook[n](r) >< value @ _ => r ~ @[recipe(book, n)?](value);
    }

    fn recipe<T: Clone>(
        book: &[Template<Recipes<T>>],
        n: usize,
    ) -> Result<&Template<Recipes<T>>, &'static str> {
        book.get(n).ok_or("no such recipe")
    }

    /// Recipe 0 puts `extra` beside a value, and recipe 1 does that twice.
    pub fn book<T: Clone>(extra: T) -> Vec<Template<Recipes<T>>> {
        let [mut once, mut twice] = [(); 2].map(|()| Net::<Recipes<T>>::with_context(Vec::new()));
        let (r, x) = net!(once, |r, x| r ~ Both(x, Item[extra]));
        let (s, y) = net!(twice, |s, y| Cook[0](Cook[0](s)) ~ y);
        vec![once.template(&[&r, &x]), twice.template(&[&s, &y])]
    }
}
