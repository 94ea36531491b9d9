//! The entity names of HTML5 and ISO 8879, for documents whose DTD is out of reach.

use std::sync::LazyLock;

use foldhash::HashMap;

pub(super) fn predefined(name: &str) -> Option<&'static str> {
    match name {
        "amp" => Some("&"),
        "lt" => Some("<"),
        "gt" => Some(">"),
        "quot" => Some("\""),
        "apos" => Some("'"),
        _ => None,
    }
}

pub(super) fn standard(name: &str) -> Option<&'static str> {
    static TABLE: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
        let html = entities::ENTITIES.iter().filter_map(|entity| {
            let name = entity.entity.strip_prefix('&')?.strip_suffix(';')?;
            Some((name.to_owned(), entity.characters.to_owned()))
        });
        // HTML5 took over every ISO 8879 set but these.
        html.chain(greek().chain(bold_greek()).map(|(name, letter)| (name, letter.to_string())))
            .collect()
    });
    TABLE.get(name).map(String::as_str)
}

/// ISOgrk1 and ISOgrk2: a transliteration (in capitals for a capital), a diacritic, and `gr`.
fn greek() -> impl Iterator<Item = (String, char)> {
    let series = [
        ("a b g d e z ee th i k l m n x o p r s t u ph kh ps oh", "", "αβγδεζηθικλμνξοπρστυφχψω"),
        ("a e ee i o u oh", "ac", "άέήίόύώ"),
        ("i u", "di", "ϊϋ"),
    ];
    let cased = series.into_iter().flat_map(|(stems, diacritic, letters)| {
        stems.split(' ').zip(letters.chars()).flat_map(move |(stem, letter)| {
            let capital = letter.to_uppercase().next().unwrap_or(letter);
            [
                (format!("{stem}{diacritic}gr"), letter),
                (format!("{}{diacritic}gr", stem.to_uppercase()), capital),
            ]
        })
    });
    cased.chain(
        [("sfgr", 'ς'), ("idiagr", 'ΐ'), ("udiagr", 'ΰ')]
            .map(|(name, letter)| (name.to_owned(), letter)),
    )
}

/// ISOgrk4, in the order of Unicode's mathematical bold letters; `-` stands for one with no name.
fn bold_greek() -> impl Iterator<Item = (String, char)> {
    let letters = "Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsi Phi - Psi Omega - \
        alpha beta gamma delta epsi zeta eta thetas iota kappa lambda mu nu xi - pi rho sigmav sigma tau upsi \
        phi chi psi omega - epsiv thetav kappav phiv rhov piv";
    let named = letters
        .split(' ')
        .zip('\u{1D6AA}'..)
        .chain([("Gammad", '\u{1D7CA}'), ("gammad", '\u{1D7CB}')]);
    named.filter(|&(name, _)| name != "-").map(|(name, letter)| (format!("b.{name}"), letter))
}
