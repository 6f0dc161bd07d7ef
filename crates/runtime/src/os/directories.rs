//! The natives on directories and on what they record of a file.

use std::env;
use std::fs::{self, DirBuilder, File, Permissions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

use super::descriptors::Open;
use super::{Outcome, outcome, text};
use crate::{Mutator, Str, Value};

/// Takes a name or an open file, and returns a vector of the mode, the size, and the seconds and
/// nanoseconds of the last access, change of status and modification.
pub(crate) fn file_status<'h>(m: &Mutator<'h>, file: Value<'h>, follow: bool) -> Outcome<'h> {
    let status = match file.get::<Str>() {
        Some(name) if follow => fs::metadata(name.to_string(m)),
        Some(name) => fs::symlink_metadata(name.to_string(m)),
        None => Open::new(m, file).with(File::metadata),
    };
    let numbers = status.map(|it| {
        let (mode, size) = (it.mode().into(), it.size() as i64);
        let [access, change] = [[it.atime(), it.atime_nsec()], [it.ctime(), it.ctime_nsec()]];
        [[mode, size], access, change, [it.mtime(), it.mtime_nsec()]].concat()
    });
    let values = numbers.map(|it| it.into_iter().map(|n| m.integer(n)).collect());
    vector_outcome(m, values)
}

/// Returns a vector of names, in the system's order.
pub(crate) fn directory_list<'h>(m: &Mutator<'h>, name: Str<'h>) -> Outcome<'h> {
    let names: io::Result<Vec<_>> = fs::read_dir(name.to_string(m))
        .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let values = match names {
        Ok(names) => Ok((names.iter().map(|name| text(m, name))).collect::<Result<_, _>>()?),
        Err(error) => Err(error),
    };
    vector_outcome(m, values)
}

fn vector_outcome<'h>(m: &Mutator<'h>, values: io::Result<Vec<Value<'h>>>) -> Outcome<'h> {
    let vector = match values {
        Ok(values) => Ok(m.vector_of(&values)?),
        Err(error) => Err(error),
    };
    outcome(m, vector)
}

pub(crate) fn make_directory<'h>(m: &Mutator<'h>, name: Str<'h>, mode: u32) -> Outcome<'h> {
    outcome(m, DirBuilder::new().mode(mode).create(name.to_string(m)))
}

pub(crate) fn delete_directory<'h>(m: &Mutator<'h>, name: Str<'h>) -> Outcome<'h> {
    outcome(m, fs::remove_dir(name.to_string(m)))
}

pub(crate) fn rename_file<'h>(m: &Mutator<'h>, from: Str<'h>, to: Str<'h>) -> Outcome<'h> {
    outcome(m, fs::rename(from.to_string(m), to.to_string(m)))
}

pub(crate) fn set_file_mode<'h>(m: &Mutator<'h>, name: Str<'h>, mode: u32) -> Outcome<'h> {
    let permissions = Permissions::from_mode(mode);
    outcome(m, fs::set_permissions(name.to_string(m), permissions))
}

pub(crate) fn current_directory<'h>(m: &Mutator<'h>) -> Outcome<'h> {
    match env::current_dir() {
        Ok(path) => text(m, path.as_os_str()),
        Err(error) => outcome(m, Err::<(), _>(error)),
    }
}

pub(crate) fn set_current_directory<'h>(m: &Mutator<'h>, name: Str<'h>) -> Outcome<'h> {
    outcome(m, env::set_current_dir(name.to_string(m)))
}
