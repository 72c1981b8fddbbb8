//! A recursion from numbers to a number is run without agents, like a function written by hand.
//!
//! The pass follows the rules while compiling, from arguments that are all known. It succeeds if
//! every path builds nothing that lasts, and ends in the same kind of number. What is left is tests,
//! arithmetic and the calls of the function itself.
//!
//! Each [`Stretch`] between two such calls checks the fuel once. If there is too little, or a call
//! gave no number, ordinary rules do the stretch and all that follows it.

use std::collections::{BTreeMap, BTreeSet};

use super::ir::{
    Arm, Block, End, Function, Inlining, Meeting, Numeric, Operand, Statement, Step, Stretch, Var,
    Vars, Version,
};
use super::{Facts, calls};
use crate::base::ids::AgentId;
use crate::base::types::is_scalar;
use crate::flatten::flat::{Call, System};

/// The most branches that one function may follow, and the most calls of itself. The first also
/// ends a recursion of any other function.
const MAX_BRANCHES: usize = 48;
/// The most branches in all the copies that unrolling makes.
const MAX_UNROLLED: usize = 48;

pub fn find(Facts { system, roles, .. }: &Facts, functions: &mut [Function]) {
    let mut unfused = None;
    for function in functions.iter_mut().filter(|it| recurses_on_known_agents(it)) {
        let unfused = unfused.get_or_insert_with(|| calls::functions(system, roles));
        function.numeric = numeric(system, unfused, function);
        if function.numeric.is_some() {
            (function.shortcut, function.inlining) = (None, Inlining::UpToLlvm);
        }
    }
}

fn recurses_on_known_agents(function: &Function) -> bool {
    let Function { parameters, version, holes, .. } = function;
    let are_known = |ports: &[Operand]| ports.iter().all(|port| port.word().is_none());
    let mut recurses = false;
    if holes.len() == 1
        && parameters.partner.word().is_none()
        && are_known(&parameters.inputs)
        && parameters.known().iter().all(|it| are_known(&it.ports))
    {
        function.body.walk(&mut |block| {
            recurses |= block.calls().any(|it| (it.0.agent, it.1) == (parameters.agent, *version));
        });
    }
    recurses
}

fn numeric(system: &System, unfused: &[Function], function: &mut Function) -> Option<Numeric> {
    let Function { parameters: root, version, holes, vars, .. } = function;
    let mut follower = Follower {
        system,
        unfused,
        root,
        hole: holes[0],
        vars,
        returns: None,
        agents: BTreeSet::new(),
        is_guessing: true,
        branches: 0,
        recursions: 0,
    };
    follower.enter(root, Vec::new(), 0)?;
    let returns = follower.returns?;
    (follower.is_guessing, follower.branches) = (false, 0);
    let fast = follower.enter(root, Vec::new(), 0)?;
    let copies = |levels| (0..levels).map(|it| follower.recursions.pow(it)).sum::<usize>();
    let fits = |levels: &u32| copies(*levels) * follower.branches <= MAX_UNROLLED;
    let levels = (2..=3).rfind(fits).unwrap_or(1) as usize;
    let types = system.attribute_types(follower.agents);
    let result = vars.fresh();
    let slow = vec![
        Statement::Call { meeting: root.clone(), version: *version, results: vec![result] },
        Statement::Fill(holes[0], Operand::Word(result)),
    ];
    let body = Stretch { fast, slow };
    types.iter().all(is_scalar).then_some(Numeric { returns, types, levels, body })
}

/// A rule that is under way.
#[derive(Clone)]
struct Frame<'a> {
    /// What each of its variables stands for.
    values: BTreeMap<Var, Operand>,
    holes: &'a [Var],
    /// The results of the call that it is waiting for.
    awaits: &'a [Var],
    rest: &'a [Statement],
}

impl Frame<'_> {
    fn bind(&mut self, vars: &[Var], values: impl IntoIterator<Item = Operand>) {
        self.values.extend(vars.iter().copied().zip(values));
    }

    fn attributes(&self, vars: &[Var]) -> Option<Vec<Var>> {
        vars.iter().map(|var| self.values.get(var)?.word()).collect()
    }

    fn operand(&self, operand: &Operand) -> Option<Operand> {
        match operand {
            Operand::Agent(new) => {
                let ports = new.ports.iter().map(|it| self.operand(it)).collect::<Option<_>>()?;
                Some(Operand::agent(new.agent, self.attributes(&new.attributes)?, ports))
            }
            _ => self.values.get(&operand.word()?).cloned(),
        }
    }

    fn meeting(&self, meeting: &Meeting) -> Option<Meeting> {
        Some(Meeting {
            agent: meeting.agent,
            attributes: self.attributes(&meeting.attributes)?,
            inputs: meeting.inputs.iter().map(|it| self.operand(it)).collect::<Option<_>>()?,
            partner: self.operand(&meeting.partner)?,
        })
    }

    /// Follows a statement that only moves a value.
    fn pass_on(&mut self, statement: &Statement) -> Option<()> {
        let (Statement::Build(var, operand) | Statement::Fill(var, operand)) = statement else {
            return None;
        };
        self.bind(&[*var], [self.operand(operand)?]);
        Some(())
    }
}

/// Ends the innermost rule, and returns its results if it was the only one.
fn finish(frames: &mut Vec<Frame>) -> Option<Vec<Operand>> {
    let mut done = frames.pop()?;
    let results = done.holes.iter().filter_map(|hole| done.values.remove(hole)).collect();
    let Some(caller) = frames.last_mut() else { return Some(results) };
    caller.bind(caller.awaits, results);
    None
}

/// Its methods give `None` where a rule does more than compute.
struct Follower<'a> {
    system: &'a System,
    unfused: &'a [Function],
    root: &'a Meeting,
    hole: Var,
    vars: &'a mut Vars,
    returns: Option<AgentId>,
    /// All that have been met.
    agents: BTreeSet<AgentId>,
    /// At first only the paths without recursion are followed, to learn what they return.
    is_guessing: bool,
    branches: usize,
    recursions: usize,
}

impl<'a> Follower<'a> {
    /// `rules` have fired in this stretch so far.
    fn enter(&mut self, meeting: &Meeting, frames: Vec<Frame<'a>>, rules: usize) -> Option<Step> {
        self.agents.extend(meeting.known().iter().map(|it| it.agent).chain([meeting.agent]));
        let callee = self.unfused.iter().find(|it| it.parameters.agent == meeting.agent)?;
        let (End::Switch { arms, .. }, Operand::Agent(partner)) =
            (&callee.body.end, &meeting.partner)
        else {
            return None;
        };
        let (_, Block { statements, end: End::Choose { branches, .. } }) =
            arms.iter().find(|(arm, _)| *arm == Arm::Agent(partner.agent))?
        else {
            return None;
        };
        let mut frame =
            Frame { values: BTreeMap::new(), holes: &callee.holes, awaits: &[], rest: &[] };
        frame.bind(&callee.parameters.attributes, Operand::words(&meeting.attributes));
        let parameters: Vec<_> = callee.parameters.operands().filter_map(Operand::word).collect();
        frame.bind(&parameters, meeting.operands().cloned());
        for statement in statements {
            let Statement::Open { word, attributes, ports, .. } = statement else { return None };
            let Operand::Agent(known) = frame.values.remove(word)? else { return None };
            frame.bind(attributes, Operand::words(&known.attributes));
            frame.bind(ports, known.ports);
        }
        let mut cases = Vec::new();
        for branch in branches {
            self.branches += 1;
            let is_brief = branch.condition.calls().into_iter().all(|it| self.is_brief(it));
            if self.branches > MAX_BRANCHES || !is_brief {
                return None;
            }
            let condition = branch.condition.map(&|var| frame.values[var].word().unwrap_or(*var));
            let own = Frame { rest: &branch.body.statements, ..frame.clone() };
            let frames = frames.iter().cloned().chain([own]).collect();
            cases.push((
                condition,
                self.go_on(frames, rules + usize::from(branch.fires.is_some()))?,
            ));
        }
        Some(Step::Choose(cases))
    }

    fn is_brief(&self, call: &Call<Var>) -> bool {
        self.system.brief.contains(&call.code)
    }

    fn go_on(&mut self, mut frames: Vec<Frame<'a>>, rules: usize) -> Option<Step> {
        loop {
            let frame = frames.last_mut()?;
            let Some(statement) = frame.rest.split_off_first() else {
                match finish(&mut frames) {
                    Some(results) => return self.give(results.first()?, rules),
                    None => continue,
                }
            };
            match statement {
                Statement::Compute { call, results: own, .. } if self.is_brief(call) => {
                    let call =
                        Call { arguments: frame.attributes(&call.arguments)?, ..call.clone() };
                    let results = self.vars.several(own.len());
                    frame.bind(own, Operand::words(&results));
                    let then = Box::new(self.go_on(frames, rules)?);
                    // The slow way would run the user's expressions a second time.
                    let is_final = self.is_guessing || then.is_certain();
                    return is_final.then_some(Step::Compute { call, results, then });
                }
                Statement::Call { meeting, results, .. } => {
                    frame.awaits = results;
                    let meeting = frame.meeting(meeting)?;
                    return match is_like(&meeting, self.root) {
                        true => self.recurse(meeting.leaves(), frames, rules),
                        false => self.enter(&meeting, frames, rules),
                    };
                }
                statement => frame.pass_on(statement)?,
            }
        }
    }

    fn give(&mut self, result: &Operand, rules: usize) -> Option<Step> {
        let Operand::Agent(new) = result else { return None };
        let (&[number], []) = (&new.attributes[..], &new.ports[..]) else { return None };
        let is_expected = *self.returns.get_or_insert(new.agent) == new.agent;
        self.agents.insert(new.agent);
        is_expected.then_some(Step::Return { rules, number })
    }

    fn recurse(
        &mut self,
        arguments: Vec<Var>,
        frames: Vec<Frame<'a>>,
        rules: usize,
    ) -> Option<Step> {
        if self.is_guessing {
            return Some(Step::Choose(Vec::new()));
        }
        let with_result = |result| {
            let mut frames = frames.clone();
            frames
                .last_mut()
                .into_iter()
                .for_each(|it| it.bind(it.awaits, [Operand::clone(&result)]));
            frames
        };
        let result = self.vars.fresh();
        let slow = self.as_calls(with_result(Operand::Word(result)))?;
        if let [Statement::Fill(_, Operand::Word(_))] = slow[..] {
            return Some(Step::Repeat { rules, arguments });
        }
        self.recursions += 1;
        if self.recursions > MAX_BRANCHES {
            return None;
        }
        let number = Operand::agent(self.returns?, vec![result], Vec::new());
        let fast = self.go_on(with_result(number), 0)?;
        Some(Step::Recurse { rules, arguments, result, then: Box::new(Stretch { fast, slow }) })
    }

    /// The rest of all these rules, with ordinary calls. Each has run its expressions already.
    fn as_calls(&mut self, mut frames: Vec<Frame>) -> Option<Vec<Statement>> {
        let mut out = Vec::new();
        loop {
            let frame = frames.last_mut()?;
            match frame.rest.split_off_first() {
                Some(Statement::Call { meeting, results: own, .. }) => {
                    let (mut meeting, results) =
                        (frame.meeting(meeting)?, self.vars.several(own.len()));
                    for operand in meeting.operands_mut().filter(|it| it.word().is_none()) {
                        let word = self.vars.fresh();
                        out.push(Statement::Build(
                            word,
                            std::mem::replace(operand, Operand::Word(word)),
                        ));
                    }
                    frame.bind(own, Operand::words(&results));
                    out.push(Statement::Call { meeting, version: Version(0), results });
                }
                Some(statement) => frame.pass_on(statement)?,
                None => {
                    if let Some(mut results) = finish(&mut frames) {
                        out.push(Statement::Fill(self.hole, results.pop()?));
                        return Some(out);
                    }
                }
            }
        }
    }
}

/// Whether the two differ only in their attributes. All their ports have agents.
fn is_like(meeting: &Meeting, other: &Meeting) -> bool {
    let agents = |it: &Meeting| it.known().iter().map(|new| new.agent).collect::<Vec<_>>();
    meeting.agent == other.agent && agents(meeting) == agents(other)
}
