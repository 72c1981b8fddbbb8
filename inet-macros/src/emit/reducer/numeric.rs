//! The body of a function on numbers.
//!
//! It is generic in how many levels of its recursion are left to unroll. With none left it only tries
//! the cases that end at once. Every attribute is used through a copy, since the slow path needs it too.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Ident;

use super::body::Writer;
use super::choices::test;
use crate::emit::names::{Names, arguments, label, local, number};
use crate::optimise::ir::{Function, Numeric, Statement, Step, Stretch, Var};

pub struct NumericWriter<'a> {
    names: &'a Names<'a>,
    function: &'a Function,
    numeric: &'a Numeric,
    /// The function that has all levels, and the generic one.
    whole: Ident,
    level: Ident,
}

impl<'a> NumericWriter<'a> {
    pub fn new(names: &'a Names, function: &'a Function, numeric: &'a Numeric) -> Self {
        let name = names.function(function.parameters.agent, function.version);
        let (whole, level) = (format_ident!("{name}_numeric"), format_ident!("{name}_level"));
        Self { names, function, numeric, whole, level }
    }

    /// For a caller that wants a word. It returns unless some attribute only has a primitive's name.
    pub fn shortcut(&self) -> TokenStream {
        let Names { runtime, firing, .. } = self.names;
        let (kind, level) = (self.names.kind(self.numeric.returns), &self.level);
        let (bits, word) = (local("bits"), local("word"));
        let (types, leaves) = (&self.numeric.types, arguments(self.function.parameters.leaves()));
        quote! {
            if #(#runtime::is_scalar::<#types>())&&* {
                let #bits;
                (#firing.fuel, #bits) = Self::#level::<0>(#firing.machine, #firing.fuel, #(#leaves),*);
                let #word = #kind.word(#firing, #bits);
                return (#firing.fuel, #word);
            }
        }
    }

    /// They take the same `inputs` as the ordinary function, and `begin` as it does.
    pub fn definitions(&self, inputs: &TokenStream, begin: &TokenStream) -> TokenStream {
        let (Self { whole, level, .. }, runtime) = (self, &self.names.runtime);
        let signature = quote!(#inputs -> (#runtime::Fuel, ::core::primitive::i64));
        let (machine, fuel, levels) =
            (local("machine"), local("fuel"), number(self.numeric.levels));
        let (leaves, body) = (arguments(self.function.parameters.leaves()), self.body());
        quote! {
            #[inline(never)]
            unsafe fn #whole #signature {
                unsafe { Self::#level::<#levels>(#machine, #fuel, #(#leaves),*) }
            }
            #[inline(always)]
            unsafe fn #level<const __INET_LEFT: ::core::primitive::u8> #signature {
                #begin
                unsafe { #body }
            }
        }
    }

    fn body(&self) -> TokenStream {
        let (firing, whole, Stretch { fast, slow }) =
            (&self.names.firing, &self.whole, &self.numeric.body);
        let (levels, most) = (number(self.numeric.levels), number(fast.most_rules()));
        let leaves = arguments(self.function.parameters.leaves());
        let (fast, slow, again) =
            (self.step(fast), self.slow(TokenStream::new(), slow), label("again"));
        let body = quote! {
            if #firing.fuel >= #most && (__INET_LEFT < #levels || #firing.has_stack()) { #fast }
            if __INET_LEFT < #levels {
                return Self::#whole(#firing.machine, #firing.fuel, #(#leaves),*);
            }
        };
        match self.numeric.body.fast.any(&|it| matches!(it, Step::Repeat { .. })) {
            true => quote!(#again: loop { #body break #slow; }),
            false => quote!(#body #slow),
        }
    }

    /// It returns, or falls through having run only conditions.
    fn step(&self, step: &Step) -> TokenStream {
        let (firing, kind) = (&self.names.firing, self.names.kind(self.numeric.returns));
        match step {
            Step::Choose(cases) => cases.iter().rfold(quote!({}), |rest, (condition, case)| {
                let case = self.step(case);
                if condition.always_holds() {
                    return quote!({ #case });
                }
                let used = condition.calls().into_iter().flat_map(|it| &it.arguments);
                let (copies, test) = (copies(used), test(self.names, condition));
                quote!(if { #copies #test } { #case } else #rest)
            }),
            Step::Compute { call, results, then } => {
                let (copies, call) = (copies(&call.arguments), self.names.call(call));
                let calls =
                    then.any(&|it| matches!(it, Step::Repeat { .. } | Step::Recurse { .. }));
                let then = self.step(then);
                let rest = quote!(let (#(#results,)*) = { #copies #call }; #then);
                if calls { quote!(if __INET_LEFT > 0 { #rest }) } else { rest }
            }
            Step::Return { rules, number: result } => {
                let rules = number(*rules);
                quote!(return (#firing.fuel - #rules, #kind.bits(&#result));)
            }
            Step::Repeat { rules, arguments } => {
                let (rules, again) = (number(*rules), label("again"));
                let leaves = self.function.parameters.leaves();
                quote! {
                    if __INET_LEFT > 0 {
                        #firing.fuel -= #rules;
                        (#(#leaves,)*) = (#(::core::ptr::read(&#arguments),)*);
                        continue #again;
                    }
                }
            }
            Step::Recurse { rules, arguments: passed, result, then } => {
                let (rules, level, bits) = (number(*rules), &self.level, local("bits"));
                let passed = arguments(passed.iter().map(|it| quote!(::core::ptr::read(&#it))));
                let passed = quote!((#firing.machine, #firing.fuel - #rules, #(#passed),*));
                let (outer, inner) = ((2..=self.numeric.levels).map(number), (1..).map(number));
                let calls = outer.zip(inner).map(|(outer, inner)| {
                    quote!(if __INET_LEFT == #outer { Self::#level::<#inner> #passed } else)
                });
                let (most, fast) = (number(then.fast.most_rules()), self.step(&then.fast));
                let slow = self.slow(quote!(let #result = #kind.word(#firing, #bits);), &then.slow);
                quote! {
                    if __INET_LEFT > 0 {
                        let #bits;
                        (#firing.fuel, #bits) = #(#calls)* { Self::#level::<0> #passed };
                        if #firing.fuel >= #most {
                            let #result = #kind.number(#bits);
                            #fast
                        }
                        return #slow;
                    }
                }
            }
        }
    }

    fn slow(&self, mut out: TokenStream, statements: &[Statement]) -> TokenStream {
        let (firing, kind) = (&self.names.firing, self.names.kind(self.numeric.returns));
        let (mut writer, hole) = (Writer::rare(self.names, self.function), self.function.holes[0]);
        statements.iter().for_each(|statement| writer.statement(statement, &mut out));
        quote!(#kind.finish_slowly(#firing.machine, #firing.fuel, move |#firing, #hole| { #out }))
    }
}

fn copies<'a>(vars: impl IntoIterator<Item = &'a Var>) -> TokenStream {
    vars.into_iter().map(|var| quote!(let mut #var = ::core::ptr::read(&#var);)).collect()
}
