//! Calls that are not in tail position are inlined by LLVM. It takes a function's rare paths for
//! weight and never unrolls a recursion, so this pass decides for it where there is no shortcut.

use std::collections::BTreeMap;

use super::ir::{Function, Inlining};

/// The most code that all the copies of one function may come to.
const MAX_COPIES: usize = 96;

pub fn choose(functions: &mut [Function]) {
    let mut callers: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, function) in functions.iter().enumerate() {
        function.body.walk(&mut |block| {
            for (meeting, version) in block.calls() {
                callers.entry((meeting.agent, version.0)).or_default().push(index);
            }
        });
    }
    for (index, function) in functions.iter_mut().enumerate() {
        let Some(callers) = callers.get(&(function.parameters.agent, function.version.0)) else {
            continue;
        };
        let is_small = |copies: usize| copies > 0 && copies * function.body.size() <= MAX_COPIES;
        if !function.body.makes_calls() && function.shortcut.is_none() && is_small(callers.len()) {
            function.inlining = Inlining::Always;
        } else if is_small(callers.iter().filter(|&&caller| caller == index).count()) {
            function.inlining = Inlining::IntoItself;
        }
    }
}
