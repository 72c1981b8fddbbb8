//! Programs that must not compile, each beside the errors that it must give.
//!
//! `cargo test --test ui -- ui trybuild=rules/` runs one directory, and `TRYBUILD=overwrite`
//! records new messages.

#[test]
fn ui() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
