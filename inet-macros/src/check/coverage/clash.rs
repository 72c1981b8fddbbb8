//! Rules that seem to be missing because two libraries happen to give a sort the same name.

use crate::base::names::key;
use crate::base::report::Diagnostic;
use crate::resolve::Resolved;
use crate::sorts::LeftSide;
use crate::syntax::ast::Origin;

/// Two libraries, and the name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Clash([usize; 2], String);

impl Clash {
    /// The one that lets the agents of this left side meet.
    pub fn behind(left: &LeftSide, resolved: &Resolved) -> Option<Self> {
        let libraries = &resolved.program.libraries;
        if left.agent_ids().iter().any(|&agent| resolved.agent(agent).origin == Origin::Local) {
            return None;
        }
        left.agents.iter().find_map(|(place, placed)| {
            let agents = [placed.agent, left.parent(place)?.0.agent].map(|it| resolved.agent(it));
            let [Origin::Library(one), Origin::Library(other)] = agents.map(|it| it.origin) else {
                return None;
            };
            let name = key(&agents[0].sort.as_ref()?.term.name);
            let has_sort = |it: usize| libraries[it].sorts.values().any(|sort| *sort == name);
            let sees = |it: usize, seen| it == seen || libraries[it].imports.contains(&seen);
            let is_common = |it| has_sort(it) && sees(one, it) && sees(other, it);
            (has_sort(one) && has_sort(other) && !(0..libraries.len()).any(is_common))
                .then(|| Self([one.min(other), one.max(other)], name))
        })
    }

    pub fn error(&self, gap: &str, resolved: &Resolved) -> Diagnostic {
        let Self(pair, sort) = self;
        let [one, other] = pair.map(|library| &resolved.program.libraries[library]);
        let message = format!(
            "missing rule: `{}` and `{}` both have a sort `{sort}`, and {gap}",
            one.name, other.name
        );
        let help = "if these are two sorts, put a `#[prefix(Name)]` on one `use`; \
                    if they are one, add the rules";
        Diagnostic::new(other.imported_at, message, help)
            .with(one.imported_at, format!("the first `{sort}` comes from here"))
    }
}
