//! Sorts with variables, and their unification.

use std::collections::BTreeSet;

use syn::Ident;
use syn::ext::IdentExt;

use crate::syntax::ast::{Polarity, Sort, SortTerm};

/// How deep a sort is shown in messages.
const SHOWN_DEPTH: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct PortSort {
    pub polarity: Polarity,
    node: usize,
}

impl PortSort {
    /// The sort of whatever is at the other end of the wire.
    pub fn opposite(self) -> Self {
        let polarity = match self.polarity {
            Polarity::Gives => Polarity::Takes,
            Polarity::Takes => Polarity::Gives,
        };
        Self { polarity, ..self }
    }
}

/// The variables of one occurrence of an agent.
pub struct Instance(Vec<(Ident, usize)>);

#[derive(Clone)]
enum Node {
    Variable(Ident),
    /// A variable of a left side. The rule must hold for every sort, so it equals only itself.
    Rigid(Ident),
    Named(Ident, Vec<usize>),
    Same(usize),
}

#[derive(Clone, Default)]
pub struct Unifier {
    nodes: Vec<Node>,
}

impl Unifier {
    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn instance(&mut self, variables: &[Ident]) -> Instance {
        let fresh = |name: &Ident| (name.unraw(), self.add(Node::Variable(name.unraw())));
        Instance(variables.iter().map(fresh).collect())
    }

    pub fn sort(&mut self, sort: &Sort, instance: &Instance) -> PortSort {
        PortSort { polarity: sort.polarity, node: self.term(&sort.term, instance) }
    }

    fn term(&mut self, term: &SortTerm, instance: &Instance) -> usize {
        let name = term.name.unraw();
        if let Some(variable) = instance.0.iter().find(|variable| variable.0 == name) {
            return variable.1;
        }
        let arguments = term.arguments.iter().map(|it| self.term(it, instance)).collect();
        self.add(Node::Named(name, arguments))
    }

    /// Makes the variables so far rigid.
    pub fn freeze(&mut self) {
        for node in &mut self.nodes {
            if let Node::Variable(name) = node {
                *node = Node::Rigid(name.clone());
            }
        }
    }

    fn find(&self, mut index: usize) -> usize {
        while let Node::Same(next) = self.nodes[index] {
            index = next;
        }
        index
    }

    /// Whether a wire may join the two. If not, nothing has changed.
    pub fn join(&mut self, a: PortSort, b: PortSort) -> bool {
        let mut undo = Vec::new();
        let joined = a.polarity != b.polarity && self.unify(a.node, b.node, &mut undo);
        if !joined {
            for (index, node) in undo.into_iter().rev() {
                self.nodes[index] = node;
            }
        }
        joined
    }

    fn unify(&mut self, a: usize, b: usize, undo: &mut Vec<(usize, Node)>) -> bool {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let (older, newer) = (a.min(b), a.max(b));
            let (from, to) = match (&self.nodes[older], &self.nodes[newer]) {
                _ if a == b => continue,
                (_, Node::Variable(_)) => (newer, older),
                (Node::Variable(_), _) => (older, newer),
                (Node::Named(name, these), Node::Named(other, those))
                    if name == other && these.len() == those.len() =>
                {
                    pending.extend(these.iter().copied().zip(those.iter().copied()));
                    (newer, older)
                }
                _ => return false,
            };
            if self.occurs(from, to) {
                return false;
            }
            undo.push((from, std::mem::replace(&mut self.nodes[from], Node::Same(to))));
        }
        true
    }

    fn occurs(&self, part: usize, whole: usize) -> bool {
        let (mut pending, mut seen) = (vec![whole], BTreeSet::new());
        while let Some(next) = pending.pop() {
            let next = self.find(next);
            if next == part {
                return true;
            }
            if let Node::Named(_, arguments) = &self.nodes[next]
                && seen.insert(next)
            {
                pending.extend(arguments);
            }
        }
        false
    }

    /// The name of the sort, unless it is a variable.
    pub fn name(&self, sort: PortSort) -> Option<String> {
        match &self.nodes[self.find(sort.node)] {
            Node::Named(name, _) => Some(name.to_string()),
            _ => None,
        }
    }

    /// Whether a variable of the left side is in it.
    pub fn is_rigid(&self, sort: PortSort) -> bool {
        let rigid = |&index: &usize| matches!(self.nodes[index], Node::Rigid(_));
        (0..self.nodes.len()).filter(rigid).any(|index| self.occurs(index, sort.node))
    }

    pub fn show(&self, sort: PortSort) -> String {
        format!("{}{}", sort.polarity.sign(), self.show_node(sort.node, SHOWN_DEPTH))
    }

    fn show_node(&self, index: usize, depth: usize) -> String {
        let index = self.find(index);
        match &self.nodes[index] {
            Node::Rigid(name) => {
                // Two agents may each call their variable `A`.
                let namesake = |node: &&Node| matches!(node, Node::Rigid(other) if other == name);
                format!("{name}{}", "'".repeat(self.nodes[..index].iter().filter(namesake).count()))
            }
            Node::Named(name, arguments) if arguments.is_empty() => name.to_string(),
            Node::Named(name, arguments) if depth > 0 => {
                let arguments: Vec<_> =
                    arguments.iter().map(|&it| self.show_node(it, depth - 1)).collect();
                format!("{name}<{}>", arguments.join(", "))
            }
            _ => "_".into(),
        }
    }
}
