//! Systems to start from, behind the cargo feature `library`.
//!
//! Import the ones you need. Each brings those that it builds on.
//!
//! | System | Agents | Imports |
//! | --- | --- | --- |
//! | [`Sharing`] | `Del`, `Dup` | |
//! | [`Booleans`] | `True`, `False`, `Not`, `And`, `Or`, `If` | `Sharing` |
//! | [`Pairs`] | `Pair`, `Unpair` | `Sharing` |
//! | [`Options`] | `None`, `Some`, `UnwrapOr` | `Sharing` |
//! | [`Functions`] | `Apply`, `Apply2` | `Sharing` |
//! | [`Integers`] | `Int`, `Add`, `Sub`, `Mul`, `Div`, `Rem`, `Eq`, `Ne`, `Lt`, `Le`, `Gt`, `Ge` | `Booleans` |
//! | [`Lists`] | `Nil`, `Cons`, `Append`, `Map`, `Fold`, `Zip`, `ZipWith` | `Functions`, `Pairs` |
//!
//! An operation meets its first operand at its principal port. Its other operands follow, and its
//! result comes last: `Sub(Int[2], r) ~ Int[5]` leaves `Int[3]` at `r`.
//!
//! The sorts are `Bool`, `Int`, `Pair<A, B>`, `Option<A>`, `List<A>`, `Fn<A, B>` and `Fn2<A, B, C>`.
//! Your own agents may use them, or have no sorts at all. [`Net::put`](crate::Net::put) and
//! [`Net::get`](crate::Net::get) convert `bool`, `i64`, pairs, `Option` and `Vec`.
//!
//! ```
//! use inet_core::library::{integer_list, to_integers};
//! use inet_core::{Net, net, rules};
//!
//! rules! {
//!     use inet_core::library::Integers;
//!     use inet_core::library::Lists;
//!
//!     enum Squares {
//!         Square: +Fn<Int, Int>,
//!     }
//!
//!     Apply(Int[n], r) >< Square => r ~ Int[n * n];
//! }
//!
//! let mut net = Net::<Squares>::new();
//! let numbers = integer_list(&mut net, 1..=4);
//! let squares = net!(net, |r| Map(Square, r) ~ numbers);
//! net.reduce()?;
//! assert_eq!(to_integers(&mut net, squares).unwrap(), [1, 4, 9, 16]);
//! # Ok::<(), inet_core::Error>(())
//! ```

mod convert;
mod integers;
mod lists;
mod terms;
mod values;

pub use self::convert::{HasIntegers, HasLists, integer_list, list, to_integers, to_vec};
pub use self::integers::Integers;
pub use self::lists::{Functions, Lists};
pub use self::values::{Booleans, Options, Pairs, Sharing};
