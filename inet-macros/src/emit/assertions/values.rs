//! Assertions about constants that are numbers or texts, which `inet-core` compares.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::subjects::part_pattern;
use super::{CANNOT_BE_SHOWN, HELP, near};
use crate::emit::names::local;
use crate::logic::{Entry, Limit, Literal, Operation, Reading, Source};

/// The `Scalar` behind a `'static` reference to any type.
pub fn scalar(private: &TokenStream, reference: TokenStream) -> TokenStream {
    let value = local("value");
    quote!({
        use #private::OrOpaque as _;
        let #value = #reference;
        #private::reader(&|| #private::Reader::of(#value).or_opaque()).read(#value)
    })
}

fn read(private: &TokenStream, Reading { source, operations, .. }: &Reading) -> TokenStream {
    let value = local("value");
    let mut read = match source {
        Source::Local(..) => scalar(private, quote!(#value)),
        Source::Library(system, index) => quote!(<#system>::__INET_CONSTANTS[#index]),
    };
    for operation in operations.iter().rev() {
        read = match operation {
            Operation::Remainder(divisor) => {
                let (_, divisor) = divisor.parts();
                quote!(#private::Scalar::remainder(#read, #divisor))
            }
            Operation::Part(container, position) => {
                let pattern = part_pattern(container, position, &value);
                quote!(match #value { #pattern => #read, _ => #private::Scalar::Absent })
            }
        };
    }
    match source {
        Source::Local(path, Some(ty)) => quote!({ let #value: &#ty = const { &#path }; #read }),
        Source::Local(path, None) => quote!({ let #value = const { &#path }; #read }),
        Source::Library(..) => read,
    }
}

pub fn is_integer(private: &TokenStream, reading: &Reading) -> TokenStream {
    let message = format!(
        "{CANNOT_BE_SHOWN}: the conditions fit together only if `{}` is a primitive integer; \
         write them as one chain of guards that ends in `otherwise`",
        reading.text
    );
    let value = read(private, reading);
    quote_spanned!(near(reading.at)=> ::core::assert!(#private::Scalar::is_integer(#value), "{}", #message);)
}

fn clashes(private: &TokenStream, table: &[Entry]) -> TokenStream {
    let end = |end: &Option<(Limit, bool)>, outermost: fn(f64, f64) -> f64| {
        let Some((limit, is_open)) = end else {
            return quote!(::core::option::Option::None);
        };
        let value = match limit {
            Limit::Constant(reading) => read(private, reading),
            Limit::Literal(Literal::Text(text)) => {
                let text = &**text;
                quote!(#private::Scalar::Text(#text))
            }
            Limit::Literal(Literal::Integer(value, _)) => {
                let (is_negative, bits) = value.parts();
                quote!(#private::Scalar::Integer(#is_negative, #bits))
            }
            Limit::Literal(literal @ Literal::Float(..)) => {
                let bits = literal.float_values().into_iter().reduce(outermost).map(f64::to_bits);
                quote!(#private::Scalar::Float(::core::primitive::f64::from_bits(#bits)))
            }
        };
        quote!(::core::option::Option::Some((#value, #is_open)))
    };
    let intervals = table.iter().map(|Entry { interval, is_discrete, is_point, at, .. }| {
        let (low, is_literal) = (end(&interval.low, f64::min), at.is_none());
        // A constant is read once, which halves the code for a table of them.
        let high = if *is_point && !is_literal { quote!(__inet_low) } else { end(&interval.high, f64::max) };
        quote!({ let __inet_low = #low; #private::Interval::new(__inet_low, #high, #is_discrete, #is_literal) })
    });
    quote!(#private::clashes([#(#intervals),*]))
}

pub fn apart(
    private: &TokenStream,
    tables: &[Vec<Entry>],
    is_about_coverage: bool,
    is_exact: bool,
) -> TokenStream {
    let (phrase, help) = match is_about_coverage {
        true => (
            "missing rule: the conditions cannot be shown to cover every case",
            "end them with an `otherwise`",
        ),
        false => (CANNOT_BE_SHOWN, HELP),
    };
    let table = &tables[0];
    let rival = match &table[..] {
        [first, _] => format!("`{}`", first.text),
        [.., last, _] if last.at.is_none() => "the literals of another condition".to_owned(),
        _ => "another constant or literal".to_owned(),
    };
    // Of two, the second answers for both, so that one fault gives one error.
    let is_pair = table.len() == 2;
    let entries = table.iter().enumerate().skip(usize::from(is_pair));
    let assertions = entries.filter_map(|(index, Entry { text, at, .. })| {
        let at = near((*at)?);
        let is_clear = match is_pair {
            true => quote!(::core::matches!(__INET_CLASHES, [#private::Clash::None, #private::Clash::None])),
            false => quote!(::core::matches!(__INET_CLASHES[#index], #private::Clash::None)),
        };
        let overlap = format!("not pairwise distinct: `{text}` also matches {rival}, so two conditions can both hold; {help}");
        let overlap = is_exact.then(|| {
            quote_spanned!(at=> ::core::assert!(!::core::matches!(__INET_CLASHES[#index], #private::Clash::Overlap), "{}", #overlap);)
        });
        let unproved = format!("{phrase}: `{text}` must have no value in common with {rival}, which can be confirmed for constant numbers, characters and texts; {help}");
        Some(quote_spanned! {at=>
            const _: () = {
                #overlap
                ::core::assert!(__INET_ANOTHER_WAY || #is_clear, "{}", #unproved);
            };
        })
    });
    let (first, others) = (
        clashes(private, table),
        tables[1..].iter().map(|table| {
            let (clashes, clear) =
                (clashes(private, table), vec![quote!(#private::Clash::None); table.len()]);
            quote!(::core::matches!(#clashes, [#(#clear),*]))
        }),
    );
    quote! {
        const __INET_CLASHES: &[#private::Clash] = &#first;
        const __INET_ANOTHER_WAY: ::core::primitive::bool = false #(|| #others)*;
        #(#assertions)*
    }
}
