//! The facts about the result of an arithmetic operation, and the checks that it still needs.

use schorl_abi::{Type, Word};

use super::fact::Fact;
use crate::graph::{Arithmetic, Failure, FlonumOperator, Operand, Operator};

/// The operation without the checks that cannot fail for `a` and `b`, and its result.
pub(super) fn specialize(arithmetic: Arithmetic, a: Fact, b: Fact) -> (Arithmetic, Fact) {
    let Arithmetic {
        operator, unknown, ..
    } = arithmetic;
    let unknown = [
        unknown[0] && !a.is(Type::FIXNUM),
        unknown[1] && !b.is(Type::FIXNUM),
    ];
    let mut failure = arithmetic.failure;
    let mut result = Fact::NONE;
    if a.may_be(Type::FIXNUM) && b.may_be(Type::FIXNUM) {
        let (min, max) = bounds(operator, a, b);
        let fits = i128::from(Word::FIXNUM_MIN) <= min && max <= i128::from(Word::FIXNUM_MAX);
        let narrow = |end: i128| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        result = Fact::range(narrow(min), narrow(max));
        match failure {
            _ if operator == Operator::Divide => {
                result = Fact::of(Type::FIXNUM | Type::BIGNUM | Type::RATIO)
            }
            _ if fits && (!divides(operator) || b.min > 0) => failure = Failure::Impossible,
            Failure::Wraps => result = Fact::of(Type::FIXNUM),
            Failure::CallsRuntime if !fits => result.ty = result.ty | Type::BIGNUM,
            _ => {}
        }
    }
    if unknown != [false; 2] {
        result = result.join(beyond_fixnums(
            operator,
            a.restrict(Type::NUMBER),
            b.restrict(Type::NUMBER),
        ));
    }
    (
        Arithmetic {
            unknown,
            failure,
            ..arithmetic
        },
        result,
    )
}

/// The type of the result, for operands of these types.
pub(crate) fn result_type(arithmetic: Arithmetic, a: (Operand, Type), b: (Operand, Type)) -> Type {
    let fact = |(operand, ty): (Operand, Type)| match operand.as_fixnum() {
        Some(value) => Fact::range(value, value),
        None => Fact::of(ty),
    };
    let (_, result) = specialize(arithmetic, fact(a), fact(b));
    result.ty
}

fn divides(operator: Operator) -> bool {
    use Operator::*;
    matches!(operator, Divide | Quotient | Remainder | Modulo | Div | Mod)
}

/// Bounds on the true result for fixnums.
fn bounds(operator: Operator, a: Fact, b: Fact) -> (i128, i128) {
    let [a_min, a_max, b_min, b_max] = [a.min, a.max, b.min, b.max].map(i128::from);
    let corners = |f: fn(i128, i128) -> i128| {
        let all = [
            f(a_min, b_min),
            f(a_min, b_max),
            f(a_max, b_min),
            f(a_max, b_max),
        ];
        all.into_iter()
            .fold((i128::MAX, i128::MIN), |(min, max), x| {
                (min.min(x), max.max(x))
            })
    };
    let largest_a = a_min.abs().max(a_max.abs());
    let below_b = (b_min.abs().max(b_max.abs()) - 1).max(0);
    let any = (Word::FIXNUM_MIN.into(), Word::FIXNUM_MAX.into());
    match operator {
        Operator::Add => (a_min + b_min, a_max + b_max),
        Operator::Subtract => (a_min - b_max, a_max - b_min),
        Operator::Multiply => corners(|a, b| a * b),
        Operator::Quotient if b_min > 0 => corners(|a, b| a / b),
        Operator::Div if b_min > 0 => corners(i128::div_euclid),
        Operator::Divide | Operator::Quotient | Operator::Div => (-largest_a, largest_a),
        Operator::Remainder if a_min >= 0 => (0, below_b.min(a_max)),
        Operator::Modulo if b_min >= 0 => (0, below_b),
        Operator::Mod => (0, below_b),
        Operator::Remainder | Operator::Modulo => (-below_b, below_b),
        Operator::And if a_min >= 0 && b_min >= 0 => (0, a_max.min(b_max)),
        Operator::And if a_min >= 0 => (0, a_max),
        Operator::And if b_min >= 0 => (0, b_max),
        Operator::Or | Operator::Xor if a_min >= 0 && b_min >= 0 => (
            0,
            (a_max.max(b_max) as u128 + 1).next_power_of_two() as i128 - 1,
        ),
        Operator::And | Operator::Or | Operator::Xor => any,
        Operator::ShiftLeft => corners(|a, b| a << b.clamp(0, Word::FIXNUM_BITS.into())),
        Operator::ShiftRight => corners(|a, b| a >> b.clamp(0, Word::FIXNUM_BITS.into())),
    }
}

/// The result when some operand is no fixnum.
fn beyond_fixnums(operator: Operator, a: Fact, b: Fact) -> Fact {
    use Operator::*;
    let both = a.ty | b.ty;
    let is_natural = |fact: Fact| fact.is(Type::FIXNUM) && fact.min >= 0;
    let exact = match operator {
        And if is_natural(a) => return Fact::range(0, a.max),
        And if is_natural(b) => return Fact::range(0, b.max),
        And | Or | Xor => return Fact::of(Type::EXACT_INTEGER),
        Modulo | Mod if is_natural(b) && !both.overlaps(Type::RATIO) => Fact::range(0, b.max - 1),
        Remainder if is_natural(b) => Fact::range(-b.max, b.max),
        Divide => Fact::of(Type::EXACT_INTEGER | Type::RATIO),
        _ => Fact::of(Type::EXACT_INTEGER | both & Type::RATIO),
    };
    if both.overlaps(Type::COMPLEX) && matches!(operator, Add | Subtract | Multiply | Divide) {
        return Fact::of(Type::NUMBER);
    }
    let inexact = Fact::of(both & Type::FLONUM);
    match operator {
        _ if !a.is(Type::FLONUM) && !b.is(Type::FLONUM) => inexact.join(exact),
        Multiply if a.may_be_zero() || b.may_be_zero() => inexact.join(Fact::range(0, 0)),
        Add | Subtract | Multiply | Divide => inexact,
        _ => inexact.join(exact),
    }
}

/// The same operation on flonums, if one operand is a flonum and the other one too or a fixnum that
/// may be converted. An exact zero makes a product exact.
pub(super) fn on_flonums(operator: Operator, a: Fact, b: Fact) -> Option<FlonumOperator> {
    let converts = |fact: Fact| {
        fact.is(Type::FLONUM)
            || fact.is(Type::FIXNUM) && (operator != Operator::Multiply || !fact.may_be_zero())
    };
    if !(a.is(Type::FLONUM) && converts(b) || b.is(Type::FLONUM) && converts(a)) {
        return None;
    }
    match operator {
        Operator::Add => Some(FlonumOperator::Add),
        Operator::Subtract => Some(FlonumOperator::Subtract),
        Operator::Multiply => Some(FlonumOperator::Multiply),
        Operator::Divide => Some(FlonumOperator::Divide),
        _ => None,
    }
}
