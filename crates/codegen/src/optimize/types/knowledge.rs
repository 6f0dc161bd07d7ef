//! What holds at one point of a function: what tests it decides, and what a test adds to it.

use schorl_abi::Type;

use super::fact::{Fact, LONGEST};
use crate::graph::*;

/// The largest magnitude up to which every fixnum is a flonum exactly.
const EXACT_AS_FLONUM: i64 = 1 << f64::MANTISSA_DIGITS;

pub(super) struct Knowledge<'a> {
    links: &'a Links,
    facts: Vec<Fact>,
    /// What an earlier inference has proved of each value.
    proved: Vec<Type>,
    undo: Vec<(Value, Fact)>,
    scopes: Vec<usize>,
    /// The outcomes of tests that depend on nothing but their operands.
    outcomes: ScopedMap<(Test, Operand, Operand), bool>,
    /// The instruction that loaded a length or a top-level variable.
    origins: Vec<Option<(Field, Operand)>>,
}

pub(super) enum Decision {
    Always(bool),
    /// This test, perhaps a cheaper one, is still needed.
    Test(Test),
}

impl<'a> Knowledge<'a> {
    pub fn new(function: &Function, links: &'a Links) -> Knowledge<'a> {
        Knowledge {
            links,
            facts: vec![Fact::NONE; function.values.len()],
            proved: function.values.iter().map(|info| info.ty).collect(),
            undo: Vec::new(),
            scopes: Vec::new(),
            outcomes: ScopedMap::default(),
            origins: vec![None; function.values.len()],
        }
    }

    pub fn enter(&mut self) {
        self.scopes.push(self.undo.len());
        self.outcomes.enter();
    }

    pub fn leave(&mut self) {
        let start = self.scopes.pop().unwrap_or(0);
        for (value, fact) in self.undo.drain(start..).rev() {
            self.facts[value.index()] = fact;
        }
        self.outcomes.leave();
    }

    pub fn fact(&self, operand: Operand) -> Fact {
        match (operand, operand.as_fixnum()) {
            (Operand::Value(value), _) => self.facts[value.index()],
            (_, Some(value)) => Fact::range(value, value),
            _ => Fact::of(self.links.type_of(operand)),
        }
    }

    pub fn define(&mut self, value: Value, fact: Fact) {
        let proved = self.proved[value.index()];
        self.facts[value.index()] = if fact.is(proved) {
            fact
        } else {
            fact.restrict(proved)
        };
    }

    pub fn note_load(&mut self, result: Value, field: Field, operands: &[Operand]) {
        self.origins[result.index()] = match field {
            Field::Length(_) => Some((field, operands[0])),
            Field::Static(slot) => Some((field, Operand::Data(slot))),
            _ => None,
        };
    }

    pub fn refine(&mut self, operand: Operand, narrow: impl FnOnce(Fact) -> Fact) {
        if let Operand::Value(value) = operand {
            let old = self.facts[value.index()];
            let new = narrow(old);
            if new != old {
                self.undo.push((value, old));
                self.facts[value.index()] = new;
            }
        }
    }

    fn origin(&self, operand: Operand) -> Option<(Field, Operand)> {
        self.origins[operand.as_value()?.index()]
    }

    /// A record type is loaded from its variable anew after each call, but is the same.
    fn key(&self, test: Test, a: Operand, b: Operand) -> (Test, Operand, Operand) {
        match (test, self.origin(b)) {
            (Test::Instance(_), Some((Field::Static(_), variable))) => {
                (Test::INSTANCE, a, variable)
            }
            (Test::Instance(_), _) => (Test::INSTANCE, a, b),
            _ => (test, a, b),
        }
    }

    pub fn decide(&self, test: Test, operands: &[Operand]) -> Decision {
        let fact = |index: usize| self.fact(operands[index]);
        let (test, outcome) = match test {
            Test::Type { wanted, .. } => {
                let known = fact(0).ty;
                let outcome = certain(known.within(wanted), !known.overlaps(wanted));
                (Test::Type { wanted, known }, outcome)
            }
            Test::Range { min, max } => {
                let Fact {
                    min: low,
                    max: high,
                    ..
                } = fact(0);
                (
                    test,
                    certain(min <= low && high <= max, high < min || max < low),
                )
            }
            Test::Code(_) => (
                test,
                self.outcomes
                    .get(&(test, operands[0], operands[0]))
                    .copied(),
            ),
            Test::Young | Test::ValueCount { .. } => (test, None),
            _ => return self.decide_binary(test, operands[0], operands[1]),
        };
        outcome.map_or(Decision::Test(test), Decision::Always)
    }

    fn decide_binary(&self, test: Test, left: Operand, right: Operand) -> Decision {
        let (a, b) = (self.fact(left), self.fact(right));
        let fixnums = a.is(Type::FIXNUM) && b.is(Type::FIXNUM);
        let is_fixnum = |fact: Fact, is_unknown: bool| !is_unknown || fact.is(Type::FIXNUM);
        let has_identity = |fact: Fact| !fact.may_be(Type::NUMBER & !Type::FIXNUM);
        let is_exactly_flonum = |fact: Fact| {
            fact.is(Type::FLONUM)
                || fact.is(Type::FIXNUM)
                    && -EXACT_AS_FLONUM <= fact.min
                    && fact.max <= EXACT_AS_FLONUM
        };
        let test = match test {
            Test::Instance(hints) => Test::Instance(Hints {
                is_record: hints.is_record || a.is(Type::RECORD),
                ..hints
            }),
            Test::Eqv if has_identity(a) || has_identity(b) => Test::Same,
            Test::Number {
                comparison,
                unknown,
                ..
            } if is_fixnum(a, unknown[0]) && is_fixnum(b, unknown[1]) => Test::Compare(comparison),
            Test::Number { comparison, .. } if is_exactly_flonum(a) && is_exactly_flonum(b) => {
                Test::Flonum(comparison)
            }
            Test::Number {
                comparison,
                who,
                unknown,
            } => {
                let unknown = [!is_fixnum(a, unknown[0]), !is_fixnum(b, unknown[1])];
                Test::Number {
                    comparison,
                    who,
                    unknown,
                }
            }
            _ => test,
        };
        let known = self.outcomes.get(&self.key(test, left, right)).copied();
        let outcome = match test {
            Test::Same | Test::Eqv | Test::Compare(Comparison::Equal) => {
                let both_words = matches!((left, right), (Operand::Word(_), Operand::Word(_)));
                let same = left == right || a.sole_value().is_some() && a == b;
                certain(
                    same,
                    a.meet(b).is_none() || both_words && test == Test::Same,
                )
                .or(known)
            }
            Test::Compare(Comparison::Less) if fixnums => {
                certain(a.max < b.min, a.min >= b.max).or(known)
            }
            Test::Compare(Comparison::LessOrEqual) if fixnums => {
                certain(a.max <= b.min, a.min > b.max).or(known)
            }
            Test::Index(_) => known.filter(|_| b.min >= 0),
            Test::Instance(_) if !a.may_be(Type::RECORD) => Some(false),
            _ => known,
        };
        outcome.map_or(Decision::Test(test), Decision::Always)
    }

    /// Learns from the outcome of a test that `decide` left.
    pub fn assume(&mut self, test: Test, operands: &[Operand], outcome: bool) {
        match (test, operands) {
            (Test::Type { wanted, .. }, &[value, ..]) => {
                self.refine(value, |fact| {
                    fact.restrict(if outcome { wanted } else { !wanted })
                });
            }
            (Test::Range { min, max }, &[value, ..]) if outcome => {
                self.refine(value, |fact| fact.clamp(min, max))
            }
            (Test::Same | Test::Compare(Comparison::Equal), &[a, b, ..]) => {
                for (one, other) in [(a, b), (b, a)] {
                    let known = self.fact(other);
                    match known.sole_value() {
                        _ if outcome => self.refine(one, |fact| fact.meet(known)),
                        Some(word) => self.refine(one, |fact| fact.without(word)),
                        None => {}
                    }
                }
                if let Operand::Data(_) = b {
                    self.outcomes.insert((test, a, b), outcome);
                }
            }
            (Test::Code(_), &[closure, ..]) => {
                self.outcomes.insert((test, closure, closure), outcome)
            }
            (Test::Compare(comparison), &[a, b, ..]) => self.order(comparison, a, b, outcome),
            (Test::Number { comparison, .. }, &[a, b, ..]) => {
                let ty = if comparison == Comparison::Equal {
                    Type::NUMBER
                } else {
                    Type::REAL
                };
                self.refine(a, |fact| fact.restrict(ty));
                self.refine(b, |fact| fact.restrict(ty));
                self.order(comparison, a, b, outcome);
            }
            (Test::Index(_), &[object, index, ..]) if outcome => {
                self.refine(index, |fact| fact.clamp(0, LONGEST - 1));
                self.outcomes.insert((test, object, index), true);
            }
            (Test::Instance(_), &[object, record_type, ..]) => {
                if outcome {
                    self.refine(object, |fact| fact.restrict(Type::RECORD));
                }
                self.outcomes
                    .insert(self.key(test, object, record_type), outcome);
            }
            _ => {}
        }
    }

    /// A comparison with a fixnum bounds the other operand, in case that is a fixnum too.
    fn order(&mut self, comparison: Comparison, a: Operand, b: Operand, outcome: bool) {
        let (low, high, gap) = match (comparison, outcome) {
            (Comparison::Equal, _) => return,
            (Comparison::Less, true) => (a, b, 1),
            (Comparison::LessOrEqual, true) => (a, b, 0),
            (Comparison::Less, false) => (b, a, 0),
            (Comparison::LessOrEqual, false) => (b, a, 1),
        };
        let (below, above) = (self.fact(low), self.fact(high));
        if above.is(Type::FIXNUM) {
            self.refine(low, |fact| fact.clamp(i64::MIN, above.max - gap));
        }
        if below.is(Type::FIXNUM) {
            self.refine(high, |fact| fact.clamp(below.min + gap, i64::MAX));
        }
        if let Some((Field::Length(sequence), object)) = self.origin(high).filter(|_| gap == 1) {
            self.outcomes
                .insert((Test::Index(sequence), object, low), true);
        }
    }
}

fn certain(yes: bool, no: bool) -> Option<bool> {
    (yes || no).then_some(yes)
}
