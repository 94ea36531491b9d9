//! The page of each stretch: `p. 7`, `fol. 8v`, and `p. 5r (V)` where editions differ.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::markup::{MAX_NUMBER, Markup};
use super::survey::Survey;
use super::{Marks, SEPARATOR};

/// So many characters of an element's text are searched for a page number.
const MAX_PRINTED: usize = 32;

pub(super) fn mark(markup: &Markup, survey: &Survey, marks: &mut impl Marks) {
    let pages = Vec::from_iter(survey.pages.iter().map(|&page| (page, written(markup, page))));
    let numbered = pages.iter().filter(|(_, written)| written.is_some());
    let mut editions = numbered.map(|&(page, _)| markup.edition(page));
    let followed = followed_edition(editions.clone());
    let has_rivals = editions.any(|edition| !is_of(edition, followed));
    marks.page(survey.content.start, "");
    for (page, written) in pages {
        if !is_of(markup.edition(page), followed) {
            continue;
        }
        // A page with no number is still not the page before it.
        let label = match (written, followed) {
            (None, _) => String::new(),
            (Some(written), Some(edition)) if has_rivals => {
                format!("{SEPARATOR}{written} ({edition})")
            }
            (Some(written), _) => format!("{SEPARATOR}{written}"),
        };
        marks.page(markup.tree.elements[page as usize].content.start.into(), &label);
    }
}

/// Of the editions of some numbered breaks: none if any break names none. Otherwise it is the
/// first with the most breaks, since an editor may have marked only where the others begin.
pub(super) fn followed_edition<'a>(
    editions: impl Iterator<Item = Option<&'a str>>,
) -> Option<&'a str> {
    let mut counts: HashMap<&str, (usize, Reverse<usize>)> = HashMap::default();
    for edition in editions {
        for siglum in sigla(edition?) {
            let earlier = counts.len();
            counts.entry(siglum).or_insert((0, Reverse(earlier))).0 += 1;
        }
    }
    counts.into_iter().max_by_key(|&(_, rank)| rank).map(|(siglum, _)| siglum)
}

pub(super) fn is_of(editions: Option<&str>, followed: Option<&str>) -> bool {
    match editions {
        Some(editions) => sigla(editions).any(|siglum| Some(siglum) == followed),
        None => followed.is_none(),
    }
}

fn sigla(editions: &str) -> impl Iterator<Item = &str> {
    editions.split_whitespace().map(|siglum| siglum.trim_start_matches('#'))
}

fn written(markup: &Markup, page: u32) -> Option<String> {
    if let Some(folio) = markup.folio(page) {
        return Some(format!("fol. {folio}"));
    }
    let number = match markup.rules.page_numbers {
        Some(_) => printed_number(markup, page)?,
        None => markup.number(page)?.to_owned(),
    };
    // Some editions write `p.12` or `v.1.p.12` in the attribute itself.
    let number = number.strip_prefix("p.").map_or(&*number, str::trim_start);
    let has_unit = number.contains("p.") || number.starts_with("fol.") || number.starts_with("f.");
    Some(if has_unit { number.to_owned() } else { format!("p. {number}") })
}

/// From the page's own element or one within it.
fn printed_number(markup: &Markup, page: u32) -> Option<String> {
    markup.page_numbers.iter().find_map(|(lookup, attribute)| {
        let within = page..markup.tree.elements[page as usize].subtree_end;
        within.filter(|&index| lookup.has(index)).find_map(|index| {
            let value = match attribute {
                Some(name) => markup.tree.attribute(index, name)?.to_owned(),
                None => markup.text(index, MAX_PRINTED),
            };
            // A printed number may stand between dashes or brackets.
            let number = value.trim_matches(|c: char| !c.is_alphanumeric());
            (1..=MAX_NUMBER).contains(&number.chars().count()).then(|| number.to_owned())
        })
    })
}
