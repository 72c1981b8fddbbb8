//! The functions for a derived rule that applies only if its attributes have the traits for it.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Definition, tokens};
use crate::flatten::flat::Code;
use crate::resolve::Resolved;

/// The test for whether `code` can run, given the definition that asks for the traits.
pub fn can_run<'a>(resolved: &Resolved, code: &Code, bounded: Definition<'a>) -> Definition<'a> {
    let method = if let Code::Copies(_) = code {
        quote!(__inet_can_clone)
    } else {
        quote!(__inet_can_compare)
    };
    let parameters = &bounded.parameters;
    let results =
        [quote!(::core::primitive::bool)].into_iter().chain(bounded.types.iter().map(tokens));
    let block = probing(resolved, quote!((#(Probe(&#parameters).#method())&&*, #(#parameters,)*)));
    Definition { results: results.collect(), block, ..bounded }
}

pub fn unbounded<'a>(resolved: &Resolved, code: &Code, bounded: Definition<'a>) -> Definition<'a> {
    let parameters = &bounded.parameters;
    let results = match code {
        Code::Copies(agents) => {
            let counts = agents
                .iter()
                .flat_map(|&(agent, copies)| vec![copies; resolved.agent(agent).attributes.len()]);
            let copies = parameters.iter().zip(counts).map(|(original, copies)| {
                let clones = vec![quote!(Probe(&#original).__inet_clone()); copies - 1];
                quote!(#(#clones,)* #original,)
            });
            quote!((#(#copies)*))
        }
        _ => {
            let (ours, theirs) = parameters.split_at(parameters.len() / 2);
            quote!((#(Probe(&#ours).__inet_equals(&#theirs))&&*, #(#parameters,)*))
        }
    };
    Definition { block: probing(resolved, results), ..bounded }
}

fn probing(resolved: &Resolved, results: TokenStream) -> TokenStream {
    let runtime = &resolved.program.runtime;
    quote!(use #runtime::__private::{Lacking as _, Probe}; #results)
}
