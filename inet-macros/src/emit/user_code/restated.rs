//! The tests that flat text restates inside a condition. Each becomes what its function was.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident};

use super::local;
use super::written::{self, Attribute};
use crate::syntax::reserved::{self, Holds};

/// `None` for an ordinary condition. Any other must own its attributes, and be free to assign them.
pub fn expanded(condition: &Expr) -> Option<Expr> {
    let (mut condition, mut expander) = (condition.clone(), Expander { found: false });
    expander.visit_expr_mut(&mut condition);
    expander.found.then_some(condition)
}

struct Expander {
    found: bool,
}

impl VisitMut for Expander {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let block = match reserved::holds(expr) {
            None => return visit_mut::visit_expr_mut(self, expr),
            Some(Holds::Imported { function, context, attributes }) => {
                let context = context.iter();
                lending(&attributes, quote!(#function(#(#context,)* #(#attributes),*)))
            }
            Some(Holds::Written { patterns, condition }) => {
                let tested = patterns.iter().map(|(pattern, _)| Attribute::untyped(pattern));
                let (parameters, block) =
                    written::test(&tested.collect::<Vec<_>>(), condition.as_ref());
                let attributes: Vec<_> = patterns.into_iter().map(|(_, name)| name).collect();
                lending(
                    &attributes,
                    quote!({ let (#(#parameters,)*) = (#(#attributes,)*); #block }),
                )
            }
        };
        (*expr, self.found) = (Expr::Verbatim(block), true);
    }
}

/// `test` takes the attributes, and gives its answer and then them.
fn lending(attributes: &[Ident], test: TokenStream) -> TokenStream {
    let answer = local("answer", 0);
    quote!({ let #answer; (#answer, #(#attributes,)*) = #test; #answer })
}
