//! The report, as items that make rustc print it.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{quote, quote_spanned};

use crate::base::report::{Diagnostic, Extent, Report};

/// The errors in the order of the source, whichever stage found them.
pub fn errors(report: &Report) -> TokenStream {
    let mut diagnostics: Vec<_> = report.diagnostics.iter().collect();
    diagnostics.sort_by_cached_key(|diagnostic| diagnostic.at.first.start());
    // An arm is read once for each of its alternatives.
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.at.first.start(), diagnostic.text()));
    diagnostics.into_iter().map(error).collect()
}

fn error(diagnostic: &Diagnostic) -> TokenStream {
    let text = diagnostic.text();
    let path = quote_spanned!(diagnostic.at.first=> ::core::compile_error);
    let error = call_over(diagnostic.at, path, quote!(#text));
    let others = diagnostic.others.iter().map(|(other, _)| *other);
    let first = others.clone().min_by_key(|other| other.first.start());
    let last = others.max_by_key(|other| other.last.end());
    let (Some(first), Some(last)) = (first, last) else {
        return error;
    };
    // A macro has no way to give an error a second span, but rustc underlines the call of the
    // macro that an error comes from. So the other parties call a macro that holds the error.
    let name = Ident::new("rules", first.first);
    let call = call_over(first.to(last), quote!(#name), TokenStream::new());
    quote! {
        const _: () = {
            macro_rules! #name { () => { #error }; }
            #call
        };
    }
}

/// A call of the macro at `path` that rustc takes to cover `extent`.
fn call_over(extent: Extent, path: TokenStream, input: TokenStream) -> TokenStream {
    let mut braces = Group::new(Delimiter::Brace, input);
    braces.set_span(extent.last);
    quote_spanned!(extent.first=> #path! #braces)
}
