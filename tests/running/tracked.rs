//! Attributes that note each time they are dropped, and that panic on request.

use std::fmt;
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex};

use inet_core::{Net, Port, rules};

/// Where the user's code runs. It is also the payload of a panic there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Site {
    Guard,
    Attribute,
    Clone,
    Drop,
    Debug,
}

#[derive(Default)]
struct Records {
    drops: Vec<u32>,
    /// Where to panic, and after how many visits.
    trap: Option<(Site, usize)>,
    visits: u64,
}

#[derive(Clone, Default)]
pub struct Census(Arc<Mutex<Records>>);

impl Census {
    pub fn token(&self) -> Token {
        let mut records = self.0.lock().unwrap();
        records.drops.push(0);
        Token { id: records.drops.len() - 1, census: self.clone() }
    }

    /// A list of so many tokens.
    pub fn list(&self, net: &mut Net<Owning>, length: usize) -> Port {
        let nil = net.add(Owning::Nil);
        (0..length).fold(nil, |tail, _| net.add(Owning::Cons(self.token(), tail)))
    }

    pub fn panic_at(&self, site: Site, after: usize) {
        self.0.lock().unwrap().trap = Some((site, after));
    }

    /// How often the user's code has run.
    pub fn visits(&self) -> u64 {
        self.0.lock().unwrap().visits
    }

    pub fn alive(&self) -> usize {
        let drops = self.0.lock().unwrap().drops.clone();
        assert!(drops.iter().all(|&it| it <= 1), "a token was dropped twice");
        drops.iter().filter(|&&it| it == 0).count()
    }

    #[track_caller]
    pub fn assert_all_dropped(&self) {
        assert_eq!(self.alive(), 0, "tokens were leaked");
    }

    fn visit(&self, site: Site) {
        let mut records = self.0.lock().unwrap();
        records.visits += 1;
        match records.trap {
            Some((trapped, 0)) if trapped == site => {
                records.trap = None;
                drop(records);
                resume_unwind(Box::new(site));
            }
            Some((trapped, after)) if trapped == site => records.trap = Some((site, after - 1)),
            _ => {}
        }
    }
}

pub struct Token {
    id: usize,
    census: Census,
}

impl Token {
    fn is_odd(&self) -> bool {
        self.census.visit(Site::Guard);
        self.id % 2 == 1
    }

    fn successor(&self) -> Self {
        self.census.visit(Site::Attribute);
        self.census.token()
    }
}

impl Clone for Token {
    fn clone(&self) -> Self {
        self.census.visit(Site::Clone);
        self.census.token()
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        self.census.0.lock().unwrap().drops[self.id] += 1;
        self.census.visit(Site::Drop);
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.census.visit(Site::Debug);
        f.write_str("token")
    }
}

rules! {
    #[template]
    pub enum Owning {
        Nil, Item[Token], Two[Token, Token], Cons[Token](tail), Pair(left, right),
        #[erase] Del,
        #[duplicate] Dup(a, b),
        Renew(list), Join[Token](result), Odd[Token](result),
    }

    Renew(r) >< Nil => r ~ Nil;
    Renew(r) >< Cons[token](tail)
        | token.is_odd() => r ~ Cons[token.successor()](Cons[token](rest)), Renew(rest) ~ tail
        | otherwise => r ~ Cons[token.successor()](rest), Renew(rest) ~ tail;
    Join[a](r) >< Pair(Item[b], Cons[_](Item[c])) => r ~ Pair(Two[a, b], Item[c]);
    Odd[own](r) >< Item[token] if token.is_odd() => r ~ Two[own, token];
}

/// Several lists that are renewed, copied and erased: every kind of user code, with work to share.
pub fn busy_net(census: &Census, length: usize) -> (Net<Owning>, Vec<Port>) {
    let mut net = Net::new();
    let mut root = || {
        let list = census.list(&mut net, length);
        inet_core::net!(net, |r| Renew(Dup(r, Renew(Del))) ~ list)
    };
    let roots = (0..6).map(|_| root()).collect();
    (net, roots)
}
