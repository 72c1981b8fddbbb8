//! `put` and `get` on deep values, and with a hand-written `Term` that misbehaves.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;

use inet_core::library::{Integers, Lists, Options};
use inet_core::{Agents, Net, Port, Term, Unreadable, net, rules};

use crate::scaled;
use crate::tracked::{Census, Token};

#[derive(Agents)]
enum Chain {
    End,
    Boxed(u32, Box<Chain>),
    Listed(#[port] Vec<Chain>),
    Linked(#[port] Box<Link>),
    Owning(Token, #[port] Wayward, Box<Chain>),
}

#[derive(Agents)]
struct Link(#[port] (i64, Option<Chain>));

rules! {
    use Chain;
    use Link;
    use Integers;
    use Lists;
    use Options;

    enum Chains { #[no_duplicate] Odd[Wayward] }
}

#[derive(Clone, Copy)]
enum Wayward {
    Honest,
    Refuses,
    PanicsGoingIn,
    PanicsComingOut,
    GivesForeignPort,
    LosesItsPort,
    SwapsTheNet,
}

impl Term<Chains> for Wayward {
    fn into_net(self, net: &mut Net<Chains>) -> Port {
        match self {
            Self::PanicsGoingIn => resume_unwind(Box::new(())),
            Self::GivesForeignPort => Net::<Chains>::new().wire().0,
            _ => net.add(Chains::Odd(self)),
        }
    }

    fn from_net(net: &mut Net<Chains>, port: Port) -> Result<Self, Unreadable> {
        let port = match net.take(port) {
            Ok(Chains::Odd(Self::PanicsComingOut)) => resume_unwind(Box::new(())),
            Ok(Chains::Odd(Self::Refuses)) => net.add(Chains::Odd(Self::Refuses)),
            Ok(Chains::Odd(Self::LosesItsPort)) => net.wire().0,
            Ok(Chains::Odd(Self::SwapsTheNet)) => std::mem::take(net).wire().0,
            Ok(Chains::Odd(honest)) => return Ok(honest),
            _ => unreachable!(),
        };
        Err(Unreadable::new(net, port, "better"))
    }
}

/// It goes down by each kind of part in turn.
fn chain(depth: u32, end: Chain) -> Chain {
    (0..depth).fold(end, |inner, level| match level % 3 {
        0 => Chain::Boxed(level, Box::new(inner)),
        1 => Chain::Listed(vec![Chain::End, inner, Chain::End]),
        _ => Chain::Linked(Box::new(Link((level.into(), Some(inner))))),
    })
}

/// Checks what [`chain`] made, and returns its end.
fn unchain(depth: u32, whole: Chain) -> Chain {
    (0..depth).rev().fold(whole, |outer, level| match (level % 3, outer) {
        (0, Chain::Boxed(found, inner)) if found == level => *inner,
        (1, Chain::Listed(mut three)) if three.len() == 3 => three.swap_remove(1),
        (2, Chain::Linked(link)) if link.0.0 == i64::from(level) => link.0.1.unwrap(),
        _ => panic!("level {level} has changed"),
    })
}

#[test]
fn a_deep_value_needs_little_stack_even_to_be_put_back() {
    const DEPTH: u32 = scaled(3_000, 1_000_000, 1_000_000);
    let job = || {
        let mut net = Net::<Chains>::new();
        let root = net.put(chain(DEPTH, Chain::End));
        let value = net.get::<Chain>(root).unwrap();

        // The first half is read whole before the second fails.
        let (value, (hole, end)) = (net.put(value), net.wire());
        let pair = net.add(Chains::Pair(value, hole));
        let pair = net.get::<(Chain, bool)>(pair).err().unwrap().into_port();
        let deep = net.put(chain(DEPTH, Chain::End));
        net.link(end, deep);
        let pair = net.get::<(Chain, Link)>(pair).err().unwrap().into_port();
        let (one, other) = net.get::<(Chain, Chain)>(pair).unwrap();
        assert!(matches!([unchain(DEPTH, one), unchain(DEPTH, other)], [Chain::End, Chain::End]));
    };
    thread::Builder::new().stack_size(64 << 10).spawn(job).unwrap().join().unwrap();
}

/// Deep enough for several jobs, with one wayward part at `position` among honest ones.
fn owning(census: &Census, position: u32, wayward: Wayward) -> Chain {
    (0..300).fold(Chain::End, |inner, level| {
        let part = if level == position { wayward } else { Wayward::Honest };
        chain(3, Chain::Owning(census.token(), part, Box::new(inner)))
    })
}

#[test]
fn a_refusal_at_any_depth_keeps_every_attribute_in_the_net() {
    for position in [0, 1, 150, 299] {
        let (census, mut net) = (Census::default(), Net::<Chains>::new());
        let root = net.put(owning(&census, position, Wayward::Refuses));
        let before = net.show(&root).to_string();
        let error = net.get::<Chain>(root).err().unwrap();
        assert_eq!(error.to_string(), "expected better, found `Odd[_]`");
        assert_eq!(net.show(&error.into_port()).to_string(), before);
        assert_eq!(census.alive(), 300);
        drop(net);
        census.assert_all_dropped();
    }
}

/// A chain whose root must be a `Boxed`, with a term by hand that reads its part through `get`.
struct Numbered(u32, Chain);

impl Term<Chains> for Numbered {
    fn into_net(self, net: &mut Net<Chains>) -> Port {
        let inner = net.put(self.1);
        net.add(Chains::Boxed(self.0, inner))
    }

    fn from_net(net: &mut Net<Chains>, port: Port) -> Result<Self, Unreadable> {
        let Ok(Chains::Boxed(number, inner)) = net.take(port) else { unreachable!() };
        match net.get(inner) {
            Ok(inner) => Ok(Self(number, inner)),
            Err(error) => Err(error.map_port(|inner| net.add(Chains::Boxed(number, inner)))),
        }
    }
}

#[test]
fn map_port_keeps_the_parts_message_and_gives_the_port_of_the_whole() {
    let mut net = Net::<Chains>::new();
    let (root, end) = net!(net, |r, end| r ~ Pair(Int[1], Boxed[7](Boxed[8](end))));
    let error = net.get::<(i64, Numbered)>(root).err().unwrap();
    assert_eq!(error.to_string(), "expected `Chain`, found a wire that no agent has reached");
    let root = error.into_port();
    assert_eq!(net.show(&root).to_string(), "Pair(Int[1], Boxed[7](Boxed[8](w0)))");

    net!(net, end ~ End);
    assert!(matches!(net.get(root), Ok((1_i64, Numbered(7, Chain::Boxed(8, _))))));
}

#[test]
fn a_term_that_lies_or_unwinds_loses_no_attribute() {
    use Wayward::*;
    for wayward in [PanicsGoingIn, PanicsComingOut, GivesForeignPort, LosesItsPort, SwapsTheNet] {
        for position in [0, 150, 299] {
            let (census, mut net) = (Census::default(), Net::<Chains>::new());
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                let root = net.put(owning(&census, position, wayward));
                net.get::<Chain>(root).is_ok()
            }));
            assert_eq!(outcome.ok(), matches!(wayward, LosesItsPort).then_some(false));
            net.reduce().unwrap();
            drop(net);
            census.assert_all_dropped();
        }
    }
}
