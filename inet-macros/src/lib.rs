//! The compiler behind `inet_core::rules!` and `inet_core::net!`. Depend on `inet-core`, which
//! re-exports both and tells them where to find it.

#![forbid(unsafe_code)]

mod check;
mod compose;
mod declare;
mod emit;
mod flat;
mod flatten;
#[cfg(test)]
mod fuzz;
mod hash;
mod host;
mod library;
mod logic;
mod lower;
mod net;
mod optimise;
#[cfg(test)]
mod oracle;
mod print;
mod reflatten;
mod report;
mod resolve;
mod sorts;
mod syntax;
mod translate;

use proc_macro::TokenStream;

/// Compiles a system. Call it as `inet_core::rules!`.
#[proc_macro]
pub fn rules(input: TokenStream) -> TokenStream {
    expand(input.into()).into()
}

fn expand(input: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    compose::fetch(&input).unwrap_or_else(|| {
        let mut output = syntax::holes::draft(&input, compile);
        output.extend(compile(input));
        output
    })
}

fn compile(input: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    let mut report = report::Report::default();
    let Some(mut program) = syntax::parse(input, &mut report) else {
        return quote::quote!(#report);
    };
    let mut translation = translate::translate(&program, &mut report);
    if program.has_option("reflatten")
        && let Some(flat) = reflatten::again(&program, &translation.flat_rules, &mut report)
    {
        (program, translation) = flat;
    }
    let reducer = match &translation.system {
        Some(system) => {
            let plan = if program.has_option("unoptimised") {
                optimise::unoptimised(system)
            } else {
                optimise::optimised(system)
            };
            emit::system(&program, system, &plan, &translation.flat_rules)
        }
        None => emit::placeholder(&program),
    };
    let mut items = translation.items;
    items.extend(library::impls(&program));
    let enumeration = declare::enumeration(&program);
    let export = compose::export(&program, &report);
    quote::quote!(#items #enumeration #reducer #export #report)
}

/// Compiles a net. Call it as `inet_core::net!`.
#[proc_macro]
pub fn net(input: TokenStream) -> TokenStream {
    net::expand(input.into()).into()
}
