//! The written form of numbers, shared by the reader, `read` and `string->number`.

use std::fmt;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::Number;

/// An exact number is computed in full, so an exponent of a few digits could fill the memory.
const LARGEST_EXACT_EXPONENT: u64 = 1_000_000;

/// Why a well-formed numeral stands for no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    ExponentTooLarge,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the exponent of an exact number may be at most {LARGEST_EXACT_EXPONENT} in size"
        )
    }
}

impl std::error::Error for NumberError {}

/// The number that `text` stands for in `radix` (2 to 36), or `None` if it is not a number.
pub fn parse_number(text: &str, radix: u32) -> Result<Option<Number>, NumberError> {
    if let Ok(small) = i64::from_str_radix(text, radix) {
        return Ok(Some(Number::Small(small)));
    }
    let mut scanner = Scanner {
        rest: text,
        radix,
        exactness: None,
    };
    let Some(numeral) = scanner.prefix().and_then(|()| scanner.complex()) else {
        return Ok(None);
    };
    let value = |real: Real| real.value(scanner.radix, scanner.exactness);
    Ok(match numeral {
        Numeral::Real(real) => value(real)?,
        Numeral::Rectangular(real, imaginary) => value(real)?
            .zip(value(imaginary)?)
            .map(|(real, imaginary)| Number::rectangular(real, imaginary)),
        Numeral::Polar(magnitude, angle) => value(magnitude)?
            .zip(value(angle)?)
            .and_then(|(magnitude, angle)| polar(magnitude, angle, scanner.exactness)),
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Exactness {
    Exact,
    Inexact,
}

enum Numeral<'a> {
    Real(Real<'a>),
    Rectangular(Real<'a>, Real<'a>),
    Polar(Real<'a>, Real<'a>),
}

#[derive(Clone, Copy)]
struct Real<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

#[derive(Clone, Copy)]
enum Magnitude<'a> {
    Ratio(&'a str, &'a str),
    Decimal(Decimal<'a>),
    NotFinite(f64),
}

#[derive(Clone, Copy)]
struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
}

struct Scanner<'a> {
    rest: &'a str,
    radix: u32,
    exactness: Option<Exactness>,
}

impl<'a> Scanner<'a> {
    fn prefix(&mut self) -> Option<()> {
        let mut radix = None;
        while self.eat("#") {
            if let Some(digits) = self.digits(10) {
                let base = digits.parse().ok().filter(|base| (2..=36).contains(base))?;
                if !self.eat("r") || radix.replace(base).is_some() {
                    return None;
                }
                continue;
            }
            let repeated = match self.rest.bytes().next()?.to_ascii_lowercase() {
                b'e' => self.exactness.replace(Exactness::Exact).is_some(),
                b'i' => self.exactness.replace(Exactness::Inexact).is_some(),
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            self.rest = &self.rest[1..];
        }
        self.radix = radix.unwrap_or(self.radix);
        Some(())
    }

    fn complex(&mut self) -> Option<Numeral<'a>> {
        let start = self.rest;
        let real = self.real();
        if let Some(real) = real {
            if self.rest.is_empty() {
                return Some(Numeral::Real(real));
            }
            if self.eat("@") {
                let angle = self.real()?;
                return self.rest.is_empty().then_some(Numeral::Polar(real, angle));
            }
            if let Some(imaginary) = self.imaginary() {
                return Some(Numeral::Rectangular(real, imaginary));
            }
        }
        self.rest = start;
        let imaginary = self.imaginary()?;
        Some(Numeral::Rectangular(Real::integer(false, "0"), imaginary))
    }

    /// A signed imaginary part that ends the text.
    fn imaginary(&mut self) -> Option<Real<'a>> {
        let negative = self.rest.starts_with('-');
        if self
            .rest
            .strip_prefix(['+', '-'])?
            .eq_ignore_ascii_case("i")
        {
            return Some(Real::integer(negative, "1"));
        }
        let part = self.real()?;
        self.rest.eq_ignore_ascii_case("i").then_some(part)
    }

    fn real(&mut self) -> Option<Real<'a>> {
        let negative = self.eat("-");
        let signed = negative || self.eat("+");
        let magnitude = if signed && self.eat("inf.0") {
            Magnitude::NotFinite(f64::INFINITY)
        } else if signed && self.eat("nan.0") {
            Magnitude::NotFinite(f64::NAN)
        } else {
            self.magnitude()?
        };
        Some(Real {
            negative,
            magnitude,
        })
    }

    fn magnitude(&mut self) -> Option<Magnitude<'a>> {
        let whole = self.digits(self.radix);
        if whole.is_some() && self.eat("/") {
            return Some(Magnitude::Ratio(whole?, self.digits(self.radix)?));
        }
        let after_whole = self.rest;
        let fraction = self.eat(".").then(|| self.digits(self.radix)).flatten();
        whole.or(fraction)?;
        let mut exponent = 0;
        if self.radix == 10 {
            if ["e", "s", "f", "d", "l"].iter().any(|mark| self.eat(mark)) {
                let negative = self.eat("-");
                if !negative {
                    self.eat("+");
                }
                let size = i64::from(self.digits(10)?.parse().unwrap_or(u32::MAX));
                exponent = if negative { -size } else { size };
            }
            // R6RS lets a mantissa width ask for less precision than it gets.
            if self.eat("|") {
                self.digits(10)?;
            }
        }
        if self.rest.len() == after_whole.len() {
            return Some(Magnitude::Ratio(whole?, "1"));
        }
        Some(Magnitude::Decimal(Decimal {
            whole: whole.unwrap_or("0"),
            fraction: fraction.unwrap_or(""),
            exponent,
        }))
    }

    fn digits(&mut self, radix: u32) -> Option<&'a str> {
        let is_digit = |byte: &u8| char::from(*byte).is_digit(radix);
        let count = self.rest.bytes().take_while(is_digit).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        (count > 0).then_some(digits)
    }

    fn eat(&mut self, word: &str) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((head, rest)) if head.eq_ignore_ascii_case(word) => {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }
}

impl<'a> Real<'a> {
    fn integer(negative: bool, digits: &'a str) -> Self {
        Real {
            negative,
            magnitude: Magnitude::Ratio(digits, "1"),
        }
    }

    fn value(self, radix: u32, wanted: Option<Exactness>) -> Result<Option<Number>, NumberError> {
        let exact = |size: RBig| Some(if self.negative { -size } else { size }.into());
        let inexact = |size: f64| {
            let negate = self.negative && !size.is_nan();
            Some(Number::Flonum(if negate { -size } else { size }))
        };
        Ok(match (self.magnitude, wanted) {
            (Magnitude::NotFinite(_), Some(Exactness::Exact)) => None,
            (Magnitude::NotFinite(size), _) => inexact(size),
            (Magnitude::Decimal(decimal), Some(Exactness::Exact)) => exact(decimal.exact(radix)?),
            (Magnitude::Decimal(decimal), _) => inexact(decimal.nearest(radix)?),
            (Magnitude::Ratio(top, bottom), _) => {
                let (top, bottom) = (natural(top, radix), natural(bottom, radix));
                match (bottom.is_zero(), wanted == Some(Exactness::Inexact)) {
                    (true, true) => inexact(top.to_f64().value() / 0.0),
                    (true, false) => None,
                    (false, true) => inexact(RBig::from_parts(top.into(), bottom).to_f64().value()),
                    (false, false) => exact(RBig::from_parts(top.into(), bottom)),
                }
            }
        })
    }
}

impl Decimal<'_> {
    fn exact(self, radix: u32) -> Result<RBig, NumberError> {
        let digits = natural(&[self.whole, self.fraction].concat(), radix);
        if digits.is_zero() {
            return Ok(RBig::ZERO);
        }
        if self.exponent.unsigned_abs() > LARGEST_EXACT_EXPONENT {
            return Err(NumberError::ExponentTooLarge);
        }
        let scale = self.exponent - self.fraction.len() as i64;
        let power = UBig::from(radix).pow(scale.unsigned_abs() as usize);
        Ok(if scale < 0 {
            RBig::from_parts(digits.into(), power)
        } else {
            IBig::from(digits * power).into()
        })
    }

    fn nearest(self, radix: u32) -> Result<f64, NumberError> {
        if radix != 10 {
            return Ok(self.exact(radix)?.to_f64().value());
        }
        // The standard library rounds correctly, whatever the length and the exponent.
        let plain = format!("{}.{}e{}", self.whole, self.fraction, self.exponent);
        Ok(plain.parse().expect("the scanner passes only digits"))
    }
}

fn natural(digits: &str, radix: u32) -> UBig {
    UBig::from_str_radix(digits, radix).expect("the scanner passes only digits")
}

fn polar(magnitude: Number, angle: Number, wanted: Option<Exactness>) -> Option<Number> {
    if magnitude == Number::Small(0) || angle == Number::Small(0) {
        return Some(magnitude);
    }
    let magnitude = magnitude.to_inexact().to_flonum()?;
    let angle = angle.to_inexact().to_flonum()?;
    let part = |value: f64| match wanted {
        Some(Exactness::Exact) => RBig::try_from(value).ok().map(Number::from),
        _ => Some(Number::Flonum(value)),
    };
    Some(Number::rectangular(
        part(magnitude * angle.cos())?,
        part(magnitude * angle.sin())?,
    ))
}
