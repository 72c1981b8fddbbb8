//! Seeded generators.
//!
//! Most systems are functional programs in disguise, which recurse for a long time and end. The
//! others have some right sides wired at random, and rules between any two agents.

mod aimed;
mod builder;
mod nets;
mod numbers;
mod ordered;
mod rules;
mod values;

pub use nets::{extension, net};

use crate::print::{self, Form};
use crate::{Agent, Flow, Rng, Role, System, Type};

/// The system with this seed, and its text. The checker must accept it.
pub fn system(seed: u64) -> (System, String) {
    let rng = &mut Rng::with_seed(seed);
    let mut system = System { agents: agents(rng), pairs: Vec::new() };
    let is_orderly = rules::add(&mut system, rng);
    // Sorts would ask for its rules against all other data.
    let has_numbers = seed % 4 == 1;
    if has_numbers {
        numbers::add(&mut system, rng);
    }
    let form = Form {
        is_sorted: is_orderly && !has_numbers && !sorts_drop_a_rule(&system),
        is_generic: seed % 5 < 2,
        is_split: seed.is_multiple_of(3),
        has_copies: seed % 4 == 2,
        option: match seed % 7 {
            4 => "unoptimised",
            6 => "reflatten",
            _ => "",
        },
    };
    let text = print::system(&system, form, rng);
    (system, text)
}

/// The nets do not heed sorts, so a duplicator may meet an agent that takes a value too. Under
/// sorts, that pair has no derived rule if the agent's attributes are not primitives.
fn sorts_drop_a_rule(system: &System) -> bool {
    let mut takers = system.agents.iter().filter(|agent| agent.role != Role::Data);
    takers.clone().any(|agent| matches!(agent.role, Role::Duplicator(_)))
        && takers.any(|agent| agent.attributes.contains(&Type::Owned))
}

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// True this many times in a hundred.
pub fn percent(rng: &mut Rng, chance: u8) -> bool {
    rng.u8(..100) < chance
}

fn agents(rng: &mut Rng) -> Vec<Agent> {
    use Type::{Bool, I32, I64, Owned, U8, U64};
    let mut agents = Vec::new();
    let mut add = |name: &str, attributes, ports, role| {
        agents.push(Agent { name: format!("{name}{}", agents.len()), attributes, ports, role });
    };
    let types = |rng: &mut Rng| {
        let count = pick(rng, &[0, 0, 0, 1, 1, 1, 1, 2, 3]);
        let ty = |_| pick(rng, &[Bool, U8, I32, I64, I64, U64, Owned, Owned]);
        (0..count).map(ty).collect::<Vec<_>>()
    };
    let number = pick(rng, &[I32, I64, I64, U64]);
    add("Num", vec![number], Vec::new(), Role::Data);
    add("Branch", types(rng), vec![Flow::In; 2], Role::Data);
    for _ in 0..pick(rng, &[0, 1, 1, 1, 2]) {
        let ports = pick(rng, &[0, 0, 1, 1, 1, 1, 3]);
        add("Data", types(rng), vec![Flow::In; ports], Role::Data);
    }
    let mut level = 0;
    for _ in 0..pick(rng, &[1, 2, 2, 2, 3]) {
        let mut ports = vec![Flow::Out; pick(rng, &[0, 1, 1, 1, 1, 1, 2, 2, 2, 3])];
        ports.extend(vec![Flow::In; pick(rng, &[0, 0, 0, 1, 1, 2])]);
        rng.shuffle(&mut ports);
        add("Fun", types(rng), ports, Role::Function { level });
        level += usize::from(percent(rng, 40));
    }
    add("Del", Vec::new(), Vec::new(), Role::Eraser(None));
    for _ in 0..pick(rng, &[0, 0, 0, 1, 1, 1, 1, 2]) {
        let label = pick(rng, &[&[][..], &[], &[Bool], &[U8], &[Owned]]).to_vec();
        let ports = vec![Flow::Out; pick(rng, &[2, 2, 2, 3])];
        add("Dup", label, ports, Role::Duplicator(None));
    }
    let is_function = |id: &usize| matches!(agents[*id].role, Role::Function { .. });
    let all_but_functions: Vec<_> = (0..agents.len()).filter(|id| !is_function(id)).collect();
    for agent in &mut agents {
        if let Role::Eraser(listed) | Role::Duplicator(listed) = &mut agent.role {
            *listed = percent(rng, 30).then(|| all_but_functions.clone());
        }
    }
    agents
}
