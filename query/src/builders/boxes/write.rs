//! Boxes to text. It notes where each box stands, so that a mistake in the text can be led back to one.

use super::BoxKind::*;
use super::grammar::{Inside, Role, counted_parts, inside, is_key};
use super::{BoxRemark, TermBox, spelling};
use crate::Diagnostic;
use crate::algebra::quote;
use crate::syntax::ast::{Arithmetic, Comparison, Span};
use crate::syntax::tokens::Parsed;

/// Brackets with more boxes than this in them get a line for each part.
const MAX_IN_LINE: usize = 6;

#[derive(Default)]
pub(crate) struct Written {
    pub text: String,
    /// Inner boxes come before those around them.
    places: Vec<(Span, Vec<usize>)>,
    /// Of the box that is being written, which after a failure is the one at fault.
    path: Vec<usize>,
    indent: usize,
    /// Nothing but comments has been written since a word that is a keyword only before a term.
    follows_keyword: bool,
    /// The next `all` stands right in one that has sort keys, and must not take them for its own.
    needs_order: bool,
}

pub(crate) fn write(program: &TermBox) -> Result<Written, Box<BoxRemark>> {
    let mut written = Written::default();
    match written.whole(program, Role::Whole) {
        Ok(()) => Ok(written),
        Err(diagnostic) => Err(Box::new(BoxRemark { path: written.path, diagnostic })),
    }
}

impl Written {
    /// Puts what is said of the text at the innermost box that it concerns.
    pub fn placed(&self, diagnostic: Diagnostic) -> BoxRemark {
        let span = diagnostic.span.as_ref();
        let covers = |own: &Span| span.is_some_and(|it| own.start <= it.start && it.end <= own.end);
        let place = self.places.iter().find(|(own, _)| covers(own));
        BoxRemark {
            path: place.map(|(_, path)| path.clone()).unwrap_or_default(),
            diagnostic: Diagnostic { source: None, span: None, ..diagnostic },
        }
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.follows_keyword = false;
    }

    fn keyword(&mut self, word: &str) {
        self.push(&format!("{word} "));
        self.follows_keyword = true;
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.push_str(&"  ".repeat(self.indent));
    }

    fn notes(&mut self, of: &TermBox) {
        for line in of.notes.iter().flat_map(|note| note.split(['\n', '\r'])) {
            self.text.push_str(format!("# {line}").trim_end());
            self.new_line();
        }
    }

    fn whole(&mut self, own: &TermBox, role: Role) -> Parsed<()> {
        let Inside { role: within, least, most } = inside(own.kind, role);
        if !role.kinds().contains(&own.kind) {
            return Err(Diagnostic::new("a box of this kind cannot stand here"));
        } else if counted_parts(own) < least {
            return Err(Diagnostic::new("this box needs something more inside it"));
        } else if counted_parts(own) > most || (most == 0 && !own.parts.is_empty()) {
            return Err(Diagnostic::new("this box has too much inside it"));
        }
        if own.kind != Program {
            self.notes(own);
        }
        let start = self.text.len();
        self.content(own, role, within)?;
        self.places.push((start..self.text.len(), self.path.clone()));
        Ok(())
    }

    fn part(&mut self, of: &TermBox, place: usize, role: Role) -> Parsed<()> {
        self.path.push(place);
        self.whole(&of.parts[place], role)?;
        self.path.pop();
        Ok(())
    }

    fn joined(&mut self, of: &TermBox, role: Role, separator: &str) -> Parsed<()> {
        for place in 0..of.parts.len() {
            if place > 0 {
                self.push(separator);
            }
            self.part(of, place, role)?;
        }
        Ok(())
    }

    fn bracketed(&mut self, of: &TermBox, role: Role, [open, close]: [&str; 2]) -> Parsed<()> {
        self.push(open);
        if of.all().len() - 1 <= MAX_IN_LINE {
            self.push(if of.parts.is_empty() { "" } else { " " });
            self.joined(of, role, ", ")?;
            self.push(" ");
        } else {
            self.indent += 1;
            self.new_line();
            self.joined(of, role, &format!(",\n{}", "  ".repeat(self.indent)))?;
            self.indent -= 1;
            self.new_line();
        }
        self.push(close);
        Ok(())
    }

    fn content(&mut self, own: &TermBox, role: Role, within: Role) -> Parsed<()> {
        let name = own.name.as_str();
        match own.kind {
            Program => {
                self.joined(own, within, "\n\n")?;
                if !own.notes.is_empty() {
                    self.new_line();
                    self.notes(own);
                }
                return Ok(());
            }
            Rule | Goal => return self.rule(own),
            Element | Attribute => return self.labelled(own, role, within),
            All => return self.collection(own),
            Compare | Calculate => return self.operation(own),
            And | Or => {
                let word = if own.kind == And { "and" } else { "or" };
                if role == Role::Query {
                    self.push(word);
                    return self.bracketed(own, within, ["{", "}"]);
                }
                self.push("(");
                self.joined(own, within, &format!(" {word} "))?;
                self.push(")");
                return Ok(());
            }
            In if name.is_empty() => {
                return Err(Diagnostic::new("this needs the name of a document or a view"));
            }
            In => {
                let open = format!("in{{ resource{{ {} }},", quote(name));
                return self.bracketed(own, within, [&open, "}"]);
            }
            Construct | From | Where => {}
            Text => self.push(&quote(name)),
            Number => self.push(&spelling::number(name)?),
            Variable => {
                self.variable(own, role)?;
                self.push(if own.parts.is_empty() { "" } else { " ~> " });
            }
            Ascending => self.push(&spelling::variable(name)?),
            Descending => self.push(&format!("{} descending", spelling::variable(name)?)),
            Desc => self.keyword("desc"),
            Not => self.keyword("not"),
            Contains => self.push(&format!("contains {}", spelling::words(name)?)),
            Pattern => self.push(&format!("contains {}", spelling::pattern(name)?)),
            Definition => self.push(&format!("{}: ", spelling::identifier(name))),
            Reference => self.push(&format!("^{}", spelling::identifier(name))),
        }
        self.joined(own, within, ", ")
    }

    fn rule(&mut self, own: &TermBox) -> Parsed<()> {
        if own.parts.iter().map(|part| part.kind).ne([Construct, From, Where]) {
            return Err(Diagnostic::new("a rule needs its three parts in their order"));
        }
        let has_head = !own.parts[0].parts.is_empty();
        if has_head {
            self.keyword(if own.kind == Goal { "GOAL" } else { "CONSTRUCT" });
            self.part(own, 0, Role::Section)?;
            self.push("\nFROM ");
        } else if own.kind == Goal {
            self.path.push(0);
            return Err(Diagnostic::new("a goal needs something to build"));
        }
        self.part(own, 1, Role::Section)?;
        if !own.parts[2].parts.is_empty() {
            self.push("\nWHERE ");
            self.part(own, 2, Role::Section)?;
        }
        self.push(if has_head { "\nEND" } else { "" });
        Ok(())
    }

    /// A variable has no quotation marks, so at a few places its name would be read as a keyword.
    fn variable(&mut self, own: &TermBox, role: Role) -> Parsed<()> {
        let name = own.name.as_str();
        let is_any = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(name));
        if (self.follows_keyword && ["FROM", "WHERE", "END"].contains(&name))
            || (role == Role::Operand && is_any(&["not"]))
            || (role == Role::Query && own.kind == Element && is_any(&["and", "or", "in"]))
        {
            return Err(Diagnostic::new(format!("`{name}` is a word of the language here"))
                .hint("give the variable another name"));
        }
        self.push(&spelling::variable(name)?);
        Ok(())
    }

    fn labelled(&mut self, own: &TermBox, role: Role, within: Role) -> Parsed<()> {
        let is_attribute = own.kind == Attribute;
        if is_attribute {
            self.push("@");
        }
        if own.variable {
            self.variable(own, role)?;
        } else {
            self.push(&spelling::label(&own.name)?);
        }
        let brackets = match (own.ordered, own.total) {
            _ if is_attribute || role.is_built() => ["{", "}"],
            (false, false) => ["{{", "}}"],
            (true, false) => ["[[", "]]"],
            (false, true) => ["{", "}"],
            (true, true) => ["[", "]"],
        };
        let may_be_bare = if is_attribute {
            role.is_matched()
        } else {
            !own.variable && (role.is_built() || !(own.ordered || own.total))
        };
        if may_be_bare && own.parts.is_empty() {
            return Ok(());
        }
        self.bracketed(own, within, brackets)
    }

    fn collection(&mut self, own: &TermBox) -> Parsed<()> {
        let (keys, members): (Vec<usize>, Vec<usize>) =
            (0..own.parts.len()).partition(|&place| is_key(own.parts[place].kind));
        let has_order = self.needs_order || !keys.is_empty();
        self.needs_order = has_order && own.parts[members[0]].kind == All;
        self.keyword("all");
        self.part(own, members[0], Role::Member)?;
        if has_order {
            self.push(" order by [");
            for &key in &keys {
                self.push(if key == keys[0] { " " } else { ", " });
                self.part(own, key, Role::Member)?;
            }
            self.push(" ]");
        }
        Ok(())
    }

    fn operation(&mut self, own: &TermBox) -> Parsed<()> {
        let (sign, [open, close]) = match own.kind {
            Compare => (Comparison::spelled(&own.name).map(|it| it.spelling()), ["", ""]),
            _ => (Arithmetic::spelled(&own.name).map(|it| it.spelling()), ["(", ")"]),
        };
        let sign = sign.ok_or_else(|| Diagnostic::new(format!("`{}` is no sign", own.name)))?;
        self.push(open);
        self.joined(own, Role::Operand, &format!(" {sign} "))?;
        self.push(close);
        Ok(())
    }
}
