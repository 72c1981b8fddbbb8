//! Copies a function for one signature, deciding every dispatch on an agent that is known.

use std::collections::{BTreeMap, BTreeSet};

use super::Fuser;
use crate::base::ids::AgentId;
use crate::optimise::ir::{
    Block, Branch, End, Function, Inlining, Meeting, Operand, Statement, Var, Vars, Version,
};
use crate::optimise::shapes::{Shape, Signature};

/// The most copies within copies, which bounds the nesting of the generated code.
const MAX_NESTING: usize = 10;

/// Unless it `is_hot`, the copy only calls functions that there are already.
pub fn function(fuser: &mut Fuser, signature: &Signature, is_hot: bool) -> Function {
    let version = fuser.versions.get(signature).copied().unwrap_or(Version(0));
    let mut copier = Copier {
        fuser,
        root: signature.agent,
        is_hot,
        vars: Vars::default(),
        in_progress: Vec::new(),
    };
    let (parameters, holes) = copier.parameters(signature);
    let body = copier.enter(signature, parameters.clone(), &holes);
    let (vars, inlining) = (copier.vars, Inlining::UpToLlvm);
    Function {
        version,
        parameters,
        holes,
        body,
        vars,
        inlining,
        is_hot,
        shortcut: None,
        numeric: None,
    }
}

struct Copier<'a, 'b> {
    fuser: &'a mut Fuser<'b>,
    root: AgentId,
    is_hot: bool,
    vars: Vars,
    in_progress: Vec<Entry>,
}

struct Entry {
    signature: Signature,
    label: Var,
    is_loop: bool,
}

/// What each variable of the original has become.
struct Renaming {
    agent: AgentId,
    operands: BTreeMap<Var, Operand>,
}

impl Renaming {
    fn bind(&mut self, old: &[Var], new: &[Var]) {
        self.operands.extend(old.iter().copied().zip(Operand::words(new)));
    }

    fn var(&self, old: Var) -> Var {
        match self.operands[&old] {
            Operand::Word(new) => new,
            _ => unreachable!("only words stand for agents"),
        }
    }

    fn vars(&self, old: &[Var]) -> Vec<Var> {
        old.iter().map(|&var| self.var(var)).collect()
    }
}

impl Copier<'_, '_> {
    fn parameters(&mut self, signature: &Signature) -> (Meeting, Vec<Var>) {
        let original = self.fuser.callees.function(signature.agent);
        let mut meeting = original.parameters.clone();
        meeting.attributes = self.vars.several(meeting.attributes.len());
        for (operand, shape) in meeting.operands_mut().zip(&signature.shapes) {
            *operand = self.fresh_operand(shape);
        }
        (meeting, self.vars.several(original.holes.len()))
    }

    fn fresh_operand(&mut self, shape: &Shape) -> Operand {
        let Shape::Agent(agent, ports) = shape else {
            return Operand::Word(self.vars.fresh());
        };
        let attributes = self.vars.several(self.fuser.system.agents[agent.0].attributes.len());
        Operand::agent(
            *agent,
            attributes,
            ports.iter().map(|port| self.fresh_operand(port)).collect(),
        )
    }

    /// A copy of the function, on arguments that have exactly the signature's shapes. If the copy
    /// turns out to be a loop, the variables of the arguments are its parameters too.
    fn enter(&mut self, signature: &Signature, mut arguments: Meeting, holes: &[Var]) -> Block {
        let original = self.fuser.callees.function(signature.agent);
        let statements = self.name_wire_ends_apart(&mut arguments);
        let mut renaming = Renaming { agent: signature.agent, operands: BTreeMap::new() };
        renaming.bind(&original.parameters.attributes, &arguments.attributes);
        renaming.bind(&original.holes, holes);
        for (parameter, operand) in original.parameters.operands().zip(arguments.operands()) {
            if let Operand::Word(parameter) = parameter {
                renaming.operands.insert(*parameter, operand.clone());
            }
        }

        let label = self.vars.fresh();
        self.in_progress.push(Entry { signature: signature.clone(), label, is_loop: false });
        let mut body = self.block(&original.body, &mut renaming);
        if self.in_progress.pop().is_some_and(|entry| entry.is_loop) {
            let parameters = [&arguments.leaves(), holes].concat();
            body = End::Loop { label, parameters, body: Box::new(body) }.into();
        }
        body.after(statements)
    }

    /// Both ends of a wire may be passed, and in the next round of a loop the two may differ.
    fn name_wire_ends_apart(&mut self, arguments: &mut Meeting) -> Vec<Statement> {
        let (mut seen, mut statements) = (BTreeSet::new(), Vec::new());
        for operand in arguments.operands_mut() {
            operand.walk_mut(&mut |operand| {
                if let Operand::Word(word) = operand
                    && !seen.insert(*word)
                {
                    let wire = std::mem::replace(word, self.vars.fresh());
                    statements.push(Statement::Build(*word, Operand::Word(wire)));
                }
            });
        }
        statements
    }

    fn define(&mut self, old: &[Var], renaming: &mut Renaming) -> Vec<Var> {
        let new = self.vars.several(old.len());
        renaming.bind(old, &new);
        new
    }

    fn operand(&mut self, operand: &Operand, renaming: &mut Renaming) -> Operand {
        match operand {
            Operand::Word(word) => renaming.operands[word].clone(),
            Operand::Hole(hole) => Operand::Hole(self.define(&[*hole], renaming)[0]),
            Operand::Agent(new) => {
                let ports = new.ports.iter().map(|port| self.operand(port, renaming)).collect();
                Operand::agent(new.agent, renaming.vars(&new.attributes), ports)
            }
        }
    }

    fn meeting(&mut self, meeting: &Meeting, renaming: &mut Renaming) -> Meeting {
        Meeting {
            agent: meeting.agent,
            attributes: renaming.vars(&meeting.attributes),
            inputs: meeting.inputs.iter().map(|input| self.operand(input, renaming)).collect(),
            partner: self.operand(&meeting.partner, renaming),
        }
    }

    fn block(&mut self, block: &Block, renaming: &mut Renaming) -> Block {
        let mut statements = Vec::new();
        for statement in &block.statements {
            self.statement(statement, renaming, &mut statements);
        }
        let follows_call = statements.iter().any(|it| matches!(it, Statement::Call { .. }));
        self.end(&block.end, follows_call, renaming).after(statements)
    }

    /// An arm of a cold copy only opens its agent, if there is a version that takes the fields.
    fn arm(&mut self, block: &Block, renaming: &mut Renaming) -> Block {
        let original = self.fuser.callees.function(renaming.agent);
        let (false, [open @ Statement::Open { agent, attributes, ports, .. }]) =
            (self.is_hot, &block.statements[..])
        else {
            return self.block(block, renaming);
        };
        let partner = Operand::agent(*agent, attributes.clone(), Operand::words(ports));
        let meeting = Meeting { partner, ..original.parameters.clone() };
        if !self.fuser.versions.contains_key(&self.fuser.callees.signature(&meeting)) {
            return self.block(block, renaming);
        }
        let end = End::Jump { meeting, holes: original.holes.clone() };
        self.block(&Block { statements: vec![open.clone()], end }, renaming)
    }

    fn statement(
        &mut self,
        statement: &Statement,
        renaming: &mut Renaming,
        out: &mut Vec<Statement>,
    ) {
        let copy = match statement {
            Statement::Open { word, agent, attributes, ports, .. } => {
                if let Operand::Agent(known) = renaming.operands[word].clone() {
                    renaming.bind(attributes, &known.attributes);
                    return renaming.operands.extend(ports.iter().copied().zip(known.ports));
                }
                Statement::Open {
                    word: renaming.var(*word),
                    agent: *agent,
                    attributes: self.define(attributes, renaming),
                    ports: self.define(ports, renaming),
                    vacant: None,
                }
            }
            Statement::Release(_) | Statement::ComputeEither { .. } | Statement::Swap { .. } => {
                unreachable!("only later passes make these")
            }
            Statement::Compute { call, results, copied } => Statement::Compute {
                call: call.map(&|&var| renaming.var(var)),
                results: self.define(results, renaming),
                copied: self.define(copied, renaming),
            },
            Statement::Drop(attribute) => Statement::Drop(renaming.var(*attribute)),
            Statement::Wire(wire) => Statement::Wire(self.define(&[*wire], renaming)[0]),
            Statement::Build(word, operand) => Statement::Build(
                self.define(&[*word], renaming)[0],
                self.operand(operand, renaming),
            ),
            Statement::Link(a, b) => {
                Statement::Link(self.operand(a, renaming), self.operand(b, renaming))
            }
            Statement::Fill(hole, operand) => {
                Statement::Fill(renaming.var(*hole), self.operand(operand, renaming))
            }
            Statement::Call { meeting, results, .. } => {
                let meeting = self.meeting(meeting, renaming);
                let results = self.define(results, renaming);
                self.call(meeting, results, out)
            }
        };
        out.push(copy);
    }

    fn end(&mut self, end: &End, follows_call: bool, renaming: &mut Renaming) -> Block {
        match end {
            End::Switch { word, arms, otherwise } => {
                if let Operand::Agent(known) = &renaming.operands[word]
                    && let Some(arm) = self.fuser.callees.arm(renaming.agent, known.agent)
                {
                    return self.block(arm, renaming);
                }
                End::Switch {
                    word: renaming.var(*word),
                    arms: arms
                        .iter()
                        .map(|(arm, block)| (arm.clone(), self.arm(block, renaming)))
                        .collect(),
                    otherwise: Box::new(self.block(otherwise, renaming)),
                }
            }
            End::Choose { branches, otherwise } => End::Choose {
                branches: (branches.iter())
                    .map(|branch| {
                        let condition = branch.condition.map(&|&var| renaming.var(var));
                        Branch::new(condition, branch.fires, self.block(&branch.body, renaming))
                    })
                    .collect(),
                otherwise: otherwise.as_ref().map(|block| Box::new(self.block(block, renaming))),
            },
            End::Hold { meeting, holes } => {
                End::Hold { meeting: self.meeting(meeting, renaming), holes: renaming.vars(holes) }
            }
            End::Jump { meeting, holes } => {
                let meeting = self.meeting(meeting, renaming);
                return self.jump(meeting, renaming.vars(holes), follows_call);
            }
            End::Return => End::Return,
            End::Loop { .. } | End::Continue { .. } => unreachable!("only fusion makes loops"),
        }
        .into()
    }

    fn jump(&mut self, mut meeting: Meeting, holes: Vec<Var>, follows_call: bool) -> Block {
        let signature = self.fuser.callees.signature(&meeting);
        let mut statements = Vec::new();
        let mut target = self.in_progress.iter().rposition(|entry| entry.signature == signature);
        if target.is_none()
            && self.is_hot
            && self.in_progress.len() < MAX_NESTING
            && self.fuser.may_copy(self.root, &signature, follows_call)
        {
            self.conform(&mut meeting, &signature, &mut statements);
            return self.enter(&signature, meeting, &holes).after(statements);
        }
        if target.is_none() && !self.fuser.versions.contains_key(&signature) {
            target = self.in_progress.iter().rposition(|entry| entry.signature.admits(&signature));
        }
        if let Some(entry) = target.map(|index| &mut self.in_progress[index]) {
            entry.is_loop = true;
            let (label, signature) = (entry.label, entry.signature.clone());
            self.conform(&mut meeting, &signature, &mut statements);
            return Block {
                statements,
                end: End::Continue { label, arguments: [meeting.leaves(), holes].concat() },
            };
        }
        let results = self.vars.several(holes.len());
        let call = self.call(meeting, results.clone(), &mut statements);
        statements.push(call);
        statements.extend(
            holes
                .into_iter()
                .zip(results)
                .map(|(hole, word)| Statement::Fill(hole, Operand::Word(word))),
        );
        Block { statements, end: End::Return }
    }

    fn call(
        &mut self,
        mut meeting: Meeting,
        results: Vec<Var>,
        out: &mut Vec<Statement>,
    ) -> Statement {
        let mut signature = self.fuser.callees.signature(&meeting);
        if self.is_hot {
            self.fuser.want(signature.clone());
        }
        let version = self.fuser.versions.get(&signature).copied().unwrap_or_else(|| {
            signature = Signature::of_words(&meeting);
            Version(0)
        });
        self.conform(&mut meeting, &signature, out);
        Statement::Call { meeting, version, results }
    }

    /// Builds the agents that the signature takes as words.
    fn conform(&mut self, meeting: &mut Meeting, signature: &Signature, out: &mut Vec<Statement>) {
        for (operand, shape) in meeting.operands_mut().zip(&signature.shapes) {
            self.conform_operand(operand, shape, out);
        }
    }

    fn conform_operand(&mut self, operand: &mut Operand, shape: &Shape, out: &mut Vec<Statement>) {
        let Operand::Agent(new) = operand else { return };
        if let Shape::Agent(_, shapes) = shape {
            return new
                .ports
                .iter_mut()
                .zip(shapes)
                .for_each(|(port, shape)| self.conform_operand(port, shape, out));
        }
        let word = self.vars.fresh();
        out.push(Statement::Build(word, std::mem::replace(operand, Operand::Word(word))));
    }
}
