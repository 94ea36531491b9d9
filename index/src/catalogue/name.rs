//! Turns the name of a person, as a catalogue writes it, into the name as it is read.
//!
//! `Ward, Humphry, Mrs. (1851-1920)` is `Mrs. Humphry Ward`. But a comma may also come before a rank,
//! as in `Alfred, Lord Tennyson`, or between two persons. So the dates and remarks are taken off first,
//! and the two parts then change places only if the second looks like forenames. A doubtful name stays
//! as it is written, which is never false.

/// No space follows these within a name: `d'Alembert`.
pub(super) const ATTACHING: [char; 3] = ['\'', '’', '-'];

/// The lists have words without their dots.
const NOT_AUTHORS: [&str; 12] = [
    "ed",
    "eds",
    "editor",
    "editors",
    "éd",
    "Hrsg",
    "Hg",
    "tr",
    "trans",
    "transl",
    "translator",
    "Übers",
];
const REMARKS: [&str; 5] = ["pseud", "author", "attributed", "attrib", "aut"];
const BEFORE_NAME: [&str; 9] = ["Mr", "Mrs", "Miss", "Ms", "Dr", "Sir", "Dame", "Saint", "St"];
const AFTER_NAME: [&str; 8] = ["Jr", "Sr", "Jun", "Sen", "Esq", "II", "III", "IV"];
const RANKS: [&str; 12] = [
    "Lord", "Lady", "King", "Queen", "Pope", "Bishop", "Emperor", "König", "Kaiser", "Inc", "Ltd",
    "Co",
];
/// These are found in lists, ranks and the names of bodies, and not in forenames or surnames.
const PHRASE_WORDS: [&str; 8] = ["of", "the", "and", "&", "und", "et", "for", "für"];
/// What may stand before a life date.
const DATE_WORDS: [&str; 11] =
    ["b", "d", "c", "ca", "fl", "born", "died", "active", "approximately", "um", "gest"];
/// A shorter number may be part of the name.
const DATE_DIGITS: usize = 3;

/// The persons of a statement, which has `;` between them. Editors and translators are left out.
pub(super) fn all_in(statement: &str) -> Vec<String> {
    let Some(bare) = without_brackets(statement) else { return Vec::new() };
    let is_heading = statement.contains(|c: char| c.is_ascii_digit());
    let bare = bare.strip_prefix("By ").or(bare.strip_prefix("by ")).unwrap_or(&bare);
    bare.split(';').filter_map(|name| in_reading_order(&parts_of(name)?, is_heading)).collect()
}

/// The name whose markup tells its forenames from its surname.
pub(super) fn of_parts(forenames: &str, surname: &str) -> Option<String> {
    let mut parts = vec![parts_of(&without_brackets(surname)?)?.join(" ")];
    parts.extend(parts_of(&without_brackets(forenames)?)?);
    let (forenames, rest) =
        parts[1..].split_first().map_or(("", &[][..]), |(first, rest)| (first, rest));
    Some(inverted(&parts[0], forenames, rest)).filter(|name| !name.is_empty())
}

fn is_among(words: &[&str], word: &str) -> bool {
    words.contains(&word.trim_matches(['.', ' ']))
}

fn is_remark(text: &str) -> bool {
    text.split_whitespace().next().is_some_and(|word| is_among(&REMARKS, word))
}

/// Round brackets hold dates or a second form. Square ones may also hold letters that an editor supplied.
fn without_brackets(text: &str) -> Option<String> {
    let (mut kept, mut rest) = (String::new(), text);
    while let Some(open) = rest.find(['(', '（', '[']) {
        kept.push_str(&rest[..open]);
        let is_square = rest[open..].starts_with('[');
        let mut inside = rest[open..].chars();
        inside.next();
        let closers: &[char] = if is_square { &[']'] } else { &[')', '）'] };
        let (inside, after) = inside.as_str().split_once(closers).unwrap_or((inside.as_str(), ""));
        if is_among(&NOT_AUTHORS, inside) {
            return None;
        }
        let is_all = kept.trim().is_empty() && !after.contains(char::is_alphabetic);
        if is_all || (is_square && !is_remark(inside) && !inside.contains(char::is_numeric)) {
            kept.push_str(inside);
        }
        rest = after;
    }
    Some(kept + rest)
}

/// What stands between the commas, without dates, identifiers and remarks.
fn parts_of(name: &str) -> Option<Vec<String>> {
    let mut parts = Vec::new();
    for part in name.split([',', '，']) {
        if is_among(&NOT_AUTHORS, part) && !parts.is_empty() {
            return None;
        }
        let mut words = Vec::from_iter(part.split_whitespace().filter(|word| *word != "."));
        let least = if parts.is_empty() { DATE_DIGITS } else { 1 };
        let is_date = |word: &&str| {
            word.matches(|c: char| c.is_ascii_digit()).count() >= least || word.contains("://")
        };
        if let Some(date) = words.iter().position(is_date) {
            words.truncate(date);
            while words.pop_if(|word| is_among(&DATE_WORDS, word)).is_some() {}
        }
        if let Some(last) = words.last_mut() {
            *last = without_full_stop(last);
        }
        if !words.is_empty() && (parts.is_empty() || !is_remark(part)) {
            parts.push(words.join(" "));
        }
    }
    Some(parts)
}

/// The dot of an initial or an abbreviation stays.
fn without_full_stop(word: &str) -> &str {
    let Some(stem) = word.strip_suffix('.') else { return word };
    let last = stem.rsplit(['.', '-']).next().unwrap_or(stem);
    let is_short = last.chars().count() <= 2 || last == "Anon";
    if is_short || is_among(&BEFORE_NAME, stem) || is_among(&AFTER_NAME, stem) {
        word
    } else {
        stem
    }
}

/// `is_heading` says that the name came with dates, as a catalogue's heading for one person does.
fn in_reading_order(parts: &[String], is_heading: bool) -> Option<String> {
    let [first, second, rest @ ..] = parts else {
        return parts.first().map(|name| closed_up(name));
    };
    let has_word = |part: &str, list: &[&str]| part.split(' ').any(|word| is_among(list, word));
    let is_small = |word: &str| word.starts_with(char::is_lowercase);
    // `Pliny, the Younger` and `Chrétien, de Troyes`.
    if is_small(second) && !is_small(first) && !second.split(' ').all(is_small) {
        return Some(format!("{first} {second}"));
    }
    let is_phrase = has_word(first, &PHRASE_WORDS)
        || parts[1..].iter().any(|part| has_word(part, &["and", "&"]));
    let is_rank = has_word(second, &PHRASE_WORDS)
        || is_among(&AFTER_NAME, second)
        || second.split(' ').next().is_some_and(|word| is_among(&RANKS, word));
    let is_full_name = |part: &str| part.contains(' ') && !part.split(' ').any(is_small);
    let is_list =
        !is_heading && is_full_name(first) && is_full_name(second) && !second.ends_with('.');
    if is_phrase || is_rank || is_list {
        return Some(parts.join(", "));
    }
    Some(inverted(first, second, rest))
}

/// Of the further parts, only forms of address and generations belong to the name.
fn inverted(surname: &str, forenames: &str, further: &[String]) -> String {
    if surname.chars().chain(forenames.chars()).all(|c| c == ' ' || is_east_asian(c)) {
        return closed_up(&format!("{surname}{forenames}"));
    }
    if let Some(rank) = further.iter().find(|part| part.ends_with(" of")) {
        return format!("{forenames}, {rank} {surname}");
    }
    let generation = forenames.rsplit_once(' ').filter(|(_, last)| is_among(&AFTER_NAME, last));
    let (forenames, generation) = generation.unwrap_or((forenames, ""));
    let space = if forenames.ends_with(ATTACHING) { "" } else { " " };
    let name = format!("{forenames}{space}{surname} {generation}");
    let further = further.iter().map(String::as_str);
    let mut words = Vec::from_iter(further.clone().filter(|part| is_among(&BEFORE_NAME, part)));
    words.push(name.trim());
    words.extend(further.filter(|part| is_among(&AFTER_NAME, part)));
    words.join(" ")
}

/// Chinese, Japanese and Korean names are read surname first, and are one name with or without a space.
fn closed_up(name: &str) -> String {
    if name.chars().all(|c| c == ' ' || is_east_asian(c)) {
        name.replace(' ', "")
    } else {
        name.to_owned()
    }
}

/// Han, hiragana and hangul. Katakana is left out, since it spells Western names.
fn is_east_asian(c: char) -> bool {
    matches!(c, '々' | 'ヶ' | 'ぁ'..='ゟ' | '\u{3400}'..='\u{9FFF}' | '가'..='힣' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}')
}

#[cfg(test)]
mod tests {
    use super::all_in;

    #[test]
    fn a_heading_is_put_in_reading_order() {
        for (written, read) in [
            ("Trollope, Anthony (1815-1882)", "Anthony Trollope"),
            ("Spenser, Edmund, 1552?-1599.", "Edmund Spenser"),
            ("Heywood, Thomas, d. 1641.", "Thomas Heywood"),
            ("John Milton 1608-1674", "John Milton"),
            ("Wells, H. G. (Herbert George), 1866-1946", "H. G. Wells"),
            ("Ouida, [pseud.] (1839-1908)", "Ouida"),
            ("Ward, Humphry, Mrs. (1851-1920)", "Mrs. Humphry Ward"),
            ("King, Martin Luther, Jr.", "Martin Luther King Jr."),
            ("Rochester, John Wilmot, Earl of, 1647-1680.", "John Wilmot, Earl of Rochester"),
            ("La Fontaine, Jean de", "Jean de La Fontaine"),
            ("Alembert, Jean d'", "Jean d'Alembert"),
            ("Pardo Bazán, Emilia Antonia (1851-1921)", "Emilia Antonia Pardo Bazán"),
            ("Pliny, the Younger", "Pliny the Younger"),
            ("Толстой, Лев Николаевич", "Лев Николаевич Толстой"),
            ("夏目, 漱石（1867-1916）", "夏目漱石"),
            ("[Anonymous]", "Anonymous"),
            ("J[ohn] Donne", "John Donne"),
        ] {
            assert_eq!(all_in(written), [read]);
        }
    }

    #[test]
    fn other_commas_are_left_alone() {
        for name in [
            "Alfred, Lord Tennyson",
            "Elizabeth I, Queen of England",
            "Martin Luther King, Jr.",
            "Francis Beaumont, John Fletcher",
            "Smith, Elder & Co.",
            "Church of England, Convocation",
        ] {
            assert_eq!(all_in(name), [name]);
        }
    }

    #[test]
    fn editors_are_no_authors() {
        assert_eq!(all_in("Ash, Ada; Elm, Ben, ed.; Oak, Ed"), ["Ada Ash", "Ed Oak"]);
        assert!(all_in("Ben Elm (Hrsg.)").is_empty());
    }
}
