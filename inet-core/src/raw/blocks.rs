//! Memory from the global allocator, in blocks that last as long as the net.

use std::alloc::{self, Layout};
use std::io::{self, Write};
use std::process;
use std::ptr::NonNull;

use super::class::Class;
use super::word::{ADDRESS_LIMIT, Word};

/// The start of a block. The list is intrusive so that growing needs a single allocation.
struct Header {
    next: Option<NonNull<Header>>,
    /// `None` for a block that was cut from the reserve, which follows it in the list.
    allocation: Option<Layout>,
    /// How many wire cells follow the header.
    cells: usize,
}

/// The shape of a block.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub class: Class,
    pub nodes: usize,
    pub layout: Layout,
    first_node: usize,
}

impl Request {
    pub fn new(class: Class, nodes: usize) -> Self {
        let (layout, first_node) =
            Layout::from_size_align(class.size() * nodes, class.layout().align())
                .and_then(|nodes| Layout::new::<Header>().extend(nodes))
                .expect("a block is far smaller than the address space");
        Self { class, nodes, layout, first_node }
    }
}

/// A block set aside so that the rules under way can finish when the allocator refuses.
struct Reserve {
    start: NonNull<Header>,
    layout: Layout,
    /// Zero while the reserve is untouched and not in the list.
    used: usize,
}

#[derive(Default)]
pub(super) struct Blocks {
    first: Option<NonNull<Header>>,
    reserve: Option<Reserve>,
}

fn allocate(layout: Layout) -> Option<NonNull<Header>> {
    // SAFETY: the layout has room for a header, so it is not empty.
    let start = NonNull::new(unsafe { alloc::alloc(layout) })?;
    if start.addr().get() as u64 + layout.size() as u64 > ADDRESS_LIMIT {
        out_of_reach(start);
    }
    Some(start.cast())
}

/// No later block would fare better, and callers may be halfway through a change to the net, so
/// this neither returns nor unwinds.
#[cold]
fn out_of_reach(block: NonNull<u8>) -> ! {
    let _ = writeln!(
        io::stderr(),
        "inet-core needs heap addresses of at most 48 bits, and the allocator gave {block:p}: \
         turn off memory tagging, or use a global allocator whose addresses are lower"
    );
    process::abort()
}

impl Blocks {
    /// The first node of a new block. Cells must be initialised before the list is read.
    pub fn add(&mut self, request: Request) -> Option<NonNull<Word>> {
        // SAFETY: just allocated for this request.
        Some(unsafe { self.push(allocate(request.layout)?, Some(request.layout), request) })
    }

    /// Like [`add`](Self::add), without the allocator.
    pub fn add_from_reserve(&mut self, request: Request) -> Option<NonNull<Word>> {
        let Reserve { start, layout, ref mut used } = *self.reserve.as_mut()?;
        let base = start.addr().get();
        let free = base + size_of::<Header>().max(*used);
        let offset = free.checked_next_multiple_of(request.layout.align())? - base;
        let end = offset.checked_add(request.layout.size()).filter(|&end| end <= layout.size())?;
        // SAFETY: an untouched reserve has room for a header, and `offset..end` is an unused,
        // aligned part of it.
        unsafe {
            if std::mem::replace(used, end) == 0 {
                self.push(start, Some(layout), Request::new(Class::CELL, 0));
            }
            Some(self.push(start.byte_add(offset), None, request))
        }
    }

    /// Puts a block in the list, and returns its first node.
    ///
    /// # Safety
    /// `start` is unused memory that fits the request, and was allocated with `allocation`, if any.
    unsafe fn push(
        &mut self,
        start: NonNull<Header>,
        allocation: Option<Layout>,
        request: Request,
    ) -> NonNull<Word> {
        let cells = if request.class == Class::CELL { request.nodes } else { 0 };
        // SAFETY: the caller's promise.
        unsafe {
            start.write(Header { next: self.first.replace(start), allocation, cells });
            start.byte_add(request.first_node).cast()
        }
    }

    /// Sets `size` bytes aside, or leaves things as they were and returns `None`.
    pub fn reserve(&mut self, size: usize) -> Option<()> {
        if self.reserve.as_ref().is_none_or(|it| it.used > 0 || it.layout.size() < size) {
            let empty = Request::new(Class::CELL, 0).layout;
            let layout = Layout::from_size_align(size.max(empty.size()), empty.align()).ok()?;
            let start = allocate(layout)?;
            self.release_reserve();
            self.reserve = Some(Reserve { start, layout, used: 0 });
        }
        Some(())
    }

    pub fn release_reserve(&mut self) {
        if let Some(Reserve { start, layout, used: 0 }) = self.reserve.take() {
            // SAFETY: allocated with this layout, and in no list.
            unsafe { alloc::dealloc(start.as_ptr().cast(), layout) };
        }
    }

    fn headers(&self) -> impl Iterator<Item = NonNull<Header>> {
        // SAFETY: every header in the list is initialised, and lives as long as the list.
        std::iter::successors(self.first, |header| unsafe { header.as_ref().next })
    }

    /// Every wire cell, in use or not.
    pub fn cells(&self) -> impl Iterator<Item = *mut Word> {
        let offset = Request::new(Class::CELL, 0).first_node;
        self.headers().flat_map(move |header| {
            // SAFETY: as in `headers`.
            let count = unsafe { header.as_ref().cells };
            let first = header.as_ptr().wrapping_byte_add(offset).cast::<Word>();
            (0..count).map(move |index| first.wrapping_byte_add(index * Class::CELL.size()))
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
