//! The functions that read an item as the edition has it: `words`, `text`, `citation` and `field`.

use foldhash::HashMap;
use tequyla_index::{Element, Field};

use super::{Flow, Machine, Sink};
use crate::algebra::{Expr, Function};
use crate::data::{Item, Text};

/// By the name as the query writes it. Finding one means a look at every segment.
pub(super) type Fields<'i> = HashMap<String, Field<'i>>;

impl<'p, 'i> Machine<'p, 'i> {
    pub(super) fn edition_function(
        &mut self,
        function: Function,
        arguments: &[Expr<'i>],
        sink: Sink<'_, 'p, 'i>,
    ) -> Flow {
        let field = arguments.get(1).map(|name| self.field_named(name)).transpose()?;
        self.each(&arguments[0], &mut |machine, item| match (function, field) {
            (_, Some(field)) => machine.emit(values_of(field, &item), sink),
            (Function::Words, _) => machine.each_word(&item, sink),
            (Function::Citation, _) => {
                machine.emit(citation(&item).map(|citation| Item::Text(citation.into())), sink)
            }
            _ => {
                let text = machine.values.readable(&item)?;
                machine.guard.spend(text.len() / 1024)?;
                sink(machine, Item::Text(text))
            }
        })
    }

    fn field_named(&mut self, name: &Expr<'i>) -> Flow<Field<'i>> {
        let name = self.joined(std::slice::from_ref(name), "")?;
        if let Some(field) = self.fields.get(&name) {
            return Ok(*field);
        }
        let field = self.values.index.field(&name)?;
        self.fields.insert(name, field);
        Ok(field)
    }

    fn each_word(&mut self, item: &Item<'i>, sink: Sink<'_, 'p, 'i>) -> Flow {
        let word = |word: String| Item::Words(word.into());
        let text = match item.original() {
            Item::Element(element) => return self.emit(element.words().map(word), sink),
            Item::Point(point) if let Some(hit) = point.hit() => hit.normalised().into(),
            _ => self.values.readable(item)?,
        };
        self.emit(self.values.index.words_of(&text).into_iter().map(word), sink)
    }
}

/// The element of a document that an item is, is a copy of, belongs to or starts in.
fn element_of<'i>(item: &Item<'i>) -> Option<Element<'i>> {
    match item.original() {
        _ if let Item::Run(run) = item => Some(run.parent),
        Item::Element(element) => Some(*element),
        Item::Attribute(attribute) => Some(attribute.element()),
        Item::Point(point) => element_of(&point.node()?),
        _ => None,
    }
}

fn citation(item: &Item) -> Option<String> {
    match item.original() {
        Item::Point(point) if let Some(hit) = point.hit() => Some(hit.citation()),
        _ if let Item::Run(run) = item => Some(run.start.citation()),
        _ => element_of(item).map(|element| element.citation()),
    }
}

fn values_of<'i>(field: Field<'i>, item: &Item<'i>) -> impl Iterator<Item = Item<'i>> + use<'i> {
    let values = element_of(item).map(|element| field.values_of(element)).unwrap_or_default();
    values.into_iter().map(move |value| match value.parse::<i32>() {
        Ok(year) if field.is_numeric() => Item::Number(year.into()),
        _ => Item::Text(Text::Stored(value)),
    })
}
