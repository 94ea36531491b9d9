//! The decade that a year lies in.

const YEARS: i32 = 10;

/// Its earliest year: `1850` for `1859`, and `-460` for `-458`.
pub(crate) fn decade_of(year: &str) -> Option<String> {
    let year: i32 = year.parse().ok()?;
    Some((year.div_euclid(YEARS).checked_mul(YEARS)?).to_string())
}
