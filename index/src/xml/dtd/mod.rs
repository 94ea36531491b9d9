//! Reads the DOCTYPE with its internal and external subsets.
//!
//! XML lets a processor ignore the declarations that follow a part it could not read. They are
//! used here, since editions commonly declare their own entities after a remote standard set.

mod content;
mod content_model;
mod declaration;
mod entity_declaration;
pub(super) mod model;
mod parameters;
mod validity;

use std::path::Path;
use std::sync::Arc;

use foldhash::HashMap;

use super::cursor::Cursor;
use super::expander::Expander;
use super::external::{Replacement, Unreadable};
use super::fault::Flaw;
use model::{Declarations, EntitySource, ExternalId};

/// Reads the DOCTYPE that starts at the cursor. Its general entities go to the expander.
pub(super) fn read_doctype(
    cursor: &mut Cursor,
    location: &Path,
    expander: &mut Expander,
) -> Result<Declarations, Flaw> {
    let start = cursor.offset;
    cursor.expect("<!DOCTYPE")?;
    cursor.expect_space()?;
    let name = cursor.name("the name of the root element")?.to_owned();
    expander.check_qualified(&name, start);
    let mut reader = DtdReader {
        declarations: Declarations { name, complete: true, ..Declarations::default() },
        parameters: HashMap::default(),
        file: location.into(),
        in_external_file: false,
        expander,
    };
    let has_external_subset = cursor.skip_space() && !cursor.at("[") && !cursor.at(">");
    let external_subset =
        has_external_subset.then(|| reader.read_external_id(cursor)).transpose()?;
    reader.expander.dtd_has_other_parts = has_external_subset;
    cursor.skip_space();
    if cursor.eat("[") {
        reader.read_subset(cursor)?;
        cursor.expect("]")?;
        cursor.skip_space();
    }
    cursor.expect(">")?;

    // The internal subset came first, so that its declarations win.
    if let Some(id) = external_subset
        && let Some(replacement) = reader.load(&id, start)?
    {
        reader.inside("<!DOCTYPE", start, &replacement, DtdReader::read_subset)?;
    }
    reader.validate_whole(start);
    Ok(reader.declarations)
}

struct DtdReader<'e, 'f> {
    declarations: Declarations,
    parameters: HashMap<String, EntitySource>,
    /// The file being read.
    file: Arc<Path>,
    /// Only there may parameter entities stand inside declarations.
    in_external_file: bool,
    expander: &'e mut Expander<'f>,
}

impl DtdReader<'_, '_> {
    /// Reads declarations to the end of an entity, or to the `]` of the internal subset.
    fn read_subset(&mut self, cursor: &mut Cursor) -> Result<(), Flaw> {
        let mut open_sections = Vec::new();
        loop {
            while cursor.skip_space() || self.expander.pass_comment_or_instruction(cursor)? {}
            let start = cursor.offset;
            if cursor.at_end() || (cursor.at("]") && self.expander.in_document()) {
                return open_sections.pop().map_or(Ok(()), |start| Err(unclosed_section(start)));
            } else if cursor.at("%") {
                self.expand_parameter(cursor, Self::read_subset)?;
            } else if cursor.at("<![") {
                if self.read_section_start(cursor)? {
                    open_sections.push(start);
                } else {
                    skip_ignored_section(cursor).ok_or_else(|| unclosed_section(start))?;
                }
            } else if !open_sections.is_empty() && cursor.eat("]]>") {
                open_sections.pop();
            } else if !cursor.at("<!") {
                return Err(cursor.expected("a declaration such as `<!ENTITY`"));
            } else if self.in_external_file {
                self.read_external_declaration(cursor)?;
            } else {
                self.read_declaration(cursor)?;
            }
        }
    }

    /// Any part of such a declaration may come from a parameter entity, so it is spelt out first.
    fn read_external_declaration(&mut self, cursor: &mut Cursor) -> Result<(), Flaw> {
        let start = cursor.offset;
        let Some(declaration) = self.spell_out(cursor, b'>')? else { return Ok(()) };
        let first_warning = self.expander.warning_count();
        let outcome = self.read_declaration(&mut Cursor::new(&declaration, 0));
        self.expander.move_warnings(first_warning, start);
        outcome.map_err(|mut flaw| {
            flaw.offset = start;
            flaw
        })
    }

    /// Whether the conditional section is to be included.
    fn read_section_start(&mut self, cursor: &mut Cursor) -> Result<bool, Flaw> {
        let start = cursor.offset;
        if self.expander.in_document() {
            return Err(cursor.flaw("`<![` is allowed only in a DTD file, not inside the DOCTYPE"));
        }
        cursor.expect("<![")?;
        match self
            .spell_out(cursor, b'[')?
            .as_deref()
            .map(|keyword| keyword.trim_end_matches('[').trim_ascii())
        {
            Some("INCLUDE") => Ok(true),
            Some("IGNORE") | None => Ok(false),
            Some(_) => Err(Flaw::new(start, "`<![` must be followed by `INCLUDE[` or `IGNORE[`")),
        }
    }

    /// Remote and missing DTDs are too common to mention; the other causes the user can mend.
    fn load(&mut self, id: &ExternalId, offset: usize) -> Result<Option<Replacement>, Flaw> {
        let outcome = self.expander.load(id, offset)?;
        self.declarations.complete &= outcome.is_ok();
        if let Err(cause @ (Unreadable::Outside | Unreadable::Failed(_))) = &outcome {
            let message = format!("the DTD file `{}` was not read: {cause}", id.system_id);
            self.expander.warn(
                Flaw::new(offset, message).mended_by(cause.remedy()),
                Some(&format!("DTD {}", id.system_id)),
            );
        }
        Ok(outcome.ok())
    }

    fn inside<T>(
        &mut self,
        reference: &str,
        offset: usize,
        replacement: &Replacement,
        read: impl FnOnce(&mut Self, &mut Cursor) -> Result<T, Flaw>,
    ) -> Result<T, Flaw> {
        let entered = self.expander.enter(reference, offset, replacement)?;
        let outer = (Arc::clone(&self.file), self.in_external_file);
        if let Some(file) = &replacement.file {
            (self.file, self.in_external_file) = (Arc::clone(file), true);
        }
        let outcome = read(self, &mut replacement.cursor());
        (self.file, self.in_external_file) = outer;
        self.expander.leave(entered, outcome)
    }
}

fn skip_ignored_section(cursor: &mut Cursor) -> Option<()> {
    let mut depth = 1;
    while depth > 0 {
        depth += cursor.through("]]>")?.matches("<![").count();
        depth -= 1;
    }
    Some(())
}

fn unclosed_section(offset: usize) -> Flaw {
    Flaw::new(offset, "this conditional section is never closed by `]]>`")
}
