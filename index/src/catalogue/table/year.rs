//! Reads a year as people and spreadsheets write it in a cell. It refuses whatever could be misread.

/// What people put where the year is not known.
const UNKNOWN: [&str; 10] = ["?", "-", "–", "n/a", "na", "n.d.", "s.d.", "o.j.", "unknown", "null"];
const BEFORE_CHRIST: [&str; 5] = ["bce", "bc", "vchr", "avjc", "ac"];
const HARMLESS: [&str; 9] = ["", "ad", "ce", "nchr", "c", "ca", "circa", "about", "um"];
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// A greater number is the serial number of a date, or a slip.
const LATEST: i32 = 2999;

/// `None` for a year that is marked as unknown. A range gives its first year.
pub(super) fn read(cell: &str) -> Result<Option<i32>, ()> {
    let cell = cell.to_lowercase();
    if UNKNOWN.contains(&cell.as_str()) {
        return Ok(None);
    }
    let cell = cell.trim_start_matches(['\'', '=', '"', '[', '(']);
    let numbers = Vec::from_iter(
        cell.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()),
    );
    let letters = String::from_iter(cell.chars().filter(|c| c.is_alphabetic()));
    let after_circa = ["circa", "ca", "c"]
        .iter()
        .find_map(|circa| letters.strip_prefix(circa))
        .unwrap_or(&letters);
    let is_before_christ = BEFORE_CHRIST.contains(&after_circa);
    let has_month = MONTHS.iter().any(|month| letters.starts_with(month));
    // The `t` and the `z` are those of a time in ISO form.
    if !is_before_christ
        && !has_month
        && !HARMLESS.contains(&letters.as_str())
        && !["t", "tz"].contains(&letters.as_str())
    {
        return Err(());
    }
    let digits = match (numbers.iter().find(|digits| digits.len() == 4), &numbers[..]) {
        (Some(year), _) => (*year).to_owned(),
        (None, [year]) if !has_month => (*year).to_owned(),
        // `1,812` and `812.0` are what a format for numbers makes of a year.
        (None, [thousands, rest, ..]) if thousands.len() == 1 && rest.len() == 3 => {
            format!("{thousands}{rest}")
        }
        (None, [year, zeros]) if zeros.bytes().all(|digit| digit == b'0') => (*year).to_owned(),
        (None, [from, to]) if is_before_christ || (from.len() == 3 && to.len() == 3) => {
            (*from).to_owned()
        }
        _ => return Err(()),
    };
    let year = digits.parse::<i32>().ok().filter(|year| (1..=LATEST).contains(year)).ok_or(())?;
    Ok(Some(if is_before_christ || cell.starts_with(['-', '−', '–']) { -year } else { year }))
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn the_usual_spellings_are_read() {
        let spellings = [
            "1812",
            "c. 1812",
            "[1812?]",
            "1812.0",
            "1,812",
            "1 812,00",
            "1812-03-02",
            "02.03.1812",
            "3/2/1812",
            "2 March 1812",
            "1812–15",
            "1812-03-02T00:00:00",
        ];
        for spelling in spellings {
            assert_eq!(read(spelling), Ok(Some(1812)), "{spelling}");
        }
        for spelling in ["-458", "−0458", "458 BC", "c. 458 B.C.E.", "458 v. Chr.", "458-450 BC"]
        {
            assert_eq!(read(spelling), Ok(Some(-458)), "{spelling}");
        }
        assert_eq!([read("79"), read("n.d.")], [Ok(Some(79)), Ok(None)]);
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for spelling in [
            "soon",
            "19th century",
            "1810s",
            "before 1812",
            "18l2",
            "3/2/12",
            "45321",
            "Mar-12",
            "0",
        ] {
            assert_eq!(read(spelling), Err(()), "{spelling}");
        }
    }
}
