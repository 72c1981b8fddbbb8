use proc_macro2::TokenStream;
use quote::quote;

use super::docs;
use crate::report::Report;

fn page(system: &str) -> String {
    let system: TokenStream = system.parse().unwrap();
    let program = crate::syntax::parse(quote!([::inet_core] [] #system), &mut Report::default());
    let file: syn::File = syn::parse2(super::enumeration(&program.unwrap())).unwrap();
    let syn::Item::Enum(enumeration) = &file.items[0] else {
        panic!("the enum comes first");
    };
    let lines = docs::lines(&enumeration.attrs);
    let lines = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line));
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn an_exported_system_lists_its_rules_as_written() {
    let page = page(
        "/// Signs.
        #[export] enum Signs { Int[i64], Text[&'static str], Sign(r), #[erase(Int)] Del }
        /// Ends a fence: ```
        Sign(r) >< Int[n]
            | n < 0 => r ~ Text[\"-\" as &'static str]
            | otherwise => { r ~ Text[\"+\"] }",
    );
    insta::assert_snapshot!(page, @r#"
    Signs.

    # Rules

    ````text
    // Ends a fence: ```
    Sign(r) >< Int[n]
        | n < 0 => r ~ Text["-" as &'static str]
        | otherwise => { r ~ Text["+"] }
    // Del erases Int.
    ````
    "#);
}

#[test]
fn other_systems_keep_their_docs_as_they_are() {
    assert_eq!(page("/// Plain.\nenum Plain { Z } Z >< Z => ;"), "Plain.");
}
