//! visXcerpt: a program of Xcerpt as nested boxes.
//!
//! Every part of a program is a box with a kind, perhaps a name, and the boxes inside it. So
//! `desc S ~> sp{{ contains $"sleep"$ }}` is a `desc` around a `variable` around an `element` around a
//! `contains`. With one shape for all, the page can cut and paste without knowing the grammar.
//! `grammar` says what may stand where, `read` and `write` convert, and `menu` makes the offers.

mod grammar;
mod menu;
mod read;
mod spelling;
mod write;

use serde::{Deserialize, Serialize};

pub use menu::{BoxMenu, BoxOffer};
pub(crate) use menu::{Use, Uses, menu};
pub(crate) use read::read;
pub(crate) use write::write;

use crate::Diagnostic;

/// What a box stands for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BoxKind {
    /// The outermost box, which holds the rules.
    #[default]
    Program,
    /// It holds a `Construct`, a `From` and a `Where`.
    Rule,
    /// The rule that gives the answer.
    Goal,
    /// The head of a rule. It is empty in a bare query.
    Construct,
    /// The query of a rule.
    From,
    /// The conditions of a rule.
    Where,
    /// An element to match or to build.
    Element,
    /// An attribute, which holds its value.
    Attribute,
    /// A string.
    Text,
    /// A variable. With a term inside, it is `X ~> t`.
    Variable,
    /// `desc t`.
    Desc,
    /// `contains`, with whole words as its name.
    Contains,
    /// `contains`, with any pattern of Tequyla-TX as its name.
    Pattern,
    /// `id: t`.
    Definition,
    /// `^id`.
    Reference,
    /// Of queries or of conditions.
    And,
    /// Of queries or of conditions.
    Or,
    /// Of a query, a term or a condition.
    Not,
    /// Keeps a query to the document, glob or view that it names.
    In,
    /// `all t`. It also holds its sort keys.
    All,
    /// A sort key.
    Ascending,
    /// A sort key.
    Descending,
    /// A comparison of two operands, with its sign as its name.
    Compare,
    /// A calculation with two operands, with its sign as its name.
    Calculate,
    /// A number in a condition.
    Number,
}

/// A part of a program of Xcerpt, with all that is inside it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TermBox {
    /// What it stands for.
    pub kind: BoxKind,
    /// Its label, text or sign, without quotation marks.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// The name of this element or attribute is a variable.
    #[serde(skip_serializing_if = "is_false")]
    pub variable: bool,
    /// The element has no other children.
    #[serde(skip_serializing_if = "is_false")]
    pub total: bool,
    /// The element has its children in this order.
    #[serde(skip_serializing_if = "is_false")]
    pub ordered: bool,
    /// The page hides its parts.
    #[serde(skip_serializing_if = "is_false")]
    pub folded: bool,
    /// The comments before it. Those of the program stand at the end.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The boxes inside it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<TermBox>,
}

/// Something wrong or doubtful, at the box that it concerns.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BoxRemark {
    /// The place of the box in each one around it, from the outermost on and counted from 0.
    pub path: Vec<usize>,
    /// What there is to say.
    pub diagnostic: Diagnostic,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

impl BoxKind {
    fn named(self, name: impl Into<String>) -> TermBox {
        TermBox { kind: self, name: name.into(), ..TermBox::default() }
    }

    fn around(self, parts: impl IntoIterator<Item = TermBox>) -> TermBox {
        self.named("").holding(parts)
    }
}

impl TermBox {
    /// A rule with nothing to match yet, in the documents or in a view.
    pub(crate) fn empty_rule(view: Option<&str>) -> Self {
        let source = view.map(|name| BoxKind::In.named(name));
        let (head, conditions) = (BoxKind::Construct.around([]), BoxKind::Where.around([]));
        BoxKind::Rule.around([head, BoxKind::From.around(source), conditions])
    }

    fn holding(self, parts: impl IntoIterator<Item = TermBox>) -> Self {
        TermBox { parts: parts.into_iter().collect(), ..self }
    }

    /// Itself and every box within it.
    fn all(&self) -> Vec<&TermBox> {
        std::iter::once(self).chain(self.parts.iter().flat_map(TermBox::all)).collect()
    }

    fn variable_name(&self) -> Option<&str> {
        (self.variable || self.kind == BoxKind::Variable).then_some(&self.name)
    }
}
