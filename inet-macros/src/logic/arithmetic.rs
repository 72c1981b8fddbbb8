//! What is known of arithmetic and of standard methods, which are otherwise opaque: the range of a
//! remainder, and the value of anything whose operands the facts fix.

use std::collections::{BTreeMap, BTreeSet};

use super::bounds::Bounds;
use super::evaluate::{Evaluator, Value};
use super::formula::Atom;
use super::integer::{Int, IntType, PointerWidth};
use super::search::{Fact, Fuel};
use super::term::{Literal, Operator, TermNode};
use super::types::Kind;
use super::{Formula, Logic, Term, TooHard};

/// A term with no more values than this has each of them tried.
const FEW_VALUES: usize = 256;

/// A proof has to hold for either width of `usize`.
const WIDTHS: [PointerWidth; 2] = [PointerWidth::Wide, PointerWidth::Narrow];

impl Logic<'_> {
    /// The terms in the atoms, with the operands of whatever can be evaluated.
    fn subterms(&self, atoms: impl Iterator<Item = Atom>) -> BTreeSet<Term> {
        let (mut pending, mut found) =
            (Vec::from_iter(atoms.flat_map(Atom::terms)), BTreeSet::new());
        while let Some(term) = pending.pop() {
            if found.insert(term) {
                pending.extend(self.evaluated_operands(term));
            }
        }
        found
    }

    fn evaluated_operands(&self, term: Term) -> &[Term] {
        match self.term_node(term) {
            TermNode::Operation(Operator::Opaque(..) | Operator::Tuple, _) => &[],
            TermNode::Operation(_, operands) => operands,
            TermNode::Length(text) if self.kind(*text) == Kind::Text => std::slice::from_ref(text),
            _ => &[],
        }
    }

    /// What is always true of the remainders and masks in the formula. Each lemma can be met for
    /// any operands, so it does no harm where the operation is not reached.
    pub(super) fn lemmas(&mut self, formula: Formula) -> Formula {
        let (mut lemmas, mut remainders) = (Vec::new(), Vec::new());
        let zero = self.count(0);
        for term in self.subterms(self.atoms(formula).into_iter()) {
            let TermNode::Operation(Operator::Builtin(name), operands) =
                self.term_node(term).clone()
            else {
                continue;
            };
            let (&[a, b], Some(ty)) = (&operands[..], self.kind(term).number()) else {
                continue;
            };
            // A literal that its type cannot hold would wrap in a comparison.
            let values = ty.values(PointerWidth::Narrow);
            if [a, b].iter().filter_map(|&it| self.as_integer(it)).any(|it| !values.contains(it)) {
                continue;
            }
            let is_natural = |logic: &mut Self, term| logic.at_most(zero, term);
            let between = |logic: &mut Self, low, high| {
                let both = [logic.at_most(low, term), logic.at_most(term, high)];
                logic.and(both)
            };
            match &*name {
                "%" => {
                    lemmas.push((is_natural(self, a), between(self, zero, a)));
                    lemmas.push((self.at_most(a, zero), between(self, a, zero)));
                    lemmas.push((self.less(zero, b), self.less(term, b)));
                    if let Some(divisor) =
                        self.as_integer(b).and_then(Int::to_i128).and_then(i128::checked_abs)
                    {
                        let high = Int::signed((divisor - 1).max(0));
                        let low = high.negated().max(ty.bounds(PointerWidth::Narrow).0);
                        let [low, high] = [low, high].map(|end| self.number(end));
                        lemmas.push((Formula::TRUE, between(self, low, high)));
                        remainders.push((a, divisor, term));
                    }
                }
                "rem_euclid" => {
                    lemmas.push((Formula::TRUE, is_natural(self, term)));
                    lemmas.push((self.less(zero, b), self.less(term, b)));
                }
                "&" => {
                    for mask in [a, b]
                        .into_iter()
                        .filter(|&it| self.as_integer(it).is_some())
                        .collect::<Vec<_>>()
                    {
                        lemmas.push((is_natural(self, mask), between(self, zero, mask)));
                    }
                }
                _ => {}
            }
        }
        // `n % 3` is `n % 15 % 3`, which is known once `n % 15` is.
        for &(a, small, term) in &remainders {
            for &(_, _, wider) in remainders
                .iter()
                .filter(|it| it.0 == a && small > 0 && it.1 > small && it.1 % small == 0)
            {
                let divisor = self.number(Int::signed(small));
                let nested = self.operation(Operator::Builtin("%".into()), vec![wider, divisor]);
                lemmas.push((Formula::TRUE, self.equal(term, nested)));
            }
        }
        let implications = lemmas.into_iter().map(|(premise, conclusion)| {
            let unless = self.not(premise);
            self.or([unless, conclusion])
        });
        let implications: Vec<_> = implications.collect();
        self.and(implications)
    }

    /// Whether some fact is false for each of the values that the others allow.
    pub(super) fn evaluation_refutes(
        &self,
        facts: &[Fact],
        bounds: &Bounds,
        fuel: &mut Fuel,
    ) -> Result<bool, TooHard> {
        let terms = self.subterms(facts.iter().map(|fact| fact.0));
        let operands: BTreeSet<_> =
            terms.iter().flat_map(|&it| self.evaluated_operands(it)).copied().collect();
        let (mut values, mut few) = (BTreeMap::new(), Vec::new());
        if operands.is_empty() {
            return Ok(false);
        }
        for &term in terms.iter().filter(|&&term| self.as_literal(term).is_none()) {
            let whole_type =
                self.kind(term).integer().map(|ty: IntType| ty.values(PointerWidth::Wide));
            let members =
                bounds.domain(term).or(whole_type.as_ref()).and_then(|it| it.members(FEW_VALUES));
            match members.as_deref() {
                Some(&[only]) => drop(values.insert(term, Value::Integer(only))),
                Some(members)
                    if operands.contains(&term) || !self.evaluated_operands(term).is_empty() =>
                {
                    few.push((term, members.to_vec()))
                }
                _ => {}
            }
        }
        for fact in facts {
            if let (Atom::Equal(term, value), true) = *fact
                && let (Kind::Text, Some(Literal::Text(text))) =
                    (self.kind(term), self.as_literal(value))
                && operands.contains(&term)
            {
                values.insert(term, Value::Text(text.clone()));
            }
        }
        let mut refutes = |values: &BTreeMap<Term, Value>| {
            fuel.burn(4 * terms.len())?;
            let differs = |(&term, value): (&Term, &Value)| {
                WIDTHS.into_iter().all(|width| {
                    Evaluator::on(width, self, values)
                        .computed(term, IntType::Any)
                        .is_ok_and(|it| it != *value)
                })
            };
            let is_false = |&(atom, holds): &Fact| {
                WIDTHS
                    .into_iter()
                    .all(|width| Evaluator::on(width, self, values).atom(atom) == Ok(!holds))
            };
            Ok(facts.iter().any(is_false) || values.iter().any(differs))
        };
        if !values.is_empty() && refutes(&values)? {
            return Ok(true);
        }
        'terms: for (term, members) in few {
            let mut values = values.clone();
            for member in members {
                values.insert(term, Value::Integer(member));
                if !refutes(&values)? {
                    continue 'terms;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}
