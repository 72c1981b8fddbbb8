//! Lists from iterators, and back to vectors.

use super::{Integers, Lists};
use crate::net::Net;
use crate::raw::Port;
use crate::system::Includes;

/// Short for `Includes<Lists>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no lists",
    note = "begin its `rules!` with `use inet_core::library::Lists;`"
)]
pub trait HasLists: Includes<Lists> {}

#[diagnostic::do_not_recommend]
impl<S: Includes<Lists>> HasLists for S {}

/// Short for `Includes<Integers>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no integers",
    note = "begin its `rules!` with `use inet_core::library::Integers;`"
)]
pub trait HasIntegers: Includes<Integers> {}

#[diagnostic::do_not_recommend]
impl<S: Includes<Integers>> HasIntegers for S {}

/// Adds a list of the agents, and returns its port.
///
/// ```
/// use inet_core::library::{list, to_vec};
/// use inet_core::{Net, net, rules};
///
/// rules! {
///     use inet_core::library::Lists;
///
///     #[derive(Debug)]
///     enum Words {
///         Word[&'static str],
///     }
/// }
///
/// let mut net = Net::<Words>::new();
/// let front = list(&mut net, ["to", "be"].map(Words::Word));
/// let all = net!(net, |r| Append(Cons(Word["or"], Nil), r) ~ front);
/// net.reduce()?;
/// let all = to_vec(&mut net, all).unwrap();
/// assert!(matches!(all[..], [Words::Word("to"), Words::Word("be"), Words::Word("or")]));
/// # Ok::<(), inet_core::Error>(())
/// ```
///
/// # Panics
/// If an agent has a port of another net.
#[track_caller]
pub fn list<S: HasLists>(net: &mut Net<S>, elements: impl IntoIterator<Item = S>) -> Port {
    let mut heads = Vec::new();
    for element in elements {
        heads.push(net.add(element));
    }
    let nil = net.add(S::embed(Lists::Nil));
    prepend(net, heads, nil)
}

/// Adds a list of `Int`s, and returns its port.
pub fn integer_list<S: HasLists + HasIntegers>(
    net: &mut Net<S>,
    numbers: impl IntoIterator<Item = i64>,
) -> Port {
    list(net, numbers.into_iter().map(|n| S::embed(Integers::Int(n))))
}

/// Removes the list at `port`, and returns the agent of each element.
///
/// # Errors
/// Unless the list ends in `Nil` and each element is an agent, it stays as it was and a port to it
/// is handed back.
///
/// # Panics
/// If the port is of another net.
#[track_caller]
pub fn to_vec<S: HasLists>(net: &mut Net<S>, mut port: Port) -> Result<Vec<S>, Port> {
    let mut elements = Vec::new();
    let rest = loop {
        match net.take(port).map(S::project) {
            Ok(Ok(Lists::Nil)) => return Ok(elements),
            Ok(Ok(Lists::Cons(head, tail))) => match net.take(head) {
                Ok(element) => {
                    elements.push(element);
                    port = tail;
                }
                Err(head) => break prepend(net, vec![head], tail),
            },
            Ok(Ok(other)) => break net.add(S::embed(other)),
            Ok(Err(other)) => break net.add(other),
            Err(wire) => break wire,
        }
    };
    let heads = elements.into_iter().map(|it| net.add(it)).collect();
    Err(prepend(net, heads, rest))
}

/// Removes the list of `Int`s at `port`, and returns their values.
///
/// # Errors
/// As for [`to_vec`], and also if an element is some other agent.
///
/// # Panics
/// If the port is of another net.
#[track_caller]
pub fn to_integers<S: HasLists + HasIntegers>(
    net: &mut Net<S>,
    port: Port,
) -> Result<Vec<i64>, Port> {
    let elements: Vec<Result<Integers, S>> =
        to_vec(net, port)?.into_iter().map(S::project).collect();
    let number = |it: &_| if let Ok(Integers::Int(n)) = *it { Some(n) } else { None };
    let numbers: Option<_> = elements.iter().map(number).collect();
    numbers.ok_or_else(|| {
        list(net, elements.into_iter().map(|it| it.map_or_else(|other| other, S::embed)))
    })
}

fn prepend<S: HasLists>(net: &mut Net<S>, heads: Vec<Port>, rest: Port) -> Port {
    let cons = |tail, head| net.add(S::embed(Lists::Cons(head, tail)));
    heads.into_iter().rev().fold(rest, cons)
}
