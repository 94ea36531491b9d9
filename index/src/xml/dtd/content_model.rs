//! The content models of element declarations.

use super::model::{ContentModel, Particle, Repetition, Term};
use crate::xml::cursor::Cursor;
use crate::xml::fault::Flaw;
use crate::xml::limits::MAX_CONTENT_MODEL_DEPTH;

pub(super) fn read_content_model(cursor: &mut Cursor) -> Result<ContentModel, Flaw> {
    if cursor.eat("EMPTY") {
        return Ok(ContentModel::Empty);
    } else if cursor.eat("ANY") {
        return Ok(ContentModel::Any);
    }
    let mut ahead = *cursor;
    if !ahead.eat("(") {
        return Err(cursor.expected("`EMPTY`, `ANY` or `(`"));
    }
    ahead.skip_space();
    if ahead.eat("#PCDATA") {
        *cursor = ahead;
        read_mixed_names(cursor).map(ContentModel::Mixed)
    } else {
        read_particle(cursor, 0).map(ContentModel::Children)
    }
}

fn read_mixed_names(cursor: &mut Cursor) -> Result<Vec<String>, Flaw> {
    let mut names = Vec::new();
    cursor.skip_space();
    while cursor.eat("|") {
        cursor.skip_space();
        names.push(cursor.name("the name of an element")?.to_owned());
        cursor.skip_space();
    }
    if cursor.eat(")*") || (names.is_empty() && cursor.eat(")")) {
        Ok(names)
    } else {
        Err(cursor.expected("`|` or `)*` in a group that has `#PCDATA`"))
    }
}

fn read_particle(cursor: &mut Cursor, depth: usize) -> Result<Particle, Flaw> {
    let term = if cursor.at("(") {
        read_group(cursor, depth)?
    } else {
        Term::Name(cursor.name("the name of an element or `(`")?.to_owned())
    };
    let marks =
        [("?", Repetition::Optional), ("*", Repetition::ZeroOrMore), ("+", Repetition::OneOrMore)];
    let repetition = marks
        .into_iter()
        .find(|(mark, _)| cursor.eat(mark))
        .map_or(Repetition::Once, |(_, found)| found);
    Ok(Particle { term, repetition })
}

fn read_group(cursor: &mut Cursor, depth: usize) -> Result<Term, Flaw> {
    if depth == MAX_CONTENT_MODEL_DEPTH {
        return Err(cursor.flaw(format!(
            "groups are nested deeper than the limit of {MAX_CONTENT_MODEL_DEPTH}"
        )));
    }
    cursor.expect("(")?;
    let mut particles = Vec::new();
    let mut connector = None;
    loop {
        cursor.skip_space();
        particles.push(read_particle(cursor, depth + 1)?);
        cursor.skip_space();
        if cursor.eat(")") {
            return Ok(if connector == Some(b'|') {
                Term::Choice(particles)
            } else {
                Term::Sequence(particles)
            });
        }
        match cursor.peek() {
            Some(next @ (b',' | b'|')) if *connector.get_or_insert(next) == next => {
                cursor.offset += 1
            }
            Some(b',' | b'|') => return Err(cursor.flaw("one group cannot have both `,` and `|`")),
            _ => return Err(cursor.expected("`,`, `|` or `)`")),
        }
    }
}
