//! How much of a call's arguments is worth knowing while compiling: the agents that the callee is
//! going to take apart. Those are passed as their fields, and never get a node.

use std::collections::{BTreeMap, BTreeSet};

use super::ir::{Arm, Block, End, Function, Meeting, Operand, Statement, Var};
use crate::base::ids::AgentId;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Word,
    Agent(AgentId, Vec<Shape>),
}

/// An agent with the shapes of its inputs and then its partner.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signature {
    pub agent: AgentId,
    pub shapes: Vec<Shape>,
}

impl Shape {
    /// Whether an operand of shape `other` can be passed as this, by building part of it.
    fn admits(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Word, _) => true,
            (Self::Agent(a, ours), Self::Agent(b, theirs)) => a == b && admit_all(ours, theirs),
            (Self::Agent(..), Self::Word) => false,
        }
    }
}

fn admit_all(ours: &[Shape], theirs: &[Shape]) -> bool {
    ours.iter().zip(theirs).all(|(ours, theirs)| ours.admits(theirs))
}

impl Signature {
    pub fn of_words(meeting: &Meeting) -> Self {
        Self { agent: meeting.agent, shapes: meeting.operands().map(|_| Shape::Word).collect() }
    }

    pub fn is_all_words(&self) -> bool {
        self.shapes.iter().all(|shape| *shape == Shape::Word)
    }

    pub fn admits(&self, other: &Self) -> bool {
        self.agent == other.agent && admit_all(&self.shapes, &other.shapes)
    }
}

/// The functions before fusion, with what each does with its words.
pub struct Callees<'a> {
    functions: BTreeMap<AgentId, &'a Function>,
    arms: BTreeMap<(AgentId, AgentId), &'a Block>,
    /// The words that end up as the partner of some call.
    inspected: BTreeSet<(AgentId, Var)>,
}

impl<'a> Callees<'a> {
    pub fn new(all: &'a [Function]) -> Self {
        let functions: BTreeMap<_, _> = all.iter().map(|it| (it.parameters.agent, it)).collect();
        let (mut arms, mut found) = (BTreeMap::new(), Vec::new());
        let mut passed_as: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (&caller, function) in &functions {
            if let End::Switch { arms: own, .. } = &function.body.end {
                for (arm, block) in own {
                    if let Arm::Agent(partner) = arm {
                        arms.insert((caller, *partner), block);
                    }
                }
            }
            function.body.walk(&mut |block| {
                for meeting in block.meetings() {
                    if let Operand::Word(word) = meeting.partner {
                        found.push((caller, word));
                    }
                    for pair in
                        meeting.inputs.iter().zip(&functions[&meeting.agent].parameters.inputs)
                    {
                        if let (Operand::Word(word), Operand::Word(parameter)) = pair {
                            passed_as
                                .entry((meeting.agent, *parameter))
                                .or_default()
                                .push((caller, *word));
                        }
                    }
                }
            });
        }
        let mut inspected = BTreeSet::new();
        while let Some(word) = found.pop() {
            if inspected.insert(word) {
                found.extend(passed_as.remove(&word).unwrap_or_default());
            }
        }
        Self { functions, arms, inspected }
    }

    pub fn function(&self, agent: AgentId) -> &'a Function {
        self.functions[&agent]
    }

    pub fn arm(&self, agent: AgentId, partner: AgentId) -> Option<&'a Block> {
        self.arms.get(&(agent, partner)).copied()
    }

    /// The code that a copy for this signature starts from.
    pub fn size(&self, signature: &Signature) -> usize {
        let arm = match signature.shapes.last() {
            Some(Shape::Agent(partner, _)) => self.arm(signature.agent, *partner),
            _ => None,
        };
        arm.unwrap_or(&self.function(signature.agent).body).size()
    }

    /// Shapes stop at the partner's ports and at the inputs, so there are only so many.
    pub fn signature(&self, meeting: &Meeting) -> Signature {
        let agent = meeting.agent;
        let shape = |operand: &Operand, parameter: Var| match operand {
            Operand::Agent(new) if self.inspected.contains(&(agent, parameter)) => {
                Shape::Agent(new.agent, vec![Shape::Word; new.ports.len()])
            }
            _ => Shape::Word,
        };
        let parameters = &self.function(agent).parameters.inputs;
        let mut shapes: Vec<_> = (meeting.inputs.iter().zip(parameters))
            .map(|pair| match pair {
                (operand, Operand::Word(parameter)) => shape(operand, *parameter),
                _ => Shape::Word,
            })
            .collect();
        shapes.push(Shape::Word);
        if let Operand::Agent(new) = &meeting.partner
            && let Some(arm) = self.arm(agent, new.agent)
            && let Some(Statement::Open { ports, .. }) = arm.statements.first()
        {
            let fields = new.ports.iter().zip(ports).map(|(operand, &port)| shape(operand, port));
            shapes[parameters.len()] = Shape::Agent(new.agent, fields.collect());
        }
        Signature { agent, shapes }
    }
}
