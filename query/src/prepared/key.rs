//! What matches are counted by: their form, a fact about their document, or a path from where they stand.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use tequyla_index::{Document, Element, Index};

use super::{PreparedQuery, QueryRequest};
use crate::algebra::{Axis, Expr, Filter, Operator, Step};
use crate::syntax::ast::{self, Function, Kind, Target};
use crate::{Error, Limits, Result, syntax};

const KEYS: &str = "a key is form, reading, document, author, title, date, or a path from the match such as `ancestor::sp/@who`";

pub(crate) enum Key<'i> {
    Form,
    Reading,
    Document(fn(&Document<'i>) -> &'i str),
    Path(Box<PathKey<'i>>),
}

pub(crate) struct PathKey<'i> {
    /// `from . in //* select (., distinct(path))`, which is checked for any element and run for some.
    query: PreparedQuery<'i>,
    /// The local name in a plain first step `ancestor::name`. Keys then stand for such elements, whose words can be counted.
    pub unit: Option<String>,
}

impl<'i> Key<'i> {
    pub const READING: &'static str = "reading";

    /// The request's text is the key.
    pub fn new(request: &QueryRequest, index: &'i Index) -> Result<Self> {
        Ok(match request.text.as_str() {
            "form" => Key::Form,
            Self::READING => Key::Reading,
            "document" => Key::Document(Document::name),
            "title" => Key::Document(Document::title),
            "author" => Key::Document(|document| document.author().unwrap_or_default()),
            "date" => Key::Document(|document| document.date().unwrap_or_default()),
            _ => {
                Key::Path(Box::new(PathKey::new(request, index).map_err(|error| match error {
                    Error::Rejected(mut diagnostic) => {
                        diagnostic.hints.retain(|hint| !hint.starts_with("what can stand here"));
                        diagnostic.hint(KEYS).into()
                    }
                    other => other,
                })?))
            }
        })
    }
}

impl<'i> PathKey<'i> {
    fn new(request: &QueryRequest, index: &'i Index) -> Result<Self> {
        let mut query = request.compile(|text| syntax::parse(text).map(for_each_element), index)?;
        let mut unit = None;
        query.original.root.rewrite(&mut |expr| {
            // A match stands in its element as text does, so that element is its parent and its first ancestor.
            if let Expr::Path(start, steps) = expr
                && matches!(**start, Expr::Variable(0))
            {
                let Step { axis, name, filters, .. } = &mut steps[0];
                let is_plain = matches!(axis, Axis::Ancestor)
                    && filters.iter().all(|filter| matches!(filter, Filter::Condition(..)));
                unit = name
                    .as_ref()
                    .filter(|_| is_plain && unit.is_none())
                    .map(|name| name.local().to_owned());
                match axis {
                    Axis::Ancestor => *axis = Axis::AncestorOrSelf,
                    Axis::Parent => *axis = Axis::Itself,
                    _ => {}
                }
            }
        });
        Ok(PathKey { query: request.check(query)?, unit })
    }

    /// The keys of a match that stands in each element. One that has none has the empty key.
    pub fn values(
        &self,
        elements: Vec<Element<'i>>,
        limits: &Limits,
    ) -> Result<Vec<BTreeSet<String>>> {
        let mut program = self.query.original.clone();
        if let Expr::Return(plan, _) = &mut program.root
            && let Some(Operator::DJoin(bindings)) = plan.first_mut()
        {
            bindings[0].source = Expr::Given(elements.into());
        }
        let (mut all, mut reader): (Vec<BTreeSet<String>>, _) =
            (Vec::new(), program.index.reader());
        self.query.with_program(program).run(limits, |item| {
            match all.last_mut().filter(|_| !item.is_element()) {
                Some(keys) => keys.extend(item.to_xml(&mut reader)),
                None => all.push(BTreeSet::new()),
            }
            ControlFlow::Continue(())
        })?;
        all.iter_mut().filter(|keys| keys.is_empty()).for_each(|keys| keys.extend([String::new()]));
        Ok(all)
    }
}

fn for_each_element(path: ast::Expr) -> ast::Expr {
    let at = |kind: Kind| kind.at(0..0);
    let anywhere =
        ast::Step { deep: true, target: Target::Child(None), filters: Vec::new(), span: 0..0 };
    let source = at(Kind::Path(Box::new(at(Kind::Top)), vec![anywhere]));
    let select =
        at(Kind::Sequence(vec![at(Kind::Current), at(Kind::Call(Function::Distinct, vec![path]))]));
    at(Kind::From(Box::new(ast::From::each(".", source, select))))
}
