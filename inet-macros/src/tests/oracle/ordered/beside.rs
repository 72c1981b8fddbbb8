//! Beside another rule of its pair, a `match` is judged like the `case` tree that it stands for.

use fastrand::Rng;

use super::super::{PHRASES, diagnostics};
use super::meaning::Body;
use super::random::{UNSORTED, Writer};
use super::terms::{Agent, DEPTH, Pattern};
use super::{Trial, for_each_seed};

/// A port of the pair, and a depth below it.
type Place = (usize, usize);
/// The steps of a left side, with [`Agent::Other`] for a wildcard.
type Path = Vec<(Place, Agent)>;
/// A way through the tree, and the alternative that wins there.
type Leaf<'a> = (Path, &'a Path);

#[test]
fn a_match_conflicts_where_its_tree_does() {
    for_each_seed(4, trial);
}

fn trial(rng: &mut Rng) -> Trial {
    let mut writer = Writer::new(rng);
    let Body::Match(ports, arms) = writer.plain_match() else { unreachable!() };
    let written = writer.text;
    let steps = |(_, patterns): &(_, Vec<Pattern>)| {
        let places = ports.iter().zip(patterns).flat_map(|(&port, pattern)| {
            (0..=DEPTH).map_while(move |depth| Some(((port, depth), pattern.agent_at(depth)?)))
        });
        places.collect()
    };
    let alternatives: Vec<_> = arms.iter().flat_map(|arm| &arm.alternatives).map(steps).collect();
    let tree = paths(&alternatives, Vec::new());

    let (other, text) = neighbour(&rng.choice(&tree).unwrap().0, rng);
    let text = format!("{UNSORTED}{written};\n{text}");
    let conflicts: Vec<_> = tree.iter().filter(|(path, _)| !part_ways(path, &other)).collect();
    // Where an alternative has only a name for an agent on the path, the tree may as well leave that
    // path out, and reach the alternative by falling back.
    let is_needed = |(path, winner): &&Leaf| {
        path.iter().all(|step| step.1 == Agent::Other || winner.contains(step))
    };
    let (is_good, is_bad) = (conflicts.is_empty(), conflicts.iter().any(is_needed));
    let errors = diagnostics(&text);
    let is_conflict = |(message, _): &(String, _)| PHRASES.iter().any(|it| message.starts_with(it));
    match &errors[..] {
        [] if is_bad => Err(format!("a bad set is accepted\n{text}")),
        [_, ..] if is_good || !errors.iter().all(is_conflict) => {
            Err(format!("wrongly refused\n{text}{errors:?}"))
        }
        _ => Ok(vec![("a conflict", is_bad), ("no conflict", is_good)]),
    }
}

/// The leaves below `seen`, of the tree that examines what the first open alternative needs.
fn paths(alternatives: &[Path], seen: Path) -> Vec<Leaf<'_>> {
    let found = |place| seen.iter().find(|step| step.0 == place).map(|step| step.1);
    let allows =
        |&(place, agent): &_| agent == Agent::Other || found(place).is_none_or(|it| it == agent);
    let needs = |path: &Path| path.iter().map(|step| step.0).find(|&place| found(place).is_none());
    let mut open: Vec<_> = alternatives.iter().filter(|it| it.iter().all(allows)).collect();
    open.truncate(open.iter().position(|it| needs(it).is_none()).map_or(usize::MAX, |at| at + 1));
    let place = match open.first().map(|first| needs(first)) {
        None => return Vec::new(),
        Some(None) => return vec![(seen, open[0])],
        Some(Some(place)) => place,
    };
    let is_named = |agent: &Agent| open.iter().any(|path| path.contains(&(place, *agent)));
    let agents = [Agent::Z, Agent::S, Agent::Int].into_iter().filter(is_named);
    let below = |agent| paths(alternatives, [&seen[..], &[(place, agent)]].concat());
    agents.chain([Agent::Other]).flat_map(below).collect()
}

/// Whether the first steps that differ are for two agents at one port.
fn part_ways(one: &Path, other: &Path) -> bool {
    one.iter().zip(other).find(|(a, b)| a != b).is_some_and(|(a, b)| a.0 == b.0)
}

/// A rule that follows `model` for a while, and its text.
fn neighbour(model: &Path, rng: &mut Rng) -> (Path, String) {
    let mut model = model.iter();
    let (mut path, mut text) = (Vec::new(), "Ask[_](q00) >< S(q10)".to_owned());
    let (mut free, mut taken) = (vec![(0, 0), (1, 0)], Vec::new());
    while !free.is_empty() && (model.len() > 0 || rng.u8(..3) == 0) && rng.u8(..12) > 0 {
        let step = model.next().filter(|step| free.contains(&step.0) && rng.u8(..8) > 0);
        let place = step.map_or(*rng.choice(&free).unwrap(), |step| step.0);
        let any = rng.choice([Agent::Z, Agent::S, Agent::Int, Agent::Other]).unwrap();
        let agent = step.filter(|_| rng.bool()).map_or(any, |step| step.1);
        let (port, depth) = place;
        let inner = format!("q{port}{}", depth + 1);
        free.retain(|other| *other != place);
        free.extend((agent == Agent::S).then_some((port, depth + 1)));
        taken.extend((agent == Agent::Other).then_some((port, depth + 1)));
        let pattern = match agent {
            Agent::Z => "Z".to_owned(),
            Agent::Int => "Int[_]".to_owned(),
            Agent::S => format!("S({inner})"),
            Agent::Other => format!("{inner} @ _"),
        };
        text += &format!(", q{port}{depth} ~ {pattern}");
        path.push((place, agent));
    }
    let links = free.iter().chain(&taken).map(|(port, depth)| format!("Del ~ q{port}{depth}"));
    (path, format!("{text} => {{ {} }};\n", Vec::from_iter(links).join(", ")))
}
