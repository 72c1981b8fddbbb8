//! How messages name pairs, ports and witnesses.

use super::Checker;
use super::goal::Goal;
use crate::base::ids::Side;
use crate::logic::Witness;
use crate::resolve::{Field, Head, Matched};

impl Checker<'_> {
    fn head_name(&self, agent: &Matched) -> String {
        match agent.head {
            Head::Agent(agent) => self.resolved.agent(agent).name.to_string(),
            Head::Wildcard => "_".to_owned(),
        }
    }

    pub(super) fn pair_name(&self, goal: &Goal) -> String {
        let names: Vec<_> = goal.agents().take(2).map(|agent| self.head_name(agent)).collect();
        names.join(" >< ")
    }

    /// In a self pair, the name alone would not say which agent is meant.
    fn agent_name(&self, goal: &Goal, agent: &Matched) -> String {
        let name = self.head_name(agent);
        if !agent.place.path.is_empty() || goal.agents().take(2).any(|root| root.head != agent.head)
        {
            return format!("`{name}`");
        }
        match goal.place_of(agent).side {
            Side::Left => format!("the left `{name}`"),
            Side::Right => format!("the right `{name}`"),
        }
    }

    /// The port where `agent` is found, by its declared name and by the rule's.
    pub(super) fn port_name(&self, goal: &Goal, agent: &Matched) -> String {
        let mut place = goal.place_of(agent);
        let (Some(index), Some(owner @ Matched { head: Head::Agent(id), .. })) =
            (place.path.pop(), goal.agent_at(&place))
        else {
            return self.agent_name(goal, agent);
        };
        let declared = &self.resolved.agent(*id).ports[index].name;
        let port = format!("port `{declared}` of {}", self.agent_name(goal, owner));
        match &agent.port {
            Some(name) if name != declared => format!("`{name}` ({port})"),
            _ => port,
        }
    }

    /// As in " when `n = 3`", in the names of the rule that the error is reported at.
    pub(super) fn witness(&self, witness: &Witness, at: &Goal, rival: &Goal) -> String {
        let variable = |goal: &Goal, field: &Field| {
            goal.agent_at(&field.place)?.variables.get(field.index)?.clone()
        };
        let is_taken = |name: &_| {
            at.agents().any(|agent| agent.variables.iter().flatten().any(|taken| taken == name))
        };
        let mut values: Vec<_> = witness
            .values
            .iter()
            .filter_map(|(variable, value)| Some((self.formulas.field(*variable)?, value)))
            .collect();
        values.sort_by_key(|(field, _)| field.turned(at.turned));
        let describe = |(field, value): (&Field, &String)| {
            if let Some(name) = variable(at, field)
                .or_else(|| variable(rival, field).filter(|name| !is_taken(name)))
            {
                return Some(format!("`{name} = {value}`"));
            }
            let (goal, agent) = [at, rival]
                .into_iter()
                .find_map(|goal| Some((goal, goal.agent_at(&field.place)?)))?;
            let attribute = match agent.variables.len() {
                1 => "the attribute".to_owned(),
                _ => format!("attribute {}", field.index + 1),
            };
            let mut owner = self.agent_name(goal, agent);
            if !field.place.path.is_empty() {
                owner += &format!(" at {}", self.port_name(goal, agent));
            }
            Some(format!("{attribute} of {owner} is `{value}`"))
        };
        let contexts = witness.values.iter().filter_map(|(variable, value)| {
            Some(format!("`*{} = {value}`", self.formulas.logic.name_if_context(*variable)?))
        });
        let values: Vec<_> = values.into_iter().filter_map(describe).chain(contexts).collect();
        if values.is_empty() { String::new() } else { format!(" when {}", values.join(" and ")) }
    }
}
