//! Reads the witness out of a message, and finds out whether it is true.

use super::conditions::{Term, Type, Value, Variable};
use super::definitions::Judge;
use super::naps::{Nap, Reading};
use super::rules::{Place, Set};
use super::text::{PORT_NAMES, literal, variable_name};
use super::world::{Domains, Opaque, Table, World};

/// What a witness says about one attribute.
struct Claim {
    /// It is one of these. For a self pair, a name may be that of the mirror image.
    variables: Vec<Variable>,
    /// The attribute may have any of these values.
    values: Vec<Value>,
}

pub fn find(message: &str) -> Option<&str> {
    Some(message.split_once("hold when ")?.1)
}

/// Whether two of the `marked` rules have conflicting conditions at one step that both hold for
/// the values in the message, whatever the other attributes are.
pub fn is_true(set: &Set, marked: &[usize], message: &str) -> bool {
    let Some(witness) = find(message) else {
        return true;
    };
    let is_about_mirror = marked.len() == 1 || message.contains("its mirror image");
    let mut domains = Domains::of(set, Opaque::Evaluated, 0);
    let variables: Vec<_> = domains.0.iter().map(|(term, _)| term.variable()).collect();
    let claims = witness.split(" and ");
    let claims: Vec<_> = claims.map(|clause| read(set, &variables, clause)).collect();
    for (term, values) in &mut domains.0 {
        let about = claims.iter().filter(|claim| claim.variables.contains(&term.variable()));
        values.extend(about.flat_map(|claim| &claim.values));
        values.sort_by(Value::total_cmp);
        values.dedup_by(|a, b| a.total_cmp(b).is_eq());
    }
    let world = World::new(set, &domains);
    let mut readings = vec![world.everywhere.clone()];
    for claim in &claims {
        let holds = |variable: &Variable| {
            let values = world.column(Term::Variable(*variable)).unwrap();
            world.tabulate(|point| claim.values.iter().any(|v| v.total_cmp(&values[point]).is_eq()))
        };
        let tables: Vec<_> = claim.variables.iter().map(holds).collect();
        readings =
            readings.iter().flat_map(|old| tables.iter().map(move |new| old & new)).collect();
    }
    readings.retain(|points| !points.is_clear());
    let mut terms = Domains::of(set, Opaque::Free, 0).0.into_iter();
    let is_opaque = set.scalar == Type::F32 || terms.any(|(term, _)| term.is_opaque());
    let judge = Judge::new(&world, Reading::Broad);
    let naps = judge.choices.iter().enumerate();
    let naps = naps.flat_map(|(item, choices)| {
        choices.iter().flat_map(move |choice| choice.iter().map(move |nap| (item, nap)))
    });
    let naps: Vec<_> = naps.filter(|(_, nap)| marked.contains(&nap.rule)).collect();
    naps.iter().any(|&(item, a)| {
        let mut others =
            naps.iter().filter(|(other, b)| *other < item && (a.rule == b.rule) == is_about_mirror);
        others.any(|(_, b)| {
            let is_within = |overlap| readings.iter().any(|points| points.is_subset(overlap));
            overlaps(&world, a, b, is_opaque).iter().any(is_within)
        })
    })
}

/// Where both conditions hold, at the step at which two left sides part or one ends. With opaque
/// terms or floats they may seem to part at an earlier step, whose conditions are the same in fact.
fn overlaps(world: &World, a: &Nap, b: &Nap, is_opaque: bool) -> Vec<Table> {
    let is_one_pair = world.set.rules[a.rule].pair == world.set.rules[b.rule].pair;
    let steps = a.steps.iter().zip(&b.steps);
    let (last, mut overlaps) = (steps.len() - 1, Vec::new());
    for (depth, (a, b)) in
        steps.enumerate().take_while(|(_, (a, b))| a.place == b.place || !is_one_pair)
    {
        let [first, second] =
            [a, b].map(|step| step.condition.as_ref().unwrap_or(&world.everywhere));
        if a != b || depth == last || is_opaque && *first != world.everywhere {
            overlaps.push(first & second);
        }
        if a != b {
            break;
        }
    }
    overlaps
}

/// Reads "`name = 3`", or "attribute 2 of `Leaf` at port `first` of `B` is `3`".
fn read(set: &Set, variables: &[Variable], clause: &str) -> Claim {
    let clause = clause.trim_end_matches('`');
    let claim = |variables: Vec<Variable>, text: &str| {
        let ty = set
            .type_of(*variables.first().unwrap_or_else(|| panic!("no such attribute: {clause}")));
        let values = parse(ty, text).unwrap_or_else(|| panic!("not a {ty:?}: {clause}"));
        Claim { variables, values }
    };
    let is_mirrored = set.rules.iter().any(|rule| rule.is_self_pair());
    let Some((subject, value)) = clause.split_once(" is `") else {
        let (name, value) =
            clause[1..].split_once(" = ").unwrap_or_else(|| panic!("unreadable: {clause}"));
        let is_named =
            |variable| (0..set.rules.len()).any(|rule| variable_name(rule, variable) == name);
        let image = |variable| Term::Variable(variable).mirrored().variable();
        let named =
            variables.iter().filter(|v| is_named(**v) || is_mirrored && is_named(image(**v)));
        return claim(named.copied().collect(), value);
    };
    let (owner, position) = subject.split_once(" at ").unwrap_or((subject, ""));
    let names = |text: &str, place: Place| text.contains(&format!("`{:?}`", place.agent));
    let is_meant = |variable: &&Variable| {
        let is_there = variable.place.port().map_or(position.is_empty(), |port| {
            position.contains(&format!("port `{}`", PORT_NAMES[port.index]))
                && names(position, port.place)
        });
        let is_second = owner.starts_with("attribute 2");
        is_there && names(owner, variable.place) && variable.index == usize::from(is_second)
    };
    claim(variables.iter().filter(is_meant).copied().collect(), value)
}

fn parse(ty: Type, text: &str) -> Option<Vec<Value>> {
    let [least, greatest] = ty.bounds();
    let values: Vec<Value> = match ty {
        Type::F32 => vec![text.parse::<f32>().ok()?.into()],
        Type::Char => vec![u32::from(syn::parse_str::<syn::LitChar>(text).ok()?.value()).into()],
        _ => {
            let filled = [["false"; 2], ["false", "true"], ["true", "false"], ["true"; 2]]
                .map(|[a, b]| text.replacen('_', a, 1).replacen('_', b, 1));
            let meant = (least..=greatest).filter(|value| filled.contains(&literal(ty, *value)));
            meant.map(Value::from).collect()
        }
    };
    (!values.is_empty()).then_some(values)
}
