//! Values for which a formula holds. A guess counts only once the formula has been run on it.

use std::collections::{BTreeMap, BTreeSet};

use super::bounds::Bounds;
use super::constant::Fields;
use super::evaluate::{Evaluator, Value};
use super::formula::Atom;
use super::integer::{Int, IntType, PointerWidth};
use super::search::{Fact, Fuel};
use super::term::{Container, Literal, Position, TermNode};
use super::types::{self, Kind, Precision};
use super::{Formula, Logic, Term, Variable};
use crate::imports::likeness;

/// The evaluation steps that all guesses together may take.
const EFFORT: usize = 100_000;

/// Values of attributes. Those that are left out, and parts shown as `_`, may be anything.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub values: Vec<(Variable, String)>,
}

impl Logic<'_> {
    /// Starts from the solution of `facts`, which is a witness unless something opaque is involved.
    pub(super) fn witness(
        &mut self,
        formula: Formula,
        facts: &[Fact],
        variants_differ: bool,
    ) -> Option<Witness> {
        let bounds = Bounds::new(self, facts, PointerWidth::Wide, &BTreeSet::new());
        let solution = bounds.example(&mut Fuel::full()).ok()?;
        let atoms = self.atoms(formula);
        let (leaves, literals) = self.leaves(formula);
        let mut options = Vec::new();
        for leaf in leaves {
            let solved = solution.iter().find(|it| it.0 == leaf).map(|it| it.1);
            let mut guesses = self.named_guesses(leaf, facts, &atoms);
            guesses.extend(self.literal_guesses(leaf, solved, &literals, &atoms));
            if !guesses.is_empty() {
                options.push((leaf, guesses));
            }
        }
        // The first guesses, then each leaf varied alone, then mixtures.
        let alone = options.iter().enumerate().flat_map(|(varied, (_, guesses))| {
            (1..guesses.len()).map(move |guess| Some((varied, guess)))
        });
        let (mut spent, mut seed) = (0, 1_u32);
        for plan in [Some((0, 0))].into_iter().chain(alone).chain(std::iter::repeat(None)) {
            let mut values = BTreeMap::new();
            for (index, (leaf, guesses)) in options.iter().enumerate() {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                let guess = match plan {
                    Some((varied, guess)) if varied == index => guess,
                    Some(_) => 0,
                    None => (seed >> 16) as usize % guesses.len().min(2 + spent / 512),
                };
                values.insert(*leaf, guesses[guess].clone());
            }
            let mut evaluator = Evaluator::new(self, &values);
            evaluator.variants_differ = variants_differ;
            if evaluator.formula(formula) == Ok(true) {
                let read = evaluator.read;
                values.retain(|leaf, _| read.contains(leaf));
                return Some(self.describe(&values));
            }
            spent += evaluator.steps + options.len();
            if spent > EFFORT || (plan.is_none() && options.len() < 2) {
                break;
            }
        }
        None
    }

    /// The parts of attributes that can be given values independently, and the literals.
    fn leaves(&self, formula: Formula) -> (BTreeSet<Term>, Vec<Literal>) {
        let (mut seen, mut leaves, mut literals) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
        let mut pending = self.evaluated_terms(formula);
        while let Some(term) = pending.pop() {
            match self.term_node(term) {
                _ if !seen.insert(term) => {}
                TermNode::Literal(literal) => literals.push(literal.clone()),
                TermNode::Operation(_, operands) => pending.extend(operands),
                TermNode::Truth(inner) => {
                    pending.extend(self.evaluated_terms(*inner));
                }
                TermNode::Length(text) if self.kind(*text) == Kind::Text => pending.push(*text),
                _ if self.is_independent(term) => drop(leaves.insert(term)),
                _ => {}
            }
        }
        (leaves, literals)
    }

    /// A part counted from the back may be the same as one counted from the front.
    fn is_independent(&self, term: Term) -> bool {
        match self.term_node(term) {
            TermNode::Variable(_) => true,
            TermNode::Part(_, _, Position::Back(_)) => false,
            TermNode::Part(whole, ..) => self.is_independent(*whole),
            TermNode::Length(whole) => {
                let ty = self.type_of(*whole).map(|ty| likeness(types::peel(ty)));
                let grows = ty.and_then(types::element).is_some()
                    && !matches!(ty, Some(syn::Type::Array(_)));
                grows && self.is_independent(*whole)
            }
            _ => false,
        }
    }

    fn named_guesses(&mut self, leaf: Term, facts: &[Fact], atoms: &[Atom]) -> Vec<Value> {
        let held = facts.iter().filter(|fact| fact.1).map(|fact| fact.0);
        let mut guesses = Vec::new();
        for atom in held.clone() {
            if let Atom::Equal(term, value) = atom
                && let (true, Kind::Text) = (term == leaf, self.kind(leaf))
                && let Some(Literal::Text(text)) = self.as_literal(value)
            {
                guesses.push(Value::Text(text.clone()));
            }
        }
        let others = atoms.iter().copied().filter(|_| self.kind(leaf) == Kind::Other);
        let claims = held.chain(others).filter_map(|atom| self.claim(atom));
        let own = claims.filter(|claim| claim.term == leaf);
        guesses.extend(own.map(|claim| Value::Named(claim.constant)));
        let standard = self.type_of(leaf).and_then(types::standard_variants);
        for name in standard.map(|both| both.map(|it| it.0)).into_iter().flatten() {
            guesses.push(Value::Named(self.standard_constant(name)));
        }
        guesses
    }

    fn literal_guesses(
        &self,
        leaf: Term,
        solved: Option<Int>,
        literals: &[Literal],
        atoms: &[Atom],
    ) -> Vec<Value> {
        match self.kind(leaf) {
            Kind::Integer(ty) => {
                let mut allowed = ty.values(PointerWidth::Wide);
                if ty == IntType::Any {
                    // Its type holds at least the literals that it is compared with.
                    let own = atoms.iter().map(|atom| atom.terms()).filter(|it| it.contains(&leaf));
                    let seen = own.flatten().filter_map(|term| self.as_integer(term));
                    let seen = seen.chain([Int::ZERO, Int::signed(i8::MAX.into())]);
                    allowed
                        .keep(seen.clone().fold(Int::MAX, Int::min), seen.fold(Int::MIN, Int::max));
                }
                let start = solved.unwrap_or(Int::ZERO);
                let near = (0..=64).flat_map(|step| [start.plus(step), start.plus(-step - 1)]);
                let written = literals.iter().flat_map(|literal| match literal {
                    Literal::Integer(value, _) => vec![*value, value.plus(1), value.plus(-1)],
                    _ => Vec::new(),
                });
                near.chain(written).filter(|&it| allowed.contains(it)).map(Value::Integer).collect()
            }
            Kind::Float(precision) => {
                let mut written = vec![0.0];
                written.extend(literals.iter().filter_map(|literal| match literal {
                    Literal::Float(bits, ..) => Some(f64::from_bits(*bits)),
                    _ => None,
                }));
                written.sort_by(f64::total_cmp);
                let mut guesses = written.clone();
                guesses.extend(written.iter().flat_map(|value| [value + 1.0, value - 1.0]));
                guesses.extend(written.windows(2).map(|pair| pair[0].midpoint(pair[1])));
                guesses.extend([2.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY]);
                let round = |value: f64| match precision {
                    Precision::Double => value,
                    _ => (value as f32).into(),
                };
                guesses.into_iter().map(round).map(Value::Float).collect()
            }
            Kind::Text => {
                let mut guesses = vec![String::new(), "a".into(), "b".into()];
                for literal in literals {
                    match literal {
                        Literal::Text(text) => {
                            guesses.extend([text.to_string(), format!("{text}a")])
                        }
                        Literal::Integer(length, _) => {
                            let length = length.to_i128().filter(|length| (0..64).contains(length));
                            let length = length.unwrap_or(0) as usize;
                            guesses.extend(["a".repeat(length), "a".repeat(length + 1)]);
                        }
                        Literal::Float(..) => {}
                    }
                }
                guesses.into_iter().map(|text| Value::Text(text.into())).collect()
            }
            Kind::Other => Vec::new(),
        }
    }

    fn describe(&self, values: &BTreeMap<Term, Value>) -> Witness {
        let mut parts: BTreeMap<Term, BTreeSet<Term>> = BTreeMap::new();
        let mut variables = BTreeSet::new();
        for mut term in values.keys().copied() {
            while let TermNode::Part(whole, ..) | TermNode::Length(whole) = self.term_node(term) {
                parts.entry(*whole).or_default().insert(term);
                term = *whole;
            }
            variables.extend(self.root(term));
        }
        let picture = Picture { logic: self, values, parts };
        let show = |variable| (variable, picture.show(self.variable_value(variable)));
        Witness { values: variables.into_iter().map(show).collect() }
    }
}

/// Puts the values of parts together again.
struct Picture<'a> {
    logic: &'a Logic<'a>,
    values: &'a BTreeMap<Term, Value>,
    parts: BTreeMap<Term, BTreeSet<Term>>,
}

impl Picture<'_> {
    fn show(&self, term: Term) -> String {
        let logic = self.logic;
        let (mut listed, mut named) = (Vec::new(), Vec::new());
        let (mut length, mut sequence) = (logic.fixed_length(term), false);
        for &part in self.parts.get(&term).into_iter().flatten() {
            match (logic.term_node(part), self.values.get(&part)) {
                (TermNode::Part(_, _, Position::Named(name)), _) => {
                    named.push(format!("{name}: {}", self.show(part)));
                }
                (&TermNode::Part(_, container, Position::Front(index)), _) => {
                    sequence = container == Container::Sequence;
                    listed.resize(listed.len().max(index.min(255) + 1), "_".to_owned());
                    listed[index.min(255)] = self.show(part);
                }
                (_, Some(Value::Integer(count))) => match count.to_i128() {
                    Some(count @ 0..=16) => (length, sequence) = (Some(count as usize), true),
                    _ if self.parts[&term].len() == 1 => return format!("[_; {count}]"),
                    _ => named.push(format!("/* {count} in all */")),
                },
                _ => {}
            }
        }
        let standard = |constant| logic.constant_data(constant).origin.is_none();
        match (self.values.get(&term), length) {
            (Some(&Value::Named(constant)), _) if standard(constant) => {
                listed.resize(1, "_".into())
            }
            (_, Some(length @ 0..=16)) => listed.resize(length, "_".into()),
            _ => listed.push("..".into()),
        }
        let (listed, named) = (listed.join(", "), named.join(", "));
        match (self.values.get(&term), logic.kind(term)) {
            (Some(Value::Integer(value)), kind) => {
                kind.integer().unwrap_or(IntType::Any).show(*value)
            }
            (Some(Value::Float(value)), Kind::Float(Precision::Single)) => {
                format!("{:?}", *value as f32)
            }
            (Some(Value::Float(value)), _) => format!("{value:?}"),
            (Some(Value::Text(text)), _) => format!("{text:?}"),
            (Some(Value::Named(constant)), _) => {
                let data = logic.constant_data(*constant);
                match data.fields {
                    Fields::Absent => data.name.clone(),
                    Fields::Present if named.is_empty() => format!("{}({listed})", data.name),
                    Fields::Present => format!("{} {{ {named}, .. }}", data.name),
                }
            }
            (None, _) if sequence => format!("[{listed}{named}]"),
            (None, _) => format!("({listed})"),
        }
    }
}
