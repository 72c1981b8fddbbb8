//! Differentiates expressions and tidies the result, checked against the same job in plain Rust.
//! `Tidy` is an ordered list of rewrites, whose last arm leaves everything else as it is.

use std::error::Error;

use inet_core::{Agents, Net, net, rules};

#[derive(Agents, Clone, Debug, PartialEq)]
enum Expr {
    X,
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Neg(Box<Expr>),
    Exp(Box<Expr>),
}

rules! {
    use Expr;

    enum Calculus {
        #[erase] Del: -Expr,
        #[duplicate] Dup(a: +Expr, b: +Expr): -Expr,
        Slope(result: +Expr): -Expr,
        Simplify(result: +Expr): -Expr,
        Tidy(result: +Expr): -Expr,
    }

    Slope(r) >< X => r ~ Num[1];
    Slope(r) >< Num[_] => r ~ Num[0];
    Slope(r) >< Add(a, b) => r ~ Add(da, db), Slope(da) ~ a, Slope(db) ~ b;
    Slope(r) >< Mul(a, b) =>
        r ~ Add(Mul(da, g), Mul(f, dg)), Dup(f, Slope(da)) ~ a, Dup(g, Slope(dg)) ~ b;
    Slope(r) >< Neg(a) => r ~ Neg(da), Slope(da) ~ a;
    Slope(r) >< Exp(a) => r ~ Mul(da, Exp(f)), Dup(f, Slope(da)) ~ a;

    Simplify(r) >< Add(a, b) => Tidy(r) ~ Add(f, g), Simplify(f) ~ a, Simplify(g) ~ b;
    Simplify(r) >< Mul(a, b) => Tidy(r) ~ Mul(f, g), Simplify(f) ~ a, Simplify(g) ~ b;
    Simplify(r) >< Neg(a) => Tidy(r) ~ Neg(f), Simplify(f) ~ a;
    Simplify(r) >< Exp(a) => Tidy(r) ~ Exp(f), Simplify(f) ~ a;
    Simplify(r) >< leaf @ _ => r ~ leaf;

    Tidy(r) >< e @ _ => match e {
        Add(Num[a], Num[b]) => r ~ Num[a.wrapping_add(b)];
        Mul(Num[a], Num[b]) => r ~ Num[a.wrapping_mul(b)];
        Neg(Num[a]) => r ~ Num[a.wrapping_neg()];
        Mul(Num[0], e) | Mul(e, Num[0]) => r ~ Num[0], Del ~ e;
        Add(Num[0], e) | Add(e, Num[0]) | Mul(Num[1], e) | Mul(e, Num[1]) | Neg(Neg(e)) => r ~ e;
        Mul(Num[a], Mul(Num[b], e)) => r ~ Mul(Num[a.wrapping_mul(b)], e);
        Exp(Num[0]) => r ~ Num[1];
        e => r ~ e;
    }
}

mod plain {
    use super::Expr::{self, *};

    pub fn slope(e: &Expr) -> Expr {
        let product = |a: Expr, b: Expr| Box::new(Mul(a.into(), b.into()));
        match e {
            X => Num(1),
            Num(_) => Num(0),
            Add(a, b) => Add(slope(a).into(), slope(b).into()),
            Mul(a, b) => Add(product(slope(a), *b.clone()), product(*a.clone(), slope(b))),
            Neg(a) => Neg(slope(a).into()),
            Exp(a) => *product(slope(a), e.clone()),
        }
    }

    pub fn simplify(e: Expr) -> Expr {
        match e {
            Add(a, b) => match (simplify(*a), simplify(*b)) {
                (Num(a), Num(b)) => Num(a.wrapping_add(b)),
                (Num(0), e) | (e, Num(0)) => e,
                (a, b) => Add(a.into(), b.into()),
            },
            Mul(a, b) => match (simplify(*a), simplify(*b)) {
                (Num(a), Num(b)) => Num(a.wrapping_mul(b)),
                (Num(0), _) | (_, Num(0)) => Num(0),
                (Num(1), e) | (e, Num(1)) => e,
                (Num(a), Mul(b, e)) => match *b {
                    Num(b) => Mul(Num(a.wrapping_mul(b)).into(), e),
                    _ => Mul(Num(a).into(), Mul(b, e).into()),
                },
                (a, b) => Mul(a.into(), b.into()),
            },
            Neg(a) => match simplify(*a) {
                Num(a) => Num(a.wrapping_neg()),
                Neg(e) => *e,
                a => Neg(a.into()),
            },
            Exp(a) => match simplify(*a) {
                Num(0) => Num(1),
                a => Exp(a.into()),
            },
            leaf => leaf,
        }
    }
}

fn derivative(e: Expr) -> Result<Expr, Box<dyn Error>> {
    let mut net = Net::<Calculus>::new();
    let e = net.put(e);
    let result = net!(net, |r| Slope(Simplify(r)) ~ e);
    net.reduce()?;
    Ok(net.get(result)?)
}

/// Every expression with `size` nodes, over a few leaves.
fn expressions(size: usize) -> Vec<Expr> {
    if size == 1 {
        return vec![Expr::X, Expr::Num(0), Expr::Num(3)];
    }
    let mut all = Vec::new();
    for inner in expressions(size - 1) {
        all.extend([Expr::Neg, Expr::Exp].map(|unary| unary(inner.clone().into())));
    }
    for left in 1..size - 1 {
        let rights = expressions(size - 1 - left);
        for (a, b) in expressions(left).iter().flat_map(|a| rights.iter().map(move |b| (a, b))) {
            all.extend(
                [Expr::Add, Expr::Mul].map(|binary| binary(a.clone().into(), b.clone().into())),
            );
        }
    }
    all
}

fn main() -> Result<(), Box<dyn Error>> {
    let growth = Expr::Exp(Expr::Mul(Expr::Num(3).into(), Expr::X.into()).into());
    println!("{growth:?} has the slope {:?}", derivative(growth.clone())?);

    let all: Vec<_> = (1..=6).flat_map(expressions).collect();
    for e in &all {
        assert_eq!(derivative(e.clone())?, plain::simplify(plain::slope(e)), "{e:?}");
    }
    println!("plain Rust agrees on all {} expressions of up to six nodes", all.len());
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
