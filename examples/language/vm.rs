//! The machine that every program runs on.
//!
//! Each definition, lambda and branch is a template with two ports: its result, and a list of the
//! values that it captures. A function is the number of its template with such a list, so it is
//! plain data, which a duplicator can always copy.

use inet_core::{Template, rules};

use super::source::{At, Mistake};

rules! {
    #[template]
    #[context(code: Vec<Template<Vm>>)]
    pub enum Vm {
        Num[i64], Nil, Cons(head, tail), Closure[usize](captured),
        #[erase] Del,
        #[duplicate] Dup(a, b),
        Enter[usize](result),
        Unpack(first, rest),
        Apply[At](argument, result),
        Binary[Operator, At](right, result),
        If[usize, usize, At](captured, result),
        Match[usize, usize, At](captured, result),
    }

    Enter[f](r) >< Nil => r ~ @[&code[f]](Nil);
    Unpack(first, rest) >< Cons(x, xs) => first ~ x, rest ~ xs;

    Apply[_](x, r) >< Closure[f](env) => r ~ @[&code[f]](Cons(x, env));
    Binary[op, at](Num[b], r) >< Num[a] => r ~ Num[op.apply(a, b, at)?];
    If[yes, no, _](env, r) >< Num[n] => r ~ @[&code[if n != 0 { yes } else { no }]](env);
    Match[empty, _, _](env, r) >< Nil => r ~ @[&code[empty]](env);
    Match[_, other, _](env, r) >< Cons(x, xs) => r ~ @[&code[other]](Cons(x, Cons(xs, env)));

    // Anything else is a value of the wrong type.
    Apply[at](x, r) >< v @ _ => r ~ Num[at.fail("this is not a function")?], Del ~ Cons(v, x);
    Binary[_, at](x, r) >< v @ _ => r ~ Num[at.fail("expected two numbers")?], Del ~ Cons(v, x);
    If[_, _, at](x, r) >< v @ _ => r ~ Num[at.fail("expected a number to test")?], Del ~ Cons(v, x);
    Match[_, _, at](x, r) >< v @ _ => r ~ Num[at.fail("expected a list to match")?], Del ~ Cons(v, x);
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Less,
    Greater,
}

impl Operator {
    fn apply(self, a: i64, b: i64, at: At) -> Result<i64, Mistake> {
        let result = match self {
            Self::Divide | Self::Remainder if b == 0 => return at.fail("division by zero"),
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(b),
            Self::Remainder => a.checked_rem(b),
            Self::Equal => Some((a == b).into()),
            Self::Less => Some((a < b).into()),
            Self::Greater => Some((a > b).into()),
        };
        result.map_or_else(|| at.fail("the result is too large"), Ok)
    }
}
