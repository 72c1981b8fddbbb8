//! `missing rule`: one error for each agent that is to blame, with left sides that no rule takes.

use std::collections::BTreeMap;

use super::clash::Clash;
use crate::base::ids::{AgentId, Side};
use crate::base::report::Diagnostic;
use crate::check::sorts::Sorter;
use crate::logic::{TooHard, Verdict};
use crate::lower::Formulas;
use crate::resolve::{Field, Place, Resolved};
use crate::sorts::LeftSide;
use crate::syntax::ast::{Origin, Polarity};
use crate::syntax::print;

#[derive(Default)]
pub struct Missing {
    by_culprit: BTreeMap<AgentId, Gaps>,
    /// The first gap that each clash of sorts makes.
    by_clash: BTreeMap<Clash, String>,
}

#[derive(Default)]
struct Gaps {
    /// Left sides that surely have no rule.
    certain: Vec<String>,
    /// The first that may have none, and why that is not known.
    doubtful: Option<(String, Doubt)>,
    /// The first pair that two wildcards claim.
    contested: Option<String>,
}

/// Why no rule takes a left side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// None names its last agent.
    Agent,
    Conditions,
    TwoWildcards,
}

enum Doubt {
    /// Its conditions may leave a case out.
    Conditions,
    /// No rule names its last agent, but the conditions that lead there may never hold.
    Reached,
    TooHard,
}

impl Missing {
    /// How many left sides one error lists.
    pub const SHOWN: usize = 3;

    pub fn add(
        &mut self,
        sorter: &Sorter,
        formulas: &Formulas,
        left: &LeftSide,
        verdict: &Verdict,
        cause: Cause,
    ) {
        let values = match verdict {
            Verdict::Witness(witness) => &witness.values[..],
            _ => &[],
        };
        let values = values
            .iter()
            .filter_map(|(variable, value)| Some((formulas.field(*variable)?, &**value)));
        let picture = Picture { resolved: sorter.resolved, left, values: values.collect() };
        let mut sides = [Side::Left, Side::Right].map(Place::root);
        if left.facing(&sides[0]).is_some_and(|sort| sort.polarity == Polarity::Takes) {
            sides.reverse();
        }
        let suspects = [vec![left.agents[&sides[0]].agent], left.agent_ids()].concat();
        let text = sides.each_ref().map(|side| picture.show(side).unwrap_or_default()).join(" >< ");
        if let Some(clash) = Clash::behind(left, sorter.resolved) {
            let claim = match verdict {
                Verdict::Witness(_) => "no rule takes",
                _ => "it cannot be shown that some rule takes",
            };
            self.by_clash.entry(clash).or_insert(format!("{claim} `{text}`"));
            return;
        }
        let gaps = self.by_culprit.entry(sorter.culprit(&suspects)).or_default();
        if cause == Cause::TwoWildcards {
            let [one, other] =
                sides.map(|side| &sorter.resolved.agent(left.agents[&side].agent).name);
            gaps.contested.get_or_insert_with(|| format!("`{one}` and `{other}`"));
        }
        match verdict {
            Verdict::Witness(_)
                if gaps.certain.len() > Self::SHOWN || gaps.certain.contains(&text) => {}
            Verdict::Witness(_) => gaps.certain.push(text),
            Verdict::TooHard => _ = gaps.doubtful.get_or_insert((text, Doubt::TooHard)),
            _ if cause == Cause::Conditions => {
                _ = gaps.doubtful.get_or_insert((text, Doubt::Conditions))
            }
            _ => _ = gaps.doubtful.get_or_insert((text, Doubt::Reached)),
        }
    }

    pub fn report(self, sorter: &mut Sorter) {
        sorter
            .errors
            .extend(self.by_clash.iter().map(|(clash, text)| clash.error(text, sorter.resolved)));
        for (agent, Gaps { certain, doubtful, contested }) in self.by_culprit {
            let declared = sorter.resolved.agent(agent);
            let mut shown: Vec<_> =
                certain.iter().take(Self::SHOWN).map(|it| format!("`{it}`")).collect();
            if certain.len() > Self::SHOWN {
                shown.push("and more".into());
            }
            let otherwise = "end them with an `otherwise`";
            let (mut message, mut help) = match doubtful.filter(|_| certain.is_empty()) {
                None if certain.len() == 1 => {
                    (format!("no rule takes {}", shown[0]), "add a rule for it".to_owned())
                }
                None => {
                    (format!("no rule takes {}", shown.join(", ")), "add rules for them".into())
                }
                Some((text, Doubt::Conditions)) => (
                    format!("the conditions on `{text}` cannot be shown to cover every case"),
                    otherwise.into(),
                ),
                Some((text, Doubt::Reached)) => (
                    format!("it cannot be shown that some rule takes `{text}`"),
                    "add a rule for it".into(),
                ),
                Some((text, Doubt::TooHard)) => {
                    (format!("for `{text}`, {TooHard}"), otherwise.into())
                }
            };
            if let Some(agents) = contested {
                message += &format!(
                    "\nnote: the wildcards of {agents} both claim their pair, so neither takes it"
                );
            }
            if declared.origin == Origin::Local {
                help += &format!(", or mark `{}` as `#[partial]`", declared.name);
            }
            let error =
                Diagnostic::new(sorter.extent(agent), format!("missing rule: {message}"), help);
            sorter.errors.push(error);
        }
    }
}

struct Picture<'a> {
    resolved: &'a Resolved<'a>,
    left: &'a LeftSide,
    values: BTreeMap<&'a Field, &'a str>,
}

impl Picture<'_> {
    fn show(&self, place: &Place) -> Option<String> {
        let agent = self.left.agents.get(place)?.agent;
        let declared = self.resolved.agent(agent);
        let attributes = (0..declared.attributes.len()).map(|index| {
            let field = Field { place: place.clone(), agent, index };
            self.values.get(&field).map_or("_", |value| value).to_owned()
        });
        let ports = declared.ports.iter().enumerate();
        let ports = ports.map(|(index, port)| {
            self.show(&place.port(index)).unwrap_or_else(|| port.name.to_string())
        });
        Some(print::agent(&declared.name, attributes, ports))
    }
}
