//! Finds the libraries and files that a script, or `eval` in a program, will ask for as it runs.
//!
//! That cannot be known in general, so this looks for what is written out: `(import ...)`,
//! `(environment '...)`, `(include "...")`, and `(load "...")` at the top level of a script.

use std::path::Path;

use rustc_hash::FxHashSet;
use schorl_expand::LibraryName;
use schorl_nanopass::grow;
use schorl_syntax::{Datum, Form, Shape, Source, SourceId, read_all};

use crate::files::shown;
use crate::libraries::{defined_name, name_of_reference};
use crate::{Engine, Stop};

/// The files of a script so far, and the libraries that they define.
#[derive(Default)]
pub struct Gathered {
    /// By the names that the script uses, with itself first.
    pub files: Vec<(String, SourceId)>,
    pub libraries: FxHashSet<LibraryName>,
}

impl Engine {
    /// Compiles the libraries that a script imports, and finds its files.
    pub(super) fn gather_for_script(&self, path: &Path, source: &Source) -> Result<Gathered, Stop> {
        let mut gathered = Gathered::default();
        self.gather_file(&shown(path), source, &mut gathered)?;
        Ok(gathered)
    }

    fn gather_file(
        &self,
        name: &str,
        source: &Source,
        gathered: &mut Gathered,
    ) -> Result<(), Stop> {
        if gathered.files.iter().any(|file| file.0 == name) {
            return Ok(());
        }
        gathered.files.push((name.into(), source.id()));
        let beside = Path::new(name).parent().unwrap_or(Path::new("."));
        for form in read_all(source, false).map_err(Stop::lexical)? {
            let open = |name: &Path, path: &Path, gathered: &mut Gathered| {
                let source = self.files.borrow_mut().open(path);
                let source = source.map_err(|stop| stop.or_at(form.span))?;
                self.gather_file(&shown(name), &source, gathered)
            };
            let members = form
                .as_list()
                .filter(|_| form.keyword() == Some("library-group"));
            for member in members.unwrap_or(std::slice::from_ref(&form)) {
                if let Some(name) = defined_name(member) {
                    gathered.libraries.insert(name);
                    // A library in a file may import it. An error is for the run to report.
                    self.define_library_form(member).ok();
                }
            }
            if let (Some("load"), Some([_, name])) = (form.keyword(), form.as_list())
                && let Some(name) = string(name).filter(|name| Path::new(name).is_file())
            {
                open(Path::new(name), Path::new(name), gathered)?;
            }
            let is_certain = form.keyword() == Some("import") || defined_name(&form).is_some();
            walk(&form, false, &mut |keyword, operands, is_doubtful| {
                for operand in operands {
                    match (keyword, string(operand), imported_name(operand)) {
                        (
                            "include" | "include-ci" | "include-library-declarations",
                            Some(name),
                            _,
                        ) => {
                            let path = self.find_included(name, beside);
                            if path.is_file() {
                                open(&beside.join(name), &path, gathered)?;
                            }
                        }
                        ("import" | "import-only", _, Some(name))
                            if !is_doubtful
                                && !gathered.libraries.contains(&name)
                                && (is_certain || self.can_import(&name)) =>
                        {
                            self.require(&name, operand.span)?;
                        }
                        _ => {}
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Compiles what any source mentions as a library, if there is one. The mention may be meant
    /// for another Scheme, so a library that has errors is left out, and is not found at run time.
    pub(super) fn gather_for_eval(&self) -> Result<(), Stop> {
        let mut seen = FxHashSet::default();
        loop {
            let files = self.files.borrow();
            let unseen = files
                .opened()
                .filter(|(_, source)| seen.insert(source.id()));
            let unseen: Vec<_> = unseen.map(|(_, source)| source.clone()).collect();
            drop(files);
            if unseen.is_empty() {
                return Ok(());
            }
            for form in unseen.iter().flat_map(|it| read_all(it, false)).flatten() {
                walk(&form, false, &mut |keyword, operands, _| {
                    let sets = operands.iter().filter_map(|operand| match keyword {
                        "import" | "import-only" => Some(operand),
                        "environment" if operand.keyword() == Some("quote") => {
                            operand.as_list()?.last()
                        }
                        _ => None,
                    });
                    for name in sets.filter_map(imported_name) {
                        if let Err(exit @ Stop::Exit(_)) = self.require(&name, form.span) {
                            return Err(exit);
                        }
                    }
                    Ok(())
                })?;
            }
        }
    }
}

/// Visits each list that starts with a symbol. What is quoted or conditional is doubtful.
fn walk(
    form: &Form,
    is_doubtful: bool,
    visit: &mut impl FnMut(&str, &[Form], bool) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let items = form.as_list().unwrap_or_default();
    if let (Some(keyword), [_, operands @ ..]) = (form.keyword(), items) {
        visit(keyword, operands, is_doubtful)?;
    }
    let is_doubtful = is_doubtful
        || matches!(
            form.keyword(),
            Some("quote" | "quasiquote" | "cond-expand" | "meta-cond")
        );
    grow(|| {
        items
            .iter()
            .try_for_each(|item| walk(item, is_doubtful, visit))
    })
}

/// The library that an import set takes its names from.
fn imported_name(mut set: &Form) -> Option<LibraryName> {
    while let Some([_, inner, ..]) = set.as_list()
        && inner.keyword().is_some()
        && matches!(
            set.keyword(),
            Some(
                "only"
                    | "except"
                    | "prefix"
                    | "add-prefix"
                    | "drop-prefix"
                    | "rename"
                    | "alias"
                    | "for"
                    | "library"
            )
        )
    {
        set = inner;
    }
    name_of_reference(set)
}

fn string(form: &Form) -> Option<&str> {
    match &form.shape {
        Shape::Atom(Datum::String(text)) => Some(text),
        _ => None,
    }
}
