//! The nodes that [gathering](super::gather) has moved out of, by page.
//!
//! A free list would hand them out as scattered as they were. Here a page is only used again once
//! half of it is vacant, and then in the order of its addresses. So the vacancies that have to wait
//! take less memory than all other nodes do.

use std::collections::{HashMap, TryReserveError};
use std::hash::{BuildHasherDefault, Hasher};
use std::ptr;

use super::Word;
use super::class::Class;
use super::gather::mix;

const PAGE: usize = 4096;
const WORD: usize = size_of::<Word>();

/// One bit for each word at which a vacant node starts.
#[derive(Default)]
struct Page {
    start: usize,
    bits: [u64; PAGE / WORD / 64],
    bytes: usize,
    /// How many of the `bits` have been emptied, while it is in use.
    emptied: usize,
}

impl Iterator for Page {
    type Item = *mut Word;

    #[inline(always)]
    fn next(&mut self) -> Option<*mut Word> {
        while *self.bits.get(self.emptied)? == 0 {
            self.emptied += 1;
        }
        let bits = &mut self.bits[self.emptied];
        let word = 64 * self.emptied + bits.trailing_zeros() as usize;
        *bits &= *bits - 1;
        Some(ptr::with_exposed_provenance_mut(self.start + word * WORD))
    }
}

#[derive(Default)]
struct PageHasher(u64);

impl Hasher for PageHasher {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a key is one `usize`")
    }

    fn write_usize(&mut self, start: usize) {
        self.0 = mix(start / PAGE);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// The vacancies of one class.
#[derive(Default)]
pub(super) struct Pages {
    size: usize,
    by_start: HashMap<usize, Page, BuildHasherDefault<PageHasher>>,
    /// Those that have become half vacant.
    ready: Vec<usize>,
    in_use: Page,
}

impl Pages {
    /// Fails if there is no memory to note it in.
    #[inline(always)]
    pub fn add(&mut self, node: *mut Word) -> Result<(), TryReserveError> {
        let address = node.expose_provenance();
        let (start, word) = (address / PAGE * PAGE, address % PAGE / WORD);
        let page = match self.by_start.get_mut(&start) {
            Some(page) => page,
            None => {
                self.by_start.try_reserve(1)?;
                self.by_start.entry(start).or_insert(Page { start, ..Page::default() })
            }
        };
        page.bits[word / 64] |= 1 << (word % 64);
        page.bytes += self.size;
        if page.bytes.wrapping_sub(PAGE / 2) < self.size && self.ready.try_reserve(1).is_ok() {
            self.ready.push(start);
        }
        Ok(())
    }

    /// A node that is close to the last one, or else the first of another such run.
    #[inline(always)]
    pub fn next_in_line(&mut self) -> Option<*mut Word> {
        self.in_use.next().or_else(|| self.start_next_page())
    }

    #[cold]
    fn start_next_page(&mut self) -> Option<*mut Word> {
        self.in_use =
            std::iter::from_fn(|| self.ready.pop()).find_map(|it| self.by_start.remove(&it))?;
        self.in_use.next()
    }

    /// Takes out a part of all nodes, and at least one if there is any.
    pub fn some(&mut self) -> impl Iterator<Item = *mut Word> {
        // Finding the first page takes a search, so a fixed number would take quadratic time.
        let pages = self.by_start.len().div_ceil(8);
        let others = self.by_start.extract_if(|_, _| true).take(pages).flat_map(|(_, page)| page);
        self.in_use.by_ref().chain(others)
    }
}

/// For each class that has had any.
#[derive(Default)]
pub(super) struct Vacancies(Vec<(Class, Pages)>);

impl Vacancies {
    pub fn of(&mut self, class: Class) -> Option<&mut Pages> {
        self.0.iter_mut().find(|it| it.0 == class).map(|it| &mut it.1)
    }

    /// `None` if there is no memory for another class.
    pub fn of_or_new(&mut self, class: Class) -> Option<&mut Pages> {
        if self.of(class).is_none() {
            self.0.try_reserve(1).ok()?;
            self.0.push((class, Pages { size: class.size(), ..Pages::default() }));
        }
        self.of(class)
    }
}
