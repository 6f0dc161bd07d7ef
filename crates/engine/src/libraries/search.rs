//! From the name of a library to the files that may hold it.

use std::path::PathBuf;

use schorl_expand::LibraryName;
use serde::{Deserialize, Serialize};

use crate::files::shown;

/// Where libraries are looked for: in each directory in turn, with each extension in turn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SearchPath {
    pub directories: Vec<PathBuf>,
    /// Each with its leading dot.
    pub extensions: Vec<String>,
}

const EXTENSIONS: [&str; 6] = [
    ".schorl.sls",
    ".chezscheme.sls",
    ".sls",
    ".sld",
    ".ss",
    ".scm",
];

/// Collections of libraries differ in which characters they write as `%XX` in file names.
const ESCAPED: [&str; 3] = ["", ":", ":*?<>|\"\\/%"];

impl Default for SearchPath {
    fn default() -> Self {
        SearchPath {
            directories: vec![".".into()],
            extensions: EXTENSIONS.map(String::from).into(),
        }
    }
}

impl SearchPath {
    pub(crate) fn candidates(&self, name: &LibraryName) -> Vec<PathBuf> {
        let stems = stems(name);
        let mut paths = Vec::new();
        for directory in &self.directories {
            for extension in &self.extensions {
                paths.extend(
                    stems
                        .iter()
                        .map(|stem| directory.join(stem.clone() + extension)),
                );
            }
        }
        paths
    }

    /// The places that are searched for `name`, as a note for a report.
    pub(crate) fn describe(&self, name: &LibraryName) -> String {
        let mut note = String::from("searched for");
        for directory in &self.directories {
            for stem in stems(name) {
                note += &format!("\n  {}", shown(&directory.join(stem)));
            }
        }
        format!("{note}\nwith the extensions {}", self.extensions.join(" "))
    }
}

/// The relative paths, without an extension, that stand for `name`.
fn stems(name: &LibraryName) -> Vec<String> {
    let mut stems = Vec::from(ESCAPED.map(|escaped| {
        let spell = |c: char| match escaped.contains(c) {
            true => format!("%{:02x}", c as u32),
            false => c.to_string(),
        };
        let parts = name.parts().iter();
        let parts: Vec<String> = parts
            .map(|it| it.as_str().chars().map(spell).collect())
            .collect();
        parts.join("/")
    }));
    stems.dedup();
    stems
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_characters_are_tried_plain_and_escaped() {
        let name = LibraryName::new(["srfi", ":2", "and-let*"].map(Into::into));
        let expected = [
            "srfi/:2/and-let*",
            "srfi/%3a2/and-let*",
            "srfi/%3a2/and-let%2a",
        ];
        assert_eq!(stems(&name), expected);
        assert_eq!(
            stems(&LibraryName::new(["a", "b"].map(Into::into))),
            ["a/b"]
        );
    }
}
