//! The exponential and trigonometric functions and their inverses.
//!
//! Each gives an exact result at the one exact argument where it has a rational value, and a real
//! result wherever a real argument has one.

use std::f64::consts::PI;

use super::complex_flonum::ComplexFlonum;
use super::number::Number;
use super::real::Real::{self, Exact, Flonum};
use super::{Outcome, undefined_for};
use crate::{IntoResult, Mutator, Value};

macro_rules! flonum_functions {
    ($($name:ident => $method:ident),*) => {$(
        pub fn $name(_: &Mutator, x: f64) -> f64 {
            x.$method()
        }
    )*};
}

flonum_functions! {
    flonum_exp => exp,
    flonum_log => ln,
    flonum_sin => sin,
    flonum_cos => cos,
    flonum_tan => tan,
    flonum_asin => asin,
    flonum_acos => acos,
    flonum_atan => atan,
    flonum_sinh => sinh,
    flonum_cosh => cosh,
    flonum_tanh => tanh
}

/// Rust's own formulas for these lose digits that the C library's keep.
macro_rules! c_functions {
    ($($name:ident => $function:ident),*) => {$(
        pub fn $name(_: &Mutator, x: f64) -> f64 {
            // SAFETY: this is its type in C, and it is defined for every argument.
            unsafe extern "C" {
                safe fn $function(x: f64) -> f64;
            }
            $function(x)
        }
    )*};
}

c_functions! {
    flonum_asinh => asinh,
    flonum_acosh => acosh,
    flonum_atanh => atanh
}

pub fn exp<'h>(m: &Mutator<'h>, z: Value<'h>) -> Outcome<'h> {
    fixnum_or(m, z, f64::exp, exponential)
}

pub fn sin<'h>(m: &Mutator<'h>, z: Value<'h>) -> Outcome<'h> {
    fixnum_or(m, z, f64::sin, |z| {
        apply(z, Real::ZERO, f64::sin, ComplexFlonum::sin)
    })
}

pub fn cos<'h>(m: &Mutator<'h>, z: Value<'h>) -> Outcome<'h> {
    fixnum_or(m, z, f64::cos, |z| {
        apply(z, Real::ONE, f64::cos, ComplexFlonum::cos)
    })
}

pub fn tan<'h>(m: &Mutator<'h>, z: Value<'h>) -> Outcome<'h> {
    fixnum_or(m, z, f64::tan, |z| {
        apply(z, Real::ZERO, f64::tan, ComplexFlonum::tan)
    })
}

pub fn asin(_: &Mutator, z: Number) -> Number {
    let z = off_the_real_cuts(z);
    apply(z, Real::ZERO, f64::asin, ComplexFlonum::asin)
}

pub fn acos(_: &Mutator, z: Number) -> Number {
    if z.is_exact() && z == Real::ONE.into() {
        return Real::ZERO.into();
    }
    let z = off_the_real_cuts(z);
    apply(z, Flonum(PI / 2.0), f64::acos, ComplexFlonum::acos)
}

pub fn atan<'h>(_: &Mutator<'h>, argument: Value<'h>) -> Outcome<'h, Number> {
    let mut z = argument.expect::<Number>()?;
    if z.re.is_exact_zero() {
        if z.im.clone().abs() == Real::ONE {
            return Err(undefined_for(&[argument]));
        } else if z.im < -Real::ONE {
            // The lower cut belongs to the left half of the plane.
            z = Number::new(Flonum(-0.0), z.im);
        }
    }
    Ok(apply(z, Real::ZERO, f64::atan, ComplexFlonum::atan))
}

pub fn atan2(_: &Mutator, y: Real, x: Real) -> f64 {
    y.to_flonum().atan2(x.to_flonum())
}

pub fn log<'h>(m: &Mutator<'h>, z: Value<'h>) -> Outcome<'h> {
    match z.as_fixnum() {
        Some(n @ 2..) => Ok(m.flonum((n as f64).ln())),
        _ => logarithm(not_exact_zero(z)?).into_result(m),
    }
}

pub fn angle<'h>(_: &Mutator<'h>, z: Value<'h>) -> Outcome<'h, Real> {
    Ok(argument(not_exact_zero(z)?))
}

pub(super) fn exponential(z: Number) -> Number {
    apply(z, Real::ONE, f64::exp, ComplexFlonum::exp)
}

/// The number is no exact zero.
pub(super) fn logarithm(z: Number) -> Number {
    let re = match (&z.re, z.is_real()) {
        (Exact(_), true) if z.re == Real::ONE => Real::ZERO,
        (Exact(x), true) => Flonum(x.ln()),
        (Flonum(x), true) if !z.re.has_minus_sign() => return x.ln().into(),
        (Flonum(x), true) => Flonum(x.abs().ln()),
        (Exact(_), false) => logarithm(z.norm().into()).re * Flonum(0.5),
        (Flonum(_), false) => return z.to_flonums().ln().into(),
    };
    Number::new(re, argument(z))
}

/// The number is no exact zero.
fn argument(z: Number) -> Real {
    if z.is_real() && z.is_exact() && !z.re.has_minus_sign() {
        return Real::ZERO;
    }
    let flonums = z.to_flonums();
    if !z.is_exact() || flonums.magnitude().is_normal() {
        return Flonum(flonums.angle());
    }
    let size = z.re.clone().abs() + z.im.clone().abs();
    argument(Number::new(z.re / size.clone(), z.im / size))
}

fn not_exact_zero<'h>(value: Value<'h>) -> Outcome<'h, Number> {
    match value.expect::<Number>()? {
        z if z.is_exact_zero() => Err(undefined_for(&[value])),
        z => Ok(z),
    }
}

/// Moves a real number beyond 1 to just below the real axis, and one beyond -1 to just above it,
/// where the reports' formulas for `asin` and `acos` put them.
fn off_the_real_cuts(z: Number) -> Number {
    match z.re.to_flonum() {
        x if z.is_real() && x.abs() > 1.0 => ComplexFlonum::new(x, 0f64.copysign(-x)).into(),
        _ => z,
    }
}

/// Takes a short way for the fixnums that have no exact result.
fn fixnum_or<'h>(
    m: &Mutator<'h>,
    z: Value<'h>,
    real: fn(f64) -> f64,
    general: fn(Number) -> Number,
) -> Outcome<'h> {
    match z.as_fixnum() {
        None | Some(0) => general(z.expect()?).into_result(m),
        Some(n) => Ok(m.flonum(real(n as f64))),
    }
}

fn apply(
    z: Number,
    at_zero: Real,
    real: fn(f64) -> f64,
    complex: fn(ComplexFlonum) -> ComplexFlonum,
) -> Number {
    if z.is_exact_zero() {
        at_zero.into()
    } else if z.is_real() {
        real(z.re.to_flonum()).into()
    } else {
        complex(z.to_flonums()).into()
    }
}
