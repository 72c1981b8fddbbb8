//! The list of rules on an exported system's page.

use super::items;
use crate::base::text;

fn page(system: &str) -> String {
    let attributes = items(system).into_iter().find_map(|item| match item {
        syn::Item::Enum(enumeration) => Some(enumeration.attrs),
        _ => None,
    });
    let lines = text::doc_lines(&attributes.unwrap());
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
