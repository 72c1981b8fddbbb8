//! Recursion among agents: the strongly connected components of a graph.

use super::ir::Function;
use crate::base::ids::AgentId;

pub struct Cycles {
    /// For each agent, one agent of its component.
    components: Vec<usize>,
    /// Every cycle passes through an agent that is marked here.
    heads: Vec<bool>,
}

impl Cycles {
    pub fn of_calls(agents: usize, functions: &[Function]) -> Self {
        let mut edges = vec![Vec::new(); agents];
        for function in functions {
            let callees = &mut edges[function.parameters.agent.0];
            function.body.walk(&mut |block| callees.extend(block.meetings().map(|it| it.agent.0)));
        }
        Self::of(&edges)
    }

    /// Kosaraju's algorithm, with stacks of its own since a chain can be thousands of agents long.
    pub fn of(edges: &[Vec<usize>]) -> Self {
        let count = edges.len();
        let (mut seen, mut on_path, mut heads) =
            (vec![false; count], vec![false; count], vec![false; count]);
        let (mut finished, mut reversed) = (Vec::new(), vec![Vec::new(); count]);
        for root in 0..count {
            let mut path = if seen[root] { Vec::new() } else { vec![(root, 0)] };
            while let Some((from, next)) = path.pop() {
                seen[from] = true;
                on_path[from] = next < edges[from].len();
                let Some(&to) = edges[from].get(next) else {
                    finished.push(from);
                    continue;
                };
                path.push((from, next + 1));
                reversed[to].push(from);
                heads[to] |= on_path[to];
                if !seen[to] {
                    path.push((to, 0));
                }
            }
        }
        let mut components = vec![usize::MAX; count];
        for &root in finished.iter().rev() {
            let mut reached = vec![root];
            while let Some(agent) = reached.pop() {
                if components[agent] == usize::MAX {
                    components[agent] = root;
                    reached.extend(&reversed[agent]);
                }
            }
        }
        Self { components, heads }
    }

    pub fn component(&self, agent: AgentId) -> usize {
        self.components[agent.0]
    }

    pub fn are_mutual(&self, a: AgentId, b: AgentId) -> bool {
        self.component(a) == self.component(b)
    }

    pub fn is_head(&self, agent: AgentId) -> bool {
        self.heads[agent.0]
    }
}
