//! The signatures of the functions that rules become, and the way into them from the agenda.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::numeric::NumericWriter;
use super::{body, shortcut};
use crate::base::ids::AgentId;
use crate::emit::names::{Names, arguments, local};
use crate::optimise::ir::{Function, Inlining, Meeting, Operand, Vars, Version};

pub fn definition(names: &Names, function: &Function) -> TokenStream {
    let Names { runtime, firing, .. } = names;
    let Function { parameters, holes, .. } = function;
    let body = body::of(names, function);
    let (machine, fuel) = (local("machine"), local("fuel"));
    let (leaves, types) = (parameters.leaves(), parameter_types(names, parameters));
    let results: Vec<_> =
        (0..holes.len()).map(|index| local(format_args!("result{index}"))).collect();
    let words = results.iter().map(|_| quote!(#runtime::Word));
    let patterns = arguments(leaves.iter().map(|leaf| quote!(mut #leaf)));
    let (leaves, types) = (arguments(&leaves), arguments(types));
    let inputs =
        quote!((#machine: &mut #runtime::Machine, #fuel: #runtime::Fuel, #(#patterns: #types),*));
    let signature = quote!(#inputs -> (#runtime::Fuel, #(#words,)*));
    let begin = quote!(let #firing = &mut #runtime::Firing { machine: #machine, fuel: #fuel };);
    let start = quote! {
        #begin
        #(let mut #results = #runtime::NONE;)*
        #(let #holes = #runtime::Hole::at(&mut #results);)*
    };
    let results = quote!((#firing.fuel, #(#results,)*));
    let body = quote!(#start unsafe { #body } #results);
    let name = names.function(parameters.agent, function.version);
    let numeric = function.numeric.as_ref().map(|it| NumericWriter::new(names, function, it));
    let cases = function.shortcut.as_ref().map(|it| shortcut::of(names, function, it, &results));
    let cases = cases.or_else(|| numeric.as_ref().map(NumericWriter::shortcut));
    let numeric = numeric.map(|writer| writer.definitions(&inputs, &begin));
    let shortcut = cases.map(|cases| {
        let fastest = names.fastest(parameters.agent, function.version);
        quote! {
            #[inline(always)]
            unsafe fn #fastest #signature {
                #start
                unsafe {
                    #cases
                    Self::#name(#firing.machine, #firing.fuel, #(#leaves),*)
                }
            }
        }
    });
    let whole = match function.inlining {
        Inlining::UpToLlvm => quote!(unsafe fn #name #signature { #body }),
        Inlining::Always => quote!(#[inline(always)] unsafe fn #name #signature { #body }),
        Inlining::IntoItself => {
            let level = format_ident!("{name}_level");
            quote! {
                #[inline(never)]
                unsafe fn #name #signature {
                    unsafe { Self::#level::<true>(#machine, #fuel, #(#leaves),*) }
                }
                #[inline(always)]
                unsafe fn #level<const __INET_OUTER: ::core::primitive::bool> #signature { #body }
            }
        }
    };
    quote!(#whole #shortcut #numeric)
}

/// What the agenda calls: opens the owner of a pair, and links its function's results.
pub fn entry(names: &Names, agent: AgentId) -> TokenStream {
    let Names { runtime, firing, .. } = names;
    let (name, kind) = (names.entry(agent), names.kind(agent));
    // The pairs of templates all come this way.
    let function = if names.resolved.program.copies() { Names::fastest } else { Names::function };
    let function = function(names, agent, Version(0));
    let mut vars = Vars::default();
    let (owner, partner) = (vars.fresh(), vars.fresh());
    let attributes = vars.several(names.agent(agent).attributes.len());
    let ports = vars.several(names.agent(agent).ports.len());
    let modes = || ports.iter().zip(names.roles.outputs(agent));
    let inputs = modes().filter(|(_, is_output)| !**is_output).map(|(port, _)| port);
    let outputs: Vec<_> =
        modes().filter(|(_, is_output)| **is_output).map(|(port, _)| port).collect();
    let arguments = arguments(attributes.iter().chain(inputs).chain([&partner]));
    let (results, tag) = (vars.several(outputs.len()), names.tag(agent));
    let (machine, fuel) = (local("machine"), local("fuel"));
    quote! {
        unsafe fn #name(#machine: &mut #runtime::Machine, #owner: #runtime::Word, #partner: #runtime::Word) {
            let mut #firing = #runtime::Firing::begin(#machine);
            unsafe {
                let ((#(#attributes,)*), [#(#ports),*]) = #kind.take(&mut #firing, #owner);
                let (#fuel, #(#results,)*) =
                    Self::#function(#firing.machine, #firing.fuel, #(#arguments),*);
                #firing.fuel = #fuel;
                #(#runtime::Firing::link(&mut #firing, #results, #outputs, #tag);)*
            }
            #firing.finish();
        }
    }
}

/// In the order of [`Meeting::leaves`].
fn parameter_types(names: &Names, parameters: &Meeting) -> Vec<TokenStream> {
    let runtime = &names.runtime;
    let attributes = |agent| names.agent(agent).attributes.iter().map(ToTokens::to_token_stream);
    let mut types: Vec<_> = attributes(parameters.agent).collect();
    for operand in parameters.operands() {
        operand.walk(&mut |operand| match operand {
            Operand::Agent(new) => types.extend(attributes(new.agent)),
            _ => types.push(quote!(#runtime::Word)),
        });
    }
    types
}
