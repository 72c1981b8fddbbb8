//! The conditions of the rules as formulas, over variables that all rules for a pair share.

use std::collections::HashMap;

use super::{Lowered, StageId};
use crate::base::ids::{AgentId, Side};
use crate::logic::{Bindings, Formula, Logic, TooHard, Trust, Variable};
use crate::resolve::{Binder, Field, Place, Resolved, TestId};
use crate::syntax::ast::Origin;

/// Throughout, `turned` asks for a rule's formula with its active pair turned round.
pub struct Formulas<'a> {
    pub logic: Logic<'a>,
    /// Set once a comparison of two conditions has run out of work. Later ones are left open, so
    /// that one hard condition costs the limit once and not for each rule that it meets.
    pub too_hard: Option<TooHard>,
    resolved: &'a Resolved<'a>,
    variables: HashMap<Field, Variable>,
    fields: HashMap<Variable, Field>,
    tests: HashMap<(TestId, bool), Formula>,
    taken: HashMap<(StageId, bool), Formula>,
}

impl<'a> Formulas<'a> {
    pub fn new(resolved: &'a Resolved<'a>) -> Self {
        let program = resolved.program;
        Self {
            logic: Logic::new(&program.declaration.generics, &program.libraries),
            too_hard: None,
            resolved,
            variables: HashMap::new(),
            fields: HashMap::new(),
            tests: HashMap::new(),
            taken: HashMap::new(),
        }
    }

    pub fn variable(&mut self, field: Field) -> Variable {
        if let Some(&variable) = self.variables.get(&field) {
            return variable;
        }
        let variable = self.logic.variable(self.resolved.type_of(&field));
        self.fields.insert(variable, field.clone());
        self.variables.insert(field, variable);
        variable
    }

    pub fn field(&self, variable: Variable) -> Option<&Field> {
        self.fields.get(&variable)
    }

    /// That the patterns match, and what they bind.
    pub fn bind(
        &mut self,
        binders: &[Binder],
        origin: Origin,
        turned: bool,
    ) -> (Vec<Formula>, Bindings) {
        let mut bindings =
            self.logic.outer_bindings(self.resolved.program.context_of(origin), origin);
        let pattern = |binder: &Binder| {
            let variable = self.variable(binder.field.turned(turned));
            self.logic.pattern(binder.pattern, variable, origin, &mut bindings)
        };
        (binders.iter().map(pattern).collect(), bindings)
    }

    pub fn test(&mut self, id: TestId, turned: bool) -> Formula {
        if let Some(&formula) = self.tests.get(&(id, turned)) {
            return formula;
        }
        let test = self.resolved.test(id);
        let origin = test.name.origin;
        let (mut parts, bindings) = self.bind(&test.binders, origin, turned);
        parts.extend(
            test.condition.map(|condition| self.logic.condition(condition, origin, &bindings)),
        );
        let formula = self.logic.and(parts);
        self.tests.insert((id, turned), formula);
        formula
    }

    pub fn all<'t>(
        &mut self,
        tests: impl IntoIterator<Item = &'t TestId>,
        turned: bool,
    ) -> Formula {
        let parts: Vec<_> = tests.into_iter().map(|&test| self.test(test, turned)).collect();
        self.logic.and(parts)
    }

    /// The paper's `not(c1, …, cn-1) & cn`.
    pub fn stage(&mut self, lowered: &Lowered, stage: StageId, turned: bool) -> Formula {
        let stage = lowered.stage(stage);
        let own = self.all(stage.tests(), turned);
        let taken =
            stage.previous.map_or(Formula::FALSE, |previous| self.taken(lowered, previous, turned));
        self.except(own, taken)
    }

    /// This guard or arm holds, or one before it does. Inline patterns are left out: all the guards
    /// of their chain have the same ones, which may be tested at another step.
    pub fn taken(&mut self, lowered: &Lowered, last: StageId, turned: bool) -> Formula {
        let mut taken = Formula::FALSE;
        let mut unknown = Vec::new();
        for earlier in [last].into_iter().chain(lowered.tried_before(last)) {
            if let Some(&known) = self.taken.get(&(earlier, turned)) {
                taken = known;
                break;
            }
            unknown.push(earlier);
        }
        for earlier in unknown.into_iter().rev() {
            let stage = lowered.stage(earlier);
            let patterns = if stage.is_inline() { &[] } else { stage.patterns };
            let holds = self.all(patterns.iter().chain(&*stage.conjuncts), turned);
            taken = self.logic.or([taken, holds]);
            self.taken.insert((earlier, turned), taken);
        }
        taken
    }

    pub fn except(&mut self, formula: Formula, excluded: Formula) -> Formula {
        let rest = self.logic.not(excluded);
        self.logic.and([formula, rest])
    }

    /// Whether `premise` is proved to imply `conclusion`.
    pub fn implies(&mut self, premise: Formula, conclusion: Formula) -> bool {
        let counterexample = self.except(premise, conclusion);
        self.ask(|logic| logic.never_holds(counterexample, Trust::Arithmetic)) == Some(true)
    }

    /// `None` if this question or an earlier one was too hard.
    pub fn ask<T>(&mut self, question: impl FnOnce(&mut Logic) -> Result<T, TooHard>) -> Option<T> {
        let answer = self.too_hard.map_or_else(|| question(&mut self.logic), Err);
        answer.map_err(|too_hard| self.too_hard = Some(too_hard)).ok()
    }

    pub fn always_holds(&mut self, formula: Formula, trust: Trust) -> bool {
        let fails = self.logic.not(formula);
        self.never_holds(fails, trust)
    }

    pub fn never_holds(&mut self, formula: Formula, trust: Trust) -> bool {
        formula == Formula::FALSE || self.logic.never_holds(formula, trust) == Ok(true)
    }

    /// A formula about `agent` on the left, restated for it on the right.
    pub fn moved_right(&mut self, formula: Formula, agent: AgentId) -> Formula {
        self.turned(formula, [(Place::root(Side::Left), agent)])
    }

    /// A formula about these agents, restated for their active pair turned round.
    pub fn turned(
        &mut self,
        formula: Formula,
        agents: impl IntoIterator<Item = (Place, AgentId)>,
    ) -> Formula {
        let mut renaming = Vec::new();
        for (place, agent) in agents {
            for index in 0..self.resolved.agent(agent).attributes.len() {
                let field = Field { place: place.clone(), agent, index };
                renaming.push((self.variable(field.clone()), self.variable(field.turned(true))));
            }
        }
        self.logic.rename(formula, &renaming)
    }
}
