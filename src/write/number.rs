//! Numbers as text with a fixed count of decimals. `format!` would take most of a large run's time.

use std::io::Write;

use crate::base::field::Kind;

const MOST_DIGITS: usize = 8;
const POWERS: [u64; MOST_DIGITS + 1] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
/// Above this, a double no longer holds every whole number.
const EXACT_BELOW: f64 = 9e15;

/// Space for any number that [`write_fixed`] takes. Copies of a fixed size, with some bytes to
/// spare, cost far less than exact ones.
pub type Room = [u8; 32];

/// Appends a finite number as a field of this kind. A real always has a decimal point.
pub fn push_number(text: &mut Vec<u8>, number: f64, kind: Kind) {
    push_fixed(text, number, decimals_of(kind));
}

pub fn decimals_of(kind: Kind) -> usize {
    if let Kind::Real(decimals) = kind { usize::from(decimals).max(1) } else { 0 }
}

pub fn push_fixed(text: &mut Vec<u8>, number: f64, decimals: usize) {
    let mut room = Room::default();
    match write_fixed(&mut room, number, decimals) {
        Some(length) => text.extend_from_slice(&room[..length]),
        None => drop(write!(text, "{number:.decimals$}")),
    }
}

/// Writes a number with halves rounded away from zero and no sign on a zero, and returns its length.
/// `None` where it is not finite or has too many digits.
#[inline(always)]
pub fn write_fixed(room: &mut Room, number: f64, decimals: usize) -> Option<usize> {
    const LIMIT: u64 = POWERS[MOST_DIGITS];
    let units = units(number, decimals).filter(|_| decimals < MOST_DIGITS)?;
    room[0] = b'-';
    let mut end = usize::from(number < 0.0 && units > 0);
    let mut put = |digits: u64, count: usize| {
        room[end..end + 8].copy_from_slice(&digits.to_le_bytes());
        end += count;
    };
    let low = eight_digits(units % LIMIT);
    let mut skipped = leading_zeros(low).min(MOST_DIGITS - 1 - decimals);
    if units >= LIMIT {
        let high = eight_digits(units / LIMIT);
        put(high >> (8 * leading_zeros(high)), MOST_DIGITS - leading_zeros(high));
        skipped = 0;
    }
    put(low >> (8 * skipped), MOST_DIGITS - decimals - skipped);
    if decimals > 0 {
        put(u64::from(b'.') | low >> (8 * (MOST_DIGITS - decimals)) << 8, decimals + 1);
    }
    Some(end)
}

/// The number that reading [`push_fixed`]'s text gives.
#[inline]
pub fn rounded(number: f64, decimals: usize) -> f64 {
    match units(number, decimals) {
        Some(0) => 0.0,
        Some(units) => (units as i64 as f64 / POWERS[decimals] as f64).copysign(number),
        None => number,
    }
}

/// The size of `number` in units of its last decimal, where that is exact.
#[inline]
fn units(number: f64, decimals: usize) -> Option<u64> {
    let scaled = number.abs() * *POWERS.get(decimals)? as f64 + 0.5;
    (scaled < EXACT_BELOW).then_some(scaled as i64 as u64)
}

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Eight digits as text in the bytes of one machine word, split in its lanes.
#[inline]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((twos - 10 * tens) << 8)) + ZEROS
}

#[inline]
fn leading_zeros(digits: u64) -> usize {
    (digits - ZEROS).trailing_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn text(number: f64, kind: Kind) -> String {
        let mut text = Vec::new();
        push_number(&mut text, number, kind);
        String::from_utf8(text).unwrap()
    }

    #[test]
    fn matches_the_standard_library() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..200_000 {
            let decimals = random.random_range(1..=9_u8);
            let digits = random.random_range(0..12);
            let units = f64::from(random.random_range(-1.0_f32..1.0)) * 10_f64.powi(digits);
            let number = (units.round() + 1.25_f64.copysign(units)) / 10_f64.powi(decimals.into());
            assert_eq!(text(number, Kind::Real(decimals)), format!("{number:.*}", usize::from(decimals)));
        }
    }

    #[test]
    fn edge_cases_keep_their_type() {
        assert_eq!(text(-0.00001, Kind::Real(4)), "0.0000");
        assert_eq!(text(9.99996, Kind::Real(4)), "10.0000");
        assert_eq!(text(1234.5, Kind::Real(0)), "1234.5");
        assert_eq!(text(-7.0, Kind::Integer), "-7");
        assert_eq!(text(1e20, Kind::Real(1)), "100000000000000000000.0");
    }
}
