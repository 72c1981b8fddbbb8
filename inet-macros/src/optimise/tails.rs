//! Destination passing: a call whose results only go into what the rule returns becomes a jump.
//!
//! The agents around the results are built first, with holes, and the callee fills those. Nothing
//! is linked until the function returns, so no other thread sees a hole.

use std::collections::{BTreeMap, BTreeSet};

use super::cycles::Cycles;
use super::ir::{Block, End, Function, Operand, Statement, Var};

pub fn pass_destinations(function: &mut Function, cycles: &Cycles) {
    let caller = function.parameters.agent;
    function.body.walk_mut(&mut |block| {
        let returned = returned_words(block);
        let tail =
            block.statements.iter().enumerate().filter_map(|(index, statement)| match statement {
                Statement::Call { meeting, results, .. }
                    if results.iter().all(|it| returned.contains(it)) =>
                {
                    Some((cycles.are_mutual(caller, meeting.agent), index))
                }
                _ => None,
            });
        // A jump pays most where it closes a loop.
        if let Some((_, index)) = tail.max() {
            make_jump(block, index);
        }
    });
}

fn returned_words(block: &Block) -> BTreeSet<Var> {
    let mut words = BTreeSet::new();
    for statement in &block.statements {
        if let Statement::Fill(_, operand) = statement {
            operand.walk(&mut |operand| {
                if let Operand::Word(word) = operand {
                    words.insert(*word);
                }
            });
        }
    }
    words
}

/// Each result's variable becomes that of its hole, unless it goes straight to one of ours.
fn make_jump(block: &mut Block, index: usize) {
    let Statement::Call { meeting, results, .. } = block.statements.remove(index) else {
        return;
    };
    let mut holes: BTreeMap<Var, Var> = results.iter().map(|&result| (result, result)).collect();
    block.statements.retain_mut(|statement| {
        let Statement::Fill(hole, operand) = statement else {
            return true;
        };
        if let Operand::Word(word) = operand
            && let Some(passed) = holes.get_mut(word)
        {
            *passed = *hole;
            return false;
        }
        operand.walk_mut(&mut |operand| {
            if let Operand::Word(word) = *operand
                && holes.contains_key(&word)
            {
                *operand = Operand::Hole(word);
            }
        });
        true
    });
    block.end = End::Jump { meeting, holes: results.iter().map(|result| holes[result]).collect() };
}
