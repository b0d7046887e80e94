//! The exact values of literals. Each function gives `None` for a literal that Java rejects.

use super::Literal;
use crate::source::escaped_unit;

pub fn integer(text: &str) -> Option<Literal> {
    let text = normalised(text);
    let (digits, is_long) = text.strip_suffix('l').map_or((text.as_str(), false), |digits| (digits, true));
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x', ..] => (&digits[2..], 16),
        [b'0', b'b', ..] => (&digits[2..], 2),
        [b'0', _, ..] => (digits, 8),
        _ => (digits, 10),
    };
    let value = u64::from_str_radix(digits, radix).ok()?;
    let all_bits = if is_long { u64::MAX } else { u32::MAX.into() };
    let largest = if radix == 10 { all_bits / 2 + 1 } else { all_bits };
    (value <= largest).then_some(if is_long { Literal::Long(value as i64) } else { Literal::Int(value as i32) })
}

pub fn floating(text: &str) -> Option<Literal> {
    let text = normalised(text);
    let number = text.strip_suffix(['f', 'd']).unwrap_or(&text);
    Some(match (number.strip_prefix("0x"), text.ends_with('f')) {
        (Some(hex), true) => {
            Literal::Float(f32::from_bits(hex_float_bits(hex, f32::MANTISSA_DIGITS, f32::MAX_EXP)? as u32))
        }
        (Some(hex), false) => Literal::Double(f64::from_bits(hex_float_bits(hex, f64::MANTISSA_DIGITS, f64::MAX_EXP)?)),
        (None, true) => Literal::Float(number.parse().ok().filter(|value: &f32| value.is_finite())?),
        (None, false) => Literal::Double(number.parse().ok().filter(|value: &f64| value.is_finite())?),
    })
}

/// `text` has its quotes, and its unicode escapes are translated.
pub fn character(text: &str) -> Option<Literal> {
    match units(text.strip_prefix('\'')?.strip_suffix('\'')?)?[..] {
        [unit] => Some(Literal::Char(unit)),
        _ => None,
    }
}

/// A string literal or text block. `text` has its quotes, and its unicode escapes are translated.
pub fn string(text: &str) -> Option<String> {
    let units = match text.strip_prefix("\"\"\"") {
        Some(block) => units(&without_indentation(block.strip_suffix("\"\"\"")?)?),
        None => units(text.strip_prefix('"')?.strip_suffix('"')?),
    };
    Some(String::from_utf16_lossy(&units?))
}

fn normalised(number: &str) -> String {
    number.chars().filter(|&digit| digit != '_').map(|digit| digit.to_ascii_lowercase()).collect()
}

/// Rounds `digits.digits p exponent` to the nearest value of a binary format, ties to even.
fn hex_float_bits(text: &str, precision: u32, max_exponent: i32) -> Option<u64> {
    let (digits, exponent) = text.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut exponent = exponent.parse::<f64>().ok()?.clamp(-1e12, 1e12) as i64 - 4 * fraction.len() as i64;
    let mut mantissa = 0u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        if mantissa >> 100 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits this far down only break ties.
            mantissa |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    if mantissa == 0 {
        return Some(0);
    }
    let (precision, max_exponent) = (i64::from(precision), i64::from(max_exponent));
    let smallest_unit = 3 - max_exponent - precision;
    let unit = (exponent + i64::from(mantissa.ilog2()) + 1 - precision).max(smallest_unit);
    let rounded = match (unit - exponent).min(127) {
        dropped @ ..=0 => mantissa << -dropped,
        dropped => (mantissa + (1 << (dropped - 1)) - 1 + (mantissa >> dropped & 1)) >> dropped,
    };
    // The leading bit of a normal number, and any carry from rounding, add to the exponent field.
    let bits = (((unit - smallest_unit) as u128) << (precision - 1)) + rounded;
    let infinity = ((2 * max_exponent - 1) as u128) << (precision - 1);
    (bits < infinity).then_some(bits as u64)
}

fn without_indentation(block: &str) -> Option<String> {
    let block = block.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<&str> = block.split_once('\n')?.1.split('\n').collect();
    let indentation = |line: &&str| line.len() - line.trim_ascii_start().len();
    let significant = lines.iter().filter(|line| !line.trim_ascii().is_empty()).chain(lines.last());
    let common = significant.map(indentation).min()?;
    let stripped: Vec<&str> = lines.iter().map(|line| line.get(common..).unwrap_or("").trim_ascii_end()).collect();
    Some(stripped.join("\n"))
}

/// The UTF-16 units between a literal's quotes.
fn units(mut text: &str) -> Option<Vec<u16>> {
    let mut units = Vec::new();
    while let Some(at) = text.find('\\') {
        units.extend(text[..at].encode_utf16());
        let (unit, rest) = escape_sequence(&text[at..])?;
        units.extend(unit);
        text = rest;
    }
    units.extend(text.encode_utf16());
    Some(units)
}

/// The unit that the sequence at the start of `text` stands for, if any, and what follows it.
fn escape_sequence(text: &str) -> Option<(Option<u16>, &str)> {
    let byte = match *text.as_bytes().get(1)? {
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => 12,
        b'r' => b'\r',
        b's' => b' ',
        quoted @ (b'"' | b'\'' | b'\\') => quoted,
        b'\n' => return Some((None, &text[2..])),
        b'u' => return escaped_unit(text).map(|(surrogate, rest)| (Some(surrogate), rest)),
        first @ b'0'..=b'7' => {
            let longest = if first <= b'3' { 3 } else { 2 };
            let end = 1 + text.bytes().skip(1).take(longest).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            return Some((u16::from_str_radix(&text[1..end], 8).ok(), &text[end..]));
        }
        _ => return None,
    };
    Some((Some(byte.into()), &text[2..]))
}
