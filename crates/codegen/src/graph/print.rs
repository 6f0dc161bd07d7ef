//! The graph as text, for `schorl explain`.
//!
//! Values are numbered in order of appearance, so that the text does not depend on how many a pass
//! has made and dropped. With `{:#}` they keep their own numbers, which last from pass to pass.

use std::fmt::{self, Display, Formatter};
use std::hash::Hash;

use rustc_hash::FxHashMap;
use schorl_abi::{Constant, Event, Fault, Link};

use super::*;
use crate::x64::{float_register_name, register_name};

impl Display for Module {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut printer = Printer::new(self, f.alternate());
        for id in self.procedures.iter().flat_map(|it| &it.clauses) {
            writeln!(f, "function {}", printer.functions[id.index()])?;
            printer.function(&self.functions[id.index()], f)?;
            writeln!(f)?;
        }
        Ok(())
    }
}

struct Printer<'a> {
    links: &'a Links,
    names: &'a FxHashMap<Address, Symbol>,
    /// A different name for each.
    procedures: Vec<String>,
    functions: Vec<String>,
    keeps_numbers: bool,
    values: FxHashMap<Value, usize>,
    statics: FxHashMap<DataSlot, usize>,
}

impl Printer<'_> {
    fn new(module: &Module, keeps_numbers: bool) -> Printer<'_> {
        let mut uses = FxHashMap::default();
        let mut procedures = Vec::new();
        let mut functions = vec![String::new(); module.functions.len()];
        for (index, procedure) in module.procedures.iter().enumerate() {
            let name = match &procedure.name {
                _ if index + 1 == module.procedures.len() && !module.is_recompiled => "top level",
                Some(name) => name.as_str(),
                None => "lambda",
            };
            let name = match *uses.entry(name).and_modify(|n| *n += 1).or_insert(0) {
                0 => name.to_owned(),
                earlier => format!("{name}.{earlier}"),
            };
            for (number, id) in (1..).zip(&procedure.clauses) {
                functions[id.index()] = match procedure.clauses.len() {
                    1 => name.clone(),
                    _ => format!("{name}:{number}"),
                };
            }
            procedures.push(name);
        }
        Printer {
            links: &module.links,
            names: &module.names,
            procedures,
            functions,
            keeps_numbers,
            values: FxHashMap::default(),
            statics: FxHashMap::default(),
        }
    }

    fn function(&mut self, function: &Function, f: &mut Formatter) -> fmt::Result {
        self.values = FxHashMap::default();
        for id in function.block_ids() {
            let block = &function[id];
            let parameters: Vec<Operand> = block.parameters.iter().map(|&p| p.into()).collect();
            let frame = if block.framed { " with frame" } else { "" };
            let idle = if block.is_idle() { " (idle)" } else { "" };
            writeln!(
                f,
                "  b{}{}{frame}{idle}:",
                id.0,
                self.operands(function, &parameters)
            )?;
            for instruction in &block.instructions {
                let result = instruction
                    .result
                    .map(|it| self.value(function, it) + " = ");
                let operation = self.operation(&instruction.operation);
                // The other operands of a guard are only for its error message.
                let shown = match instruction.operation {
                    Operation::Guard { test, .. } => test.arity(),
                    _ => instruction.operands.len(),
                };
                let operands = self.operands(function, &instruction.operands[..shown]);
                writeln!(f, "    {}{operation}{operands}", result.unwrap_or_default())?;
            }
            let transfer = self.transfer(&block.exit.transfer);
            write!(
                f,
                "    {transfer}{}",
                self.operands(function, &block.exit.operands)
            )?;
            for (index, target) in block.successors().iter().enumerate() {
                write!(f, "{} b{}", if index == 0 { " ->" } else { "," }, target.0)?;
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn operands(&mut self, function: &Function, operands: &[Operand]) -> String {
        let spaced = |operand: &Operand| format!(" {}", self.operand(function, *operand));
        operands.iter().map(spaced).collect()
    }

    fn operand(&mut self, function: &Function, operand: Operand) -> String {
        match operand {
            Operand::Value(value) => self.value(function, value),
            Operand::Word(Word::UNBOUND) => "#<unbound>".to_owned(),
            Operand::Word(Word::MULTIPLE) => "#<multiple>".to_owned(),
            Operand::Word(word) => Constant::Immediate(word).to_datum().to_string(),
            Operand::Float(bits) => format!("{:?}", f64::from_bits(bits)),
            Operand::Data(slot) => match self.links.get(slot) {
                Link::Closure(id) => format!("#<closure {}>", self.procedures[*id as usize]),
                link => describe_link(link),
            },
        }
    }

    fn value(&mut self, function: &Function, value: Value) -> String {
        let info = function[value];
        let letter = match info.representation {
            Representation::Tagged => 'v',
            Representation::Float => 'f',
        };
        let location = match info.location {
            Some(Location::Register(register)) => format!(":{}", register_name(register)),
            Some(Location::Float(register)) => format!(":{}", float_register_name(register)),
            Some(Location::Slot(slot)) => format!(":slot{}", slot.0),
            None if info.in_frame => ":frame".to_owned(),
            None => String::new(),
        };
        let number = if self.keeps_numbers {
            value.index()
        } else {
            number(&mut self.values, value)
        };
        format!("{letter}{number}{location}")
    }

    fn operation(&mut self, operation: &Operation) -> String {
        match operation {
            Operation::Guard {
                test: t, expected, ..
            } => {
                format!("guard {}{}", if *expected { "" } else { "not " }, test(*t))
            }
            Operation::Arithmetic(arithmetic) => {
                let failure = match arithmetic.failure {
                    Failure::Impossible => "",
                    Failure::Wraps => "/wrap",
                    Failure::Traps => "/trap",
                    Failure::CallsRuntime => "/runtime",
                };
                let operator = words(arithmetic.operator);
                format!("{operator}{}{failure}", unknowns(arithmetic.unknown))
            }
            Operation::Unbox(None) => "unbox".to_owned(),
            Operation::Unbox(Some(_)) => "guard and unbox".to_owned(),
            Operation::Load(field) => format!("load {}", self.field(*field)),
            Operation::Store { field, barrier } => {
                let barrier = match barrier {
                    Barrier::Nothing => "",
                    Barrier::Object => "/half-barrier",
                    Barrier::Both => "/barrier",
                };
                format!("store{barrier} {}", self.field(*field))
            }
            Operation::Allocate(Shape::Captured(layout, Code::Own(id))) => {
                let owner = &self.procedures[id.0 as usize];
                format!("allocate {} of {owner}", words(layout.representation))
            }
            Operation::Allocate(Shape::Captured(layout, Code::Linked(code))) => {
                format!(
                    "allocate {} of {}",
                    words(layout.representation),
                    self.name(*code)
                )
            }
            Operation::Count { event, .. } => match event {
                Event::Miss(origin) => format!("count miss in {}", self.name(*origin)),
                Event::Surprise(origin) => format!("count surprise in {}", self.name(*origin)),
                _ => format!("count {}", words(event)),
            },
            Operation::Call { callee, .. } => format!("call{}", self.callee(*callee)),
            other => words(other),
        }
    }

    fn transfer(&self, transfer: &Transfer) -> String {
        match transfer {
            Transfer::Jump(_) => "jump".to_owned(),
            Transfer::Branch {
                test: Test::Code(code),
                ..
            } => format!("branch code {}", self.name(*code)),
            Transfer::Branch { test: t, .. } => format!("branch {}", test(*t)),
            Transfer::Switch { first, table, .. } => format!("switch from {first} {table:?}"),
            Transfer::TailCall(callee) => format!("tail call{}", self.callee(*callee)),
            Transfer::Trap(Fault::WrongType { who, expected }) => {
                format!("trap {} wants {expected}", who.name())
            }
            other => words(other),
        }
    }

    fn field(&mut self, field: Field) -> String {
        match field {
            Field::Captured { index, .. } => format!("captured {index}"),
            Field::Static(slot) => format!("static {}", number(&mut self.statics, slot)),
            other => words(other),
        }
    }

    fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Unknown => String::new(),
            Callee::Known { function, .. } => {
                format!(" known {}", self.functions[function.index()])
            }
            Callee::Linked { address, .. } => format!(" linked {}", self.name(address)),
            other => format!(" {}", words(other)),
        }
    }

    fn name(&self, address: Address) -> &str {
        self.names.get(&address).map_or("?", Symbol::as_str)
    }
}

/// How many other keys were seen before this one first was.
fn number<K: Eq + Hash>(seen: &mut FxHashMap<K, usize>, key: K) -> usize {
    let next = seen.len();
    *seen.entry(key).or_insert(next)
}

pub(crate) fn describe_link(link: &Link) -> String {
    const LONGEST: usize = 40;
    match link {
        Link::Constant(constant) => {
            let text = format!("'{}", constant.to_datum());
            match text.char_indices().nth(LONGEST) {
                Some((end, _)) => format!("{}...", &text[..end]),
                None => text,
            }
        }
        Link::Value(global) => global.name.to_string(),
        Link::Cell(global) => format!("&{}", global.name),
        Link::Closure(_) => "#<closure>".to_owned(),
        Link::Variable | Link::VariableAt(_) => "#<variable>".to_owned(),
        Link::Object(_) => "#<object>".to_owned(),
    }
}

fn test(test: Test) -> String {
    match test {
        Test::Type { wanted, .. } => format!("type {wanted}"),
        Test::Instance(_) => "instance".to_owned(),
        Test::Number {
            comparison,
            unknown,
            ..
        } => words(comparison) + unknowns(unknown),
        other => words(other),
    }
}

/// Marks the operands whose tags are tested.
fn unknowns(unknown: [bool; 2]) -> &'static str {
    match unknown {
        [false, false] => "",
        [true, false] => "[?,_]",
        [false, true] => "[_,?]",
        [true, true] => "[?,?]",
    }
}

/// `Index(Vector)` as `index vector`, and `LessOrEqual` as `less-or-equal`.
pub(crate) fn words(item: impl fmt::Debug) -> String {
    let mut text = String::new();
    let debug = format!("{item:?}");
    for word in debug
        .split(|c| "(){},: ".contains(c))
        .filter(|word| !word.is_empty())
    {
        for (index, letter) in word.char_indices() {
            if index == 0 && !text.is_empty() {
                text.push(' ');
            } else if index > 0 && letter.is_ascii_uppercase() {
                text.push('-');
            }
            text.push(letter.to_ascii_lowercase());
        }
    }
    text
}
