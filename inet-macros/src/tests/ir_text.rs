//! The IR as text, for snapshots.

use crate::base::ids::AgentId;
use crate::flatten::flat::System;
use crate::optimise::ir::{
    Arm, Block, Condition, End, Function, Inlining, Meeting, Numeric, Operand, Shortcut, Spine,
    Statement, Step, Stretch, Twin, Var, Version,
};

/// Leaves out the blocks that only hold the pair, of which every switch and choice has one.
pub fn functions(system: &System, functions: &[Function]) -> String {
    let mut printer = Printer { system, text: String::new(), depth: 0 };
    for function in functions {
        let mut head = printer.meeting(&function.parameters, function.version);
        if function.inlining != Inlining::UpToLlvm {
            head = format!("(inline {:?}) {head}", function.inlining);
        }
        printer.nested(&format!("fn {head}{}", arrow(&function.holes)), &function.body);
        if let Some(shortcut) = &function.shortcut {
            printer.shortcut("with the shortcut", Some(shortcut));
        }
        if let Some(Numeric { returns, levels, body, .. }) = &function.numeric {
            let returns = &system.agents[returns.0].name;
            printer.line(&format!("on numbers, to {returns}, in {levels} levels:"));
            printer.stretch(body);
        }
    }
    printer.text
}

struct Printer<'a> {
    system: &'a System,
    text: String,
    depth: usize,
}

fn var(var: &Var) -> String {
    format!("v{}", var.0)
}

fn list(vars: &[Var]) -> String {
    vars.iter().map(var).collect::<Vec<_>>().join(", ")
}

fn arrow(holes: &[Var]) -> String {
    wrap(" -> ", list(holes), "")
}

fn wrap(open: &str, text: String, close: &str) -> String {
    if text.is_empty() { text } else { format!("{open}{text}{close}") }
}

fn condition(it: &Condition) -> String {
    let join = |parts: &[Condition], by| parts.iter().map(condition).collect::<Vec<_>>().join(by);
    match it {
        Condition::Test(call) => format!("test({})", list(&call.arguments)),
        Condition::Not(inner) => format!("!({})", condition(inner)),
        Condition::All(parts) => join(parts, " && "),
    }
}

impl Printer<'_> {
    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(self.depth));
    }

    fn nested(&mut self, head: &str, block: &Block) {
        self.line(&format!("{head}:"));
        self.depth += 1;
        self.block(block);
        self.depth -= 1;
    }

    fn agent(&self, agent: AgentId, attributes: &[Var], ports: &[Operand]) -> String {
        let ports: Vec<_> = ports.iter().map(|port| self.operand(port)).collect();
        let name = &self.system.agents[agent.0].name;
        format!("{name}{}{}", wrap("[", list(attributes), "]"), wrap("(", ports.join(", "), ")"))
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Word(word) => var(word),
            Operand::Hole(hole) => format!("?{}", var(hole)),
            Operand::Agent(new) => {
                let reuses = wrap(" in ", list(new.reuses.as_slice()), "");
                self.agent(new.agent, &new.attributes, &new.ports) + &reuses
            }
        }
    }

    fn meeting(&self, meeting: &Meeting, version: Version) -> String {
        let agent = self.agent(meeting.agent, &meeting.attributes, &meeting.inputs);
        let version = if version.0 == 0 { String::new() } else { format!("#{} ", version.0) };
        format!("{version}{agent} >< {}", self.operand(&meeting.partner))
    }

    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Open { word, agent, attributes, ports, vacant } => {
                let agent = self.agent(*agent, attributes, &Operand::words(ports));
                format!(
                    "open {} as {agent}{}",
                    var(word),
                    wrap(" keeping ", list(vacant.as_slice()), "")
                )
            }
            Statement::Release(node) => format!("release {}", var(node)),
            Statement::Compute { call, results, copied } => {
                let copied = wrap(" copying ", list(copied), "");
                format!("compute({}){}{copied}", list(&call.arguments), arrow(results))
            }
            Statement::ComputeEither { flag, calls, results } => {
                let [own, twin] = calls.each_ref().map(|call| list(&call.arguments));
                format!("compute({own}), or ({twin}) if {}{}", var(flag), arrow(results))
            }
            Statement::Swap { flag, pair } => format!("swap {} if {}", list(pair), var(flag)),
            Statement::Drop(attribute) => format!("drop {}", var(attribute)),
            Statement::Wire(wire) => format!("{} = wire", var(wire)),
            Statement::Build(word, operand) => format!("{} = {}", var(word), self.operand(operand)),
            Statement::Link(a, b) => format!("link {} ~ {}", self.operand(a), self.operand(b)),
            Statement::Fill(hole, operand) => format!("*{} = {}", var(hole), self.operand(operand)),
            Statement::Call { meeting, version, results } => {
                format!("call {}{}", self.meeting(meeting, *version), arrow(results))
            }
        }
    }

    fn arm(&self, word: &Var, arm: &Arm) -> String {
        let name = |agent: &AgentId| self.agent(*agent, &[], &[]);
        let partner = match arm {
            Arm::Agent(agent) => name(agent),
            Arm::Alike(agents) => {
                agents.iter().map(|(it, _)| name(it)).collect::<Vec<_>>().join(" or ")
            }
            Arm::Below(_) => "any other".into(),
        };
        format!("when {} is {partner}", var(word))
    }

    fn shortcut(&mut self, head: &str, shortcut: Option<&Shortcut>) {
        self.line(&format!("{head}:"));
        self.depth += 1;
        match shortcut {
            None => self.line("give up"),
            Some(Shortcut::Switch { word, arms }) => {
                for (arm, _, rest) in arms {
                    self.shortcut(&self.arm(word, arm), Some(rest));
                }
            }
            Some(Shortcut::Choose(cases)) => {
                for (test, rest) in cases {
                    self.shortcut(
                        &format!("case{}", wrap(" ", condition(test), "")),
                        rest.as_ref(),
                    );
                }
            }
            Some(Shortcut::Finish { rules, statements }) => {
                self.line(&format!("count {rules}"));
                statements.iter().for_each(|statement| self.line(&self.statement(statement)));
            }
        }
        self.depth -= 1;
    }

    fn stretch(&mut self, Stretch { fast, slow }: &Stretch) {
        self.depth += 1;
        self.step(fast);
        self.nested("or slowly", &Block { statements: slow.clone(), end: End::Return });
        self.depth -= 1;
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Choose(cases) => {
                for (test, case) in cases {
                    self.line(&format!("case{}:", wrap(" ", condition(test), "")));
                    self.depth += 1;
                    self.step(case);
                    self.depth -= 1;
                }
            }
            Step::Compute { call, results, then } => {
                self.line(&format!("compute({}){}", list(&call.arguments), arrow(results)));
                self.step(then);
            }
            Step::Return { rules, number } => {
                self.line(&format!("count {rules}, return {}", var(number)))
            }
            Step::Repeat { rules, arguments } => {
                self.line(&format!("count {rules}, repeat({})", list(arguments)));
            }
            Step::Recurse { rules, arguments, result, then } => {
                self.line(&format!(
                    "count {rules}, recurse({}) -> {}:",
                    list(arguments),
                    var(result)
                ));
                self.stretch(then);
            }
        }
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            self.line(&self.statement(statement));
        }
        match &block.end {
            End::Return | End::Hold { .. } => {}
            End::Switch { word, arms, .. } => {
                for (arm, block) in arms {
                    self.nested(&self.arm(word, arm), block);
                }
            }
            End::Choose { branches, .. } => {
                for branch in branches {
                    let mut head =
                        branch.fires.map_or("pass".into(), |rule| format!("fire {}", rule.0));
                    head += &wrap(" if ", condition(&branch.condition), "");
                    if let Some(Twin { flag, condition: other, fires }) = &branch.twin {
                        let other = wrap(" if ", condition(other), "");
                        head += &format!(", or with {} fire {}{other}", var(flag), fires.0);
                    }
                    if let Some(Spine { word, port }) = &branch.gathers {
                        head += &format!(", gathering {} along port {port}", var(word));
                    }
                    self.nested(&head, &branch.body);
                }
            }
            End::Jump { meeting, holes } => {
                self.line(&format!("jump {}{}", self.meeting(meeting, Version(0)), arrow(holes)))
            }
            End::Loop { label, parameters, body } => {
                self.nested(&format!("loop '{} ({})", label.0, list(parameters)), body);
            }
            End::Continue { label, arguments } => {
                self.line(&format!("continue '{} ({})", label.0, list(arguments)))
            }
        }
    }
}
