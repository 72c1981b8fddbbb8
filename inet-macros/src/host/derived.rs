//! The host functions for derived rules. Each names the attribute's type with the user's tokens,
//! so that is where rustc reports a missing `Clone` or `PartialEq`.

use quote::{format_ident, quote};
use syn::{Ident, Type};

use super::{Code, Host, Purpose, define, local, tokens};
use crate::resolve::Resolved;

impl Host {
    /// The function for a derived rule, which is added if it is new.
    pub fn derive(&mut self, purpose: Purpose, resolved: &Resolved) -> Ident {
        if let Some(name) = self.names.get(&purpose) {
            return name.clone();
        }
        let mut types: Vec<&Type> = Vec::new();
        let mut results = Vec::new();
        let mut values = Vec::new();
        match &purpose {
            Purpose::Test(_) | Purpose::Body(_) => return self.name(&purpose),
            Purpose::Copies(agents) => {
                for &(agent, copies) in agents {
                    for ty in &resolved.agent(agent).attributes {
                        let original = local("a", types.len());
                        let clone = quote!(<#ty as ::core::clone::Clone>::clone(&#original));
                        values.extend(vec![clone; copies - 1]);
                        values.push(tokens(&original));
                        results.extend(vec![tokens(ty); copies]);
                        types.push(ty);
                    }
                }
            }
            Purpose::SameLabels(agent) => {
                let labels = &resolved.agent(*agent).attributes;
                let equal = labels.iter().enumerate().map(|(index, ty)| {
                    let (one, other) = (local("a", index), local("a", labels.len() + index));
                    quote!(<#ty as ::core::cmp::PartialEq>::eq(&#one, &#other))
                });
                types.extend(labels.iter().chain(labels));
                values.push(quote!(#(#equal)&&*));
                values.extend((0..types.len()).map(|index| tokens(&local("a", index))));
                results.push(quote!(::core::primitive::bool));
                results.extend(types.iter().map(tokens));
            }
        }
        let name = format_ident!("__inet_derived{}", self.functions.len());
        let parameters = (0..types.len()).map(|index| tokens(&local("a", index))).collect();
        let code = Code { parameters, block: quote!((#(#values,)*)) };
        self.functions.push(define(false, &name, types.into_iter(), &results, code));
        self.register(purpose, &name);
        name
    }
}
