//! A unit's machine code as text, for `schorl explain --asm`.

use std::ops::Range;

use iced_x86::{
    Decoder, DecoderOptions, Formatter, Instruction, IntelFormatter, Mnemonic, Register,
};
use schorl_abi::context::Routine;
use schorl_abi::layout::{CODE_VARIABLE_COUNT, DATA_DISTANCE, WORD_BYTES};
use schorl_abi::{CompiledUnit, Link, Procedure};

use crate::graph::{describe_link, words};

/// The instructions of one procedure.
pub struct Listing {
    pub name: String,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub offset: u32,
    /// Set if the procedure jumps here.
    pub label: Option<String>,
    pub assembly: String,
    /// What the instruction refers to outside its procedure.
    pub remark: Option<String>,
}

pub fn disassemble(unit: &CompiledUnit) -> Vec<Listing> {
    let mut formatter = IntelFormatter::new();
    let options = formatter.options_mut();
    options.set_hex_prefix("0x");
    options.set_hex_suffix("");
    options.set_uppercase_hex(false);
    options.set_branch_leading_zeros(false);
    options.set_show_branch_size(false);
    options.set_space_after_operand_separator(true);

    let listings = unit
        .procedures
        .iter()
        .enumerate()
        .map(|(index, procedure)| {
            let next = unit.procedures.get(index + 1);
            let end = next.map_or(unit.text_end, |next| next.start);
            Listing {
                name: name(unit, procedure.start).to_owned(),
                lines: lines(unit, procedure.start..end, &mut formatter),
            }
        });
    listings.collect()
}

fn name(unit: &CompiledUnit, offset: u32) -> &str {
    let after = unit.procedures.partition_point(|it| it.start <= offset);
    match unit.procedures[..after].last() {
        Some(procedure) if procedure.start == unit.entry && procedure.name.is_none() => "top level",
        Some(Procedure {
            name: Some(name), ..
        }) => name.as_str(),
        _ => "lambda",
    }
}

fn lines(unit: &CompiledUnit, own: Range<u32>, formatter: &mut IntelFormatter) -> Vec<Line> {
    let code = &unit.code[own.start as usize..own.end as usize];
    let decoder = Decoder::with_ip(u64::BITS, code, own.start.into(), DecoderOptions::NONE);
    let mut instructions: Vec<Instruction> = decoder.into_iter().collect();
    // A procedure ends by leaving. Then come padding, and the size of the next one's closures.
    let leaves = |instruction: &Instruction| {
        use Mnemonic::{Call, Jmp, Ret, Ud2};
        let is_size = instruction.ip32() + CODE_VARIABLE_COUNT.unsigned_abs() == own.end
            && code.ends_with(&[0, 0]);
        matches!(instruction.mnemonic(), Call | Jmp | Ret | Ud2) && !is_size
    };
    let last = instructions.iter().rposition(leaves);
    instructions.truncate(last.map_or(0, |last| last + 1));

    let local_target = |instruction: &Instruction| {
        let target = instruction.near_branch_target() as u32;
        (target != 0 && instruction.mnemonic() != Mnemonic::Call && own.contains(&target))
            .then_some(target)
    };
    let mut targets: Vec<u32> = instructions.iter().filter_map(local_target).collect();
    targets.sort_unstable();
    targets.dedup();
    let label = |offset| Some(format!("L{}", targets.binary_search(&offset).ok()? + 1));

    let line = |instruction: &Instruction| {
        let mut assembly = String::new();
        let target = local_target(instruction).and_then(label);
        match &target {
            Some(target) => {
                formatter.format_mnemonic(instruction, &mut assembly);
                assembly += &format!(" {target}");
            }
            None => formatter.format(instruction, &mut assembly),
        }
        Line {
            offset: instruction.ip32(),
            label: label(instruction.ip32()),
            assembly,
            remark: remark(unit, instruction).filter(|_| target.is_none()),
        }
    };
    instructions.iter().map(line).collect()
}

fn remark(unit: &CompiledUnit, instruction: &Instruction) -> Option<String> {
    let target = instruction.near_branch_target() as u32;
    if target != 0 {
        return (target < unit.text_end).then(|| name(unit, target).to_owned());
    }
    if instruction.is_ip_rel_memory_operand() {
        let data = instruction
            .ip_rel_memory_address()
            .checked_sub(DATA_DISTANCE.into())?;
        return Some(match unit.links.get(data as usize / WORD_BYTES as usize)? {
            Link::Closure(offset) => name(unit, *offset).to_owned(),
            link => describe_link(link),
        });
    }
    let is_indirect = matches!(instruction.mnemonic(), Mnemonic::Call | Mnemonic::Jmp);
    let offset = instruction.memory_displacement32() as i32;
    let routine = Routine::ALL
        .into_iter()
        .find(|routine| routine.offset() == offset)?;
    (is_indirect && instruction.memory_base() == Register::R14).then(|| words(routine))
}
