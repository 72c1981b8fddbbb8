//! From tokens to the tree of [`ast`].

pub mod ast;
