//! Nodes and cells, from one free list for each size.

use std::alloc::handle_alloc_error;
use std::mem::take;
use std::ptr::{self, NonNull};
use std::sync::{Arc, Mutex};

use super::blocks::{Blocks, Request};
use super::class::{CLASSES, Class};
use super::vacancies::{Pages, Vacancies};
use super::word::Word;
use crate::sync::ignore_poison;

const SMALLEST_BLOCK: usize = 192;
const LARGEST_BLOCK: usize = 32 << 10;
/// Free nodes change threads in batches of about this many bytes.
const BATCH: usize = 16 << 10;

impl Class {
    /// What a free node holds. A free cell must not look like a wire or an agent.
    #[inline(always)]
    fn link_to(self, next: *mut Word) -> Word {
        if self.0 == Self::CELL.0 {
            Word::pointing(Word::UNUSED, next)
        } else {
            Word(next.expose_provenance() as u64)
        }
    }

    #[inline(always)]
    fn next(self, link: Word) -> *mut Word {
        if self.0 == Self::CELL.0 {
            link.address()
        } else {
            ptr::with_exposed_provenance_mut(link.0 as usize)
        }
    }
}

/// The free nodes that any thread of one net may take, so that a producer reuses what a consumer frees.
struct SharedNodes {
    lists: [Mutex<Vec<usize>>; CLASSES],
    vacancies: Mutex<Vacancies>,
}

impl SharedNodes {
    fn put(&self, class: Class, list: *mut Word) {
        let mut lists = ignore_poison(self.lists[class.0].lock());
        // Without room the nodes go unused until their block is freed.
        if !list.is_null() && lists.try_reserve(1).is_ok() {
            lists.push(list.expose_provenance());
        }
    }

    fn take(&self, class: Class) -> Option<*mut Word> {
        ignore_poison(self.lists[class.0].lock()).pop().map(ptr::with_exposed_provenance_mut)
    }
}

/// One thread's share of a net's memory. [`Controls`](super::Controls) explains the counters.
pub(super) struct Heap {
    /// It counts every byte that has changed threads, which 32 bits would not hold.
    pub live: i64,
    pub capacity: usize,
    pub grown: bool,
    pub refused: bool,
    pub wanted: u64,
    free: [*mut Word; CLASSES],
    blocks: Blocks,
    /// Those of the whole net. They move to `shared` when there is one.
    vacancies: Vacancies,
    shared: Option<Arc<SharedNodes>>,
}

impl Default for Heap {
    #[inline]
    fn default() -> Self {
        Self {
            live: 0,
            free: [ptr::null_mut(); CLASSES],
            blocks: Blocks::default(),
            capacity: 0,
            vacancies: Vacancies::default(),
            shared: None,
            wanted: 0,
            grown: false,
            refused: false,
        }
    }
}

impl Heap {
    /// An uninitialised node, unless the class needs a [`refill`](Self::refill).
    #[inline(always)]
    pub fn pop(&mut self, class: Class) -> Option<*mut Word> {
        let node = self.free[class.0];
        if node.is_null() {
            return None;
        }
        // SAFETY: a node on a free list starts with a link.
        self.free[class.0] = class.next(unsafe { node.read() });
        self.live += class.size() as i64;
        Some(node)
    }

    /// # Safety
    /// `node` is of this class and this net, and nothing uses it any more.
    #[inline(always)]
    pub unsafe fn push(&mut self, class: Class, node: *mut Word) {
        // SAFETY: the caller's promise.
        unsafe { self.put_on_list(class, node) };
        self.live -= class.size() as i64;
    }

    /// # Safety
    /// As for [`push`](Self::push).
    #[inline(always)]
    unsafe fn put_on_list(&mut self, class: Class, node: *mut Word) {
        // SAFETY: every class has room for a link.
        unsafe { node.write(class.link_to(self.free[class.0])) };
        self.free[class.0] = node;
    }

    /// Stocks an empty free list. If neither the allocator nor the reserve can, the process aborts
    /// as it would for a `Vec`.
    pub fn refill(&mut self, class: Class) {
        if let Some(shared) = &self.shared
            && let Some(list) = shared.take(class)
        {
            // SAFETY: the list has left the shared ones. Whoever needs the nodes pays for the walk.
            shared.put(class, unsafe { cut_after_batch(class, list) });
            self.free[class.0] = list;
            return;
        }
        // Even if there are vacancies, or gathering could feed a producer new blocks for ever.
        self.wanted |= 1 << class.0;
        self.with_vacancies(|heap, vacancies| {
            for node in vacancies.of(class).into_iter().flat_map(|pages| pages.some()) {
                // SAFETY: nothing uses a vacant node.
                unsafe { heap.put_on_list(class, node) };
            }
        });
        if !self.free[class.0].is_null() {
            return;
        }
        let request_for = |bytes: usize| Request::new(class, (bytes / class.size()).max(1));
        let mut request = request_for((self.capacity / 4).clamp(SMALLEST_BLOCK, LARGEST_BLOCK));
        let first = self.blocks.add(request).unwrap_or_else(|| {
            self.refused = true;
            request = request_for(SMALLEST_BLOCK);
            let block = self.blocks.add_from_reserve(request);
            block.unwrap_or_else(|| handle_alloc_error(request.layout))
        });
        for node in self.note_block(first, request).rev() {
            // SAFETY: the node is new.
            unsafe { self.put_on_list(class, node) };
        }
    }

    /// Counts a new block, and returns its nodes.
    fn note_block(
        &mut self,
        first: NonNull<Word>,
        request: Request,
    ) -> impl DoubleEndedIterator<Item = *mut Word> + use<> {
        self.grown = true;
        self.capacity += request.layout.size();
        let size = request.class.size();
        (0..request.nodes).map(move |index| first.as_ptr().wrapping_byte_add(index * size))
    }

    fn with_vacancies(&mut self, work: impl FnOnce(&mut Self, &mut Vacancies)) {
        match self.shared.clone() {
            Some(shared) => {
                let mut locked = ignore_poison(shared.vacancies.lock());
                work(self, &mut locked);
            }
            None => {
                let mut own = take(&mut self.vacancies);
                work(self, &mut own);
                self.vacancies = own;
            }
        }
    }

    /// Has `move_to` move up to `count` nodes to places in a row, for as long as there is memory.
    ///
    /// # Safety
    /// `move_to` returns a node of this class and this net that nothing uses any more.
    pub unsafe fn relocate(
        &mut self,
        class: Class,
        mut count: usize,
        mut move_to: impl FnMut(*mut Word) -> *mut Word,
    ) {
        self.with_vacancies(move |heap, vacancies| {
            let Some(pages) = vacancies.of_or_new(class) else { return };
            while count > 0 {
                if let Some(place) = pages.next_in_line() {
                    let old = move_to(place);
                    count -= 1;
                    if pages.add(old).is_err() {
                        // SAFETY: the caller has given it up.
                        return unsafe { heap.put_on_list(class, old) };
                    }
                } else if !heap.add_vacant_block(class, pages) {
                    return;
                }
            }
        });
    }

    /// Returns `false` if memory has run out.
    #[cold]
    fn add_vacant_block(&mut self, class: Class, pages: &mut Pages) -> bool {
        let request = Request::new(class, LARGEST_BLOCK / class.size());
        let Some(first) = self.blocks.add(request) else { return false };
        let mut is_all_noted = true;
        for node in self.note_block(first, request).rev().filter(|&it| pages.add(it).is_err()) {
            // SAFETY: the node is new.
            unsafe { self.put_on_list(class, node) };
            is_all_noted = false;
        }
        is_all_noted
    }

    pub fn reserve(&mut self, bytes: usize) -> bool {
        self.blocks.reserve(bytes).is_some()
    }

    pub fn end_run(&mut self) {
        self.blocks.release_reserve();
        self.refused = false;
    }

    pub fn cells(&self) -> impl Iterator<Item = *mut Word> {
        self.blocks.cells()
    }

    /// A heap for another thread of the same net.
    pub fn fork(&mut self) -> Self {
        let lists = || std::array::from_fn(|_| Mutex::default());
        let empty = || {
            Arc::new(SharedNodes { lists: lists(), vacancies: take(&mut self.vacancies).into() })
        };
        Self { shared: Some(self.shared.get_or_insert_with(empty).clone()), ..Self::default() }
    }

    /// Takes over all that a forked heap has.
    pub fn absorb(&mut self, other: &mut Self) {
        self.blocks.absorb(&mut other.blocks);
        self.live += take(&mut other.live);
        self.capacity += take(&mut other.capacity);
        other.donate_all();
    }

    pub fn donate_all(&mut self) {
        let Some(shared) = &self.shared else { return };
        for (class, list) in self.free.iter_mut().enumerate().filter(|(_, list)| !list.is_null()) {
            shared.put(Class(class), std::mem::replace(list, ptr::null_mut()));
        }
    }

    /// Keeps one batch of each wanted class, and shares the rest.
    pub fn donate(&mut self, wanted: u64) {
        let Some(shared) = &self.shared else { return };
        for class in (0..CLASSES).filter(|class| wanted >> class & 1 == 1).map(Class) {
            // SAFETY: this is our free list, and the rest is cut off before others can see it.
            shared.put(class, unsafe { cut_after_batch(class, self.free[class.0]) });
        }
    }
}

/// Ends a free list after one batch, and returns what followed.
///
/// # Safety
/// `list` is null or a free list of this class that no other thread can reach.
unsafe fn cut_after_batch(class: Class, list: *mut Word) -> *mut Word {
    let (mut last, mut rest) = (list, list);
    for _ in 0..BATCH.div_ceil(class.size()) {
        if rest.is_null() {
            return rest;
        }
        last = rest;
        // SAFETY: a node on a free list starts with a link.
        rest = class.next(unsafe { rest.read() });
    }
    // SAFETY: `last` is a node of the list.
    unsafe { last.write(class.link_to(ptr::null_mut())) };
    rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_bytes_change_threads_than_32_bits_can_count() {
        let (class, mut producer) = (Class::of(1 << 20, 8), Heap::default());
        let mut consumer = producer.fork();
        for _ in 0..5 << 10 {
            producer.refill(class);
            let node = producer.pop(class).unwrap();
            // SAFETY: the node is of this class, and both heaps are of one net.
            unsafe { consumer.push(class, node) };
            consumer.donate_all();
        }
        assert_eq!((producer.live, consumer.live), (5 << 30, -5 << 30));
        producer.absorb(&mut consumer);
        assert_eq!((producer.live, producer.capacity), (0, 2 << 20));
    }
}
