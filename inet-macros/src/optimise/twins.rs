//! Two branches that do the same with their variables exchanged become one, which swaps them.
//!
//! `| x < y => r ~ Cons[x](t), Bubble[y](t) ~ ys` and `| _ => r ~ Cons[y](t), Bubble[x](t) ~ ys` are
//! such twins. A processor guesses their condition wrong half of the time, but a swap needs no guess.
//!
//! The first's code stands for both. Going through the two in step, a map tells which of the first's
//! variables holds each of the second's values, and a swap goes wherever that is not the one used.

use std::collections::{BTreeMap, BTreeSet};

use super::ir::{
    Block, Branch, Condition, End, Function, LONG_CHOICE, Meeting, Operand, Statement, Twin, Var,
    Vars,
};
use crate::flatten::flat::{Call, System};

pub fn merge(system: &System, function: &mut Function) {
    let vars = &mut function.vars;
    function.body.walk_mut(&mut |block| {
        if let End::Choose { branches, .. } = &mut block.end
            && branches.len() <= LONG_CHOICE
            && let [.., first, second] = &branches[..]
            && let Some(both) = merged(system, first, second, vars)
        {
            branches.splice(branches.len() - 2.., [both]);
        }
    });
}

fn merged(system: &System, first: &Branch, second: &Branch, vars: &mut Vars) -> Option<Branch> {
    let is_brief = |call: &Call<Var>| system.brief.contains(&call.code);
    let is_quick = |branch: &Branch| {
        branch.condition.calls().into_iter().all(is_brief)
            && branch.body.statements.iter().all(|statement| match statement {
                Statement::Compute { call, .. } => is_brief(call),
                statement => !matches!(statement, Statement::Drop(_)),
            })
    };
    let fires = first.fires.and(second.fires).filter(|_| is_quick(first) && is_quick(second))?;
    let flag = Vars::clone(vars).fresh();
    let body = Matcher { flag, ..Matcher::default() }.block(&first.body, &second.body, true)?;
    let twin = Twin { flag: vars.fresh(), condition: second.condition.clone(), fires };
    Some(Branch { twin: Some(twin), body, ..first.clone() })
}

#[derive(Clone, Default)]
struct Matcher {
    flag: Var,
    /// The first's variable for each of the second's, where that is not the same.
    places: BTreeMap<Var, Var>,
    /// Variables that cannot be swapped: a label, a node or a wire, and what may differ in type.
    fixed: BTreeSet<Var>,
    /// The variables that the current statement uses, as each twin has them.
    uses: Vec<(Var, Var)>,
}

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

impl Matcher {
    fn place(&self, second: Var) -> Var {
        self.places.get(&second).copied().unwrap_or(second)
    }

    fn define(&mut self, first: &[Var], second: &[Var]) -> Option<()> {
        self.places.extend(second.iter().copied().zip(first.iter().copied()));
        require(first.len() == second.len())
    }

    fn define_fixed(&mut self, first: &[Var], second: &[Var]) -> Option<()> {
        self.fixed.extend(first);
        self.define(first, second)
    }

    fn using(&mut self, first: &[Var], second: &[Var]) -> Option<()> {
        self.uses.extend(first.iter().copied().zip(second.iter().copied()));
        require(first.len() == second.len())
    }

    fn same(&self, first: Option<Var>, second: Option<Var>) -> Option<()> {
        require(first == second.map(|it| self.place(it)))
    }

    /// Adds the swaps that bring each value to where it is about to be used.
    fn settle(&mut self, out: &mut Vec<Statement>) -> Option<()> {
        let uses = std::mem::take(&mut self.uses);
        for &(wanted, value) in &uses {
            let place = self.place(value);
            if place != wanted {
                require(!self.fixed.contains(&place) && !self.fixed.contains(&wanted))?;
                let displaced = self.places.iter().find(|(_, at)| **at == wanted);
                self.places
                    .extend([(displaced.map_or(wanted, |it| *it.0), place), (value, wanted)]);
                out.push(Statement::Swap { flag: self.flag, pair: [wanted, place] });
            }
        }
        require(uses.iter().all(|&(wanted, value)| self.place(value) == wanted))
    }

    fn operand(&mut self, first: &Operand, second: &Operand) -> Option<()> {
        match (first, second) {
            (Operand::Word(a), Operand::Word(b)) => self.using(&[*a], &[*b]),
            (Operand::Hole(a), Operand::Hole(b)) => self.define(&[*a], &[*b]),
            (Operand::Agent(a), Operand::Agent(b)) if a.agent == b.agent => {
                if a.ports.is_empty() {
                    self.using(a.reuses.as_slice(), b.reuses.as_slice())?;
                } else {
                    self.same(a.reuses, b.reuses)?;
                }
                self.using(&a.attributes, &b.attributes)?;
                a.ports.iter().zip(&b.ports).try_for_each(|(a, b)| self.operand(a, b))
            }
            _ => None,
        }
    }

    fn meeting(&mut self, first: &Meeting, second: &Meeting) -> Option<()> {
        require(first.agent == second.agent)?;
        self.using(&first.attributes, &second.attributes)?;
        first.operands().zip(second.operands()).try_for_each(|(a, b)| self.operand(a, b))
    }

    fn call(&mut self, first: &Call<Var>, second: &Call<Var>) -> Option<()> {
        require(first.code == second.code)?;
        self.using(&first.arguments, &second.arguments)
    }

    fn condition(&mut self, first: &Condition, second: &Condition) -> Option<()> {
        match (first, second) {
            (Condition::Test(a), Condition::Test(b)) => self.call(a, b),
            (Condition::Not(a), Condition::Not(b)) => self.condition(a, b),
            (Condition::All(a), Condition::All(b)) if a.len() == b.len() => {
                a.iter().zip(b).try_for_each(|(a, b)| self.condition(a, b))
            }
            _ => None,
        }
    }

    fn statement(&mut self, first: &Statement, second: &Statement) -> Option<()> {
        use Statement::{Build, Compute, Drop, Fill, Link, Open, Release, Wire};
        match (first, second) {
            (
                Open { word, agent, attributes, ports, vacant },
                Open { word: w, agent: g, attributes: a, ports: p, vacant: v },
            ) if agent == g => {
                self.using(&[*word], &[*w])?;
                self.define(attributes, a)?;
                self.define(ports, p)?;
                self.define_fixed(vacant.as_slice(), v.as_slice())
            }
            (Release(a), Release(b)) => self.same(Some(*a), Some(*b)),
            (Compute { call, results, copied }, Compute { call: c, results: r, copied: p }) => {
                self.call(call, c)?;
                self.define(results, r)?;
                self.define(copied, p)
            }
            (Drop(a), Drop(b)) => self.same(Some(*a), Some(*b)),
            (Wire(a), Wire(b)) => self.define_fixed(&[*a], &[*b]),
            (Build(a, x), Build(b, y)) => self.operand(x, y).and(self.define(&[*a], &[*b])),
            (Link(a, x), Link(b, y)) => self.operand(a, b).and(self.operand(x, y)),
            (Fill(a, x), Fill(b, y)) => self.using(&[*a], &[*b]).and(self.operand(x, y)),
            (
                Statement::Call { meeting, version, results },
                Statement::Call { meeting: m, version: v, results: r },
            ) if version == v => self.meeting(meeting, m).and(self.define(results, r)),
            _ => None,
        }
    }

    /// Each rule has its own function for its expressions, so those of the twins themselves differ.
    fn own_code(&mut self, first: &Statement, second: &Statement) -> Option<Statement> {
        let (
            Statement::Compute { call, results, .. },
            Statement::Compute { call: c, results: r, .. },
        ) = (first, second)
        else {
            return None;
        };
        let calls = [call.clone(), c.map(&|&it| self.place(it))];
        let [ours, theirs] = calls.each_ref().map(|it| BTreeSet::from_iter(&it.arguments));
        require(ours == theirs)?;
        self.define_fixed(results, r)?;
        Some(Statement::ComputeEither { flag: self.flag, calls, results: results.clone() })
    }

    fn block(mut self, first: &Block, second: &Block, is_own: bool) -> Option<Block> {
        require(first.statements.len() == second.statements.len())?;
        let mut statements = Vec::new();
        for (a, b) in first.statements.iter().zip(&second.statements) {
            if is_own && matches!(a, Statement::Compute { .. }) {
                statements.push(self.own_code(a, b)?);
            } else {
                self.statement(a, b)?;
                self.settle(&mut statements)?;
                statements.push(a.clone());
            }
        }
        self.end(&first.end, &second.end)?;
        self.settle(&mut statements)?;
        let (mut end, others) = (first.end.clone(), second.end.blocks());
        require(end.blocks().len() == others.len())?;
        for (inner, other) in end.blocks_mut().into_iter().zip(others) {
            *inner = self.clone().block(inner, other, false)?;
        }
        Some(Block { statements, end })
    }

    /// All but the blocks within.
    fn end(&mut self, first: &End, second: &End) -> Option<()> {
        match (first, second) {
            (End::Return, End::Return) => Some(()),
            (End::Switch { word, arms, .. }, End::Switch { word: w, arms: a, .. }) => {
                require(arms.iter().map(|it| &it.0).eq(a.iter().map(|it| &it.0)))?;
                self.using(&[*word], &[*w])
            }
            (End::Choose { branches, .. }, End::Choose { branches: b, .. }) => {
                require(branches.iter().map(|it| it.fires).eq(b.iter().map(|it| it.fires)))?;
                branches
                    .iter()
                    .zip(b)
                    .try_for_each(|(a, b)| self.condition(&a.condition, &b.condition))
            }
            (End::Hold { meeting, holes }, End::Hold { meeting: m, holes: h }) => {
                self.meeting(meeting, m).and(self.using(holes, h))
            }
            (End::Continue { label, arguments }, End::Continue { label: l, arguments: a }) => {
                self.same(Some(*label), Some(*l)).and(self.using(arguments, a))
            }
            _ => None,
        }
    }
}
