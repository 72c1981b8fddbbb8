//! How deep rules may call each other, and the memory that is set aside for them to finish.
//!
//! A rule that waits for a call cannot be undone, so it builds the rest of its right side even when
//! the run halts for lack of memory. The deeper the stack, the larger the reserve must be.

use crate::raw::{Controls, stack_address};

/// How much of the thread's stack direct calls may use: half of the smallest usual stack.
const STACK_BYTES: usize = 64 << 10;
/// The least stack that a rule is taken to use while it waits for a call to return.
const FRAME_BYTES: usize = 32;
/// A run starts with stack for this many rules, and a reserve to match. Both grow with use.
const FIRST_FRAMES: usize = 64;
/// The bounds on what the rules on the stack may still have to build when a run halts. A system
/// with wide rules or large agents gets less stack to stay within them.
const LEAST_OVERSHOOT: usize = 512 << 10;
const MOST_OVERSHOOT: usize = 8 << 20;

/// How many rules may be under way on one worker's stack, for now and at most.
#[derive(Default)]
pub(super) struct Stack {
    frames: usize,
    most_frames: usize,
}

impl Stack {
    /// Sets the floor below the caller's frame. Returns `false` if the allocator refuses the reserve.
    #[inline(always)]
    pub fn begin(&mut self, controls: &mut Controls, max_memory: usize) -> bool {
        let overshoot = (max_memory / 16).clamp(LEAST_OVERSHOOT, MOST_OVERSHOOT);
        let affordable = overshoot / controls.bytes_per_rule().max(1);
        self.most_frames = affordable.min(STACK_BYTES / FRAME_BYTES);
        self.frames = self.most_frames.min(FIRST_FRAMES);
        controls.set_stack_floor(stack_address().saturating_sub(self.frames * FRAME_BYTES));
        reserve_for(controls, self.frames)
    }

    /// Lowers the floor, unless it is at its lowest or the allocator refuses a larger reserve.
    pub fn deepen(&mut self, controls: &mut Controls) -> bool {
        let deeper = (self.frames * 4).min(self.most_frames);
        if deeper == self.frames || !reserve_for(controls, deeper) {
            return false;
        }
        let added = deeper - std::mem::replace(&mut self.frames, deeper);
        controls.set_stack_floor(controls.stack_floor().saturating_sub(added * FRAME_BYTES));
        true
    }
}

/// Sets aside what this many rules under way may still have to build.
fn reserve_for(controls: &mut Controls, frames: usize) -> bool {
    // Some calls go below the floor. Headers and padding at most double a node, and each size of
    // node starts a block.
    let nodes = controls.bytes_per_rule().saturating_mul(frames + 4);
    controls.reserve(nodes.saturating_mul(2).saturating_add(8 << 10))
}
