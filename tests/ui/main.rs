//! Programs that must not compile, each beside the errors that it must give.
//!
//! `cargo test -p inet-tests --test ui -- ui trybuild=rules/` runs one directory, and
//! `TRYBUILD=overwrite` records new messages.

use std::env;
use std::path::Path;

#[test]
#[rustversion::attr(
    not(stable(1.95)),
    ignore = "other releases of rustc word their errors differently"
)]
fn ui() {
    // trybuild builds all the dependencies of a package again. The root package has far fewer than
    // this one, and has the macro as users get it, without the options for tests.
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    env::set_current_dir(root).unwrap();
    // SAFETY: this is the binary's only test, so no other thread reads the environment.
    unsafe { env::set_var("CARGO_MANIFEST_DIR", root) };
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
