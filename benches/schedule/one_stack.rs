//! The baseline for `sharing`: a plain reducer with one stack of pairs and two free lists.

/// An index, with the kind in its low bits.
pub type Port = u64;

pub const WIRE: u64 = 0;
pub const DEL: u64 = 1;
pub const DUP: u64 = 2;
pub const LAM: u64 = 3;
pub const APP: u64 = 4;
const KIND_BITS: u32 = 3;
const EMPTY: Port = u64::MAX;

fn kind(port: Port) -> u64 {
    port & ((1 << KIND_BITS) - 1)
}

fn index(port: Port) -> usize {
    (port >> KIND_BITS) as usize
}

/// Slots, of which the free ones are linked through their first word.
struct Arena<const WORDS: usize> {
    slots: Vec<[Port; WORDS]>,
    free: u64,
}

impl<const WORDS: usize> Arena<WORDS> {
    #[inline(always)]
    fn allocate(&mut self, value: [Port; WORDS]) -> u64 {
        let index = self.free;
        let Some(slot) = self.slots.get_mut(index as usize) else {
            self.slots.push(value);
            return (self.slots.len() as u64 - 1) << KIND_BITS;
        };
        self.free = std::mem::replace(slot, value)[0];
        index << KIND_BITS
    }

    #[inline(always)]
    fn take(&mut self, port: Port) -> [Port; WORDS] {
        let value = self.slots[index(port)];
        self.slots[index(port)][0] = std::mem::replace(&mut self.free, index(port) as u64);
        value
    }
}

/// The bits of `ORDER` reverse the links of a copy, an erasure and an annihilation.
pub struct OneStack<const ORDER: u8> {
    nodes: Arena<2>,
    wires: Arena<1>,
    pairs: Vec<(Port, Port)>,
}

impl<const ORDER: u8> OneStack<ORDER> {
    /// It never has to move its arenas, if it stays within so many nodes and wires.
    pub fn with_capacity(slots: usize) -> Self {
        Self {
            nodes: Arena { slots: Vec::with_capacity(slots), free: EMPTY },
            wires: Arena { slots: Vec::with_capacity(slots), free: EMPTY },
            pairs: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn node(&mut self, kind: u64, ports: [Port; 2]) -> Port {
        self.nodes.allocate(ports) | kind
    }

    #[inline(always)]
    pub fn wire(&mut self) -> Port {
        self.wires.allocate([EMPTY]) | WIRE
    }

    #[inline(always)]
    pub fn open(&mut self, port: Port) -> [Port; 2] {
        self.nodes.take(port)
    }

    #[inline(always)]
    pub fn follow(&mut self, mut port: Port) -> Port {
        while kind(port) == WIRE && self.wires.slots[index(port)] != [EMPTY] {
            [port] = self.wires.take(port);
        }
        port
    }

    #[inline(always)]
    pub fn link(&mut self, a: Port, b: Port) {
        let (a, b) = (self.follow(a), self.follow(b));
        match (kind(a), kind(b)) {
            (WIRE, _) => self.wires.slots[index(a)] = [b],
            (_, WIRE) => self.wires.slots[index(b)] = [a],
            _ => self.pairs.push((a, b)),
        }
    }

    #[inline(always)]
    fn link_all<const N: usize>(&mut self, bit: u8, mut links: [(Port, Port); N]) {
        if ORDER & bit != 0 {
            links.reverse();
        }
        for (a, b) in links {
            self.link(a, b);
        }
    }

    /// Returns the number of interactions.
    pub fn reduce(&mut self) -> u64 {
        let mut count = 0;
        while let Some((a, b)) = self.pairs.pop() {
            count += 1;
            let (a, b) = if kind(a) <= kind(b) { (a, b) } else { (b, a) };
            match (kind(a), kind(b)) {
                (DEL, DEL) => {}
                (DEL, _) => {
                    let [x, y] = self.open(b);
                    self.link_all(2, [(DEL, x), (DEL, y)]);
                }
                (DUP, copied @ (LAM | APP)) => {
                    let ([p, q], [x, y]) = (self.open(a), self.open(b));
                    let [px, py, qx, qy] = [self.wire(), self.wire(), self.wire(), self.wire()];
                    let links = [
                        (self.node(copied, [px, py]), p),
                        (self.node(copied, [qx, qy]), q),
                        (self.node(DUP, [px, qx]), x),
                        (self.node(DUP, [py, qy]), y),
                    ];
                    self.link_all(1, links);
                }
                _ => {
                    let ([p, q], [x, y]) = (self.open(a), self.open(b));
                    self.link_all(4, [(p, x), (q, y)]);
                }
            }
        }
        count
    }
}
