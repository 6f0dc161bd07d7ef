//! All that the expansion of a file depended on beside its own text.

use std::env;
use std::ffi::OsStr;
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use schorl_expand::LibraryName;
use schorl_runtime::{Observation, read_regular_file};
use schorl_syntax::{Source, Span};
use serde::{Deserialize, Serialize};

use crate::digest::Digest;
use crate::{Engine, Stop};

/// A question that the expansion asked, with the answer that it got.
#[derive(PartialEq, Serialize, Deserialize)]
pub enum Input {
    /// The digest covers the file that the name resolved to, and that library's own inputs.
    Import {
        name: LibraryName,
        span: Span,
        digest: Digest,
    },
    /// A `library` requirement of `cond-expand`.
    Available {
        name: LibraryName,
        answer: bool,
    },
    Include {
        name: String,
        beside: PathBuf,
        digest: Digest,
    },
    /// A macro opened this file. It has no digest if it could not be read.
    File {
        name: String,
        digest: Option<Digest>,
    },
    Exists {
        name: String,
        answer: bool,
    },
    Variable {
        name: String,
        digest: Option<Digest>,
    },
    /// A macro asked for the folders or extensions of libraries.
    SearchPath(Digest),
    /// A macro may read objects of a library, which no running program had yet been able to change.
    NothingHasRun,
}

impl Input {
    /// `None` for what cannot be asked again.
    pub fn observed(observation: Observation) -> Option<Input> {
        match observation {
            Observation::File(name, content) => Some(Input::file(name, content.as_deref())),
            Observation::Exists(name, answer) => Some(Input::Exists { name, answer }),
            Observation::Variable(name, value) => Some(Input::variable(name, value.as_deref())),
            Observation::Other => None,
        }
    }

    pub fn include(name: &str, beside: &Path, source: &Source) -> Input {
        Input::Include {
            name: name.into(),
            beside: beside.into(),
            digest: Digest::of(&[source.name().as_bytes(), source.text().as_bytes()]),
        }
    }

    fn file(name: String, content: Option<&[u8]>) -> Input {
        let digest = content.map(|content| Digest::of(&[content]));
        Input::File { name, digest }
    }

    fn variable(name: String, value: Option<&OsStr>) -> Input {
        let digest = value.map(|value| Digest::of(&[value.as_encoded_bytes()]));
        Input::Variable { name, digest }
    }
}

impl Engine {
    /// Whether the question still has its answer. Ask in the original order: while the answers are
    /// the same, the expander would load these very libraries, and meet these very errors.
    pub(super) fn still_holds(&self, input: &Input) -> Result<bool, Stop> {
        Ok(match input {
            Input::Import { name, span, digest } => {
                self.require(name, *span)?.digest.get() == Some(*digest)
            }
            Input::Available { name, answer } => self.can_import(name) == *answer,
            Input::Include { name, beside, .. } => {
                let path = self.find_included(name, beside);
                let source = self.files.borrow_mut().open(&path);
                source.is_ok_and(|source| Input::include(name, beside, &source) == *input)
            }
            Input::File { name, .. } => read_regular_file(name)
                .is_some_and(|content| Input::file(name.clone(), content.as_deref()) == *input),
            Input::Exists { name, answer } => Path::new(name).exists() == *answer,
            Input::Variable { name, .. } => {
                Input::variable(name.clone(), env::var_os(name).as_deref()) == *input
            }
            Input::NothingHasRun => !self.recorder.has_program_run.get(),
            Input::SearchPath(_) => self.search_path_input() == *input,
        })
    }

    pub(crate) fn search_path_input(&self) -> Input {
        let text = format!("{:?}", self.search_path.borrow());
        Input::SearchPath(Digest::of(&[text.as_bytes()]))
    }
}

/// What was asked about.
impl Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Input::Import { name, .. } | Input::Available { name, .. } => name.fmt(f),
            Input::Include { name, .. } | Input::File { name, .. } | Input::Exists { name, .. } => {
                name.fmt(f)
            }
            Input::Variable { name, .. } => write!(f, "the environment variable {name}"),
            Input::NothingHasRun => f.write_str("what its macros may read"),
            Input::SearchPath(_) => f.write_str("the search path"),
        }
    }
}
