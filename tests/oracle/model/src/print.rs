//! A system as invocations of `rules!`.
//!
//! The text calls `wide(&attribute)`, `narrow(value)`, `add`, `multiply` and `wires()`, and names the
//! type `Owned` and the trait `Attribute`. Whoever compiles it supplies those.

use crate::right_side::{expression, right_side};
use crate::{
    Agent, Arm, Condition, Expr, Flow, Head, Match, Next, Notation, Pair, Rng, Role, Shape, System,
    Type, Value,
};

/// Marks an arm that reuses the name of a port which its `match` has consumed.
pub const REBOUND: &str = "/* rebound */ ";

/// Ways to write a system that leave its meaning alone.
#[derive(Clone, Copy)]
pub struct Form {
    /// Only for a system whose rules follow the data flow.
    pub is_sorted: bool,
    /// Whether `Owned` is a type parameter.
    pub is_generic: bool,
    /// Whether a library has the rules of every other pair.
    pub is_split: bool,
    /// Whether some wires of right sides go through a copy of a template.
    pub has_copies: bool,
    /// The compiler's test option for the system, if not for its library: `unoptimised`,
    /// `reflatten` or none.
    pub option: &'static str,
}

/// Items that define the type `Random`, with the agents and rules in a random order.
pub fn system(system: &System, form: Form, rng: &mut Rng) -> String {
    let mut rules = Vec::new();
    for (index, pair) in system.pairs.iter().enumerate() {
        let mut texts = Vec::new();
        Printer { system, pair, has_copies: form.has_copies, rng }.rules(&mut texts);
        let is_imported = form.is_split && index % 2 == 0;
        rules.extend(texts.into_iter().map(|text| (is_imported, text)));
    }
    rng.shuffle(&mut rules);
    let [own, imported] = [false, true]
        .map(|part| String::from_iter(rules.iter().filter(|it| it.0 == part).map(|it| &*it.1)));

    let declare = |agent| format!("    {},\n", declaration(system, agent, form.is_sorted));
    let mut agents: Vec<_> = system.agents.iter().map(|it| (&*it.name, declare(it))).collect();
    rng.shuffle(&mut agents);
    let (parameters, arguments) = match form.is_generic {
        true => ("<Owned: Attribute + Clone + PartialEq + std::fmt::Debug>", "<Owned>"),
        false => ("", ""),
    };
    let invocation = |option: &str, header: &str, agents: &[(&str, String)], rules: &str| {
        let agents: String = agents.iter().map(|it| &*it.1).collect();
        let start = match option {
            "" => "inet_core::rules! {".to_owned(),
            _ => format!("inet_core::__private::rules! {{ [::inet_core] [{option}]"),
        };
        format!("{start}\n{header} {{\n{agents}}}\n{rules}}}\n")
    };
    if !form.is_split {
        let whole = invocation(
            form.option,
            &format!("#[template(serde)] pub enum Whole{parameters}"),
            &agents,
            &own,
        );
        return format!("{whole}pub type Random = Whole{arguments};\n");
    }
    // The library declares what its rules name, and what an eraser or duplicator lists.
    let is_listed =
        |name: &str| agents.iter().any(|(other, text)| *other != name && text.contains(name));
    let is_needed = |(name, _): &(&str, _)| imported.contains(name) || is_listed(name);
    let (needed, new): (Vec<_>, Vec<_>) = agents.iter().cloned().partition(is_needed);
    invocation(
        "",
        &format!("#[export] #[template] pub enum Library{parameters}"),
        &needed,
        &imported,
    ) + &invocation(
        form.option,
        &format!("use Library{arguments};\n#[template(serde)] pub enum Random"),
        &new,
        &own,
    )
}

/// `Name[attributes](ports)`, without the brackets that would be empty.
pub fn agent(name: &str, attributes: &[String], ports: &[String]) -> String {
    let list = |open, items: &[String], close| match items {
        [] => String::new(),
        _ => format!("{open}{}{close}", items.join(", ")),
    };
    format!("{name}{}{}", list('[', attributes, ']'), list('(', ports, ')'))
}

fn declaration(system: &System, declared: &Agent, is_sorted: bool) -> String {
    let derive = |name, listed: &Option<Vec<usize>>| {
        let listed = listed.iter().flatten();
        let names: Vec<_> = listed.map(|&id| system.agents[id].name.clone()).collect();
        format!("#[{}] ", agent(name, &[], &names))
    };
    let derivation = match &declared.role {
        Role::Eraser(listed) => derive("erase", listed),
        Role::Duplicator(listed) => derive("duplicate", listed),
        _ => String::new(),
    };
    let types = declared.attributes.iter().map(|ty| ty.name().to_owned());
    let sort = |gives| {
        if !is_sorted {
            ""
        } else if gives {
            ": +Value"
        } else {
            ": -Value"
        }
    };
    let port = |(n, flow)| format!("p{n}{}", sort(flow == &Flow::Out));
    let ports: Vec<_> = declared.ports.iter().enumerate().map(port).collect();
    let text = derivation + &agent(&declared.name, &Vec::from_iter(types), &ports);
    match declared.role {
        Role::Data => text + sort(true),
        _ if !is_sorted => text,
        _ => format!("#[partial] {text}{}", sort(false)),
    }
}

/// An agent of a left side.
#[derive(Clone)]
struct Pattern {
    /// The port that it is at, unless it is one of the active pair.
    at: Option<usize>,
    head: Head,
    variables: std::ops::Range<usize>,
    ports: std::ops::Range<usize>,
    conjuncts: Vec<String>,
}

/// A left side, as far as it is written.
#[derive(Clone, Default)]
struct Left {
    patterns: Vec<Pattern>,
    types: Vec<Type>,
    /// The Rust pattern of each variable.
    bindings: Vec<String>,
    /// The name of each port.
    names: Vec<String>,
}

struct Printer<'a> {
    system: &'a System,
    pair: &'a Pair,
    has_copies: bool,
    rng: &'a mut Rng,
}

impl Printer<'_> {
    fn rules(&mut self, rules: &mut Vec<String>) {
        let left = self.bind(&Left::default(), None, Head::Agent(self.pair.left));
        if self.pair.notation == Notation::Case {
            let left = self.bind(&left, None, self.pair.right());
            let guards = self.guards(&left, &self.pair.arms);
            rules.push(format!("{}{guards};\n", self.active_pair(&left)));
        } else {
            self.separate_rules(&left, None, &self.pair.arms, rules);
        }
    }

    fn bind(&self, left: &Left, at: Option<usize>, head: Head) -> Left {
        let mut left = left.clone();
        let (types, ports) = match head {
            Head::Agent(id) => {
                let agent = &self.system.agents[id];
                (&agent.attributes[..], agent.ports.len())
            }
            Head::Wildcard => (&[][..], 1),
        };
        let variables = left.types.len()..left.types.len() + types.len();
        let first_port = left.names.len();
        left.names.extend((first_port..first_port + ports).map(|port| format!("p{port}")));
        left.types.extend(types);
        let names = variables.clone().map(|variable| format!("a{variable}"));
        left.bindings.extend(names);
        left.patterns.push(Pattern {
            at,
            head,
            variables,
            ports: first_port..first_port + ports,
            conjuncts: Vec::new(),
        });
        left
    }

    /// Adds a condition to the last pattern, as an attribute pattern now and then.
    fn require(&mut self, left: &mut Left, required: &Condition) {
        let last = left.patterns.last_mut().unwrap();
        let first = last.at.map_or(0, |_| last.variables.start);
        match *required {
            Condition::Always => {}
            Condition::Within(variable, low, high)
                if variable >= first && left.types[variable] != Type::Owned && self.rng.bool() =>
            {
                let range = range_pattern(left.types[variable], [low, high]);
                left.bindings[variable] += &format!(" @ {range}");
            }
            _ => last.conjuncts.push(condition(required, &left.types)),
        }
    }

    fn pattern(&self, left: &Left, pattern: &Pattern) -> String {
        let Head::Agent(id) = pattern.head else {
            return format!("p{} @ _", pattern.ports.start);
        };
        let port = |port| match left.patterns.iter().find(|inner| inner.at == Some(port)) {
            Some(inner) if self.pair.notation == Notation::Inline => self.pattern(left, inner),
            _ => format!("p{port}"),
        };
        let ports: Vec<_> = pattern.ports.clone().map(port).collect();
        let attributes = &left.bindings[pattern.variables.clone()];
        agent(&self.system.agents[id].name, attributes, &ports)
    }

    fn active_pair(&mut self, left: &Left) -> String {
        let mut sides = [0, 1].map(|side| self.pattern(left, &left.patterns[side]));
        if self.rng.u8(..5) == 0 {
            sides.reverse();
        }
        sides.join(" >< ")
    }

    /// One rule for each right side, whose conditions deny those of the arms before.
    fn separate_rules(
        &mut self,
        left: &Left,
        at: Option<usize>,
        arms: &[Arm],
        out: &mut Vec<String>,
    ) {
        // For a self pair `otherwise` would leave out the mirror images as well.
        let is_self_pair = self.pair.right() == Head::Agent(self.pair.left);
        let may_abbreviate = !crate::matching::leaves_a_choice(self.pair) && !is_self_pair;
        // A guard chain cannot follow an `if`.
        let has_if = |pattern: &Pattern| !pattern.conjuncts.is_empty();
        let ends_in_if = self.pair.notation == Notation::Inline && left.patterns.iter().any(has_if);
        let prefers_guards = !ends_in_if && self.rng.bool();
        for (index, arm) in arms.iter().enumerate() {
            let mut left = self.bind(left, at, arm.head);
            let mut chains = arms.chunk_by(|a, b| a.head == b.head);
            let chain = chains.find(|chain| chain[0].head == arm.head).unwrap();
            if prefers_guards && chain.iter().all(|arm| !matches!(arm.next, Next::Case { .. })) {
                if std::ptr::eq(arm, &chain[0]) {
                    out.push(format!("{}{};\n", self.left_side(&left), self.guards(&left, chain)));
                }
                continue;
            }
            let earlier = arms[..index].iter().filter(|other| other.head == arm.head);
            let deny = |other: &Arm| format!("!({})", condition(&other.condition, &left.types));
            let mut denials: Vec<_> = earlier.map(deny).collect();
            let is_last = matches!(arm.condition, Condition::Always) && !denials.is_empty();
            if is_last && may_abbreviate && self.rng.bool() {
                denials = vec!["otherwise".to_owned()];
            }
            left.patterns.last_mut().unwrap().conjuncts = denials;
            self.require(&mut left, &arm.condition);
            match &arm.next {
                Next::Case { port, arms } => self.separate_rules(&left, Some(*port), arms, out),
                Next::Fire(_) | Next::Match(_) => {
                    let (left_side, body) = (self.left_side(&left), self.body(&left, &arm.next));
                    out.push(format!("{left_side} => {body};\n"));
                }
            }
        }
    }

    fn left_side(&mut self, left: &Left) -> String {
        let mut text = self.active_pair(left);
        if self.pair.notation == Notation::Inline {
            let conjuncts = left.patterns.iter().flat_map(|p| p.conjuncts.clone());
            return text + &if_clause(&Vec::from_iter(conjuncts));
        }
        for pattern in &left.patterns {
            if let Some(port) = pattern.at {
                text += &format!(", p{port} ~ {}", self.pattern(left, pattern));
            }
            text += &if_clause(&pattern.conjuncts);
        }
        text
    }

    fn guards(&mut self, left: &Left, arms: &[Arm]) -> String {
        let guard = |arm: &Arm| {
            let guard = match &arm.condition {
                Condition::Always if arms.len() == 1 => String::new(),
                Condition::Always => "\n    | otherwise".to_owned(),
                other => format!("\n    | {}", condition(other, &left.types)),
            };
            format!("{guard} => {}", self.body(left, &arm.next))
        };
        arms.iter().map(guard).collect()
    }

    fn body(&mut self, left: &Left, next: &Next) -> String {
        let (port, arms) = match next {
            Next::Fire(graph) => {
                // The checker cannot see that a copy leaves a rule symmetric.
                let has_copies =
                    self.has_copies && self.pair.right() != Head::Agent(self.pair.left);
                return right_side(
                    self.system,
                    graph,
                    &left.names,
                    &left.types,
                    has_copies,
                    self.rng,
                );
            }
            Next::Match(ordered) => return self.ordered(left, ordered),
            Next::Case { port, arms } => (*port, arms),
        };
        let mut text = String::new();
        for same_head in arms.chunk_by(|a, b| a.head == b.head) {
            let left = self.bind(left, Some(port), same_head[0].head);
            if same_head[0].head == Head::Wildcard || self.rng.bool() {
                let pattern = self.pattern(&left, left.patterns.last().unwrap());
                text += &format!("\n{pattern}{};", self.guards(&left, same_head));
                continue;
            }
            for arm in same_head {
                let mut left = left.clone();
                self.require(&mut left, &arm.condition);
                let last = left.patterns.last().unwrap();
                let pattern = self.pattern(&left, last) + &if_clause(&last.conjuncts);
                text += &format!("\n{pattern} => {};", self.body(&left, &arm.next));
            }
        }
        format!("case {} {{{text}\n}}", left.names[port]).replace('\n', "\n    ")
    }

    fn ordered(&mut self, outer: &Left, Match { ports, arms }: &Match) -> String {
        let tuple = |items: &[String]| match items {
            [only] => only.clone(),
            _ => format!("({})", items.join(", ")),
        };
        let consumed: Vec<_> = ports.iter().map(|&port| outer.names[port].clone()).collect();
        let mut text = String::new();
        for arm in arms {
            let (mut left, mut reusable) = (outer.clone(), consumed.clone());
            self.rng.shuffle(&mut reusable);
            for port in outer.names.len()..outer.names.len() + arm.names {
                let reused = reusable.pop_if(|_| self.rng.u8(..3) == 0);
                left.names.push(reused.unwrap_or(format!("p{port}")));
            }
            left.types.extend(&arm.types);
            left.bindings.resize(left.types.len(), String::new());
            let names = &left.names[outer.names.len()..];
            let shape = |shape| self.shape(shape, names, outer.types.len());
            let alternatives = arm.alternatives.iter();
            let alternatives = alternatives.map(|it| tuple(&Vec::from_iter(it.iter().map(shape))));
            let mut pattern = Vec::from_iter(alternatives).join(" | ");
            if !matches!(arm.condition, Condition::Always) {
                pattern += &if_clause(&[condition(&arm.condition, &left.types)]);
            }
            let remark = if reusable.len() < consumed.len() { REBOUND } else { "" };
            text += &format!("\n{pattern} {remark}=> {};", self.body(&left, &arm.next));
        }
        format!("match {} {{{text}\n}}", tuple(&consumed)).replace('\n', "\n    ")
    }

    fn shape(&self, shape: &Shape, names: &[String], first_variable: usize) -> String {
        let (declared, attributes, ports) = match shape {
            Shape::Name(name) => return names[*name].clone(),
            Shape::Wildcard(name) => return format!("{} @ _", names[*name]),
            Shape::Agent { agent, attributes, ports } => {
                (&self.system.agents[*agent], attributes, ports)
            }
        };
        let attributes = attributes.iter().zip(&declared.attributes).map(|(binding, ty)| {
            let name = binding.variable.map(|variable| format!("a{}", first_variable + variable));
            match (name, binding.range.map(|range| range_pattern(*ty, range))) {
                (Some(name), Some(range)) => format!("{name} @ {range}"),
                (name, range) => name.or(range).unwrap_or("_".to_owned()),
            }
        });
        let ports = ports.iter().map(|port| self.shape(port, names, first_variable));
        agent(&declared.name, &Vec::from_iter(attributes), &Vec::from_iter(ports))
    }
}

fn range_pattern(ty: Type, [low, high]: [Value; 2]) -> String {
    if low == high { ty.literal(low) } else { format!("{low}..={high}") }
}

pub fn if_clause(conjuncts: &[String]) -> String {
    match conjuncts {
        [] => String::new(),
        _ => format!(" if {}", conjuncts.join(" && ")),
    }
}

fn condition(written: &Condition, types: &[Type]) -> String {
    let compare = |a: &Expr, operator, b: &Expr| match (a, b) {
        (&Expr::Variable(a), &Expr::Variable(b))
            if types[a] == types[b] && types[a].is_integer() =>
        {
            format!("a{a} {operator} a{b}")
        }
        _ => format!("{} {operator} {}", expression(a), expression(b)),
    };
    match written {
        Condition::Always => "true".to_owned(),
        &Condition::Within(n, low, high) => match types[n] {
            Type::Bool if low == 1 => format!("a{n}"),
            Type::Bool => format!("!a{n}"),
            Type::Owned => format!("({low}..={high}).contains(&wide(&a{n}))"),
            _ if low == high => format!("a{n} == {low}"),
            _ => format!("{low} <= a{n} && a{n} <= {high}"),
        },
        Condition::Less(a, b) => compare(a, "<", b),
        Condition::Equal(a, b) => compare(a, "==", b),
        Condition::And(a, b) => format!("{} && {}", condition(a, types), condition(b, types)),
        Condition::Or(a, b) => format!("({} || {})", condition(a, types), condition(b, types)),
    }
}
