//! The end of a block that branches on conditions, and the fuel that each branch takes.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::body::Writer;
use super::sites::{self, Site};
use crate::base::ids::AgentId;
use crate::emit::names::{Names, label, local, number};
use crate::flatten::flat::RuleId;
use crate::optimise::ir::{Block, Branch, Condition, LONG_CHOICE, Spine, Twin, Var};

/// The labels for leaving a choice or a switch: when it is done, and when its pair must hold.
pub struct Exits {
    pub done: Lifetime,
    pub held: Lifetime,
}

impl<'a> Writer<'a> {
    pub fn exits(&mut self) -> Exits {
        let unique = self.vars.fresh().0;
        Exits {
            done: label(format_args!("done{unique}")),
            held: label(format_args!("held{unique}")),
        }
    }

    /// The block that leaves for `held` because the scheduler says so.
    pub fn interrupt(&self, Exits { held, .. }: &Exits) -> TokenStream {
        let runtime = &self.names.runtime;
        quote!({ break #held #runtime::Why::Interrupted; })
    }

    /// Within an arm for several agents: their word, and a table of their rules.
    fn rules_by_tag(&self) -> Option<(Var, Literal)> {
        let (word, agents) = self.alike?;
        let tag = |(agent, _): &(AgentId, RuleId)| self.names.roles.tag(*agent);
        let mut rules = vec![0; 4 * agents.iter().map(tag).max().unwrap_or(0)];
        for member in agents {
            rules[4 * (tag(member) - 1)..][..4].copy_from_slice(&(member.1.0 as u32).to_le_bytes());
        }
        Some((word, Literal::byte_string(&rules)))
    }

    /// Leaves for `held` unless the branch may fire now.
    pub fn check(
        &self,
        branch: &Branch,
        site: Option<&Site>,
        gathers: Option<Spine>,
        exits: &Exits,
    ) -> Option<TokenStream> {
        let (Names { runtime, firing, .. }, rule) = (self.names, branch.fires?);
        let leave = self.interrupt(exits);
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
        let (firing, exits) = (&self.names.firing, self.exits());
        let Exits { done, held } = &exits;
        let depth = self.check_depth(&exits);
        let site = sites::of_conditions(self.names, branches);
        let of_rule = |branch| sites::of_rule(self.names, branch).filter(|_| site.is_none());
        let sites: Vec<_> = branches.iter().map(of_rule).collect();
        let tries = if branches.len() > LONG_CHOICE
            && branches.iter().all(|branch| branch.fires.is_some())
        {
            self.pick_then_fire(branches, &sites, &exits)
        } else {
            self.try_each(branches, &sites, &exits)
        };
        let Some(otherwise) = otherwise else {
            return quote!(#done: { #tries });
        };
        let (why, otherwise) = (local("why"), self.block(otherwise));
        let watch = site.map(|site| {
            let leave = self.interrupt(&exits);
            quote!(if !#firing.may_begin(#site) #leave)
        });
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
        exits: &Exits,
    ) -> TokenStream {
        let runtime = &self.names.runtime;
        first_that_holds(self.names, branches, quote!(#runtime::Why::Unmatched), |index, branch| {
            let check = self.check(branch, sites[index].as_ref(), branch.gathers, exits);
            let body = self.block_then_leave(&branch.body, &exits.done);
            quote!(#check #body)
        })
    }

    /// Takes the fuel in one place. LLVM's time is quadratic in the number of such places.
    fn pick_then_fire(
        &mut self,
        branches: &'a [Branch],
        sites: &[Option<Site>],
        exits @ Exits { done, held }: &Exits,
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
        let (indices, leave) = (0..branches.len(), self.interrupt(exits));
        let bodies = branches.iter().map(|branch| self.block_then_leave(&branch.body, done));
        quote! {
            let (#index, #is_slow) = #picked: { #pick };
            let #rule: ::core::primitive::u32 = (&[#(#rules),*])[#index];
            if #is_slow && !#firing.may_begin(#rule as _) || !#firing.fire(#rule) #leave
            match #index {
                #(#indices => { #bodies })*
                _ => ::core::unreachable!(),
            }
        }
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
        Condition::All(parts) if parts.len() < 2 => {
            parts.first().map_or(quote!(true), |only| test(names, only))
        }
        Condition::All(parts) => {
            let parts = parts.iter().map(|part| test(names, part));
            quote!((#(#parts)&&*))
        }
    }
}
