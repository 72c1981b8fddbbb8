//! The body of a function's shortcut. It returns if it finds its case, and otherwise falls through.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::Writer;
use super::choices::test;
use crate::base::ids::AgentId;
use crate::emit::names::{Names, number};
use crate::optimise::ir::{Function, Shortcut, Statement, Var};

/// `results` is what the function returns.
pub fn of(
    names: &Names,
    function: &Function,
    shortcut: &Shortcut,
    results: &TokenStream,
) -> TokenStream {
    let Names { runtime, firing, .. } = names;
    let mut attributes = function.parameters.attributes.clone();
    let mut agents = vec![function.parameters.agent];
    for known in function.parameters.known() {
        attributes.extend(&known.attributes);
        agents.push(known.agent);
    }
    let mut cases = Cases { names, results, read: Vec::new(), agents, most_rules: 0 };
    let body = cases.write(&mut Writer::new(names, function), shortcut);
    let (types, most_rules) =
        (names.system.attribute_types(cases.agents), number(cases.most_rules));
    // The name of a primitive may have been given to any type, and only a true one can be copied.
    quote! {
        if #firing.fuel >= #most_rules #(&& #runtime::is_scalar::<#types>())* {
            #(let mut #attributes = ::core::ptr::read(&#attributes);)*
            #body
        }
    }
}

struct Cases<'a> {
    names: &'a Names<'a>,
    results: &'a TokenStream,
    /// The agents that have been read on the way here, each with its kind.
    read: Vec<(Var, TokenStream)>,
    /// Those whose attributes are copied.
    agents: Vec<AgentId>,
    most_rules: usize,
}

impl<'a> Cases<'a> {
    fn write(&mut self, writer: &mut Writer<'a>, shortcut: &'a Shortcut) -> TokenStream {
        let (names, firing) = (self.names, &self.names.firing);
        match shortcut {
            Shortcut::Switch { word, arms } => {
                let arms = arms.iter().map(|(arm, open, shortcut)| {
                    writer.arm(*word, arm, |writer| self.after(open, writer, shortcut))
                });
                quote!(match #word.tag_unless_boxed() { #(#arms)* _ => {} })
            }
            Shortcut::Choose(cases) => {
                cases.iter().rev().fold(quote!({}), |rest, (condition, case)| {
                    let case = case.as_ref().map(|case| self.write(writer, case));
                    let test = test(names, condition);
                    if condition.always_holds() {
                        quote!({ #case })
                    } else {
                        quote!(if #test { #case } else #rest)
                    }
                })
            }
            Shortcut::Finish { rules, statements } => {
                self.most_rules = self.most_rules.max(*rules);
                let (rules, results) = (number(*rules), self.results);
                let frees =
                    self.read.iter().map(|(word, kind)| quote!(#kind.free(#firing, #word);));
                let mut out = quote!(#firing.fuel -= #rules; #(#frees)*);
                statements.iter().for_each(|statement| writer.statement(statement, &mut out));
                quote!(#out return #results;)
            }
        }
    }

    fn after(
        &mut self,
        open: &Statement,
        writer: &mut Writer<'a>,
        rest: &'a Shortcut,
    ) -> TokenStream {
        let Statement::Open { word, agent, attributes, ports, .. } = open else {
            unreachable!("an arm of a shortcut opens its agent")
        };
        if attributes.is_empty() && ports.is_empty() {
            return self.write(writer, rest);
        }
        let kind = self.names.kind(*agent);
        self.agents.push(*agent);
        self.read.push((*word, kind.clone()));
        let rest = self.write(writer, rest);
        self.read.pop();
        quote! {
            let ((#(mut #attributes,)*), [#(#ports),*]) = #kind.read(#word);
            #rest
        }
    }
}
