//! Building, reducing and dropping nets: limits, memory, threads, streams, progress and panics.

mod attributes;
mod borrowing;
mod costly;
mod depth;
mod drops;
mod failures;
mod flat_memory;
mod gathering;
mod limits;
mod meddling;
mod outrun;
mod panics;
mod ports;
mod progress;
mod stored;
mod templates;
mod terms;
mod threads;
mod tracked;
mod until;
mod work;

/// The thread counts that most tests run on.
const THREADS: [usize; 3] = [1, 2, 8];

/// Picks a size: for valgrind and ThreadSanitizer, for a debug build, or for a release build.
const fn scaled<T: Copy>(checked: T, debug: T, release: T) -> T {
    if cfg!(any(inet_single_nodes, inet_small_tests)) {
        checked
    } else if cfg!(debug_assertions) {
        debug
    } else {
        release
    }
}
