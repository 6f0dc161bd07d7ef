//! Makes a bundle of all that a program needs, and runs one. The command line puts it in a file.
//!
//! A program and its libraries become one unit that exports nothing, so what it does not use is
//! dropped. If the program can reach `eval`, any export or macro may yet be asked for, and at any
//! time. Its libraries are then kept whole, as they would be in the cache. If some code cannot be
//! stored at all, the bundle holds the sources instead.
//!
//! Keep, "A Nanopass Framework for Commercial Compiler Development", section 4.7.

mod excerpt;
mod group;
mod mentions;

use std::path::{Path, PathBuf};

use bytes::Bytes;
use schorl_expand::LibraryName;
use schorl_syntax::{Diagnostic, Source, SourceId, Span};
use serde::{Deserialize, Serialize};

use self::excerpt::{Excerpt, Lines};
use crate::files::shown;
use crate::libraries::{Entry, name_of_reference};
use crate::programs::Program;
use crate::sections::{self, decode, encode};
use crate::top_level::kind_of;
use crate::{Engine, FileKind, SearchPath, Stop};

pub struct Bundle {
    pub bytes: Vec<u8>,
    /// The files that it was made from.
    pub sources: Vec<PathBuf>,
    /// A report for the user, if the bundle has to compile itself whenever it starts.
    pub warning: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
struct Manifest {
    /// For error reports, and for `files`.
    sources: Vec<Excerpt>,
    /// The sources that are to be read as files, by their paths. The first is to be run.
    files: Vec<(String, SourceId)>,
    is_script: bool,
    search_path: SearchPath,
}

/// What a build has compiled, beside the libraries.
enum Made {
    Group(Program, Lines),
    Program(Program),
    Script,
    /// A script that defines libraries as it runs. Others may import them, so none can be stored.
    Sources,
}

impl Engine {
    /// Compiles a file without running it. `extra` are the written names of libraries that only
    /// `eval` imports. Use a new engine without a cache, which would lack the expanded libraries.
    pub fn bundle(
        &self,
        path: &Path,
        kind: Option<FileKind>,
        extra: &[String],
    ) -> Result<Bundle, Stop> {
        self.libraries.borrow_mut().expanded = Some(Default::default());
        let source = self.files.borrow_mut().open(path)?;
        let mut manifest = Manifest {
            is_script: kind.unwrap_or_else(|| kind_of(&source)) == FileKind::Script,
            ..Manifest::default()
        };
        let made = self.compiling(source.name(), "it is being built", || {
            for text in extra {
                self.require(&self.parse_library_name(text)?, Span::default())?;
            }
            let made = if manifest.is_script {
                let gathered = self.gather_for_script(path, &source)?;
                manifest.files = gathered.files;
                match gathered.libraries.is_empty() {
                    true => Made::Script,
                    false => Made::Sources,
                }
            } else {
                let program = self.expand_program(&source)?;
                if let Some((group, lines)) = self.group(&program) {
                    return Ok(Made::Group(group, lines));
                }
                Made::Program(self.compile_program(program))
            };
            self.gather_for_eval().map(|()| made)
        })?;
        if matches!(made, Made::Sources) {
            self.embed_all(&source, &mut manifest);
        }
        let (code, lines, warning) = match self.stored_code(made, source.name()) {
            Ok((code, lines)) => (code, lines, None),
            Err(culprit) => {
                self.embed_all(&source, &mut manifest);
                (
                    Default::default(),
                    Lines::default(),
                    Some(self.warn_of_sources(&culprit)),
                )
            }
        };
        let files = self.files.borrow();
        manifest.sources = files.opened().map(|(_, it)| lines.excerpt(it)).collect();
        let manifest =
            encode(&manifest).map_err(|_| Stop::limit("a library folder's name is not UTF-8"))?;
        let content = sections::join([&manifest].into_iter().chain(&code));
        Ok(Bundle {
            bytes: [self.image.build().seal(&content).as_bytes(), &content].concat(),
            sources: files.opened().map(|(path, _)| path.into()).collect(),
            warning,
        })
    }

    /// Runs what [`Engine::bundle`] made in this very build of Schorl.
    pub fn run_bundle(&self, bytes: Vec<u8>) -> Result<(), Stop> {
        let Some((_, content)) = self.image.build().unseal(bytes.into()) else {
            return Err(Stop::limit("this executable is damaged: build it again"));
        };
        let [manifest, libraries, program] = sections::split_into(content);
        let manifest: Manifest = decode(&manifest);
        for excerpt in manifest.sources {
            self.files.borrow_mut().restore(excerpt.into_source());
        }
        sections::split(libraries).for_each(|it| self.add_stored(Entry::stored(it, None)));
        self.files.borrow_mut().embed(&manifest.files);
        self.search_path.replace(manifest.search_path);
        match (manifest.files.first(), manifest.is_script) {
            (Some((main, _)), true) => self.run_file(Path::new(main), Some(FileKind::Script)),
            (Some((main, _)), false) => self.run_file(Path::new(main), Some(FileKind::Program)),
            (None, _) => self.run_program(Program::stored(program)),
        }
    }

    /// The bytes of the libraries and of the program, or the name of the one that has none.
    fn stored_code(&self, made: Made, name: &str) -> Result<([Bytes; 2], Lines), String> {
        let defined = || self.libraries.borrow().defined();
        let (entries, program, lines) = match made {
            Made::Group(program, lines) => (Vec::new(), Some(program), lines),
            Made::Program(program) => (defined(), Some(program), Lines::default()),
            Made::Script => (defined(), None, Lines::default()),
            Made::Sources => (Vec::new(), None, Lines::default()),
        };
        let libraries = entries.iter().map(|entry| {
            let name = |_| entry.interface().name().to_string();
            entry.to_bytes().map_err(name)
        });
        let libraries = sections::join(libraries.collect::<Result<Vec<_>, _>>()?);
        let program = program.map_or(Ok(Bytes::new()), |program| program.to_bytes());
        Ok(([libraries, program.map_err(|_| name)?], lines))
    }

    /// Has the bundle find each file where this build found it.
    fn embed_all(&self, main: &Source, manifest: &mut Manifest) {
        manifest.files.push((main.name().into(), main.id()));
        let files = self.files.borrow();
        (manifest.files).extend(files.opened().map(|(path, it)| (shown(path), it.id())));
        manifest.search_path = self.search_path.borrow().clone();
    }

    fn warn_of_sources(&self, culprit: &str) -> String {
        let message = "the executable holds its sources, and compiles them whenever it starts";
        let note = format!(
            "a macro has put an object with no written form in {culprit}, such as a procedure or a record type"
        );
        let report = Diagnostic::error(Span::default(), message).with_note(note);
        report.render_warning(self.files.borrow().sources(), self.settings.colour)
    }

    fn parse_library_name(&self, text: &str) -> Result<LibraryName, Stop> {
        let name = match &self.read_text("<library>", text)?[..] {
            [form] => name_of_reference(form),
            _ => None,
        };
        let message = format!("expected the name of a library, such as (my tools), got {text}");
        name.ok_or_else(|| Stop::syntax(Diagnostic::error(Span::default(), message)))
    }
}
