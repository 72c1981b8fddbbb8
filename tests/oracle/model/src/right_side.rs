//! A graph as the items of a right side, in one of its many spellings.

use std::collections::HashMap;

use crate::{End, Expr, Graph, Rng, System, Type, print};

/// `names` are those of the left side's ports, and `types` those of its variables.
pub fn right_side(
    system: &System,
    graph: &Graph,
    names: &[String],
    types: &[Type],
    has_copies: bool,
    rng: &mut Rng,
) -> String {
    let is_arithmetic = !types.contains(&Type::Owned) && rng.u8(..12) > 0;
    let mut writer = Writer {
        system,
        graph,
        names,
        types,
        has_copies,
        is_arithmetic,
        rng,
        links: HashMap::new(),
        is_written: vec![false; graph.links.len()],
        is_started: vec![false; graph.nodes.len()],
        lets: Vec::new(),
    };
    for (link, &[a, b]) in graph.links.iter().enumerate() {
        writer.links.extend([(a, (link, b)), (b, (link, a))]);
    }
    // Links between auxiliary ports are names. Roots come first, so that most terms are nested.
    let mut order: Vec<_> = (0..graph.links.len()).collect();
    writer.rng.shuffle(&mut order);
    let is_auxiliary = |end: &End| matches!(end, End::Auxiliary(..));
    order.sort_by_key(|&link| graph.links[link].iter().any(is_auxiliary));
    let mut equations = Vec::new();
    for link in order {
        let mut ends = graph.links[link];
        let is_principal = |end: &End| matches!(end, End::Principal(_));
        let is_a_name = ends.iter().any(is_auxiliary) && !ends.iter().any(is_principal);
        if is_a_name || std::mem::replace(&mut writer.is_written[link], true) {
            continue;
        }
        writer.rng.shuffle(&mut ends);
        let [a, b] = ends.map(|end| writer.term(link, end));
        match writer.rng.u8(..12) {
            0 => equations.extend([format!("{a} ~ v{link}"), format!("{b} ~ v{link}")]),
            _ => equations.push(format!("{a} ~ {b}")),
        }
    }
    if writer.rng.u8(..40) == 0 {
        equations.push("ring ~ ring".to_owned());
    }
    writer.rng.shuffle(&mut equations);
    let items = [writer.lets, equations].concat().join(", ");
    match items.is_empty() || rng.u8(..4) == 0 {
        true => format!("{{ {items} }}"),
        false => items,
    }
}

pub fn expression(expr: &Expr) -> String {
    match expr {
        Expr::Variable(variable) => format!("wide(&a{variable})"),
        Expr::Constant(value) => format!("{value}i128"),
        Expr::Add(a, b) => format!("add({}, {})", expression(a), expression(b)),
        Expr::Multiply(a, b) => format!("multiply({}, {})", expression(a), expression(b)),
        Expr::Remainder(a, divisor) => format!("{} % {divisor}", expression(a)),
    }
}

/// The same as [`expression`] for variables that are primitives.
fn arithmetic(expr: &Expr) -> String {
    match expr {
        Expr::Variable(variable) => format!("(a{variable} as i128)"),
        Expr::Constant(value) => format!("({value}i128)"),
        Expr::Add(a, b) => format!("{}.wrapping_add({})", arithmetic(a), arithmetic(b)),
        Expr::Multiply(a, b) => format!("{}.wrapping_mul({})", arithmetic(a), arithmetic(b)),
        Expr::Remainder(a, divisor) => format!("({} % {divisor})", arithmetic(a)),
    }
}

struct Writer<'a> {
    system: &'a System,
    graph: &'a Graph,
    names: &'a [String],
    types: &'a [Type],
    has_copies: bool,
    /// Whether its expressions call no function. Several passes only take such rules.
    is_arithmetic: bool,
    rng: &'a mut Rng,
    /// For each end, its link and the other end.
    links: HashMap<End, (usize, End)>,
    is_written: Vec<bool>,
    is_started: Vec<bool>,
    lets: Vec<String>,
}

impl Writer<'_> {
    fn term(&mut self, link: usize, end: End) -> String {
        let term = self.plain_term(link, end);
        match self.has_copies.then(|| self.rng.u8(..12)) {
            Some(0) => format!("@[&wires::<Self>(1)]({term})"),
            // Out through one wire of the copy, and back through the other.
            Some(1) => {
                let turn = format!("turn{}", self.rng.u64(..));
                format!("@[&wires::<Self>(2)]({turn}, {turn}, {term})")
            }
            _ => term,
        }
    }

    fn plain_term(&mut self, link: usize, end: End) -> String {
        let node = match end {
            End::Outer(port) => return self.names[port].clone(),
            End::Auxiliary(..) => return format!("w{link}"),
            End::Principal(node) => node,
        };
        self.is_started[node] = true;
        let (agent, attributes) = &self.graph.nodes[node];
        let agent = &self.system.agents[*agent];
        let typed = attributes.iter().zip(&agent.attributes);
        let attributes: Vec<_> = typed.map(|(expr, ty)| self.attribute(expr, *ty)).collect();
        let port = |port| match self.links[&End::Auxiliary(node, port)] {
            (link, End::Principal(inner)) if self.is_started[inner] || self.rng.u8(..8) == 0 => {
                format!("w{link}")
            }
            (link, other) => {
                self.is_written[link] = true;
                self.term(link, other)
            }
        };
        let ports: Vec<_> = (0..agent.ports.len()).map(port).collect();
        print::agent(&agent.name, &attributes, &ports)
    }

    fn attribute(&mut self, expr: &Expr, ty: Type) -> String {
        let value = match *expr {
            Expr::Variable(variable) if self.types[variable] == ty => {
                let all = self.graph.nodes.iter().flat_map(|node| &node.1);
                let uses: usize = all.map(|expr| expr.uses(variable)).sum();
                return match ty == Type::Owned && uses > 1 {
                    true => format!("a{variable}.clone()"),
                    false => format!("a{variable}"),
                };
            }
            Expr::Constant(value) if ty != Type::Owned => ty.literal(ty.truncate(value)),
            _ if self.is_arithmetic && ty == Type::Bool => format!("{} & 1 == 1", arithmetic(expr)),
            _ if self.is_arithmetic && ty.is_integer() => {
                format!("{} as {}", arithmetic(expr), ty.name())
            }
            _ => format!("narrow({})", expression(expr)),
        };
        if self.rng.u8(..8) > 0 {
            return value;
        }
        let name = format!("t{}", self.lets.len());
        self.lets.push(format!("let {name}: {} = {value}", ty.name()));
        name
    }
}
