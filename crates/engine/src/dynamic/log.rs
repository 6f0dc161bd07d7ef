//! Tells standard error what the dynamic optimizer does.

use schorl_codegen::{Start, disassemble};

use super::Occasion;
use crate::pipeline::{Observer, View};

#[derive(Clone, Default)]
pub struct Log {
    /// Whether to say what is recompiled, for which types, and what is inlined or why not.
    pub decisions: bool,
    /// The passes after which to show each optimized version.
    pub after: Vec<String>,
}

impl Observer for &Log {
    fn wants(&self, pass: &str) -> bool {
        self.after.iter().any(|wanted| wanted == pass)
    }

    fn after(&mut self, pass: &str, program: View) {
        eprintln!(";; after {pass}");
        match program {
            View::Tree(_) => {}
            View::Graph(module) => eprint!("{module}"),
            View::Code(unit, _) => {
                for listing in disassemble(unit) {
                    eprintln!("{}:", listing.name);
                    for line in listing.lines {
                        let label = line.label.map_or(String::new(), |label| label + ":");
                        let remark = line.remark.map_or(String::new(), |it| format!("  ; {it}"));
                        eprintln!("{label:6}{}{remark}", line.assembly);
                    }
                }
            }
        }
    }
}

impl Occasion<'_, '_> {
    pub(super) fn log(&self, start: Start, what: &str, notes: &[String]) {
        if !self.optimizer.log.decisions {
            return;
        }
        let name = self
            .code
            .procedure(self.subject.address(), |it| it.name.clone())
            .flatten();
        let name = name.as_ref().map_or("lambda", |name| name.as_str());
        match start {
            Start::Entry => eprintln!("dynamic: {name} {what}"),
            Start::Loop(number) => eprintln!("dynamic: loop {} of {name} {what}", number + 1),
        }
        notes.iter().for_each(|note| eprintln!("  {note}"));
    }
}
