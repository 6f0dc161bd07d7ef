//! Encodes the procedures of a unit one after the other, and makes its tables.

use rustc_hash::FxHashMap;
use schorl_abi::context::Routine;
use schorl_abi::layout::{CODE_ALIGNMENT, CODE_VARIABLE_COUNT};
use schorl_abi::{CompiledUnit, Inlining, Link, Place, Site, SiteKind};

use super::assembler::{Assembled, Assembler, Label};
use super::emit::{Emitter, routine};
use super::variables::Recorder;
use crate::dynamic::{Index, Landmarks, Saved};
use crate::graph::*;

/// Each offset where the code of another place starts, in order.
pub type Places = Vec<(u32, Place)>;

/// Fills in `places` if it is given.
pub fn encode(
    module: &Module,
    inlinings: Vec<Inlining>,
    places: Option<&mut Places>,
) -> CompiledUnit {
    let mut asm = Assembler::default();
    let mut unit = UnitEmitter {
        entries: module.procedures.iter().map(|_| asm.label()).collect(),
        functions: module.functions.iter().map(|_| asm.label()).collect(),
        bodies: module.functions.iter().map(|_| asm.label()).collect(),
        rejections: vec![None; module.functions.len()],
        calls: Vec::new(),
        watches: Vec::new(),
        sites: Vec::new(),
        variables: Recorder::default(),
        has_variables: !module.mentions.is_empty(),
        places: places.is_some().then(Vec::new),
        floats: FxHashMap::default(),
        tables: Vec::new(),
        asm,
    };
    let mut variables = Vec::new();
    for (procedure, entry) in module.procedures.iter().zip(unit.entries.clone()) {
        unit.procedure(module, procedure, entry);
        variables.push(std::mem::take(&mut unit.variables).finish(&module.mentions));
    }
    let mut floats: Vec<(u64, Label)> = unit.floats.drain().collect();
    floats.sort_by_key(|(bits, _)| *bits);
    unit.asm.align(size_of::<f64>() as u32, 0);
    let text_end = unit.asm.here();
    for (bits, label) in floats {
        unit.asm.bind(label);
        unit.asm.raw(&bits.to_le_bytes());
    }
    for (table, entries) in std::mem::take(&mut unit.tables) {
        unit.asm.bind(table);
        entries
            .into_iter()
            .for_each(|entry| unit.asm.table_entry(table, entry));
    }

    let assembled = std::mem::take(&mut unit.asm).finish();
    let saved = module
        .saved
        .as_ref()
        .map(|it| it.to_bytes(&unit.index(it, &assembled)));
    if let (Some(places), Some(marks)) = (places, unit.places) {
        places.extend(
            marks
                .into_iter()
                .map(|(label, place)| (assembled.offset(label), place)),
        );
    }
    let start = |id: usize| assembled.offset(unit.entries[id]);
    let link = |link: &Link| match *link {
        Link::Closure(id) => Link::Closure(start(id as usize)),
        _ => link.clone(),
    };
    let describe = |(id, procedure): (usize, &Procedure)| {
        let functions = procedure
            .clauses
            .iter()
            .map(|id| &module.functions[id.index()]);
        schorl_abi::Procedure {
            start: start(id),
            name: procedure.name.clone(),
            place: procedure.place,
            arities: functions
                .map(|function| (function.required, function.rest))
                .collect(),
            variables: std::mem::take(&mut variables[id]),
        }
    };
    let mut watches = unit.watches.into_iter();
    let locate = |(label, mut site): (Label, Site)| {
        site.offset = assembled.offset(label);
        if let SiteKind::Watch(watch) = &mut site.kind {
            watch.start = assembled.offset(watches.next().expect("each watch has a start"));
        }
        site
    };
    let linked = |(end, callee)| match callee {
        Callee::Linked { address, .. } => Some((assembled.offset(end), address)),
        _ => None,
    };
    CompiledUnit {
        entry: start(module.procedures.len() - 1),
        text_end: assembled.offset(text_end),
        links: module.links.iter().map(link).collect(),
        procedures: module.procedures.iter().enumerate().map(describe).collect(),
        sites: unit.sites.into_iter().map(locate).collect(),
        inlinings,
        places: Places::new(),
        counters: module.counters,
        saved: saved.unwrap_or_default(),
        calls: unit.calls.into_iter().filter_map(linked).collect(),
        relocations: assembled.relocations,
        code: assembled.code,
    }
}

pub(super) struct UnitEmitter {
    pub asm: Assembler,
    /// For unknown callers of each procedure.
    pub entries: Vec<Label>,
    /// For known callers of each function.
    pub functions: Vec<Label>,
    /// Past the counter of each function.
    pub bodies: Vec<Label>,
    /// The jump by which each function rejects a number of arguments, and its target.
    rejections: Vec<Option<(Label, Label)>>,
    /// The end of each direct call.
    pub calls: Vec<(Label, Callee)>,
    /// The start of the code of each site that is a watch.
    pub watches: Vec<Label>,
    pub sites: Vec<(Label, Site)>,
    pub variables: Recorder,
    pub has_variables: bool,
    places: Option<Vec<(Label, Place)>>,
    pub floats: FxHashMap<u64, Label>,
    pub tables: Vec<(Label, Vec<Label>)>,
}

impl UnitEmitter {
    pub fn note_place(&mut self, place: Place) {
        if let Some(places) = &mut self.places {
            places.push((self.asm.here(), place));
        }
    }

    fn procedure(&mut self, module: &Module, procedure: &Procedure, entry: Label) {
        let alignment = CODE_ALIGNMENT as u32;
        if let Some(size) = procedure.closure_size {
            self.asm
                .align(alignment, CODE_VARIABLE_COUNT.unsigned_abs());
            self.asm.raw(&size.to_le_bytes());
        } else {
            self.asm.align(alignment, 0);
        }
        self.asm.bind(entry);
        self.note_place(Place::default());
        for id in &procedure.clauses {
            let function = &module.functions[id.index()];
            let next_clause = self.asm.label();
            if procedure.closure_size.is_some() {
                let rejection = self.check_arguments(function, next_clause);
                self.rejections[id.index()] = rejection.map(|jump| (jump, next_clause));
            }
            self.asm.bind(self.functions[id.index()]);
            let body = self.bodies[id.index()];
            Emitter::new(self, function, &module.links).function(body);
            self.asm.bind(next_clause);
        }
        if procedure.closure_size.is_some() {
            self.asm.jump_indirect(routine(Routine::WrongArguments));
        }
    }

    /// Completes the index of the saved graphs with the offsets of their code.
    fn index(&self, saved: &Saved, assembled: &Assembled) -> Index {
        let (mut index, offset) = (saved.index.clone(), |label| assembled.offset(label));
        for (procedure, entry) in index.procedures.iter_mut().zip(&self.entries) {
            procedure.entry = offset(*entry);
        }
        for (id, function) in index.functions.iter_mut().enumerate() {
            function.landmarks = Landmarks {
                entry: offset(self.functions[id]),
                body: offset(self.bodies[id]),
                rejection: self.rejections[id].map(|(jump, target)| (offset(jump), offset(target))),
                callers: Vec::new(),
            };
        }
        for &(end, callee) in &self.calls {
            if let Callee::Known { function, .. } = callee
                && index.functions[function.index()].counts_calls
            {
                (index.functions[function.index()].landmarks.callers).push(offset(end));
            }
        }
        index
    }
}
