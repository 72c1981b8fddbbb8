//! A recursion from numbers to a number, which chance alone would never make.

use super::{percent, pick, values};
use crate::{Agent, AgentId, Arm, Condition, End, Expr, Flow, Graph, Head, Next, Notation, Pair};
use crate::{Rng, Role, System, Type};

/// Adds a function that counts down, and one that joins its results. They take only numbers.
pub fn add(system: &mut System, rng: &mut Rng) {
    let ty = |_| pick(rng, &[Type::Bool, Type::U8, Type::I64, Type::U64]);
    let attributes: Vec<_> = (0..2).map(ty).collect();
    let (count, join) = (system.agents.len(), system.agents.len() + 1);
    for (name, attributes, ports) in
        [("Count", attributes, vec![Flow::Out]), ("Join", Vec::new(), vec![Flow::Out, Flow::In])]
    {
        let name = format!("{name}{}", system.agents.len());
        system.agents.push(Agent { name, attributes, ports, role: Role::Function { level: 0 } });
    }

    let calls = rng.usize(2..=3);
    let mut arms = vec![
        arm(Condition::Within(COUNTER, 1, 6), Next::Fire(recursion(rng, count, join, calls))),
        arm(Condition::Within(COUNTER, 7, 3_000), Next::Fire(recursion(rng, count, join, 1))),
    ];
    arms.push(arm(Condition::Always, number(rng, COUNTER + 1)));
    system.pairs.push(Pair { left: count, arms, notation: Notation::Case });

    let mut arms = vec![arm(Condition::Less(Expr::Variable(0), Expr::Variable(1)), number(rng, 2))];
    arms.extend(percent(rng, 80).then(|| arm(Condition::Always, number(rng, 2))));
    let arms = vec![arm(Condition::Always, Next::Case { port: 1, arms })];
    system.pairs.push(Pair { left: join, arms, notation: Notation::Case });
}

/// The variable of the number that the recursion meets, after its own two.
const COUNTER: usize = 2;

fn arm(condition: Condition, next: Next) -> Arm {
    Arm { head: Head::Agent(System::NUMBER), condition, next }
}

fn number(rng: &mut Rng, variables: usize) -> Next {
    let mut graph = Graph::default();
    let node = graph.add(System::NUMBER, vec![values::expression(rng, variables)]);
    graph.links.push([End::Outer(0), End::Principal(node)]);
    Next::Fire(graph)
}

fn recursion(rng: &mut Rng, count: AgentId, join: AgentId, calls: usize) -> Graph {
    let (mut graph, mut result) = (Graph::default(), None);
    for _ in 0..calls {
        let call = graph.add(count, [(); 2].map(|()| values::expression(rng, COUNTER + 1)).into());
        let lower = Expr::Add(Expr::Variable(COUNTER).into(), Expr::Constant(-1).into());
        let argument = graph.add(System::NUMBER, vec![lower]);
        graph.links.push([End::Principal(call), End::Principal(argument)]);
        let own = End::Auxiliary(call, 0);
        result = Some(result.map_or(own, |earlier| {
            let node = graph.add(join, Vec::new());
            graph.links.extend([[End::Principal(node), earlier], [End::Auxiliary(node, 1), own]]);
            End::Auxiliary(node, 0)
        }));
    }
    graph.links.extend(result.map(|end| [End::Outer(0), end]));
    graph
}
