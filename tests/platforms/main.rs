//! What may differ from one target to the next. `.ci/targets` runs this on each, wasm32 included.

mod options;
mod stack;
mod words;
