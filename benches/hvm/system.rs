//! HVM2's agents and rules, for unsigned numbers.

use inet_core::{Template, rules};

rules! {
    #[template]
    #[context(book: Vec<Template<Hvm>>)]
    pub enum Hvm {
        #[erase] Era,
        Num[u32],
        Ref[usize],
        Con(a, b),
        #[duplicate] Dup(a, b),
        Opr(operand, result),
        Swi(branches, result),
    }

    // A call has its own rule, which goes straight on to the definition's first `Con`.
    Ref[f] >< Con(a, b) => @[&book[f]] ~ Con(a, b);
    Ref[f] >< other @ _ => @[&book[f]] ~ other;
    Ref[_] >< Ref[_] => ;
    Ref[_] >< Num[_] => ;
    Num[_] >< Num[_] => ;

    Con(a, b) >< Con(c, d) => a ~ c, b ~ d;
    Opr(a, b) >< Opr(c, d) => a ~ c, b ~ d;
    Swi(a, b) >< Swi(c, d) => a ~ c, b ~ d;

    Con(a, b) >< Opr(c, d) => a ~ Opr(w, x), b ~ Opr(y, z), c ~ Con(w, y), d ~ Con(x, z);
    Con(a, b) >< Swi(c, d) => a ~ Swi(w, x), b ~ Swi(y, z), c ~ Con(w, y), d ~ Con(x, z);
    Opr(a, b) >< Swi(c, d) => a ~ Swi(w, x), b ~ Swi(y, z), c ~ Opr(w, y), d ~ Opr(x, z);

    Con(a, b) >< Num[n] => a ~ Num[n], b ~ Num[n];
    Opr(operand, r) >< Num[a] => match operand {
        Num[b] => r ~ Num[operate(a, b)];
        other => Opr(Num[a], r) ~ other;
    }
    Swi(branches, r) >< Num[n]
        | value(n) == 0 => branches ~ Con(r, Era)
        | otherwise => branches ~ Con(Era, Con(Num[number(value(n) - 1)], r));
}

// A `Num` is 24 bits above a byte. That is zero, or an operator that has the bits as its left operand.

/// Marks an operator that has no operand yet.
pub const BARE: u32 = 0x80;

pub const OPERATORS: &str = "+-*^<>";

pub fn number(value: u32) -> u32 {
    value << 8
}

pub fn value(number: u32) -> u32 {
    number >> 8
}

fn operate(a: u32, b: u32) -> u32 {
    let (operator, operand) = if a as u8 == 0 { (b, a) } else { (a, b) };
    if operator & BARE != 0 {
        return operand | operator ^ BARE;
    }
    let (left, right) = (value(operator), value(operand));
    number(match operator as u8 {
        b'+' => left + right,
        b'-' => left.wrapping_sub(right),
        b'*' => left.wrapping_mul(right),
        b'^' => left ^ right,
        b'<' => (left < right).into(),
        b'>' => (left > right).into(),
        _ => 0,
    })
}
