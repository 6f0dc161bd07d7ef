//! A built executable is a copy of this one, followed by its payload.
//!
//! The copy differs in a stamp among its constants, which says where the payload starts. So plain
//! `schorl` opens no file to find that it has none, and a truncated copy does not act as `schorl`.

use std::fs::{File, Permissions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::{env, hint};

/// Bytes that occur nowhere else, and then the offset of the payload.
static STAMP: [u8; 32] = *b"\xf3schorl\x9c\x01payload\xe7starts\x8d\0\0\0\0\0\0\0\0";

// Offsets in the file header and in a program header of 64-bit ELF.
const PROGRAM_HEADERS: usize = 0x20;
const SECTION_HEADERS: usize = 0x28;
const PROGRAM_HEADER_SIZE: usize = 0x36;
const PROGRAM_HEADER_COUNT: usize = 0x38;
/// Followed by the index of the section of names.
const SECTION_COUNT: usize = 0x3c;
const SEGMENT_OFFSET: usize = 0x08;
const SEGMENT_SIZE: usize = 0x20;

/// The stamp as it is in this file, which the compiler must not take for granted.
fn stamp() -> &'static [u8; 32] {
    hint::black_box(&STAMP)
}

fn payload_offset() -> u64 {
    stamp().last_chunk().map_or(0, |it| u64::from_le_bytes(*it))
}

pub fn is_built() -> bool {
    payload_offset() != 0
}

/// The link leads to the running file even if that has been replaced.
pub fn own() -> io::Result<File> {
    File::open("/proc/self/exe").or_else(|_| File::open(env::current_exe()?))
}

/// The tuning and the bundle that [`write`] was given.
pub fn read_payload() -> io::Result<(Vec<u8>, Vec<u8>)> {
    let mut file = own()?;
    file.seek(SeekFrom::Start(payload_offset()))?;
    let mut tuning = Vec::new();
    file.read_to_end(&mut tuning)?;
    let end = tuning.iter().position(|&byte| byte == 0);
    let bundle =
        tuning.split_off(end.ok_or_else(|| io::Error::other("this executable is damaged"))? + 1);
    tuning.pop();
    Ok((tuning, bundle))
}

/// `path` gets all of the executable, or stays as it is. `tuning` has no zero byte.
pub fn write(path: &Path, tuning: &[u8], bundle: &[u8]) -> io::Result<()> {
    let mut copy = Vec::new();
    own()?.read_to_end(&mut copy)?;
    (strip(&mut copy).and_then(|()| put_stamp(&mut copy)))
        .ok_or_else(|| io::Error::other("Schorl's own executable has been packed or changed"))?;
    let mut file = tempfile::Builder::new()
        .prefix(".schorl-build")
        .permissions(Permissions::from_mode(0o777))
        .tempfile_in(path.parent().unwrap_or(Path::new(".")))?;
    for part in [&copy, tuning, &[0], bundle] {
        file.as_file_mut().write_all(part)?;
    }
    // A file that is open for writing cannot be run.
    Ok(file.into_temp_path().persist(path)?)
}

/// Leaves only what the system loads. With no table of sections, `strip` also leaves the copy alone.
fn strip(elf: &mut Vec<u8>) -> Option<()> {
    let field = |at: usize, size: usize| {
        let bytes = elf.get(at..at + size)?.iter().rev();
        Some(bytes.fold(0, |number, &byte| number << 8 | usize::from(byte)))
    };
    let mut end = 0;
    for index in 0..field(PROGRAM_HEADER_COUNT, 2)? {
        let header = field(PROGRAM_HEADERS, 8)? + index * field(PROGRAM_HEADER_SIZE, 2)?;
        end = end.max(field(header + SEGMENT_OFFSET, 8)? + field(header + SEGMENT_SIZE, 8)?);
    }
    elf.truncate(end);
    elf.get_mut(SECTION_HEADERS..SECTION_HEADERS + 8)?.fill(0);
    elf.get_mut(SECTION_COUNT..SECTION_COUNT + 4)?.fill(0);
    Some(())
}

fn put_stamp(elf: &mut [u8]) -> Option<()> {
    let offset = (elf.len() as u64).to_le_bytes();
    let end = memchr::memmem::find(elf, stamp())? + stamp().len();
    elf[end - offset.len()..end].copy_from_slice(&offset);
    Some(())
}
