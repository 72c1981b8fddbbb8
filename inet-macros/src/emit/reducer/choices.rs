//! The ends of blocks that branch: on the partner's tag, and on conditions and fuel.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::body::Writer;
use super::sites::{self, Site};
use crate::base::ids::AgentId;
use crate::emit::names::{Names, label, local, number};
use crate::flatten::flat::RuleId;
use crate::optimise::ir::{
    Arm, Block, Branch, Condition, End, LONG_CHOICE, Spine, Statement, Twin, Var,
};

impl<'a> Writer<'a> {
    /// For leaving a choice when it is done, and when its pair must hold.
    fn labels(&mut self) -> (Lifetime, Lifetime) {
        let unique = self.vars.fresh().0;
        (label(format_args!("done{unique}")), label(format_args!("held{unique}")))
    }

    fn check_depth(&mut self, held: &Lifetime) -> Option<TokenStream> {
        let Names { runtime, firing, .. } = self.names;
        std::mem::take(&mut self.must_check_depth)
            .then(|| quote!(if #firing.is_too_deep() { break #held #runtime::Why::Interrupted; }))
    }

    /// Within an arm for several agents: their word, and a table of their rules.
    fn rules_by_tag(&self) -> Option<(Var, Literal)> {
        let (word, agents @ [_, _, ..]) = self.alike? else { return None };
        let tag = |(agent, _): &(AgentId, RuleId)| self.names.roles.tag(*agent);
        let mut rules = vec![0; 4 * agents.iter().map(tag).max().unwrap_or(0)];
        for member in agents {
            rules[4 * (tag(member) - 1)..][..4].copy_from_slice(&(member.1.0 as u32).to_le_bytes());
        }
        Some((word, Literal::byte_string(&rules)))
    }

    /// Whether the arm is only here because the partner has a rule against every agent.
    fn is_odd(&self, partner: AgentId) -> bool {
        let roles = self.names.roles;
        let is_derived = self.names.agent(self.function.parameters.agent).derives.is_some();
        !is_derived && roles.tag(partner) >= roles.first_to_meet_anything()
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
    pub fn switch(
        &mut self,
        word: Var,
        arms: &'a [(Arm, Block)],
        otherwise: &'a Block,
    ) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        let (done, held) = self.labels();
        let depth = self.check_depth(&held);
        let (unruled, mut arms): (Vec<_>, Vec<_>) =
            arms.iter().partition(|(_, it)| has_no_rule(it));
        arms.sort_by_key(|(arm, _)| match arm {
            Arm::Agent(partner) => u8::from(self.is_odd(*partner)),
            Arm::Alike(_) => 0,
            Arm::Below(_) => 2,
        });
        let arms = arms.into_iter().map(|(arm, block)| {
            self.arm(word, arm, |writer| match unconditional(block) {
                Some(branch) => {
                    let site = sites::of_rule(writer.names, branch);
                    // The agent is not open yet, so a list that goes on in it starts with it.
                    let is_within = |it: &Spine| {
                        matches!(&block.statements[..], [Statement::Open { ports, .. }] if ports.contains(&it.word))
                    };
                    let gathers = branch.gathers.map(|it| if is_within(&it) { Spine { word, ..it } } else { it });
                    let check = writer.check(branch, site.as_ref(), gathers, &held);
                    let body = writer
                        .after(&block.statements, |it| it.block_then_leave(&branch.body, &done));
                    quote!(#check #body)
                }
                None => writer.block_then_leave(block, &done),
            })
        });
        let mut arms: Vec<_> = arms.collect();
        let unruled: Vec<_> = unruled
            .iter()
            .filter_map(|(arm, _)| match arm {
                Arm::Agent(agent) => Some(self.names.roles.tag(*agent)),
                _ => None,
            })
            .collect();
        if let Some(&least) = unruled.iter().min() {
            let (least, tags) = (number(least), unruled.into_iter().map(number));
            let is_unruled = quote!(::core::matches!(#word.rare_tag(#least), #(#tags)|*));
            arms.insert(
                arms.len().saturating_sub(1),
                quote!(_ if #is_unruled => #runtime::Why::Unmatched,),
            );
        }
        let (why, otherwise) = (local("why"), self.block(otherwise));
        quote! {
            let #word = #firing.arrived(#word);
            #done: {
                let #why = #held: {
                    #depth
                    match #word.tag() { #(#arms)* _ => #runtime::Why::Unmatched }
                };
                #otherwise
            }
        }
    }

    /// Leaves for `held` unless the branch may fire now.
    fn check(
        &self,
        branch: &Branch,
        site: Option<&Site>,
        gathers: Option<Spine>,
        held: &Lifetime,
    ) -> Option<TokenStream> {
        let (Names { runtime, firing, .. }, rule) = (self.names, branch.fires?);
        let leave = quote!({ break #held #runtime::Why::Interrupted; });
        let watch = site.map(
            |Site { number, is_slow }| quote!(if #is_slow && !#firing.may_begin(#number) #leave),
        );
        let mut which = number(rule.0).into_token_stream();
        if let Some(Twin { flag, fires, .. }) = &branch.twin {
            let other = number(fires.0);
            // An `if` would have LLVM turn the swaps after it back into branches.
            which = quote!(#runtime::swap_if(#flag, #which, #other).0);
        }
        Some(match (self.rules_by_tag(), gathers) {
            (Some((word, rules)), _) => quote!(#watch if !#firing.fire_for(#word, #rules) #leave),
            (None, Some(Spine { word, port })) => {
                let port = number(port);
                quote! {
                    #watch
                    let ::core::option::Option::Some(#word) = #firing.fire_along(#which, #word, #port)
                    else #leave;
                }
            }
            (None, None) => quote!(#watch if !#firing.fire(#which) #leave),
        })
    }

    /// All the ways not to fire share one copy of `otherwise`.
    pub fn choose(&mut self, branches: &'a [Branch], otherwise: Option<&'a Block>) -> TokenStream {
        let (done, held) = self.labels();
        let depth = self.check_depth(&held);
        let site = sites::of_conditions(self.names, branches);
        let of_rule = |branch| sites::of_rule(self.names, branch).filter(|_| site.is_none());
        let sites: Vec<_> = branches.iter().map(of_rule).collect();
        let tries = if branches.len() > LONG_CHOICE
            && branches.iter().all(|branch| branch.fires.is_some())
        {
            self.pick_then_fire(branches, &sites, &done, &held)
        } else {
            self.try_each(branches, &sites, &done, &held)
        };
        let Some(otherwise) = otherwise else {
            return quote!(#done: { #tries });
        };
        let (why, otherwise) = (local("why"), self.block(otherwise));
        let Names { runtime, firing, .. } = self.names;
        let watch = site.map(
            |site| quote!(if !#firing.may_begin(#site) { break #held #runtime::Why::Interrupted; }),
        );
        quote! {
            #done: {
                let #why = #held: { #depth #watch #tries };
                #otherwise
            }
        }
    }

    fn try_each(
        &mut self,
        branches: &'a [Branch],
        sites: &[Option<Site>],
        done: &Lifetime,
        held: &Lifetime,
    ) -> TokenStream {
        let runtime = &self.names.runtime;
        first_that_holds(self.names, branches, quote!(#runtime::Why::Unmatched), |index, branch| {
            let check = self.check(branch, sites[index].as_ref(), branch.gathers, held);
            let body = self.block_then_leave(&branch.body, done);
            quote!(#check #body)
        })
    }

    /// Takes the fuel in one place. LLVM's time is quadratic in the number of such places.
    fn pick_then_fire(
        &mut self,
        branches: &'a [Branch],
        sites: &[Option<Site>],
        done: &Lifetime,
        held: &Lifetime,
    ) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        let (picked, index) = (label(self.vars.fresh().0), local("branch"));
        let (rule, is_slow) = (local("rule"), local("is_slow"));
        let pick = first_that_holds(
            self.names,
            branches,
            quote!(break #held #runtime::Why::Unmatched;),
            |index, _| {
                let is_slow = sites[index].as_ref().map_or(quote!(false), |it| it.is_slow.clone());
                quote!(break #picked (#index, #is_slow);)
            },
        );
        let rules = branches.iter().filter_map(|branch| branch.fires).map(|rule| number(rule.0));
        let indices = 0..branches.len();
        let bodies = branches.iter().map(|branch| self.block_then_leave(&branch.body, done));
        quote! {
            let (#index, #is_slow) = #picked: { #pick };
            let #rule: ::core::primitive::u32 = (&[#(#rules),*])[#index];
            if #is_slow && !#firing.may_begin(#rule as _) || !#firing.fire(#rule) {
                break #held #runtime::Why::Interrupted;
            }
            match #index {
                #(#indices => { #bodies })*
                _ => ::core::unreachable!(),
            }
        }
    }
}

/// Such an arm only keeps its agent from a wildcard.
fn has_no_rule(arm: &Block) -> bool {
    matches!(&arm.end, End::Choose { branches, .. } if branches.is_empty())
}

/// The arm's only branch, if that is a rule which fires whatever is in the agent.
fn unconditional(arm: &Block) -> Option<&Branch> {
    let is_plain = match &arm.statements[..] {
        [Statement::Open { attributes, .. }] => attributes.is_empty(),
        statements => statements.is_empty(),
    };
    match &arm.end {
        End::Choose { branches, .. } if is_plain => {
            branches.first().filter(|it| it.condition.always_holds() && it.fires.is_some())
        }
        _ => None,
    }
}

/// What `taken` writes must leave the block. Only the last branch can be one that always holds.
fn first_that_holds<'a>(
    names: &Names,
    branches: &'a [Branch],
    none: TokenStream,
    mut taken: impl FnMut(usize, &'a Branch) -> TokenStream,
) -> TokenStream {
    let mut out = TokenStream::new();
    for (index, branch) in branches.iter().enumerate() {
        let taken = taken(index, branch);
        if branch.condition.always_holds() {
            return quote!(#out #taken);
        }
        let mut condition = test(names, &branch.condition);
        if let Some(Twin { flag, condition: other, .. }) = &branch.twin {
            out.extend(quote!(let #flag = !#condition;));
            if other.always_holds() {
                return quote!(#out #taken);
            }
            let other = test(names, other);
            condition = quote!(!#flag || #other);
        }
        out.extend(quote!(if #condition { #taken }));
    }
    quote!(#out #none)
}

pub fn test(names: &Names, condition: &Condition) -> TokenStream {
    match condition {
        Condition::Test(call) => {
            let (holds, arguments, call) = (local("holds"), &call.arguments, names.call(call));
            quote!({
                let #holds;
                (#holds, #(#arguments,)*) = #call;
                #holds
            })
        }
        Condition::Not(inner) => {
            let inner = test(names, inner);
            quote!(!#inner)
        }
        Condition::All(parts) => {
            let parts = parts.iter().map(|part| test(names, part));
            quote!((true #(&& #parts)*))
        }
    }
}
