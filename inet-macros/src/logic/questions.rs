//! What the checker can ask.

use std::collections::BTreeSet;
use std::fmt;

use super::assume::{Aim, Assumption, Question, Trust};
use super::constant::Constant;
use super::formula::Atom;
use super::search::{Fact, Outcome, Search};
use super::{Formula, Logic, Term, Witness};
use crate::base::limits::SOLVER_STEPS;

/// An assumption that offers rustc several ways to confirm it needs an assertion of its own. Past
/// this many, each keeps its likeliest way only, so that a table's assertions can be grouped.
const CHOICES: usize = 64;

/// A question took more than [`SOLVER_STEPS`] steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooHard;

impl fmt::Display for TooHard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "deciding the conditions takes more than the limit of {SOLVER_STEPS} steps")
    }
}

/// Whether some conditions can hold together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They cannot.
    Disjoint,
    /// They do, for these values.
    Witness(Witness),
    /// Neither can be shown.
    Unknown,
    TooHard,
}

/// Counts only once it is handed to [`Logic::rely_on`].
#[derive(Default)]
pub struct Proof {
    assumptions: Vec<Assumption>,
    /// The formulas whose types it took at their spelling.
    formulas: Vec<Formula>,
    /// Whether it rests on assumptions that would also make two equivalent conditions disjoint.
    pub may_be_equivalent: bool,
}

/// A point to [`Logic::rewind`] to.
#[derive(Clone, Copy)]
pub struct Mark {
    pub(super) assumed: usize,
    choices: usize,
}

impl Logic<'_> {
    /// A proof that the two never hold together. With `are_whole_rules`, a failed assumption may be
    /// reported as an overlap, where the conditions say nothing else.
    pub fn prove_disjoint(
        &mut self,
        [a, b]: [Formula; 2],
        trust: Trust,
        are_whole_rules: bool,
    ) -> Result<Option<Proof>, TooHard> {
        let question = Question { trust, aim: Aim::Disjoint };
        let (first, second) = (self.outline(a), self.outline(b));
        let only_equalities = !(first.goes_beyond_equality || second.goes_beyond_equality);
        let formulas = if only_equalities { Vec::new() } else { vec![a, b] };
        if first.excludes(&second) {
            return Ok(Some(Proof { formulas, ..Proof::default() }));
        }
        let is_decisive = first.is_about_one_term() && second.is_about_one_term();
        let is_exact = is_decisive && are_whole_rules;
        let shortcut = self.rival_outlines(&first, &second, trust, is_exact);
        if (is_decisive || only_equalities)
            && let Some(assumptions) = shortcut
        {
            return Ok(Some(Proof { assumptions, formulas, may_be_equivalent: false }));
        }
        let both = self.and([a, b]);
        if self.choices >= CHOICES
            && let Some(assumptions) = shortcut
        {
            let plain = self.refute(both, Question { trust: Trust::Comparisons, ..question })?;
            return Ok(Some(plain.unwrap_or(Proof {
                assumptions,
                formulas,
                may_be_equivalent: false,
            })));
        }
        let mut proof = self.refute(both, question)?.ok();
        if let (Some(proof), Some(assumptions)) = (&mut proof, shortcut) {
            let choices = proof
                .assumptions
                .iter()
                .filter(|it| matches!(it, Assumption::Apart { ways, .. } if ways.len() > 1));
            if self.choices + choices.count() > CHOICES {
                self.choices = CHOICES;
                proof.assumptions = assumptions;
            }
        }
        Ok(proof)
    }

    pub fn disjoint(&mut self, a: Formula, b: Formula, trust: Trust) -> Result<bool, TooHard> {
        let proof = self.prove_disjoint([a, b], trust, false)?;
        Ok(proof.map(|proof| self.rely_on(proof)).is_some())
    }

    /// For a message: whether the two hold together, with a witness where one can be found.
    pub fn overlap(&mut self, a: Formula, b: Formula, trust: Trust) -> Verdict {
        let both = self.and([a, b]);
        match self.refute(both, Question { trust, aim: Aim::Disjoint }) {
            Ok(Ok(_)) => Verdict::Disjoint,
            Ok(Err(facts)) => {
                self.witness(both, &facts, false).map_or(Verdict::Unknown, Verdict::Witness)
            }
            Err(TooHard) => Verdict::TooHard,
        }
    }

    /// Whether the two hold for the same values. Two that never hold need not count as the same.
    pub fn equivalent(&mut self, a: Formula, b: Formula, trust: Trust) -> Result<bool, TooHard> {
        if self.sorted(a) == self.sorted(b) {
            return Ok(true);
        }
        let (first, second) = (self.outline(a), self.outline(b));
        if first.excludes(&second)
            || self.rival_outlines(&first, &second, Trust::Anything, false).is_some()
        {
            return Ok(false);
        }
        let differ = self.differ(a, b);
        self.is_refuted(
            differ,
            Question { trust: trust.max(Trust::Constants), aim: Aim::Equivalent },
        )
    }

    /// Whether it fails whatever the attributes are, given no more than `trust`.
    pub fn never_holds(&mut self, formula: Formula, trust: Trust) -> Result<bool, TooHard> {
        self.is_refuted(formula, Question { trust, aim: Aim::Disjoint })
    }

    /// For a warning, which must not make rustc refuse anything: no proof is relied on.
    pub fn is_impossible(&mut self, formula: Formula) -> Result<bool, TooHard> {
        let question = Question { trust: Trust::Arithmetic, aim: Aim::Disjoint };
        Ok(formula != Formula::TRUE && self.refute(formula, question)?.is_ok())
    }

    /// A quick test that the two are disjoint, which may miss that they are.
    pub fn plainly_differ(&mut self, a: Formula, b: Formula) -> bool {
        self.outline(a).excludes(&self.outline(b))
    }

    /// Whether `gap`, the case that no rule takes, can arise.
    pub fn uncovered(&mut self, gap: Formula) -> Verdict {
        let ask = |trust| Question { trust, aim: Aim::Covered };
        let witness = |logic: &mut Self, facts: &[Fact]| {
            logic.witness(gap, facts, true).map(Verdict::Witness)
        };
        match self.refute(gap, ask(Trust::Anything)) {
            Ok(Ok(proof)) => {
                // A gap that can be shown here is better not left for rustc to find.
                if proof.assumptions.iter().any(Assumption::is_about_values)
                    && let Ok(Err(facts)) = self.refute(gap, ask(Trust::Arithmetic))
                    && let Some(verdict) = witness(self, &facts)
                {
                    return verdict;
                }
                self.rely_on(proof);
                Verdict::Disjoint
            }
            Ok(Err(facts)) => witness(self, &facts).unwrap_or(Verdict::Unknown),
            Err(TooHard) => Verdict::TooHard,
        }
    }

    /// Values for which it holds, if variants with different names are different.
    pub fn example(&mut self, formula: Formula) -> Option<Witness> {
        let facts = self
            .refute(formula, Question { trust: Trust::Arithmetic, aim: Aim::Covered })
            .ok()?
            .err()?;
        self.witness(formula, &facts, true)
    }

    pub fn rely_on(&mut self, proof: Proof) {
        proof.formulas.into_iter().for_each(|formula| self.confirm_types(formula));
        for mut assumption in proof.assumptions {
            if let Assumption::Apart { ways, .. } = &mut assumption {
                ways.truncate(if self.choices < CHOICES { ways.len() } else { 1 });
                self.choices += usize::from(ways.len() > 1);
            }
            self.assumed.push(assumption);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { assumed: self.assumed.len(), choices: self.choices }
    }

    /// Forgets the proofs since `mark`.
    pub fn rewind(&mut self, Mark { assumed, choices }: Mark) {
        self.assumed.truncate(assumed);
        self.choices = choices;
    }

    fn is_refuted(&mut self, formula: Formula, question: Question) -> Result<bool, TooHard> {
        Ok(self.refute(formula, question)?.map(|proof| self.rely_on(proof)).is_ok())
    }

    /// A proof that it never holds, or facts under which it may.
    fn refute(
        &mut self,
        formula: Formula,
        question: Question,
    ) -> Result<Result<Proof, Vec<Fact>>, TooHard> {
        let mut goal = formula;
        if question.trust >= Trust::Arithmetic {
            let lemmas = self.lemmas(formula);
            goal = self.and([formula, lemmas]);
        }
        let found = match Search::new(self, goal, question).run()? {
            Outcome::Possible(facts) => return Ok(Err(facts)),
            Outcome::Unsatisfiable(found) => found,
        };
        let mut proof = Proof { formulas: vec![formula], ..Proof::default() };
        for assumption in BTreeSet::from_iter(found) {
            match assumption {
                Assumption::Differ { term, constants, .. }
                    if self.may_be_one_variant(constants) =>
                {
                    match self.refute_as_one(formula, term, constants, question)? {
                        Ok(instead) => proof.assumptions.extend(instead.assumptions),
                        Err(facts) if self.look_like_one_variant(term, constants) => {
                            return Ok(Err(facts));
                        }
                        Err(_) => proof.assumptions.push(assumption),
                    }
                }
                _ => proof.assumptions.push(assumption),
            }
        }
        proof.may_be_equivalent = !proof.assumptions.is_empty();
        Ok(Ok(proof))
    }

    /// `Tok::Num(0)` and `Num(1)` are disjoint whether or not they name one variant.
    fn refute_as_one(
        &mut self,
        formula: Formula,
        term: Term,
        variants: [Constant; 2],
        mut question: Question,
    ) -> Result<Result<Proof, Vec<Fact>>, TooHard> {
        // If they are two after all, an assumption about their common fields would not compile.
        if !self.look_like_one_variant(term, variants) {
            question.trust = Trust::Arithmetic;
        }
        let is = self.atom(Atom::Is(term, variants[0]));
        let formula = self.and([is, formula]);
        let merged = self.merge_variants(formula, variants);
        self.refute(merged, question)
    }
}
