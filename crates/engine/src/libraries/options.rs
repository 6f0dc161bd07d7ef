//! Serves `(schorl chez libraries)`, by which a program steers the search for libraries.

use std::path::{Path, PathBuf};

use schorl_runtime::{Handle, Str};
use schorl_syntax::Datum;

use crate::files::shown;
use crate::{Engine, Stop};

impl Engine {
    /// Answers the request `libraries:NAME`, which reads a setting, or sets it to its argument.
    pub(crate) fn serve_libraries(&self, name: &str, arguments: &[Handle]) -> Result<Handle, Stop> {
        let [value] = arguments else {
            self.note_input(|| self.search_path_input());
            let search_path = self.search_path.borrow();
            let folders = search_path.directories.iter();
            return self.datum(&match name {
                "libraries:directories" => {
                    Datum::list(folders.map(|it| Datum::string(&it.to_string_lossy())))
                }
                _ => Datum::list(search_path.extensions.iter().map(|it| Datum::string(it))),
            });
        };
        self.note_unkeyable("a macro changes how libraries are found");
        let (is_true, texts) = self.with(|m| {
            let items = m.get(value).to_vec().unwrap_or_default().into_iter();
            let texts = items.filter_map(|item| Some(item.get::<Str>()?.to_string(m)));
            (m.get(value).is_true(), texts.collect::<Vec<_>>())
        });
        let mut search_path = self.search_path.borrow_mut();
        match name {
            "libraries:directories" => {
                search_path.directories = texts.into_iter().map(PathBuf::from).collect();
            }
            "libraries:extensions" => search_path.extensions = texts,
            _ => self.libraries.borrow_mut().is_search_shown = is_true,
        }
        Ok(self.unspecified())
    }

    /// Whether there is such a file, which is told to the user under `import-notify`.
    pub(super) fn probe(&self, path: &Path) -> Result<bool, Stop> {
        let is_there = self.is_file(path);
        if self.libraries.borrow().is_search_shown {
            let verb = if is_there { "found" } else { "did not find" };
            let line = format!(
                "import: {verb} source file {}\n",
                Datum::string(&shown(path))
            );
            self.unrecorded(|| self.print(&line))?;
        }
        Ok(is_there)
    }
}
