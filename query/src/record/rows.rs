//! A result of like elements as a table, in CSV or JSON lines.
//!
//! `row(n = 3)[who["Maud"]]` is a row with the columns `n` and `who`. A later row may bring a new
//! column or turn out to be no row, so nothing is written until all are known.

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::{HashMap, HashSet};
use serde_json::json;
use tequyla_index::{Index, stop};

use super::{Format, csv};
use crate::data::{BYTES_PER_ITEM, Item, Values, number_to_text};
use crate::{Diagnostic, Error, OptionProblem, Result};

enum Cell {
    Text(String),
    Number(f64),
}

pub(crate) struct Rows<'i> {
    values: Values<'i>,
    /// The name of the first row's element.
    name: Option<String>,
    /// In the order in which they first appeared.
    columns: Vec<String>,
    places: HashMap<String, usize>,
    /// Each cell with the place of its column.
    rows: Vec<Vec<(usize, Cell)>>,
    /// How many more items may be held.
    room: usize,
}

/// The refusal of a result that is neither match points nor rows.
pub(crate) fn no_records() -> Diagnostic {
    Diagnostic::new(
        "only match points can be exported, or rows of like elements as CSV or JSON lines",
    )
    .concerning(OptionProblem::NotMatches)
}

fn no_row(cause: String) -> Diagnostic {
    no_records()
        .hint(cause)
        .hint("build one element for each row, as in `select row[who[...], lines[...]]`")
}

impl<'i> Rows<'i> {
    pub fn new(index: &'i Index, room: usize) -> Self {
        Rows {
            values: Values::new(index),
            name: None,
            columns: Vec::new(),
            places: HashMap::default(),
            rows: Vec::new(),
            room,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn add(&mut self, item: &Item<'i>) -> Result<()> {
        let number = self.rows.len() + 1;
        let Some((name, _)) = item.name().filter(|_| item.is_element()) else {
            return Err(no_row(format!("item {number} is no element")).into());
        };
        let first = self.name.get_or_insert_with(|| name.to_owned());
        if first != name {
            return Err(
                no_row(format!("item {number} is `{name}`, but the first is `{first}`")).into()
            );
        }
        let (mut row, mut filled) = (Vec::new(), HashSet::default());
        for (column, cell) in self.cells(item, name)? {
            let place = self.place_of(&column);
            if !filled.insert(place) {
                return Err(no_records()
                    .hint(format!(
                        "item {number} has `{column}` twice, and a row has one cell in each column"
                    ))
                    .hint("make a row of each, or join them with `string-join`")
                    .into());
            }
            self.hold(if let Cell::Text(text) = &cell { text.len() / BYTES_PER_ITEM } else { 0 })?;
            row.push((place, cell));
        }
        row.sort_unstable_by_key(|&(place, _)| place);
        self.rows.push(row);
        self.hold(0)
    }

    fn hold(&mut self, further_items: usize) -> Result<()> {
        let full = || {
            Diagnostic::new("the table is too large to hold at once")
                .hint("narrow it with `where` or `limit`")
        };
        self.room = self.room.checked_sub(1 + further_items).ok_or_else(full)?;
        Ok(())
    }

    fn place_of(&mut self, column: &str) -> usize {
        if let Some(&place) = self.places.get(column) {
            return place;
        }
        self.places.insert(column.to_owned(), self.columns.len());
        self.columns.push(column.to_owned());
        self.columns.len() - 1
    }

    /// Its attributes, and then either its text or each child with its attributes.
    fn cells(&mut self, row: &Item<'i>, name: &str) -> Result<Vec<(String, Cell)>> {
        let mut cells = attribute_cells(row, "");
        if self.has_own_text(row)? {
            cells.push((name.to_owned(), self.cell(row)?));
            return Ok(cells);
        }
        for child in row.children(&mut self.values.reader)? {
            let column = child.name().unwrap_or_default().0;
            cells.push((column.to_owned(), self.cell(&child)?));
            cells.extend(attribute_cells(&child, &format!("{column}/@")));
        }
        Ok(cells)
    }

    fn has_own_text(&mut self, row: &Item<'i>) -> Result<bool> {
        Ok(match row.original() {
            Item::Element(element) => {
                let runs = self.values.reader.text_around_children(element)?;
                runs.iter().any(|run| !run.trim().is_empty())
            }
            Item::New(new) => new.content.iter().any(|part| match part {
                Item::Text(text) | Item::Words(text) => !text.trim().is_empty(),
                other => !other.is_node(),
            }),
            _ => false,
        })
    }

    fn cell(&mut self, element: &Item<'i>) -> Result<Cell> {
        Ok(match element.as_number() {
            Some(number) => Cell::Number(number),
            None => Cell::Text(self.values.readable(element)?.to_string()),
        })
    }

    pub fn write(&self, format: Format, mut out: &mut dyn Write) -> Result<()> {
        if let Some(name) = &self.name
            && self.columns.iter().all(|column| column == name)
        {
            return Err(no_row(format!(
                "`{name}` has no attributes or children to make columns of"
            ))
            .into());
        }
        let written = match format {
            Format::Csv => self.write_csv(&mut out),
            _ => self.write_json_lines(&mut out),
        };
        written.and_then(|()| out.flush()).map_err(Error::Output)
    }

    fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        csv::write_row(out, self.columns.iter().map(Cow::from))?;
        for row in &self.rows {
            stop::step();
            let mut cells = vec![Cow::from(""); self.columns.len()];
            for (place, cell) in row {
                cells[*place] = match cell {
                    Cell::Number(number) => number_to_text(*number).into(),
                    // An attribute holds a number as text, and a minus must not turn it into a word.
                    Cell::Text(text) if text.parse().is_ok_and(f64::is_finite) => text.into(),
                    Cell::Text(text) => csv::inert(text.into()),
                };
            }
            csv::write_row(out, cells)?;
        }
        Ok(())
    }

    fn write_json_lines(&self, out: &mut impl Write) -> io::Result<()> {
        for row in &self.rows {
            stop::step();
            let members = row.iter().map(|(place, cell)| {
                let value = match cell {
                    Cell::Text(text) => json!(text).to_string(),
                    Cell::Number(number) if number.is_finite() => number_to_text(*number),
                    Cell::Number(_) => "null".to_owned(),
                };
                format!("{}:{value}", json!(self.columns[*place]))
            });
            writeln!(out, "{{{}}}", Vec::from_iter(members).join(","))?;
        }
        Ok(())
    }
}

fn attribute_cells(element: &Item, prefix: &str) -> Vec<(String, Cell)> {
    let cell = |attribute: &Item| {
        let column = format!("{prefix}{}", attribute.name()?.0);
        Some((column, Cell::Text(attribute.attribute_value()?.to_owned())))
    };
    element.attributes().iter().filter_map(cell).collect()
}
