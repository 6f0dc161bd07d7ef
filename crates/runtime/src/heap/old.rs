//! The old generation's small objects. They fill the holes that the last major collection left in
//! its chunks, and then further chunks.

use std::mem;
use std::ops::Range;

use schorl_abi::Word;

use super::chunk::{CHUNK_BYTES, Chunk, LINE_BYTES};
use super::large::LARGE_WORDS;
use super::object::WORD;

/// Free space: from its start, where the next object goes, to its end.
pub type Hole = Range<usize>;

#[derive(Default)]
pub struct OldSpace {
    /// The hole that is being filled.
    pub cursor: Hole,
    /// Holes of at least a line. Any small object fits a wide one.
    narrow: Vec<Hole>,
    wide: Vec<Hole>,
    /// The live bytes at the last major collection, and those of every hole taken since.
    taken: usize,
    used: Vec<Chunk>,
    spare: Vec<Chunk>,
    has_grown: bool,
    is_fragmented: bool,
}

impl OldSpace {
    pub fn bytes(&self) -> usize {
        self.taken - self.cursor.len()
    }

    /// The size of its chunks, free space included.
    pub fn memory_bytes(&self) -> usize {
        (self.used.len() + self.spare.len()) * CHUNK_BYTES
    }

    /// Whether the last marking left so much waste that the next major collection should compact.
    pub fn is_fragmented(&self) -> bool {
        self.is_fragmented
    }

    #[inline]
    pub fn allocate(&mut self, words: usize) -> *mut Word {
        if self.cursor.len() < words * WORD {
            self.cursor = self.replace(self.cursor.clone(), words * WORD);
        }
        let start = self.cursor.start;
        self.cursor.start += words * WORD;
        start as *mut Word
    }

    /// Takes back a hole that is too short for `bytes`, and gives one that is not.
    #[cold]
    pub fn replace(&mut self, short: Hole, bytes: usize) -> Hole {
        let hole = (self.narrow.pop_if(|hole| hole.len() >= bytes))
            .or_else(|| self.wide.pop())
            .unwrap_or_else(|| self.add_chunk());
        self.taken += hole.len();
        if short.len() >= LINE_BYTES {
            self.taken -= short.len();
            self.narrow.push(short);
        }
        hole
    }

    fn add_chunk(&mut self) -> Hole {
        let chunk = self.spare.pop().unwrap_or_else(|| {
            let chunk = Chunk::new();
            // A short program touches little of its first chunk, and should not pay to clear it.
            if mem::replace(&mut self.has_grown, true) {
                chunk.prefer_huge_page();
            }
            chunk
        });
        let area = chunk.area();
        self.used.push(chunk);
        area
    }

    fn forget_holes(&mut self, live_bytes: usize) {
        self.cursor = Hole::default();
        self.narrow.clear();
        self.wide.clear();
        self.taken = live_bytes;
    }

    pub fn clear_marks(&mut self) {
        self.used.iter_mut().for_each(Chunk::clear_marks);
    }

    /// Makes holes of all the lines without a mark, and tells `freed` of each.
    pub fn sweep(&mut self, live_bytes: usize, mut freed: impl FnMut(Hole)) {
        self.forget_holes(live_bytes);
        let mut occupied = 0;
        for chunk in mem::take(&mut self.used) {
            let holes: Vec<Hole> = chunk.holes().collect();
            holes.iter().cloned().for_each(&mut freed);
            if holes.first() == Some(&chunk.area()) {
                self.spare.push(chunk);
                continue;
            }
            occupied += chunk.area().len() - holes.iter().map(Hole::len).sum::<usize>();
            self.used.push(chunk);
            for hole in holes.into_iter().rev() {
                if hole.len() >= LARGE_WORDS * WORD {
                    self.wide.push(hole);
                } else {
                    self.narrow.push(hole);
                }
            }
        }
        let lines_are_sparse = occupied > live_bytes + live_bytes / 2 + CHUNK_BYTES;
        let chunks_are_sparse = self.used.len() > 4 * (live_bytes / CHUNK_BYTES + 1);
        self.is_fragmented = lines_are_sparse || chunks_are_sparse;
    }

    /// Gives up every chunk in use, for a collection that moves all their objects to others.
    pub fn condemn(&mut self) -> Vec<Chunk> {
        self.forget_holes(0);
        self.is_fragmented = false;
        mem::take(&mut self.used)
    }

    /// Keeps up to `spare_bytes` of empty chunks, and returns the others to the system.
    pub fn recycle(&mut self, emptied: Vec<Chunk>, spare_bytes: usize) {
        self.spare.extend(emptied);
        self.spare.truncate(spare_bytes.div_ceil(CHUNK_BYTES));
    }

    pub fn areas(&self) -> impl Iterator<Item = Range<usize>> {
        self.used.iter().map(Chunk::area)
    }
}
