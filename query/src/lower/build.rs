//! Short ways to write syntax trees.

use crate::syntax::ast::{
    Binding, Comparison, Expr, Filter, From, Function, Kind, Primitive, Span, Step, Target,
};

pub(super) fn name(name: &str, span: &Span) -> Expr {
    Kind::Name(name.to_owned()).at(span.clone())
}

pub(super) fn text(text: &str, span: &Span) -> Expr {
    Kind::Text(text.to_owned()).at(span.clone())
}

pub(super) fn number(number: usize, span: &Span) -> Expr {
    Kind::Number(number as f64).at(span.clone())
}

/// What is made of one expression stands where that one does.
pub(super) fn wrap(inner: Expr, kind: impl FnOnce(Box<Expr>) -> Kind) -> Expr {
    let span = inner.span.clone();
    kind(Box::new(inner)).at(span)
}

pub(super) fn call(function: Function, input: Expr) -> Expr {
    wrap(input, |input| Kind::Call(function, vec![*input]))
}

pub(super) fn apply(primitive: Primitive, input: Expr) -> Expr {
    wrap(input, |input| Kind::Primitive(primitive, vec![*input]))
}

pub(super) fn apply_to_both(primitive: Primitive, one: Expr, other: Expr) -> Expr {
    wrap(one, |one| Kind::Primitive(primitive, vec![*one, other]))
}

pub(super) fn exists(forest: Expr) -> Expr {
    wrap(forest, Kind::Exists)
}

pub(super) fn compare(comparison: Comparison, left: Expr, right: Expr) -> Expr {
    wrap(left, |left| Kind::Compare(comparison, Box::new([*left, right])))
}

pub(super) fn equal(left: Expr, right: Expr) -> Expr {
    compare(Comparison::Equal, left, right)
}

/// Whether two values are the same term.
pub(super) fn same(left: Expr, right: Expr) -> Expr {
    equal(apply(Primitive::Digest, left), apply(Primitive::Digest, right))
}

fn joined(mut parts: Vec<Expr>, join: fn(Vec<Expr>) -> Kind, span: &Span) -> Expr {
    if parts.len() == 1 { parts.swap_remove(0) } else { join(parts).at(span.clone()) }
}

pub(super) fn all(parts: Vec<Expr>, span: &Span) -> Expr {
    joined(parts, Kind::All, span)
}

pub(super) fn any(parts: Vec<Expr>, span: &Span) -> Expr {
    joined(parts, Kind::Any, span)
}

pub(super) fn sequence(parts: Vec<Expr>, span: &Span) -> Expr {
    joined(parts, Kind::Sequence, span)
}

pub(super) fn element(name: &str, content: Vec<Expr>, span: &Span) -> Expr {
    let content = Box::new(sequence(content, span));
    Kind::Construct { name: name.to_owned(), attributes: Vec::new(), content }.at(span.clone())
}

pub(super) fn step(target: Target, span: &Span) -> Step {
    Step { deep: false, target, filters: Vec::new(), span: span.clone() }
}

pub(super) fn path(start: Expr, step: Step) -> Expr {
    let span = step.span.clone();
    Kind::Path(Box::new(start), vec![step]).at(span)
}

pub(super) fn filtered(forest: Expr, filter: Filter) -> Expr {
    wrap(forest, |forest| Kind::Filter(forest, Box::new(filter)))
}

pub(super) fn from(bindings: Vec<Binding>, conditions: Vec<Expr>, select: Expr) -> Expr {
    let condition = (!conditions.is_empty()).then(|| all(conditions, &select.span));
    wrap(select, |select| {
        let (group_by, order_by) = (Vec::new(), Vec::new());
        Kind::From(Box::new(From {
            having: None,
            bindings,
            condition,
            group_by,
            order_by,
            limit: None,
            select: *select,
        }))
    })
}
