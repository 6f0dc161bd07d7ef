//! `library-group`: libraries and perhaps a program, whose code is to be compiled as one.
//!
//! Each member is expanded once, just as if it stood alone, and is importable from then on. The
//! host keeps its code until it has to run, and then [fuses](crate::fuse) it with its neighbours'.
//!
//! Keep, "A Nanopass Framework for Commercial Compiler Development", section 4.3.

use super::top_level::{is_library, program};
use super::{Dialect, Expansion, expand_library};
use crate::error::{Error, Result};
use crate::forms::inclusion;
use crate::library::LibraryReference;
use crate::meaning::UnitId;
use crate::{ExpandedProgram, Expander, Host, LibraryName, Syntax};

/// Defines the members of the group, and returns its program.
pub(crate) fn expand_group(
    expander: &Expander,
    host: &dyn Host,
    form: &Syntax,
) -> Result<Option<ExpandedProgram>> {
    let (members, forms) = parts(expander, host, form)?;
    let names = names(form, &members)?;
    let outer = expander.awaited.borrow().len();
    let mut last = None;
    for (position, member) in members.iter().enumerate() {
        (expander.awaited.borrow_mut()).extend_from_slice(&names[position + 1..]);
        let library = expand_library(expander, host, member);
        expander.awaited.borrow_mut().truncate(outer);
        let library = library?;
        let previous = last.replace(library.interface.key().clone());
        host.define_member(library, previous.as_ref())?;
    }
    if forms.is_empty() {
        return Ok(None);
    }
    let mut program = program(expander, host, &forms)?;
    program.imports.splice(..0, names);
    Ok(Some(match last {
        Some(last) => host.join_group(&last, program),
        None => program,
    }))
}

/// The libraries and the forms of the program, with files included up to where that starts.
fn parts(
    expander: &Expander,
    host: &dyn Host,
    form: &Syntax,
) -> Result<(Vec<Syntax>, Vec<Syntax>)> {
    if !form.is_list() {
        return Err(Error::usage(form, "(library-group library ... program)"));
    }
    let id = UnitId::new("group", expander.serial());
    let mut expansion = Expansion::new(expander, host, id, Dialect::R6rs);
    let mut members = Vec::new();
    let mut pending: Vec<_> = form.elements().skip(1).cloned().collect();
    pending.reverse();
    while let Some(part) = pending.pop_if(|part| part.first_word() != Some("import")) {
        if is_library(&part) {
            members.push(part);
        } else if part.first_word() == Some("include") {
            pending.extend(
                inclusion::read(&mut expansion, &part, false)?
                    .into_iter()
                    .rev(),
            );
        } else {
            return Err(Error::expected(
                form,
                &part,
                "a library, an include, or the import of a program",
            ));
        }
    }
    pending.reverse();
    Ok((members, pending))
}

fn names(form: &Syntax, members: &[Syntax]) -> Result<Vec<LibraryName>> {
    let mut names = Vec::new();
    for member in members {
        let written = member.elements().nth(1).unwrap_or(member);
        let name = LibraryReference::parse(member, written)?.name;
        if names.contains(&name) {
            return Err(Error::within(
                form,
                written,
                format!("{name} is a member twice"),
            ));
        }
        names.push(name);
    }
    Ok(names)
}
