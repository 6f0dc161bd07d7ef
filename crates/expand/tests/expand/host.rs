//! A host with no files and no compiler, whose libraries all go through bytes.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use schorl_expand::{
    Call, Closed, Environment, Error, Expanded, ExpandedLibrary, ExpandedProgram, Expander, Host,
    Library, LibraryName, Mutability, Syntax, Transformer,
};
use schorl_syntax::{Datum, Diagnostic, Form, Source, Span, Symbol, read_all};

#[derive(Default)]
pub struct TestHost {
    pub expander: Expander,
    pub stored: RefCell<HashMap<LibraryName, Vec<u8>>>,
    /// The code of the libraries that have been defined.
    pub defined: RefCell<Vec<Expanded>>,
}

pub fn read(source: &Source) -> Vec<Syntax> {
    let forms = read_all(source, false).unwrap();
    forms.iter().map(Syntax::from).collect()
}

impl TestHost {
    pub fn environment(&self) -> Environment {
        let specs = read(&Source::new("", "(schorl syntax) (schorl primitives)"));
        let environment = self.expander.environment(self, &specs, Mutability::Mutable);
        environment.unwrap()
    }
}

fn refuse<T>(span: Span, what: impl Into<String>) -> Result<T, Error> {
    Err(Diagnostic::error(span, what).into())
}

impl Host for TestHost {
    fn library(&self, name: &LibraryName, span: Span) -> Result<Rc<Library>, Error> {
        match self.stored.borrow().get(name) {
            Some(bytes) => Ok(Rc::new(postcard::from_bytes(bytes).unwrap())),
            None => refuse(span, format!("no library {name}")),
        }
    }

    fn has_library(&self, name: &LibraryName) -> bool {
        self.stored.borrow().contains_key(name)
    }

    fn is_hidden(&self, name: &LibraryName) -> bool {
        name.to_string() == "(hidden)"
    }

    fn has_feature(&self, name: &str) -> bool {
        name == "r7rs"
    }

    fn include(&self, path: &str, from: Span, fold_case: bool) -> Result<Vec<Form>, Error> {
        let text = match path {
            "shout" => "(define LOUD 1)",
            "declarations" => "(export loud)",
            "circle" => "(include \"circle\")",
            _ => return refuse(from, format!("no file {path}")),
        };
        Ok(read_all(&Source::new(path, text), fold_case)?)
    }

    fn exporters(&self, name: &Symbol) -> Vec<LibraryName> {
        let library = LibraryName::new(["rnrs", "sorting"].map(Symbol::new));
        Vec::from_iter((name.as_str() == "list-sort").then_some(library))
    }

    fn define_library(&self, library: ExpandedLibrary) -> Result<(), Error> {
        let bytes = postcard::to_stdvec(&library.interface).unwrap();
        let name = library.interface.name().clone();
        self.stored.borrow_mut().insert(name, bytes);
        self.defined.borrow_mut().push(library.code);
        Ok(())
    }

    fn program_thunk(&self, program: ExpandedProgram) -> Result<Datum, Error> {
        self.defined.borrow_mut().push(program.code);
        Ok(Datum::symbol("program"))
    }

    fn evaluate_transformer(&self, _: &Expanded, _: &[Closed]) -> Result<Transformer, Error> {
        refuse(Span::default(), "this host runs no code")
    }

    fn call_transformer(&self, _: &Transformer, call: &Rc<Call>) -> Result<Syntax, Error> {
        refuse(call.form().span(), "this host runs no code")
    }

    fn literals(&self, _: &[Closed]) -> Result<Datum, Error> {
        refuse(Span::default(), "this host runs no code")
    }
}
