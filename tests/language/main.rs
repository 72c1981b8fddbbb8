//! What the macros accept, and what it means. What they refuse is in `tests/ui`.

// A lone `δ` or `ε` is too few Greek letters for this lint.
#![allow(mixed_script_confusables)]

#[macro_use]
mod support;

mod attributes;
mod conditions;
mod constants;
mod context;
mod derived;
mod fall_back;
mod flat_text;
mod found_by_oracles;
mod hygiene;
mod import_checks;
mod imports;
mod library;
mod lints;
mod long_chains;
mod net_macro;
mod notations;
mod numbers;
mod ordered;
mod prefixes;
mod self_pairs;
mod shortcuts;
mod sorts;
mod template_imports;
mod templates;
mod terms;
mod twins;
mod wildcards;
