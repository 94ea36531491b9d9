//! Matches by column, so that a DataFrame is made with no Python object for a row or a number.
//!
//! The threads that read the matches put each [`Batch`] into a few buffers. Meanwhile Python's
//! thread makes strings of the batches that are ready, and adds them to the [`Columns`].
//! Where pandas keeps its strings in Arrow, they stay packed, and no object is made for them either.

use std::ops::Range;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};
use serde_json::{Value, json};
use tequyla_query::answer::{FieldValues, Match};

type Getter<T> = for<'m> fn(&'m Match) -> &'m T;

/// What every match has. A test holds these to the records of a page.
const NUMBERS: [(&str, Getter<u32>); 5] = [
    ("start", |found| &found.start),
    ("end", |found| &found.end),
    ("word", |found| &found.word),
    ("line", |found| &found.line),
    ("column", |found| &found.column),
];
const TEXTS: [(&str, Getter<str>); 6] = [
    ("document", |found| &found.document),
    ("path", |found| &found.path),
    ("citation", |found| &found.citation),
    ("left", |found| &found.left),
    ("match", |found| &found.matched),
    ("right", |found| &found.right),
];

#[derive(Default)]
pub struct Batch {
    len: usize,
    /// As 64-bit integers in the machine's byte order, which NumPy takes as they are.
    numbers: [Vec<u8>; NUMBERS.len()],
    texts: [Texts; TEXTS.len()],
    /// What only some matches have, as JSON. A match that lacks it has the empty string.
    others: Vec<(String, Texts)>,
    /// The fields of the last match, which the next is likely to share, each also as JSON.
    fields: Vec<(FieldValues, String)>,
}

#[derive(Default)]
pub struct Columns {
    len: usize,
    is_packed: bool,
    numbers: [Vec<u8>; NUMBERS.len()],
    /// A string for each match, or if they are packed a pair of buffers for each batch.
    texts: [Objects; TEXTS.len()],
    /// Each may end before the last matches, if these lack it.
    others: Vec<(String, Objects)>,
}

type Objects = Vec<Py<PyAny>>;

/// Strings in one buffer. Neighbours that are equal are kept once, and become one Python object.
#[derive(Default)]
struct Texts {
    buffer: String,
    runs: Vec<(Range<usize>, usize)>,
    len: usize,
}

impl Texts {
    fn push(&mut self, text: &str, times: usize) {
        self.len += times;
        match self.runs.last_mut() {
            _ if times == 0 => {}
            Some((last, count)) if self.buffer[last.clone()] == *text => *count += times,
            _ => {
                let start = self.buffer.len();
                self.buffer.push_str(text);
                self.runs.push((start..self.buffer.len(), times));
            }
        }
    }

    /// Fills the rows before this one with the empty string.
    fn push_at(&mut self, row: usize, text: &str) {
        self.push("", row - self.len);
        self.push(text, 1);
    }

    /// The offsets and the bytes of a `large_string` array of Arrow.
    fn packed(&self, py: Python) -> PyResult<Py<PyAny>> {
        let (mut offsets, mut bytes) = (Vec::from(0i64.to_ne_bytes()), Vec::new());
        for (range, count) in &self.runs {
            for _ in 0..*count {
                bytes.extend_from_slice(self.buffer[range.clone()].as_bytes());
                offsets.extend((bytes.len() as i64).to_ne_bytes());
            }
        }
        (PyBytes::new(py, &offsets), PyBytes::new(py, &bytes)).into_py_any(py)
    }

    fn add_to<'py>(
        self,
        column: &mut Objects,
        make: impl Fn(&str) -> PyResult<Bound<'py, PyAny>>,
    ) -> PyResult<()> {
        for (range, count) in self.runs {
            let objects = std::iter::repeat_n(make(&self.buffer[range])?, count);
            column.extend(objects.map(Bound::unbind));
        }
        Ok(())
    }
}

impl Batch {
    pub fn push(&mut self, found: &Match) {
        for (column, (_, get)) in self.numbers.iter_mut().zip(NUMBERS) {
            column.extend(i64::from(*get(found)).to_ne_bytes());
        }
        for (column, (_, get)) in self.texts.iter_mut().zip(TEXTS) {
            column.push(get(found), 1);
        }
        for (name, text) in
            [("file", &found.file), ("note", &found.note), ("reading", &found.reading)]
        {
            if text.is_some() {
                self.push_other(name, json!(text));
            }
        }
        if let Some(near) = &found.near {
            self.push_other("near", json!(near));
        }
        if let Some(tokens) = &found.tokens {
            self.push_other("tokens", json!(tokens.all));
            self.push_other("labels", json!(tokens.labels));
            if let Some(tagged) = &tokens.tagged {
                self.push_other("tagged", json!(tagged));
            }
        }
        if !self.fields.iter().map(|(field, _)| field).eq(&found.fields) {
            let written = |field: &FieldValues| {
                if field.values.is_empty() { String::new() } else { json!(field).to_string() }
            };
            self.fields =
                found.fields.iter().map(|field| (field.clone(), written(field))).collect();
        }
        for (field, written) in &self.fields {
            named(&mut self.others, &field.key).push_at(self.len, written);
        }
        self.len += 1;
    }

    fn push_other(&mut self, name: &str, value: Value) {
        named(&mut self.others, name).push_at(self.len, &value.to_string());
    }
}

impl Columns {
    pub fn new(is_packed: bool) -> Self {
        Columns { is_packed, ..Self::default() }
    }

    pub fn add(&mut self, py: Python, batch: Batch) -> PyResult<()> {
        for (column, numbers) in self.numbers.iter_mut().zip(batch.numbers) {
            column.extend(numbers);
        }
        for (column, texts) in self.texts.iter_mut().zip(batch.texts) {
            if self.is_packed {
                column.push(texts.packed(py)?);
            } else {
                texts.add_to(column, |text| Ok(PyString::new(py, text).into_any()))?;
            }
        }
        let parse = py.import("json")?.getattr("loads")?;
        for (name, values) in batch.others {
            let column = named(&mut self.others, &name);
            column.resize_with(self.len, || py.None());
            values.add_to(column, |text| {
                parse.call1((if text.is_empty() { "null" } else { text },))
            })?;
        }
        self.len += batch.len;
        Ok(())
    }

    /// Numbers as `bytes`, and all else as lists, in the order of a record.
    pub fn into_dict(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let dict = PyDict::new(py);
        for (place, (column, (name, _))) in self.texts.into_iter().zip(TEXTS).enumerate() {
            dict.set_item(name, PyList::new(py, column)?)?;
            // A record has its numbers after the name of its document.
            if place == 0 {
                for (column, (name, _)) in self.numbers.iter().zip(NUMBERS) {
                    dict.set_item(name, PyBytes::new(py, column))?;
                }
            }
        }
        for (name, mut column) in self.others {
            column.resize_with(self.len, || py.None());
            dict.set_item(name, PyList::new(py, column)?)?;
        }
        Ok(dict)
    }
}

/// The column of a name, which is added if there is none.
fn named<'c, C: Default>(columns: &'c mut Vec<(String, C)>, name: &str) -> &'c mut C {
    let place = columns.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
        columns.push((name.to_owned(), C::default()));
        columns.len() - 1
    });
    &mut columns[place].1
}
