//! Where the standard library's definitions are. Its sources are not kept, and a profile has to
//! know that a `loop` is a part of `map`.

use schorl_syntax::{Form, Shape, Span, Symbol, read_all};

use crate::Engine;

impl Engine {
    /// Each top-level definition of the standard library, with the first name in it.
    pub fn standard_definitions(&self) -> Vec<(Span, Symbol)> {
        postcard::from_bytes(self.image.definitions).unwrap_or_default()
    }

    /// The same for the files that this engine has read.
    pub(super) fn opened_definitions(&self) -> Vec<(Span, Symbol)> {
        let files = self.files.borrow();
        let mut opened: Vec<_> = files.opened().collect();
        opened.sort_by_key(|(path, _)| *path);
        let libraries = opened.iter().flat_map(|it| read_all(it.1, false)).flatten();
        let definitions = |library: Form| -> Vec<_> {
            let forms = library.as_list().unwrap_or_default().iter();
            forms.filter_map(definition).collect()
        };
        libraries.flat_map(definitions).collect()
    }
}

/// Some procedures are defined by macros, such as `define-mappers`.
fn definition(form: &Form) -> Option<(Span, Symbol)> {
    form.keyword().filter(|it| it.starts_with("define"))?;
    let target = form.as_list()?.get(1)?;
    let name = match &target.shape {
        Shape::List(head) => &head.items[0],
        _ => target,
    };
    Some((form.span, name.as_symbol()?.clone()))
}
