//! What the proofs took for granted, as data. `emit` has rustc confirm each item.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Span;
use syn::{ExprPath, Ident, Type, parse_quote};

use super::assume::{Aim, Assumption, Cases, Family, Trust};
use super::constant::{Constant, Fields};
use super::integer::{Int, IntType};
use super::regions::{Interval, Region, Separation, Value};
use super::rivals::Rivals;
use super::subject::Subject;
use super::term::{Container, Literal, Position};
use super::{Logic, Term, types};
use crate::syntax::ast::Origin;

/// A fact that only rustc can see. With `is_exact`, two rules do overlap if it is false.
pub enum Obligation {
    /// The name is in scope. If not, rustc would take it for a binding that matches anything.
    Declared { name: Ident, is_variant: bool },
    /// Each name in a pattern is a binding, and no constant or variant.
    Variables(Vec<Ident>),
    /// The first path has the value of the second.
    SameValue(ExprPath, ExprPath),
    /// The macro does what `core::matches!` does.
    Matches(syn::Path),
    /// No two of the patterns have a value in common.
    Different { subject: Subject, patterns: Vec<Named>, is_exact: bool },
    /// In one of the tables, no entry that has a constant shares a value with another entry.
    Apart { tables: Vec<Vec<Entry>>, is_about_coverage: bool, is_exact: bool },
    /// The constant's type derives `PartialEq`.
    Structural(Named, Type),
    /// The constant is a primitive integer.
    IntegerConstant(Reading),
    /// Likewise, for one that depends on the system's parameters.
    IntegerParameter(ExprPath),
    /// The type is a primitive integer, though it is not spelled as one.
    IntegerType(Type),
    /// The type is the primitive of this name.
    Primitive(Type, String),
    /// The subject is a standard type of this family, or derefs to one.
    Standard(Subject, Family),
    /// One of the subjects has no values but these.
    Exhaustive(Vec<(Subject, Column)>),
    /// A value of the type cannot be changed without a `mut` binding.
    Unchanging(Type),
}

/// A constant or a variant as a pattern.
pub struct Named {
    /// For a library's variant, this is its name in the subject's type.
    pub path: ExprPath,
    pub is_imported: bool,
    pub text: String,
    pub has_fields: bool,
    /// A guess from its spelling, which only selects the assertion.
    pub is_variant: bool,
    pub at: Span,
}

pub enum Column {
    Variants(Vec<Named>),
    Range(String),
}

/// An interval in a table.
pub struct Entry {
    pub interval: Interval<Limit>,
    /// Whether there is no value between one integer and the next.
    pub is_discrete: bool,
    pub is_point: bool,
    pub text: String,
    /// Where it has its last constant, if it has any.
    pub at: Option<Span>,
}

pub enum Limit {
    Literal(Literal),
    Constant(Box<Reading>),
}

/// A number or a text that rustc computes from a constant.
pub struct Reading {
    pub source: Source,
    /// In the order applied.
    pub operations: Vec<Operation>,
    pub text: String,
    pub at: Span,
}

pub enum Source {
    /// With its type, where it is going to be taken apart.
    Local(ExprPath, Option<Type>),
    /// An index into the constants that the library exports.
    Library(Type, usize),
}

pub enum Operation {
    Part(Container<ExprPath>, Position),
    Remainder(Int),
}

/// The pairs that must lie apart on each term, and whether all are exact.
type Tables<K> = BTreeMap<K, (Rivals, bool)>;

fn add_pair<K: Ord>(tables: &mut Tables<K>, key: K, pair: [usize; 2], is_exact: bool) {
    let (rivals, all_exact) = tables.entry(key).or_insert_with(|| (Rivals::default(), true));
    rivals.insert(pair);
    *all_exact &= is_exact;
}

impl Logic<'_> {
    /// Everything that a proof has relied on. Pairs are gathered into groups in which all differ,
    /// so that a table of `n` rules gives one obligation and not `n²`.
    pub fn obligations(&self) -> Vec<Obligation> {
        let (mut patterns, mut regions) = (Tables::new(), Tables::new());
        let mut others = BTreeSet::new();
        for assumption in
            self.given.iter().chain(&self.assumed).chain(&self.bare_standard_variants())
        {
            match assumption {
                &Assumption::Differ { term, constants, is_exact } => {
                    add_pair(&mut patterns, term, constants.map(|it| it.0), is_exact)
                }
                Assumption::Apart { ways, aim, is_exact } if ways.len() == 1 => {
                    let key = (ways[0].term, *aim == Aim::Covered);
                    add_pair(&mut regions, key, ways[0].regions.map(|it| it.0), *is_exact);
                }
                _ if others.contains(assumption) => {}
                _ => drop(others.insert(assumption.clone())),
            }
        }

        let mut all = vec![Obligation::Variables(self.variable_names.clone())];
        all.extend(
            self.standard_paths
                .iter()
                .map(|(written, real)| Obligation::SameValue(written.clone(), real.clone())),
        );
        all.extend(self.matches_macros.iter().cloned().map(Obligation::Matches));
        let mut primitives = BTreeSet::new();
        others.retain(
            |it| !matches!(*it, Assumption::Primitive(term) if !primitives.insert(self.kind(term))),
        );
        all.extend(others.iter().filter_map(|assumption| self.obligation(assumption)));
        for (&term, &(ref rivals, is_exact)) in &patterns {
            all.extend(rivals.groups(|_, _| false).into_iter().map(|group| {
                let patterns = group.into_iter().map(|it| self.named(term, Constant(it))).collect();
                Obligation::Different { subject: self.subject(term), patterns, is_exact }
            }));
        }
        for (&(term, is_about_coverage), &(ref rivals, is_exact)) in &regions {
            let cannot_clash = |a, b| {
                let [a, b] = [a, b].map(|region| self.regions.get(Region(region)));
                a[0].is_literal() && b[0].is_literal()
                    || a[0].precedes(&b[0])
                    || b[0].precedes(&a[0])
            };
            all.extend(rivals.groups(cannot_clash).into_iter().map(|group| {
                let tables = vec![self.table(term, group.into_iter().map(Region))];
                Obligation::Apart { tables, is_about_coverage, is_exact }
            }));
        }
        all
    }

    /// `Some` and `None` are taken to differ, but on a type that is not spelled `Option` they may
    /// be any two names.
    fn bare_standard_variants(&self) -> Vec<Assumption> {
        let mut bare: Vec<_> = self
            .mentions
            .iter()
            .filter(|(_, mention)| mention.is_bare_standard)
            .map(|(key, _)| *key)
            .collect();
        bare.retain(|&(term, _)| {
            self.type_of(term).and_then(types::standard_variants).is_none()
                && self.has_known_type(term)
        });
        let pairs = bare.iter().flat_map(|a| {
            bare.iter().filter(move |b| a.0 == b.0 && a.1 < b.1).map(move |b| (a, b))
        });
        pairs
            .map(|(a, b)| Assumption::Differ { term: a.0, constants: [a.1, b.1], is_exact: false })
            .collect()
    }

    fn obligation(&self, assumption: &Assumption) -> Option<Obligation> {
        let spelled = |term| self.type_of(term).map(|ty| types::peel(ty).clone());
        Some(match *assumption {
            Assumption::Declared(constant) => {
                let data = self.constant_data(constant);
                (data.origin == Some(Origin::Local) && !data.generic).then_some(())?;
                Obligation::Declared {
                    name: data.path.path.get_ident()?.clone(),
                    is_variant: data.looks_like_variant,
                }
            }
            Assumption::Apart { ref ways, aim, is_exact } => {
                let table = |&Separation { term, regions }| self.table(term, regions);
                Obligation::Apart {
                    tables: ways.iter().map(table).collect(),
                    is_about_coverage: aim == Aim::Covered,
                    is_exact,
                }
            }
            Assumption::Structural(term, constant) => Obligation::Structural(
                self.named(term, constant),
                self.const_type(term, constant, Trust::Anything)?,
            ),
            Assumption::Integer(term) => match self.as_constant(term) {
                Some(it) if self.constant_data(it).generic => {
                    Obligation::IntegerParameter(self.constant_data(it).path.clone())
                }
                Some(constant) => Obligation::IntegerConstant(self.reading(term, constant, term)),
                None => Obligation::IntegerType(spelled(term)?),
            },
            Assumption::Primitive(term) => {
                Obligation::Primitive(spelled(term)?, self.kind(term).primitive_name()?)
            }
            Assumption::Standard(term, family) => Obligation::Standard(self.subject(term), family),
            Assumption::Exhaustive(ref columns) => {
                let column = |&(term, ref cases): &(Term, Cases)| {
                    let column = match *cases {
                        Cases::Variants(ref all) => {
                            Column::Variants(all.iter().map(|&it| self.named(term, it)).collect())
                        }
                        Cases::Range(low, high) => Column::Range(
                            self.interval_text(&Interval::of_integers(IntType::Any, low, high)),
                        ),
                    };
                    (self.subject(term), column)
                };
                Obligation::Exhaustive(columns.iter().map(column).collect())
            }
            Assumption::Unchanging(term) => Obligation::Unchanging(self.static_type(term)?),
            Assumption::Differ { .. } => return None,
        })
    }

    fn named(&self, term: Term, constant: Constant) -> Named {
        let (data, path) = (self.constant_data(constant), self.mention(term, constant));
        let is_imported = matches!(data.origin, Some(Origin::Library(_)));
        let last = path.path.segments.last().map(|last| &last.ident);
        Named {
            path: if is_imported { parse_quote!(#last) } else { path.clone() },
            is_imported,
            text: data.name.clone(),
            has_fields: data.fields == Fields::Present,
            is_variant: data.looks_like_variant,
            at: last.map_or_else(Span::call_site, Ident::span),
        }
    }

    /// Literals come first, so that a constant is what gets the blame.
    fn table(&self, term: Term, regions: impl IntoIterator<Item = Region>) -> Vec<Entry> {
        let mut intervals: Vec<_> =
            regions.into_iter().flat_map(|it| self.regions.get(it).to_vec()).collect();
        intervals.sort_by_key(|interval| interval.constants().max());
        let entry = |interval: Interval| {
            let limit = |end: &Option<(Value, bool)>| {
                end.as_ref().map(|(value, is_open)| (self.limit(term, value), *is_open))
            };
            Entry {
                interval: Interval { low: limit(&interval.low), high: limit(&interval.high) },
                is_discrete: self.kind(term).integer().is_some(),
                is_point: interval.is_point(),
                text: self.interval_text(&interval),
                at: interval.constants().last().map(|constant| self.named(term, constant).at),
            }
        };
        intervals.into_iter().map(entry).collect()
    }

    fn limit(&self, term: Term, value: &Value) -> Limit {
        match *value {
            Value::Literal(ref literal) => Limit::Literal(literal.clone()),
            Value::Constant(constant) => Limit::Constant(self.reading(term, constant, term).into()),
            Value::Derived { constant, whole, part } => {
                Limit::Constant(self.reading(whole, constant, part).into())
            }
        }
    }

    /// How to compute `part` when `whole` is the constant.
    fn reading(&self, whole: Term, constant: Constant, mut part: Term) -> Reading {
        let (data, named) = (self.constant_data(constant), self.named(whole, constant));
        let mut operations = Vec::new();
        while let Some(outer) = self.enclosing(part).filter(|_| part != whole) {
            let divisor = self.operands(part).last().and_then(|&divisor| self.as_integer(divisor));
            let field = self
                .part_of(part)
                .map(|(container, position)| Operation::Part(container, position));
            operations.extend(field.or(divisor.map(Operation::Remainder)));
            part = outer;
        }
        operations.reverse();
        let source = match data.origin {
            Some(Origin::Library(library)) => {
                let library = &self.libraries[library];
                let index = library.findings.constants.iter().position(|name| *name == data.name);
                Source::Library(library.system.clone(), index.unwrap_or_default())
            }
            _ => {
                let has_parts = matches!(operations.first(), Some(Operation::Part(..)));
                Source::Local(named.path, self.static_type(whole).filter(|_| has_parts))
            }
        };
        Reading { source, operations, text: named.text, at: named.at }
    }

    /// A closed interval of literals is a pattern. Others may be comparisons, such as `> LOW`.
    fn interval_text(&self, interval: &Interval) -> String {
        let text = |value: &Value| match *value {
            Value::Literal(ref literal) => literal.to_string(),
            Value::Constant(constant) => self.constant_data(constant).name.clone(),
            Value::Derived { constant, part, .. } => {
                let name = &self.constant_data(constant).name;
                let divisor = self.operands(part).last().and_then(|&it| self.as_integer(it));
                divisor.map_or_else(|| name.clone(), |divisor| format!("{name} % {divisor}"))
            }
        };
        let bound = |sign: &str, (value, is_open): &(Value, bool)| {
            format!("{sign}{} {}", if *is_open { "" } else { "=" }, text(value))
        };
        match (&interval.low, &interval.high) {
            (Some((value, _)), _) if interval.is_point() => text(value),
            (Some(low @ (_, true)), None) => bound(">", low),
            (Some(low @ (_, true)), Some(high)) => {
                format!("{}, {}", bound(">", low), bound("<", high))
            }
            (None, Some(high)) if !interval.is_literal() => bound("<", high),
            (low, high) => {
                let low = low.as_ref().map(|(value, _)| text(value));
                let high = high.as_ref().map(|(value, is_open)| {
                    if *is_open { "" } else { "=" }.to_owned() + &text(value)
                });
                format!("{}..{}", low.unwrap_or_default(), high.unwrap_or_default())
            }
        }
    }
}
