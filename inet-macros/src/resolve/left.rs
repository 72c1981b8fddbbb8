//! Left sides: the active pair, connections, guards and `case`.

use std::fmt::Write;

use syn::{Expr, Ident};

use super::pattern::extent_of;
use super::rust;
use super::unread::Readers;
use super::{Binder, Guard, Match, Place, Port, Resolver, Spray, Test, TestId, escapes};
use crate::base::ids::Side;
use crate::base::limits;
use crate::base::names::{key, variables};
use crate::base::report::{Diagnostic, Extent};
use crate::base::text;
use crate::syntax::ast::{self, Branches, Condition, Connection, Pattern};
use crate::syntax::print;

/// What follows a pattern.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    condition: Option<&'a Condition>,
    connections: &'a [Connection],
    outcome: Outcome<'a>,
    in_arm: bool,
}

#[derive(Clone, Copy)]
enum Outcome<'a> {
    Body(&'a ast::Body),
    Guards(&'a [(Condition, ast::Body)]),
}

impl<'a> From<&'a Branches> for Outcome<'a> {
    fn from(branches: &'a Branches) -> Self {
        match branches {
            Branches::Body(body) => Self::Body(body),
            Branches::Guards(chain) => Self::Guards(chain),
        }
    }
}

impl<'a> Rest<'a> {
    pub fn of_arm(arm: &'a ast::MatchArm) -> Self {
        let (condition, outcome) = (arm.condition.as_ref(), Outcome::Body(&arm.body));
        Self { condition, connections: &[], outcome, in_arm: true }
    }
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn active_pair(&mut self) -> Match {
        let rule = self.source;
        let extent =
            Extent { first: extent_of(&rule.left).first, last: extent_of(&rule.right).last };
        self.scope.text =
            format!("{} >< {}", print::pattern(&rule.left), print::pattern(&rule.right));
        if let (Pattern::Wildcard(_), Pattern::Wildcard(_)) = (&rule.left, &rule.right) {
            self.give_up(Diagnostic::new(
                extent,
                "not pairwise distinct: a rule with a wildcard on both sides claims every pair both ways round",
                "name an agent on one side",
            ));
        }
        let mut found = Match::default();
        self.agent(&rule.left, Place::root(Side::Left), None, &mut found);
        self.agent(&rule.right, Place::root(Side::Right), None, &mut found);
        found.agents.sort_by_key(|agent| !agent.place.path.is_empty());
        let rest = Rest {
            condition: rule.condition.as_ref(),
            connections: &rule.connections,
            outcome: (&rule.branches).into(),
            in_arm: false,
        };
        found.guards = self.guards(extent, rest);
        found
    }

    /// Reports a mistake that leaves the meaning of the left side open.
    pub(super) fn give_up(&mut self, diagnostic: Diagnostic) {
        self.report.push(diagnostic);
        self.lose_track();
    }

    pub(super) fn lose_track(&mut self) {
        self.broken = true;
        self.scope.blind = true;
    }

    pub(super) fn test(
        &mut self,
        binders: Vec<Binder<'a>>,
        condition: Option<&'a Expr>,
        compiles: bool,
    ) -> TestId {
        let name = self.code_name(compiles);
        self.resolved.tests.push(Test {
            name,
            binders,
            condition,
            lints: self.scope.lints.clone(),
        });
        TestId(self.resolved.tests.len() - 1)
    }

    /// The attributes in scope that bind a wanted name.
    pub(super) fn binders_of(&self, is_wanted: impl Fn(&String) -> bool) -> Vec<Binder<'a>> {
        let binds = |binder: &&Binder| binder.names.iter().any(|name| is_wanted(&key(name)));
        self.scope.binders.iter().filter(binds).cloned().collect()
    }

    fn conjuncts(&mut self, condition: Option<&'a Condition>) -> Vec<TestId> {
        let expr = match condition {
            None => return Vec::new(),
            Some(Condition::Otherwise(_)) => {
                self.scope.text += " if otherwise";
                return Vec::new();
            }
            Some(Condition::Expr(expr)) => expr,
        };
        let _ = write!(self.scope.text, " if {}", text::tokens(expr));
        let conjuncts = rust::conjuncts(expr);
        if let Some(binding) = conjuncts.iter().find(|conjunct| matches!(conjunct, Expr::Let(_))) {
            self.give_up(Diagnostic::new(
                Extent::of(binding),
                "a condition cannot bind variables with `let`",
                "match in the attribute pattern, as in `Agent[Some(x)]`, or test with `matches!`",
            ));
        }
        let test = |conjunct| {
            let compiles = escapes::check_condition(conjunct, self.report);
            let mentioned = variables(conjunct);
            let binders = self.binders_of(|name| mentioned.contains(name));
            self.variables.read(&binders, |name| mentioned.contains(name), Readers::Others);
            self.test(binders, Some(conjunct), compiles)
        };
        conjuncts.into_iter().map(test).collect()
    }

    pub(super) fn guards(&mut self, pattern: Extent, rest: Rest<'a>) -> Vec<Guard> {
        let conjuncts = self.conjuncts(rest.condition);
        let yields = !rest.in_arm && matches!(rest.condition, Some(Condition::Otherwise(_)));
        let last =
            rest.condition.map_or(pattern.last, |condition| extent_of_condition(condition).last);
        let extent = Extent { last, ..pattern };
        let lints: Vec<_> = self.scope.lints.iter().copied().cloned().collect();
        let spray = match (rest.connections.split_first(), rest.outcome) {
            (Some(_), _) if self.scope.agents > limits::LEFT_SIDE => return Vec::new(),
            (Some((next, connections)), _) => {
                let place = self.examine(&next.port, false);
                let rest = Rest { condition: next.condition.as_ref(), connections, ..rest };
                Spray::Case(vec![self.connection(&next.port, place, &next.pattern, rest)])
            }
            (None, Outcome::Body(body)) => self.spray(body),
            (None, Outcome::Guards(chain)) => {
                let outer = self.scope.clone();
                let guard = |(condition, body): &'a (Condition, ast::Body)| {
                    self.scope.clone_from(&outer);
                    let conjuncts = [conjuncts.clone(), self.conjuncts(Some(condition))].concat();
                    Guard {
                        conjuncts,
                        yields,
                        extent: extent_of_condition(condition),
                        condition: None,
                        lints: lints.clone(),
                        spray: self.spray(body),
                    }
                };
                return chain.iter().map(guard).collect();
            }
        };
        let condition = rest.condition.map(extent_of_condition);
        vec![Guard { conjuncts, yields, extent, condition, lints, spray }]
    }

    fn spray(&mut self, body: &'a ast::Body) -> Spray {
        let (port, arms) = match body {
            ast::Body::Net { arrow, items } => return Spray::Net(self.body(body, *arrow, items)),
            ast::Body::Match { keyword, ports, arms } => {
                return Spray::Ordered(self.ordered(*keyword, ports, arms));
            }
            ast::Body::Case { port, arms } => (port, arms),
        };
        let place = self.examine(port, false);
        let outer = self.scope.clone();
        let arm = |arm: &'a ast::Arm| {
            self.scope.clone_from(&outer);
            self.set_levels(&arm.lints);
            let rest = Rest {
                condition: arm.condition.as_ref(),
                connections: &[],
                outcome: (&arm.branches).into(),
                in_arm: true,
            };
            self.connection(port, place.clone(), &arm.pattern, rest)
        };
        Spray::Case(arms.iter().map(arm).collect())
    }

    fn connection(
        &mut self,
        port: &Ident,
        place: Place,
        pattern: &'a Pattern,
        rest: Rest<'a>,
    ) -> Match {
        let _ = write!(self.scope.text, ", {port} ~ {}", print::pattern(pattern));
        let mut found = Match::default();
        self.agent(pattern, place, Some(port), &mut found);
        let mut extent = extent_of(pattern);
        if !rest.in_arm {
            extent.first = port.span();
            found.agents[0].extent = extent;
        } else if let (Some(nested), false) = (found.agents.get(1), self.scope.blind) {
            self.report.push(Diagnostic::new(
                nested.extent,
                "nested pattern in an arm: an arm's ports are plain names",
                "write `match` for `case`, or name the port and look deeper with another `case`",
            ));
            self.broken = true;
        }
        found.guards = self.guards(extent, rest);
        found
    }

    /// Consumes the port that a connection, a `case` or a `match` looks at.
    pub(super) fn examine(&mut self, name: &Ident, is_match: bool) -> Place {
        let wanted = key(name);
        let fault = match self.scope.ports.iter_mut().find(|port| port.key == wanted) {
            Some(Port { examined: Some(first), .. }) => super::linearity::consumed(name, *first),
            Some(Port { is_wildcard: true, .. }) if !is_match => Diagnostic::new(
                name.span(),
                format!(
                    "not linear: `{name}` is the agent that a wildcard took, which only a `match` can examine"
                ),
                format!(
                    "write `=> match {name} {{ … }}`, or name the agents that you want beside the wildcard"
                ),
            ),
            Some(port) => {
                (port.examined, port.is_spent) = (Some(name.span().into()), is_match);
                return port.place.clone();
            }
            None => {
                let free = self
                    .scope
                    .ports
                    .iter()
                    .filter(|port| port.examined.is_none() && (is_match || !port.is_wildcard));
                let free: Vec<_> = free.map(|port| format!("`{}`", port.name)).collect();
                let help = if !self.binders_of(|bound| *bound == wanted).is_empty() {
                    format!(
                        "`{name}` is an attribute: test it with guards, as in `| {name} == 0 =>`"
                    )
                } else if free.is_empty() {
                    "no port is left to examine here".to_owned()
                } else {
                    format!("examine one of its free ports: {}", free.join(", "))
                };
                Diagnostic::new(
                    name.span(),
                    format!("not linear: `{name}` is not a port of the left side"),
                    help,
                )
            }
        };
        if !self.scope.blind {
            self.give_up(fault);
        }
        Place::root(Side::Left)
    }
}

fn extent_of_condition(condition: &Condition) -> Extent {
    match condition {
        Condition::Expr(expr) => Extent::of(expr),
        Condition::Otherwise(span) => (*span).into(),
    }
}
