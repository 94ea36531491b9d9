//! Divides a document into search contexts.

use crate::case::{AttributeTest, Class, Profile};
use crate::source::{Child, Source};

const HYPHENS: [char; 4] = ['-', '‐', '¬', '⸗'];

/// A character, with the first and the last of the source's characters that it stands for.
#[derive(Clone, Copy)]
pub struct Traced {
    pub value: char,
    pub first: usize,
    pub last: usize,
}

impl Traced {
    /// For what no match starts or ends on: the edge of an element, or a character of a pattern.
    pub fn nowhere(value: char) -> Traced {
        Traced { value, first: usize::MAX, last: usize::MAX }
    }
}

/// The contexts, not yet normalised, in the order of the tags that open them.
pub fn contexts(source: &Source, profile: &Profile) -> Vec<Vec<Traced>> {
    let mut walk = Walk { source, profile, contexts: Vec::new(), current: 0 };
    walk.open_context();
    walk.content(0, Class::Hard);
    walk.contexts.into_iter().map(|context| context.text).collect()
}

#[derive(Default)]
struct Context {
    text: Vec<Traced>,
    /// A join has been passed, and nothing but white space since.
    joining: bool,
}

impl Context {
    fn push(&mut self, character: Traced) {
        self.joining &= character.value.is_whitespace();
        if !self.joining {
            self.text.push(character);
        }
    }

    fn strip_line_end(&mut self) {
        while self.text.pop_if(|last| last.value.is_whitespace()).is_some() {}
        self.text.pop_if(|last| HYPHENS.contains(&last.value));
    }
}

struct Walk<'a> {
    source: &'a Source,
    profile: &'a Profile,
    contexts: Vec<Context>,
    current: usize,
}

impl Walk<'_> {
    fn context(&mut self) -> &mut Context {
        &mut self.contexts[self.current]
    }

    fn open_context(&mut self) {
        self.current = self.contexts.len();
        self.contexts.push(Context::default());
    }

    fn content(&mut self, id: usize, class: Class) {
        let source = self.source;
        let element = &source.elements[id];
        let is_text = |child: &Child| matches!(child, Child::Character(_));
        let is_blank = |child: &Child| match *child {
            Child::Character(index) => source.characters[index].value.is_whitespace(),
            Child::Element(_) => false,
        };
        let running_text = matches!(class, Class::Soft | Class::Space | Class::Join)
            || element.children.iter().any(|child| is_text(child) && !is_blank(child));
        let automatic = if running_text { Class::Soft } else { Class::Hard };
        let unlisted = self.profile.default.unwrap_or(automatic);

        for run in element.children.chunk_by(|left, right| is_text(left) && is_text(right)) {
            if self.profile.trim.contains(&element.name) && run.iter().all(is_blank) {
                continue;
            }
            for &child in run {
                match child {
                    Child::Character(index) => {
                        let value = source.characters[index].value;
                        self.context().push(Traced { value, first: index, last: index });
                    }
                    Child::Element(child) => {
                        let class = self.listed_class(child, element.name).unwrap_or(unlisted);
                        self.element(child, class);
                    }
                }
            }
        }
    }

    fn listed_class(&self, id: usize, parent_name: &str) -> Option<Class> {
        let element = &self.source.elements[id];
        let applicable = self.profile.rules.iter().filter(|(selector, _)| {
            selector.name == element.name
                && selector.parent.is_none_or(|parent| parent == parent_name)
                && match selector.attribute {
                    AttributeTest::None => true,
                    AttributeTest::Present => element.attribute.is_some(),
                    AttributeTest::Equals(value) => element.attribute == Some(value),
                }
        });
        let strongest =
            applicable.max_by_key(|(selector, _)| (selector.attribute, selector.parent));
        strongest.map(|&(_, class)| class)
    }

    fn element(&mut self, id: usize, class: Class) {
        match class {
            Class::Hard => {
                self.open_context();
                self.content(id, class);
                self.open_context();
            }
            Class::Soft => self.content(id, class),
            Class::Jump => {
                let around = self.current;
                self.open_context();
                self.content(id, class);
                self.current = around;
            }
            Class::Space => {
                self.context().push(Traced::nowhere(' '));
                self.content(id, class);
                self.context().push(Traced::nowhere(' '));
            }
            Class::Join => {
                self.context().strip_line_end();
                self.context().joining = true;
                self.content(id, class);
                self.context().joining = true;
            }
            Class::Skip => {}
        }
    }
}
