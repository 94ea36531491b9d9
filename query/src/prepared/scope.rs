//! The documents and the elements that a search or a query keeps to.

use std::ops::ControlFlow;
use std::path::PathBuf;

use tequyla_index::{Document, Index, Scope};

use super::QueryRequest;
use crate::compile::documents_matching;
use crate::{Diagnostic, Limits, Result, syntax};

/// In order; `None` if neither paths nor globs narrow them.
pub(crate) fn documents<'i>(
    index: &'i Index,
    paths: &[PathBuf],
    globs: &[String],
) -> Result<Option<Vec<Document<'i>>>> {
    let under = (!paths.is_empty()).then(|| index.documents_under(paths)).transpose()?;
    if globs.is_empty() {
        return Ok(under);
    }
    let mut named = globs
        .iter()
        .map(|glob| documents_matching(index, glob))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    named.sort();
    named.dedup();
    named.retain(|document| {
        under.as_ref().is_none_or(|under| under.binary_search(document).is_ok())
    });
    Ok(Some(named))
}

/// Those of [`documents`], or of all, that have a text which meets the conditions. A job that takes
/// documents whole gets a warning with them if the conditions ask for less.
pub(crate) fn meeting<'i>(
    index: &'i Index,
    paths: &[PathBuf],
    globs: &[String],
    conditions: &[String],
) -> Result<(Vec<Document<'i>>, Option<Diagnostic>)> {
    let chosen = documents(index, paths, globs)?;
    if conditions.is_empty() {
        return Ok((chosen.unwrap_or_else(|| index.documents().collect()), None));
    }
    let selection = index.select(conditions)?;
    let mut documents = selection.documents();
    documents.retain(|document| {
        chosen.as_ref().is_none_or(|chosen| chosen.binary_search(document).is_ok())
    });
    let doubt = (!selection.has_whole_documents()).then(|| {
        Diagnostic::new("the conditions select parts of documents, but a query sees all of each document that has such a part")
            .hint("narrow it in the query itself, with a filter such as `//sp[speaker = \"...\"]`")
    });
    Ok((documents, doubt))
}

/// The elements that a name or a path stands for; or, inside the result, why there are none.
pub(crate) fn elements(
    index: &Index,
    request: &QueryRequest,
    limits: &Limits,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Result<Scope, Diagnostic>> {
    let text = request.text.trim();
    if index.has_element(text) {
        return Ok(Ok(Scope::named(text)));
    }
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c)) {
        return Ok(Err(Diagnostic::new(format!("no document has an element named `{text}`"))
            .suggest(text, index.element_names())));
    }
    let query = request.check(request.compile(syntax::parse_scope, index)?)?;
    warnings.extend_from_slice(query.warnings());
    let (mut elements, mut has_others) = (Vec::new(), false);
    warnings.extend(query.run(limits, |item| {
        elements.extend(item.as_element());
        has_others = item.as_element().is_none();
        if has_others { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?);
    if has_others {
        let other = Diagnostic::new(format!(
            "`{text}` yields something other than elements of the documents"
        ));
        return Err(other.hint("only the text of elements is searched; test an attribute in a filter: `//sp[@who = \"...\"]`").into());
    }
    if elements.is_empty() {
        warnings.push(Diagnostic::new(format!("`{text}` selects no element")));
    }
    Ok(Ok(Scope::of(elements)))
}
