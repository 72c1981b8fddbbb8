//! Memory from the global allocator, in blocks that last as long as the net.

use std::alloc::{self, Layout};
use std::ptr::NonNull;

use super::word::{ADDRESS_LIMIT, Word};

/// The start of a block. The list is intrusive so that growing needs a single allocation.
struct Header {
    next: Option<NonNull<Header>>,
    /// `None` for a block that was cut from the reserve, which follows it in the list.
    allocation: Option<Layout>,
    /// How many wire cells follow the header.
    cells: usize,
}

/// Room for `count` nodes.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub node: Layout,
    pub count: usize,
    pub cells: bool,
}

impl Request {
    /// The whole block, and the offset of its first node.
    pub fn layout(self) -> (Layout, usize) {
        Layout::from_size_align(self.node.size() * self.count, self.node.align())
            .and_then(|nodes| Layout::new::<Header>().extend(nodes))
            .expect("a block is far smaller than the address space")
    }
}

/// A block set aside so that the rules under way can finish when the allocator refuses.
struct Reserve {
    start: NonNull<Header>,
    size: usize,
    /// Zero while the reserve is untouched and not in the list.
    used: usize,
}

#[derive(Default)]
pub(super) struct Blocks {
    first: Option<NonNull<Header>>,
    reserve: Option<Reserve>,
}

/// Memory that a word cannot point to counts as refused.
fn allocate(layout: Layout) -> Option<NonNull<Header>> {
    // SAFETY: the layout has room for a header, so it is not empty.
    let start = NonNull::new(unsafe { alloc::alloc(layout) })?;
    if start.addr().get() as u64 + layout.size() as u64 > ADDRESS_LIMIT {
        // SAFETY: just allocated with this layout.
        unsafe { alloc::dealloc(start.as_ptr(), layout) };
        return None;
    }
    Some(start.cast())
}

fn reserve_layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.max(size_of::<Header>()), align_of::<Header>()).ok()
}

impl Blocks {
    /// The first node of a new block. Cells must be initialised before the list is read.
    pub fn add(&mut self, request: Request) -> Option<NonNull<Word>> {
        let (layout, _) = request.layout();
        let start = allocate(layout)?;
        // SAFETY: just allocated for this request.
        Some(unsafe { self.open(start, Some(layout), request) })
    }

    /// Like [`add`](Self::add), without the allocator.
    pub fn add_from_reserve(&mut self, request: Request) -> Option<NonNull<Word>> {
        let (layout, _) = request.layout();
        let reserve = self.reserve.as_mut()?;
        let base = reserve.start.addr().get();
        let free = base + reserve.used.max(size_of::<Header>());
        let offset = free.checked_next_multiple_of(layout.align())? - base;
        let end = offset.checked_add(layout.size()).filter(|&end| end <= reserve.size)?;
        let (start, size) = (reserve.start, reserve.size);
        if std::mem::replace(&mut reserve.used, end) == 0 {
            // SAFETY: the reserve was allocated with this layout, and its start is unused.
            unsafe { self.push_header(start, reserve_layout(size), 0) };
        }
        // SAFETY: `offset..end` is an unused, aligned part of the reserve.
        Some(unsafe { self.open(start.byte_add(offset), None, request) })
    }

    /// # Safety
    /// `start` is unused memory that fits the request.
    unsafe fn open(
        &mut self,
        start: NonNull<Header>,
        allocation: Option<Layout>,
        request: Request,
    ) -> NonNull<Word> {
        // SAFETY: the caller's promise.
        unsafe {
            self.push_header(start, allocation, if request.cells { request.count } else { 0 });
            start.byte_add(request.layout().1).cast()
        }
    }

    /// # Safety
    /// `start` has room for a header, and `allocation` is what it was allocated with, if anything.
    unsafe fn push_header(
        &mut self,
        start: NonNull<Header>,
        allocation: Option<Layout>,
        cells: usize,
    ) {
        // SAFETY: the caller's promise.
        unsafe { start.write(Header { next: self.first, allocation, cells }) };
        self.first = Some(start);
    }

    /// Sets `size` bytes aside, or leaves things as they were and returns `false`.
    pub fn reserve(&mut self, size: usize) -> bool {
        if self.reserve.as_ref().is_some_and(|it| it.used == 0 && it.size >= size) {
            return true;
        }
        let Some(start) = reserve_layout(size).and_then(allocate) else {
            return false;
        };
        self.release_reserve();
        self.reserve = Some(Reserve { start, size, used: 0 });
        true
    }

    pub fn release_reserve(&mut self) {
        if let Some(Reserve { start, size, used: 0 }) = self.reserve.take()
            && let Some(layout) = reserve_layout(size)
        {
            // SAFETY: allocated with this layout, and in no list.
            unsafe { alloc::dealloc(start.as_ptr().cast(), layout) };
        }
    }

    fn headers(&self) -> impl Iterator<Item = NonNull<Header>> {
        // SAFETY: every header in the list is initialised, and lives as long as the list.
        std::iter::successors(self.first, |header| unsafe { header.as_ref().next })
    }

    /// Every wire cell, in use or not.
    pub fn cells(&self, cell: Layout) -> impl Iterator<Item = *mut Word> {
        let (_, offset) = Request { node: cell, count: 1, cells: true }.layout();
        self.headers().flat_map(move |header| {
            // SAFETY: as in `headers`.
            let count = unsafe { header.as_ref().cells };
            let first = header.as_ptr().wrapping_byte_add(offset).cast::<Word>();
            (0..count).map(move |index| first.wrapping_byte_add(index * cell.size()))
        })
    }

    pub fn absorb(&mut self, other: &mut Self) {
        other.release_reserve();
        if let Some(mut last) = other.headers().last() {
            // SAFETY: as in `headers`, and `other` is ours alone.
            unsafe { last.as_mut().next = self.first };
            self.first = other.first.take();
        }
    }
}

impl Drop for Blocks {
    fn drop(&mut self) {
        self.release_reserve();
        while let Some(start) = self.first {
            // SAFETY: as in `headers`. A reserve is freed after the blocks that were cut from it.
            unsafe {
                let header = start.read();
                self.first = header.next;
                if let Some(layout) = header.allocation {
                    alloc::dealloc(start.as_ptr().cast(), layout);
                }
            }
        }
    }
}
