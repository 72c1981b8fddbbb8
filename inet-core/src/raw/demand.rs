//! Which active pair a port depends on.
//!
//! An agent that waits is stored in a wire's cell, so it hangs below whatever holds the other end of
//! that wire. The net is then a forest, and a port depends on the one pair in whose tree its own
//! wire ends. The agents that wait on the way there are taken out and kept on a stack, as a lazy
//! evaluator keeps its continuations, so that the next search is short.

use super::{Brand, Executor, Machine, Pair, Port, Word, wire};

pub(crate) struct Demand<'port, 'run> {
    port: &'port Port,
    /// Agents, each with the wire that it waits at. Each is needed by the one before it.
    waiting: Vec<(Word, Word)>,
    /// The queue of a breadth-first search.
    visits: Vec<Visit>,
    _brand: Brand<'run>,
}

#[derive(Clone, Copy)]
struct Visit {
    agent: Word,
    /// The wire that it is stored in, or [`Word::NONE`].
    cell: Word,
    parent: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Search {
    Needed,
    NotNeeded,
    Unfinished,
    AllocatorRefused,
}

/// Panics if the run has other threads.
fn between_tasks<'a>(executor: &'a mut Executor) -> &'a mut Machine {
    let machine = &mut executor.0.0;
    assert!(machine.presence.is_none());
    machine.policy.0 = None;
    machine
}

impl<'port, 'run> Demand<'port, 'run> {
    /// Its methods panic if the port is of another net. Dropping it loses the agents on its stack.
    pub fn of(port: &'port Port) -> Self {
        Self { port, waiting: Vec::new(), visits: Vec::new(), _brand: Brand::default() }
    }

    /// The wire at which an agent is needed next, and what is there.
    fn goal(&self, machine: &Machine) -> (Word, Word) {
        let port = self.port.wire_in(machine);
        // SAFETY: the port is borrowed and the stack is ours, so nothing frees their chains.
        unsafe { wire::end_of_chain(self.waiting.last().map_or(port, |&(_, wire)| wire)) }
    }

    /// Whether a declared agent faces the port. A waiting agent whose partner has come joins it.
    pub fn is_met(&mut self, executor: &mut Executor<'run>) -> bool {
        let machine = between_tasks(executor);
        let (_, content) = self.goal(machine);
        if content == Word::NONE {
            return false;
        }
        let Some((agent, wire)) = self.waiting.pop() else {
            return !machine.table.is_helper(content);
        };
        // SAFETY: both words were taken from this run's net, and have left the stack.
        unsafe { machine.link(agent, wire) };
        false
    }

    /// Looks at so many agents below the pair, for the wire at which an agent is needed.
    pub fn search(
        &mut self,
        executor: &mut Executor<'run>,
        pair: Pair<'_, 'run>,
        agents: usize,
    ) -> Search {
        let machine = between_tasks(executor);
        let (goal, _) = self.goal(machine);
        self.visits.clear();
        if self.visits.try_reserve(32).is_err() {
            return Search::AllocatorRefused;
        }
        let roots = [pair.node.owner, pair.node.partner];
        self.visits.extend(roots.map(|agent| Visit { agent, cell: Word::NONE, parent: None }));
        for index in 0..agents {
            let Some(&Visit { agent, .. }) = self.visits.get(index) else {
                return Search::NotNeeded;
            };
            let ports = machine.table.agent(agent).ports.len();
            if self.visits.try_reserve(ports).is_err() {
                return Search::AllocatorRefused;
            }
            for port in 0..ports {
                // SAFETY: the pair is borrowed, nothing fires, and the node has this port.
                let (cell, agent) = unsafe {
                    let word = agent.address().add(port).read();
                    if word.is_wire() { wire::end_of_chain(word) } else { (Word::NONE, word) }
                };
                if agent != Word::NONE {
                    self.visits.push(Visit { agent, cell, parent: Some(index) });
                } else if cell == goal {
                    return self.take_waiting_above(index);
                }
            }
        }
        Search::Unfinished
    }

    fn take_waiting_above(&mut self, visit: usize) -> Search {
        let parent = |visit: &Visit| visit.parent.map(|index| self.visits[index]);
        let path = std::iter::successors(Some(self.visits[visit]), parent);
        let cells = path.map(|visit| visit.cell).filter(|&cell| cell != Word::NONE);
        if self.waiting.try_reserve(cells.clone().count()).is_err() {
            return Search::AllocatorRefused;
        }
        // SAFETY: the search has just found an agent in each, and the stack now owns an end of it.
        self.waiting.extend(cells.map(|cell| (unsafe { wire::empty(cell) }, cell)));
        Search::Needed
    }

    /// Puts the waiting agents back.
    pub fn end(self, executor: &mut Executor<'run>) {
        let machine = between_tasks(executor);
        for (agent, wire) in self.waiting {
            // SAFETY: as in `is_met`.
            unsafe { machine.link(agent, wire) };
        }
    }
}
