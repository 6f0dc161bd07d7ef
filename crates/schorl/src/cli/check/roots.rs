//! The folder that a library's name is relative to: `src` for `(a b)` in `src/a/b.sls`.

use std::path::{Path, PathBuf};

use schorl_engine::defined_name;
use schorl_expand::LibraryName;
use schorl_syntax::{Source, read_all};

/// `None` unless the file holds one library and nothing else, and has that library's name.
pub fn of_file(file: &Path) -> Option<PathBuf> {
    // A pipe can be read only once.
    let text = std::fs::read_to_string(Some(file).filter(|it| it.is_file())?).ok()?;
    match &read_all(&Source::new("", text), false).ok()?[..] {
        [form] => of_library(file, &defined_name(form)?),
        _ => None,
    }
}

pub fn of_library(file: &Path, name: &LibraryName) -> Option<PathBuf> {
    let whole = std::path::absolute(file).ok()?;
    let mut components = whole.iter().rev();
    for part in name.parts().iter().rev() {
        let component = components.next()?.to_str()?;
        // A part with other characters may be written with escapes.
        let is_plain = |c: char| c.is_alphanumeric() || c == '-';
        if part.as_str().chars().all(is_plain) && component.split('.').next()? != part.as_str() {
            return None;
        }
    }
    let count = name.parts().len();
    let root = file
        .ancestors()
        .nth(count)
        .or(whole.ancestors().nth(count))?;
    Some(Path::new(".").join(root))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_name_is_taken_off_the_end_of_the_path() {
        let root = |file: &str, name: &str| {
            let name = LibraryName::new(name.split(' ').map(Into::into));
            of_library(Path::new(file), &name)
        };
        assert_eq!(root("src/a/b.chezscheme.sls", "a b"), Some("./src".into()));
        assert_eq!(root("/x/srfi/%3a1.sls", "srfi :1"), Some("/x".into()));
        assert_eq!(root("a/b.sls", "a b"), Some(".".into()));
        assert_eq!(root("src/c/b.sls", "a b"), None);
    }
}
