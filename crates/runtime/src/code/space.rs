//! Memory for machine code, and for its data a fixed distance away.
//!
//! Pages of code are writable only while a unit is copied into them or patched, and not executable then.

use std::collections::BTreeMap;
use std::ops::Range;
use std::{io, ptr};

use schorl_abi::layout::DATA_DISTANCE;

use crate::memory::{Access, Region};

/// Units start at multiples of this.
pub const GRANULE_BYTES: usize = 256;

pub struct CodeSpace {
    region: Region,
    /// The end of each free range, by its start. No two touch.
    free: BTreeMap<usize, usize>,
}

impl CodeSpace {
    pub fn new() -> io::Result<CodeSpace> {
        let region = Region::new(2 * DATA_DISTANCE as usize)?;
        let free = BTreeMap::from([(region.start(), region.start() + DATA_DISTANCE as usize)]);
        Ok(CodeSpace { region, free })
    }

    #[inline]
    pub fn start(&self) -> usize {
        self.region.start()
    }

    /// Installs code where there is room for it and for `data_bytes` of data.
    pub fn install(
        &mut self,
        code: &[u8],
        relocations: &[u32],
        data_bytes: usize,
    ) -> io::Result<Range<usize>> {
        let bytes = (code.len().max(data_bytes).max(1)).next_multiple_of(GRANULE_BYTES);
        let fit = self.free.iter().find(|&(start, end)| end - start >= bytes);
        let (&start, &end) = fit.ok_or(io::ErrorKind::OutOfMemory)?;
        let pages = start..start + code.len();
        // SAFETY: the range is free, and no Scheme code runs while its neighbours' pages cannot.
        unsafe {
            self.region.protect(pages.clone(), Access::Write)?;
            ptr::copy_nonoverlapping(code.as_ptr(), start as *mut u8, code.len());
            for offset in relocations {
                let distance = (start + *offset as usize) as *mut u32;
                distance.write_unaligned(distance.read_unaligned().wrapping_sub(start as u32));
            }
            self.region.protect(pages, Access::Execute)?;
        }
        self.free.remove(&start);
        if start + bytes < end {
            self.free.insert(start + bytes, end);
        }
        Ok(start..start + bytes)
    }

    /// Writes over parts of one unit's code.
    pub fn patch<'b>(
        &self,
        patches: impl Iterator<Item = (usize, &'b [u8])> + Clone,
    ) -> io::Result<()> {
        let ranges = patches
            .clone()
            .map(|(start, bytes)| start..start + bytes.len());
        let Some(pages) = ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) else {
            return Ok(());
        };
        // SAFETY: the pages hold code, and none runs until they can be executed again.
        unsafe {
            self.region.protect(pages.clone(), Access::Write)?;
            for (start, bytes) in patches {
                ptr::copy_nonoverlapping(bytes.as_ptr(), start as *mut u8, bytes.len());
            }
            self.region.protect(pages, Access::Execute)
        }
    }

    pub fn release(&mut self, range: Range<usize>) {
        let end = self.free.remove(&range.end).unwrap_or(range.end);
        let before = self.free.range(..range.start).next_back();
        let before = before.filter(|&(_, &end)| end == range.start);
        let start = before.map_or(range.start, |(&start, _)| start);
        self.free.insert(start, end);
    }
}
