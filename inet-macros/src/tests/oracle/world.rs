//! Conditions as truth tables over every assignment of their variables.

use std::collections::BTreeSet;

use super::conditions::{Condition, Function, Term, Type, Value};
use super::rules::{Rule, Set, Test};

/// One bit for each point of a [`World`].
pub type Table = fixedbitset::FixedBitSet;

pub fn without(table: &Table, other: &Table) -> Table {
    table ^ &(table & other)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Opaque {
    Evaluated,
    /// Each opaque term is one more variable, as the language has it.
    Free,
}

/// The values to try for each term.
pub struct Domains(pub Vec<(Term, Vec<Value>)>);

impl Domains {
    /// Every value, if that makes at most `points` assignments. Otherwise the constants, and on
    /// both sides of each as many values as there are variables compared with one another, which is
    /// enough to put the variables and constants in every possible order.
    pub fn of(set: &Set, opaque: Opaque, points: usize) -> Self {
        let (mut terms, mut related) = (BTreeSet::new(), BTreeSet::new());
        let mut constants = BTreeSet::from([0]);
        let is_mirrored = set.rules.iter().any(Rule::is_self_pair);
        for mentions in set.rules.iter().map(|rule| rule.mentions()) {
            if is_mirrored {
                terms.extend(mentions.on_the_right.into_iter().map(Term::Variable));
            }
            for condition in [mentions.patterns, mentions.conditions].concat() {
                terms.extend(condition.terms().into_iter().map(|term| match opaque {
                    Opaque::Evaluated => Term::Variable(term.variable()),
                    Opaque::Free => term,
                }));
                condition.atoms(&mut |atom| match atom {
                    Condition::Constant(Term::Variable(v), _, constant) => {
                        constants.extend((set.type_of(*v) == set.scalar).then_some(constant));
                    }
                    Condition::Constant(..) => constants.extend([1, set.scalar.bounds()[1]]),
                    Condition::Matches(v, ranges) if set.type_of(*v) == set.scalar => {
                        constants.extend(ranges.as_flattened());
                    }
                    Condition::Compare(..) => related.extend(atom.terms()),
                    _ => {}
                });
            }
        }
        for terms in [&mut terms, &mut related] {
            let mirrored: Vec<_> = terms.iter().map(|term| term.mirrored()).collect();
            terms.extend(mirrored.into_iter().filter(|_| is_mirrored));
        }
        let domains = |is_complete: bool| {
            let domain = |&term: &Term| {
                let reach = if related.contains(&term) { related.len() } else { 1 };
                match term {
                    Term::Opaque(..) => vec![0.0, 1.0, 2.0],
                    Term::Variable(v) => values(set.type_of(v), &constants, reach, is_complete),
                }
            };
            Self(terms.iter().map(|term| (*term, domain(term))).collect())
        };
        Some(domains(true))
            .filter(|complete| complete.points() <= points)
            .unwrap_or_else(|| domains(false))
    }

    pub fn points(&self) -> usize {
        let sizes = self.0.iter().map(|(_, values)| values.len());
        sizes.fold(1, usize::saturating_mul)
    }
}

fn values(ty: Type, constants: &BTreeSet<i32>, reach: usize, is_complete: bool) -> Vec<Value> {
    let ([least, greatest], reach) = (ty.bounds(), reach as i32);
    if greatest.saturating_sub(least) < if is_complete { 256 } else { 4 } {
        return (least..=greatest).map(Value::from).collect();
    }
    if ty == Type::F32 {
        let near = |&at: &i32| (-reach..=reach).map(move |n| Value::from(at * 32 + n) / 32.0);
        return constants.iter().flat_map(near).chain([Value::NAN]).collect();
    }
    let mut near = constants.clone();
    for &constant in constants {
        let above = (constant + 1..=greatest).filter(|value| ty.contains(*value));
        let below = (least..constant).rev().filter(|value| ty.contains(*value));
        near.extend(above.take(reach as usize).chain(below.take(reach as usize)));
    }
    near.into_iter().map(Value::from).collect()
}

/// All the assignments of some terms.
pub struct World<'a> {
    pub set: &'a Set,
    /// The value of each term at each point.
    columns: Vec<(Term, Vec<Value>)>,
    pub points: usize,
    pub everywhere: Table,
}

impl<'a> World<'a> {
    pub fn new(set: &'a Set, domains: &Domains) -> Self {
        let (points, mut stride) = (domains.points(), 1);
        let mut columns = Vec::new();
        for (term, values) in &domains.0 {
            let runs: Vec<_> = values.iter().map(|value| [*value].repeat(stride)).collect();
            stride *= values.len();
            columns.push((*term, runs.concat().repeat(points / stride)));
        }
        Self { set, columns, points, everywhere: Table::from_iter(0..points) }
    }

    pub fn nowhere(&self) -> Table {
        Table::with_capacity(self.points)
    }

    pub fn column(&self, term: Term) -> Option<&[Value]> {
        let found = self.columns.iter().find(|(other, _)| *other == term);
        found.map(|(_, values)| &values[..])
    }

    pub fn tabulate(&self, holds: impl Fn(usize) -> bool) -> Table {
        let mut table = self.nowhere();
        table.extend((0..self.points).filter(|point| holds(*point)));
        table
    }

    /// Where the patterns match and the conjuncts hold.
    pub fn passing(&self, test: &Test, is_mirrored: bool) -> Table {
        let parts = test.patterns.iter().chain(&test.conjuncts);
        parts.fold(self.everywhere.clone(), |all, part| &all & &self.table(part, is_mirrored))
    }

    pub fn table(&self, condition: &Condition, is_mirrored: bool) -> Table {
        let seen = |term: Term| if is_mirrored { term.mirrored() } else { term };
        let values = |variable| self.column(seen(Term::Variable(variable))).unwrap();
        let table = |inner| self.table(inner, is_mirrored);
        match condition {
            Condition::Literal(holds) => self.tabulate(|_| *holds),
            &Condition::Constant(term, operator, constant) => {
                let holds = |value| operator.apply(value, constant.into());
                match (term, self.column(seen(term))) {
                    (Term::Opaque(function, variable), None) => {
                        let (values, ty) = (values(variable), self.set.type_of(variable));
                        self.tabulate(|point| holds(call(function, values[point], ty)))
                    }
                    (_, column) => self.tabulate(|point| holds(column.unwrap()[point])),
                }
            }
            &Condition::Compare(a, operator, b) => {
                let (a, b) = (values(a), values(b));
                self.tabulate(|point| operator.apply(a[point], b[point]))
            }
            Condition::Matches(variable, ranges) => {
                let values = values(*variable);
                ranges.iter().fold(self.nowhere(), |table, range| {
                    let [low, high] = range.map(Value::from);
                    &table | &self.tabulate(|point| low <= values[point] && values[point] <= high)
                })
            }
            Condition::Not(inner) => &self.everywhere ^ &table(inner),
            Condition::And(both) => &table(&both[0]) & &table(&both[1]),
            Condition::Or(either) => &table(&either[0]) | &table(&either[1]),
            Condition::Same(two) => &(&table(&two[0]) ^ &table(&two[1])) ^ &self.everywhere,
        }
    }
}

fn call(function: Function, value: Value, ty: Type) -> Value {
    let [least, greatest] = ty.bounds().map(Value::from);
    match function {
        Function::Parity => value % 2.0,
        Function::Successor if value == greatest => least,
        Function::Successor => value + 1.0,
    }
}
