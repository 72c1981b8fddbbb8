//! The end of a block that branches on the partner's tag.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::Writer;
use super::choices::Exits;
use super::sites;
use crate::base::ids::AgentId;
use crate::emit::names::{Names, local, number};
use crate::optimise::ir::{Arm, Block, Branch, End, Spine, Statement, Var};

impl<'a> Writer<'a> {
    pub fn switch(
        &mut self,
        word: Var,
        arms: &'a [(Arm, Block)],
        otherwise: &'a Block,
    ) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        let exits = self.exits();
        let Exits { done, held } = &exits;
        let depth = self.check_depth(&exits);
        let mut sorted: Vec<_> = arms.iter().collect();
        sorted.sort_by_key(|(arm, _)| match arm {
            Arm::Agent(partner) => u8::from(self.is_odd(*partner)),
            Arm::Alike(_) => 0,
            Arm::Below(_) => 2,
        });
        let ruled = sorted.into_iter().filter(|(_, block)| !has_no_rule(block));
        let write = |(arm, block): &'a (Arm, Block)| {
            self.arm(word, arm, |writer| writer.arm_body(word, block, &exits))
        };
        let mut written: Vec<_> = ruled.map(write).collect();
        if let Some(test) = self.is_without_rule(word, arms) {
            let arm = quote!(_ if #test => #runtime::Why::Unmatched,);
            written.insert(written.len().saturating_sub(1), arm);
        }
        let (why, otherwise) = (local("why"), self.block(otherwise));
        quote! {
            let #word = #firing.arrived(#word);
            #done: {
                let #why = #held: {
                    #depth
                    match #word.tag() { #(#written)* _ => #runtime::Why::Unmatched }
                };
                #otherwise
            }
        }
    }

    /// The arm of a `match` on the word's tag.
    pub fn arm(
        &mut self,
        word: Var,
        arm: &'a Arm,
        body: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let (names, outer) = (self.names, self.alike);
        let pattern = match arm {
            Arm::Agent(agent) if self.is_odd(*agent) => {
                let (first, tag) =
                    (number(names.roles.first_to_meet_anything()), names.tag(*agent));
                quote!(_ if #word.rare_tag(#first) == #tag)
            }
            Arm::Agent(agent) => names.tag(*agent).into(),
            Arm::Alike(agents) => {
                self.alike = Some((word, agents));
                let tags = agents.iter().map(|&(agent, _)| names.tag(agent));
                quote!(#(#tags)|*)
            }
            Arm::Below(owner) => {
                let declared =
                    names.roles.by_rank.partition_point(|&it| names.agent(it).helper.is_none());
                let (tag, limit) =
                    (local("tag"), number(names.roles.tag(*owner).min(declared + 1)));
                quote!(#tag if #tag != 0 && #tag < #limit)
            }
        };
        let body = body(self);
        self.alike = outer;
        quote!(#pattern => { #body })
    }

    /// An arm that can take its fuel before it opens its agent shares the switch's `otherwise`.
    fn arm_body(&mut self, word: Var, arm: &'a Block, exits: &Exits) -> TokenStream {
        let Some(branch) = unconditional(arm) else {
            return self.block_then_leave(arm, &exits.done);
        };
        // A list that goes on in the unopened agent starts with it.
        let gathers = branch.gathers.map(|spine| match arm.statements.last() {
            Some(Statement::Open { ports, .. }) if ports.contains(&spine.word) => {
                Spine { word, ..spine }
            }
            _ => spine,
        });
        let check = self.check(branch, sites::of_rule(self.names, branch).as_ref(), gathers, exits);
        let body = self.after(&arm.statements, |it| it.block_then_leave(&branch.body, &exits.done));
        quote!(#check #body)
    }

    /// Whether the arm is only here because the partner has a rule against every agent.
    fn is_odd(&self, partner: AgentId) -> bool {
        let roles = self.names.roles;
        let is_derived = self.names.agent(self.function.parameters.agent).derives.is_some();
        !is_derived && roles.tag(partner) >= roles.first_to_meet_anything()
    }

    /// The test for the agents that the last arm, a wildcard's, must not take.
    fn is_without_rule(&self, word: Var, arms: &[(Arm, Block)]) -> Option<TokenStream> {
        let tags = arms.iter().filter_map(|(arm, block)| match arm {
            Arm::Agent(agent) if has_no_rule(block) => Some(self.names.roles.tag(*agent)),
            _ => None,
        });
        let (least, tags) = (number(tags.clone().min()?), tags.map(number));
        Some(quote!(::core::matches!(#word.rare_tag(#least), #(#tags)|*)))
    }
}

fn has_no_rule(arm: &Block) -> bool {
    matches!(&arm.end, End::Choose { branches, .. } if branches.is_empty())
}

/// The arm's only branch, if that is a rule which can begin without a look into the agent.
fn unconditional(arm: &Block) -> Option<&Branch> {
    let End::Choose { branches, .. } = &arm.end else { return None };
    let branch = branches.first().filter(|it| it.condition.always_holds() && it.fires.is_some())?;
    let mut before = arm.statements.iter().rev().skip(1);
    let drops = branch.body.statements.iter().any(|it| matches!(it, Statement::Drop(_)));
    (!drops && before.all(|it| matches!(it, Statement::Release(_)))).then_some(branch)
}
