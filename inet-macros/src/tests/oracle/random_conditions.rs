//! Random conditions, their other spellings, and their near misses.

use inet_model::random::{percent, pick};

use super::conditions::{Condition, Function, Operator, Term, Type, Variable};
use super::random::Generator;
use super::rules::Test;

impl Generator<'_> {
    fn constant(&mut self, ty: Type) -> i32 {
        let [least, greatest] = ty.bounds();
        match ty {
            Type::Bool | Type::Option | Type::Tuple => self.rng.i32(least..=greatest),
            Type::F32 => self.rng.i32(0..=1),
            _ if percent(self.rng, 12) => {
                pick(self.rng, &[least, least + 1, greatest - 1, greatest])
            }
            Type::Char => pick(self.rng, &[97, 97, 98, 0xd7ff, 0xe000]),
            Type::U8 => self.rng.i32(0..=3),
            Type::I8 => self.rng.i32(-1..=1),
        }
    }

    /// `None` if no variable of `scope` can be compared.
    pub fn condition(&mut self, scope: &[Variable]) -> Option<Condition> {
        let plain = |variable: &&Variable| !self.set.type_of(**variable).is_structured();
        let scope: Vec<_> = scope.iter().filter(plain).copied().collect();
        let variable = *self.rng.choice(&scope)?;
        let ty = self.set.type_of(variable);
        let is_alike = |other: &&Variable| **other != variable && self.set.type_of(**other) == ty;
        let alike: Vec<_> = scope.iter().filter(is_alike).copied().collect();
        let operator = pick(self.rng, &Operator::ALL);
        let equality = pick(self.rng, &[Operator::Equal, Operator::Unequal]);
        Some(match self.rng.u8(..100) {
            0 => Condition::Literal(self.rng.bool()),
            1..8 => Condition::Not(self.condition(&scope)?.into()),
            8..15 => Condition::And([self.condition(&scope)?, self.condition(&scope)?].into()),
            15..23 => Condition::Or([self.condition(&scope)?, self.condition(&scope)?].into()),
            23..29 if ty.is_integer() => {
                let function =
                    pick(self.rng, &[Function::Parity, Function::Parity, Function::Successor]);
                Condition::Constant(Term::Opaque(function, variable), equality, self.rng.i32(0..=1))
            }
            29..60 if !alike.is_empty() => {
                Condition::Compare(variable, operator, pick(self.rng, &alike))
            }
            _ => {
                let operator = if ty == Type::Bool { equality } else { operator };
                Condition::Constant(Term::Variable(variable), operator, self.constant(ty))
            }
        })
    }

    /// Up to `depth` more connectives around conditions that have no opaque term.
    pub fn nested(&mut self, scope: &[Variable], depth: usize) -> Condition {
        let (choice, variable) =
            (self.rng.u8(..if depth == 0 { 6 } else { 32 }), pick(self.rng, scope));
        let mut two = || [(); 2].map(|()| self.nested(scope, depth - 1)).into();
        let is_clear = |it: &Condition| !it.terms().into_iter().any(Term::is_opaque);
        match choice {
            0 | 1 => self.pattern(variable),
            2..6 => std::iter::from_fn(|| self.condition(scope)).find(is_clear).unwrap(),
            6 | 7 => Condition::Not(self.nested(scope, depth - 1).into()),
            8..11 => Condition::Or(two()),
            11 => Condition::Same(two()),
            _ => Condition::And(two()),
        }
    }

    pub fn pattern(&mut self, variable: Variable) -> Condition {
        let ty = self.set.type_of(variable);
        let count = pick(self.rng, &[1, 1, 1, 2]);
        let range = |_| {
            let (a, b) = (self.constant(ty), self.constant(ty));
            if self.rng.bool() { [a, a] } else { [a.min(b), a.max(b)] }
        };
        Condition::Matches(variable, (0..count).map(range).collect())
    }

    /// Tests for one step, which are disjoint more often than not. `own` are bound at this step.
    pub fn split(&mut self, scope: &[Variable], own: &[Variable]) -> Vec<Test> {
        let all = |conjuncts: &[&Condition]| Test::all(conjuncts.iter().copied().cloned());
        let otherwise = Test { is_otherwise: true, ..Test::default() };
        if !own.is_empty() && percent(self.rng, 20) {
            let variable = pick(self.rng, own);
            let mut tests = vec![Test::default(); self.rng.usize(1..=2)];
            tests.iter_mut().for_each(|test| test.patterns.push(self.pattern(variable)));
            tests.extend(self.rng.bool().then_some(otherwise));
            return tests;
        }
        let (Some(a), Some(b)) = (self.condition(scope), self.condition(scope)) else {
            return vec![Test::default()];
        };
        let (not_a, not_b) = (self.negation(&a), self.negation(&b));
        match self.rng.u8(..20) {
            0..5 => vec![Test::default()],
            5..7 => vec![all(&[&a])],
            7..10 => vec![all(&[&a]), all(&[&not_a])],
            // For floats these overlap at NaN.
            10 => [not_a, a].map(|other| all(&[&Condition::Not(other.into())])).into(),
            11..13 => vec![all(&[&a]), otherwise],
            13..16 => vec![all(&[&a]), all(&[&b])],
            16 => vec![all(&[&a, &b]), all(&[&not_b])],
            17 => vec![all(&[&a]), all(&[&not_a, &b]), otherwise],
            _ => match a {
                Condition::Compare(a, _, b) => {
                    let three = [Operator::Less, Operator::Equal, Operator::Greater];
                    let chosen = &three[..self.rng.usize(1..=3)];
                    chosen
                        .iter()
                        .map(|operator| all(&[&Condition::Compare(a, *operator, b)]))
                        .collect()
                }
                _ => vec![all(&[&b, &a]), all(&[&not_a, &b])],
            },
        }
    }

    /// Right in a total order, and so wrong for floats now and then.
    fn negation(&mut self, condition: &Condition) -> Condition {
        match condition.clone() {
            same if percent(self.rng, 25) => Condition::Not(same.into()),
            Condition::Constant(term, operator, k) => {
                Condition::Constant(term, operator.opposite(), k)
            }
            Condition::Compare(a, operator, b) => Condition::Compare(a, operator.opposite(), b),
            Condition::Not(inner) => *inner,
            Condition::And(both) => Condition::Or(both.map(|c| self.negation(&c)).into()),
            Condition::Or(either) => Condition::And(either.map(|c| self.negation(&c)).into()),
            other => Condition::Not(other.into()),
        }
    }

    /// The test in other words, and sometimes a little changed. `own` may get attribute patterns.
    pub fn respell(&mut self, test: &Test, own: &[Variable]) -> Test {
        let mut new = Test { conjuncts: Vec::new(), ..test.clone() };
        for conjunct in test.conjuncts.iter().flat_map(Condition::conjuncts) {
            let conjunct = self.variation(&conjunct);
            match self.as_pattern(&conjunct, own).filter(|_| new.patterns.is_empty()) {
                Some(pattern) if percent(self.rng, 35) => new.patterns.push(pattern),
                _ => new.conjuncts.push(conjunct),
            }
        }
        new
    }

    fn variation(&mut self, condition: &Condition) -> Condition {
        use Operator::{AtLeast, AtMost, Greater, Less};
        let slips = percent(self.rng, self.slips);
        match condition.clone() {
            Condition::Constant(Term::Variable(variable), operator, k) => {
                let (other, shift) = match operator {
                    _ if slips => (operator, pick(self.rng, &[-1, 1])),
                    Less => (AtMost, -1),
                    AtMost => (Less, 1),
                    AtLeast => (Greater, -1),
                    Greater => (AtLeast, 1),
                    _ => (operator, 0),
                };
                match self.set.type_of(variable).contains(k + shift)
                    && (slips || percent(self.rng, 30))
                {
                    true => Condition::Constant(Term::Variable(variable), other, k + shift),
                    false => condition.clone(),
                }
            }
            Condition::Compare(a, _, b) if slips => {
                Condition::Compare(a, pick(self.rng, &Operator::ALL), b)
            }
            Condition::Not(inner) => Condition::Not(self.variation(&inner).into()),
            Condition::And(both) => Condition::And(both.map(|c| self.variation(&c)).into()),
            Condition::Or(mut either) => {
                self.rng.shuffle(&mut *either);
                Condition::Or(either.map(|c| self.variation(&c)).into())
            }
            other => other,
        }
    }

    fn as_pattern(&self, condition: &Condition, own: &[Variable]) -> Option<Condition> {
        let Condition::Constant(Term::Variable(variable), operator, k) = *condition else {
            return None;
        };
        let ty = self.set.type_of(variable);
        let [least, greatest] = ty.bounds();
        let pieces = [([least, k - 1], -1), ([k, k], 0), ([k + 1, greatest], 1)];
        let holds = |(_, side): &([i32; 2], i32)| operator.apply((*side).into(), 0.0);
        let ranges: Vec<_> = pieces.into_iter().filter(holds).map(|(range, _)| range).collect();
        let is_valid = ranges.as_flattened().iter().all(|bound| ty.contains(*bound));
        (is_valid && ty != Type::F32 && own.contains(&variable))
            .then_some(Condition::Matches(variable, ranges))
    }
}
