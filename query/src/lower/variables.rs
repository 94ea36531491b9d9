//! Mistakes in the use of variables.

use std::collections::{BTreeMap, BTreeSet};

use tequyla_index::Index;

use crate::Diagnostic;
use crate::syntax::rule::{Form, Term, Word};
use crate::syntax::tokens::Parsed;

/// `X ~> g{ X }` asks for an infinite term.
pub(super) fn refuse_cycles(terms: &[&Term]) -> Parsed<()> {
    let mut within: BTreeMap<&str, Vec<&Word>> = BTreeMap::new();
    for term in terms {
        if let Form::As(variable, inner) = &term.form {
            let inner = inner.subterms().into_iter().filter_map(Term::variable);
            within.entry(&variable.text).or_default().extend(inner);
        }
    }
    for (&outer, direct) in &within {
        let (mut waiting, mut seen) =
            (Vec::from_iter(direct.iter().map(|word| (*word, outer))), BTreeSet::new());
        while let Some((word, through)) = waiting.pop() {
            if word.text == outer {
                let how =
                    if through == outer { String::new() } else { format!(", through `{through}`") };
                let cyclic =
                    Diagnostic::new(format!("the variable `{outer}` depends on itself{how}"));
                return Err(cyclic.at(word.span.clone()).hint("no term can be a part of itself"));
            } else if seen.insert(&word.text) {
                let next = within.get(word.text.as_str()).into_iter().flatten();
                waiting.extend(next.map(|inner| (*inner, word.text.as_str())));
            }
        }
    }
    Ok(())
}

/// `TEI{{ }}` matches any element.
pub(super) fn meant_as_labels(terms: &[&Term], index: &Index) -> Vec<Diagnostic> {
    let labels =
        terms.iter().filter(|term| matches!(term.form, Form::Element(..) | Form::Variable(_)));
    let doubt = |Word { text, span }: &Word| {
        Diagnostic::new(format!("`{text}` is a variable, since it starts with a capital"))
            .at(span.clone())
            .hint(format!("for the element of this name, write `'{text}'`"))
    };
    labels
        .filter_map(|term| term.variable())
        .filter(|word| index.has_element(&word.text))
        .map(doubt)
        .collect()
}

pub(super) fn unbound(variable: &Word, bound: &[(&str, impl Sized)]) -> Diagnostic {
    Diagnostic::new(format!("no pattern binds the variable `{}` here", variable.text))
        .at(variable.span.clone())
        .suggest(&variable.text, bound.iter().map(|(name, _)| *name))
}
