//! A rule set as input to `rules!`: the enum on the first line, and then one rule on each.

use fastrand::Rng;
use inet_model::print;

use super::conditions::{Condition, Function, Operator, Term, Type, Variable};
use super::rules::{Agent, Attribute, Body, Branch, Link, Place, Port, Rule, Set, Test};

pub const FIRST_RULE_LINE: usize = 2;
pub const PORT_NAMES: [&str; 3] = ["first", "second", "third"];

pub fn text(set: &Set, rng: &mut Rng) -> String {
    let declare = |agent: Agent| {
        let (types, ports) = &set.shapes[agent as usize];
        let types = types.iter().map(|ty| type_name(*ty).to_owned());
        let ports = PORT_NAMES[..*ports].iter().map(|name| (*name).to_owned());
        print::agent(&format!("{agent:?}"), &Vec::from_iter(types), &Vec::from_iter(ports))
    };
    let (agents, scalar) = (Agent::DECLARED.map(declare).join(", "), type_name(set.scalar));
    let mut text = format!("enum S {{ {agents}, End[{scalar}], Via[{scalar}](next) }}\n");
    for (index, rule) in set.rules.iter().enumerate() {
        let mentions = rule.mentions();
        let terms = mentions.conditions.iter().flat_map(|c| c.terms());
        let used = terms.map(Term::variable).chain(mentions.on_the_right).collect();
        text += &Writer { set, index, used, rng }.rule(rule);
    }
    text
}

/// Each rule has names of its own.
pub fn variable_name(rule: usize, variable: Variable) -> String {
    format!("v{rule}_{}{}", variable.place.code(), variable.index)
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Bool => "bool",
        Type::U8 => "u8",
        Type::I8 => "i8",
        Type::Char => "char",
        Type::F32 => "f32",
        Type::Option => "Option<bool>",
        Type::Tuple => "(bool, bool)",
    }
}

pub fn literal(ty: Type, value: i32) -> String {
    match ty {
        Type::Bool => (value == 1).to_string(),
        Type::U8 | Type::I8 => value.to_string(),
        Type::Char => format!("{:?}", char::from_u32(value as u32).unwrap()),
        Type::F32 => format!("{value}.0"),
        Type::Option if value == 0 => "None".to_owned(),
        Type::Option => format!("Some({})", value == 2),
        Type::Tuple => format!("{:?}", (value >= 2, value % 2 == 1)),
    }
}

struct Writer<'a> {
    set: &'a Set,
    index: usize,
    /// The variables that need a name.
    used: Vec<Variable>,
    rng: &'a mut Rng,
}

impl Writer<'_> {
    fn rule(&mut self, rule: &Rule) -> String {
        let mut sides = rule.pair.map(|place| self.pattern(place, &rule.test, &rule.inline));
        // For a self pair, the other order would be the mirror image.
        if !rule.is_self_pair() && self.rng.bool() {
            sides.reverse();
        }
        let mark = if rule.is_marked_symmetric { "#[symmetric] " } else { "" };
        let mut text = format!("{mark}{}{}", sides.join(" >< "), self.if_clause(&rule.test));
        for (place, test) in &rule.connections {
            let (port, pattern) =
                (self.port(place.port().unwrap()), self.pattern(*place, test, &[]));
            text += &format!(", {port} ~ {pattern}{}", self.if_clause(test));
        }
        text + &self.branches(&rule.branches) + ";\n"
    }

    fn port(&self, port: Port) -> String {
        format!("p{}_{}{}", self.index, port.place.code(), port.index)
    }

    fn pattern(&mut self, place: Place, test: &Test, inline: &[Place]) -> String {
        if place.agent == Agent::Wildcard {
            return self.port(Port { place, index: 0 }) + " @ _";
        }
        let (variables, ports) = (self.set.variables(place), self.set.ports(place));
        let attributes = Vec::from_iter(variables.map(|variable| self.binding(variable, test)));
        let port = |port| match inline.iter().find(|inner| inner.port() == Some(port)) {
            Some(inner) => self.pattern(*inner, test, inline),
            None => self.port(port),
        };
        print::agent(&format!("{:?}", place.agent), &attributes, &Vec::from_iter(ports.map(port)))
    }

    fn binding(&mut self, variable: Variable, test: &Test) -> String {
        let name = (self.used.contains(&variable) || self.rng.u8(..4) == 0)
            .then(|| variable_name(self.index, variable));
        let pattern = test.patterns.iter().find_map(|pattern| match pattern {
            Condition::Matches(tested, ranges) if *tested == variable => {
                Some(self.ranges(variable, ranges))
            }
            _ => None,
        });
        match (name, pattern) {
            (Some(name), Some(pattern)) => format!("{name} @ ({pattern})"),
            (name, pattern) => name.or(pattern).unwrap_or("_".to_owned()),
        }
    }

    fn ranges(&mut self, variable: Variable, ranges: &[[i32; 2]]) -> String {
        let range = |range: &[i32; 2]| self.range(self.set.type_of(variable), *range);
        Vec::from_iter(ranges.iter().map(range)).join(" | ")
    }

    fn range(&mut self, ty: Type, [low, high]: [i32; 2]) -> String {
        let ([least, greatest], show) = (ty.bounds(), |value| literal(ty, value));
        match (ty, low, high) {
            _ if low == high => show(low),
            (Type::Option, 1, 2) => "Some(_)".to_owned(),
            (Type::Tuple, 0, 1) => "(false, _)".to_owned(),
            (Type::Tuple, 2, 3) => "(true, ..)".to_owned(),
            (Type::Bool | Type::Option | Type::Tuple, ..) => {
                Vec::from_iter((low..=high).map(show)).join(" | ")
            }
            _ if high == greatest && self.rng.bool() => format!("{}..", show(low)),
            _ if low == least && self.rng.bool() => format!("..={}", show(high)),
            _ if ty.is_integer() && high < greatest && self.rng.bool() => {
                format!("{low}..{}", high + 1)
            }
            _ => format!("{}..={}", show(low), show(high)),
        }
    }

    fn if_clause(&mut self, test: &Test) -> String {
        let conjuncts: Vec<_> = test.conjuncts.iter().map(|c| self.condition(c)).collect();
        if test.is_otherwise { " if otherwise".to_owned() } else { print::if_clause(&conjuncts) }
    }

    fn branches(&mut self, branches: &[Branch]) -> String {
        let branch = |Branch { guard, body }: &Branch| {
            let guard = match guard {
                Some(guard) => format!(" | {}", self.condition(guard)),
                None if branches.len() == 1 => String::new(),
                None => format!(" | {}", self.rng.choice(["otherwise", "_"]).unwrap()),
            };
            format!("{guard} => {}", self.body(body))
        };
        branches.iter().map(branch).collect()
    }

    fn body(&mut self, body: &Body) -> String {
        match body {
            Body::Net(links) => {
                let mut equations: Vec<_> = links.iter().flat_map(|link| self.link(link)).collect();
                self.rng.shuffle(&mut equations);
                equations.iter_mut().for_each(|sides| self.rng.shuffle(sides));
                let equations: Vec<_> = equations.iter().map(|sides| sides.join(" ~ ")).collect();
                format!("{{ {} }}", equations.join(", "))
            }
            Body::Case(arms) => {
                let mut text = format!("case {} {{", self.port(arms[0].place.port().unwrap()));
                for arm in arms {
                    let pattern = self.pattern(arm.place, &arm.test, &[]);
                    let condition = self.if_clause(&arm.test);
                    text += &format!(" {pattern}{condition}{};", self.branches(&arm.branches));
                }
                text + " }"
            }
        }
    }

    fn link(&self, link: &Link) -> Vec<[String; 2]> {
        let name = |variable| variable_name(self.index, variable);
        let value = |attribute| match attribute {
            Attribute::Zero => literal(self.set.scalar, 0),
            Attribute::Variable(variable) => name(variable),
            Attribute::Binary(operator, [a, b]) => format!("{} {operator} {}", name(a), name(b)),
        };
        let via = |port, a, next: &str| [self.port(port), format!("Via[{}]({next})", value(a))];
        match *link {
            Link::Wire(ends) => vec![ends.map(|port| self.port(port))],
            Link::End(port, a) => vec![[self.port(port), format!("End[{}]", value(a))]],
            Link::Via([port, next], a) => vec![via(port, a, &self.port(next))],
            Link::Joined(ends) => {
                let wire = format!("w{}", self.port(ends[0].0));
                ends.map(|(port, a)| via(port, a, &wire)).into()
            }
        }
    }

    /// With parentheses around any `&&`, so that each conjunct of a test is one of the text.
    fn condition(&mut self, condition: &Condition) -> String {
        let (set, index) = (self.set, self.index);
        let name = |variable| variable_name(index, variable);
        match condition {
            Condition::Literal(holds) => holds.to_string(),
            &Condition::Constant(term, operator, constant) => {
                let ty = set.type_of(term.variable());
                let term = match term {
                    Term::Variable(v) => name(v),
                    Term::Opaque(Function::Parity, v) => format!("{} % 2", name(v)),
                    Term::Opaque(Function::Successor, v) => format!("{}.wrapping_add(1)", name(v)),
                };
                match (ty, operator, constant) {
                    (Type::Bool, Operator::Equal, 1) | (Type::Bool, Operator::Unequal, 0) => term,
                    (Type::Bool, Operator::Equal, 0) if self.rng.bool() => format!("!{term}"),
                    _ => self.comparison(&term, operator, &literal(ty, constant)),
                }
            }
            &Condition::Compare(a, operator, b) => self.comparison(&name(a), operator, &name(b)),
            Condition::Matches(v, ranges) => {
                format!("matches!({}, {})", name(*v), self.ranges(*v, ranges))
            }
            Condition::Not(inner) => format!("!({})", self.condition(inner)),
            Condition::And(both) => format!("({})", self.join(both, " && ")),
            Condition::Or(either) => match &**either {
                [Condition::Matches(a, first), Condition::Matches(b, second)] => {
                    let (first, second) = (self.ranges(*a, first), self.ranges(*b, second));
                    format!("matches!(({}, {}), ({first}, _) | (_, {second}))", name(*a), name(*b))
                }
                _ => format!("({})", self.join(either, " || ")),
            },
            Condition::Same(two) => format!("(({}))", self.join(two, ") == (")),
        }
    }

    fn join(&mut self, two: &[Condition; 2], connective: &str) -> String {
        two.each_ref().map(|part| self.condition(part)).join(connective)
    }

    fn comparison(&mut self, a: &str, operator: Operator, b: &str) -> String {
        let symbol = |operator: Operator| ["<", "<=", "==", "!=", ">=", ">"][operator as usize];
        match self.rng.u8(..3) {
            0 => format!("{b} {} {a}", symbol(operator.swapped())),
            _ => format!("{a} {} {b}", symbol(operator)),
        }
    }
}
