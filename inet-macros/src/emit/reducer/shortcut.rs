//! The body of a function's shortcut. It returns if it finds its case, and otherwise falls through.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::body::Writer;
use super::choices::test;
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
    let mut types: Vec<_> = names.agent(function.parameters.agent).attributes.iter().collect();
    for known in function.parameters.known() {
        attributes.extend(&known.attributes);
        types.extend(&names.agent(known.agent).attributes);
    }
    let mut cases = Cases { names, results, read: Vec::new(), types, most_rules: 0 };
    let body = cases.write(&mut Writer::new(names, function), shortcut);
    let Cases { mut types, most_rules, .. } = cases;
    types.sort_by_cached_key(|it| it.to_token_stream().to_string());
    types.dedup_by_key(|it| it.to_token_stream().to_string());
    let most_rules = number(most_rules);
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
    /// Of every attribute that is copied.
    types: Vec<&'a Type>,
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
        self.types.extend(&self.names.agent(*agent).attributes);
        self.read.push((*word, kind.clone()));
        let rest = self.write(writer, rest);
        self.read.pop();
        quote! {
            let ((#(mut #attributes,)*), [#(#ports),*]) = #kind.read(#word);
            #rest
        }
    }
}
