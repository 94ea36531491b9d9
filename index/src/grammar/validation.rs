//! Checks the tree of a document against its DTD. What a tree does not show is checked as it is read.

use foldhash::{HashMap, HashSet};

use super::automaton::Automaton;

use crate::xml::{
    AttributeDeclaration, AttributeDefault, AttributeType, ContentModel, Declarations, Fault, Tree,
    is_space, widen,
};

/// A message names at most so many of the elements that were expected.
const MAX_EXPECTED: usize = 12;

pub(crate) fn is_usable(dtd: &Declarations) -> bool {
    dtd.complete && !dtd.elements.is_empty()
}

pub(crate) struct Validator<'a> {
    tree: &'a Tree,
    dtd: &'a Declarations,
    /// These three are by the document's number for an element's name.
    automata: HashMap<u32, Automaton<'a>>,
    allowed_in_text: HashMap<u32, HashSet<&'a str>>,
    required: HashMap<u32, Vec<&'a str>>,
    identifiers: HashMap<&'a str, u32>,
    references: Vec<(u32, &'a str)>,
    faults: Vec<(u32, String)>,
}

impl<'a> Validator<'a> {
    pub fn new(tree: &'a Tree, dtd: &'a Declarations) -> Self {
        let (automata, allowed_in_text, required, identifiers) = Default::default();
        Validator {
            tree,
            dtd,
            automata,
            allowed_in_text,
            required,
            identifiers,
            references: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// In the order of the source. It stops looking once it has `enough`.
    pub fn faults(mut self, enough: usize) -> Vec<Fault> {
        if self.name(0) != self.dtd.name {
            self.faults.push((
                0,
                format!("the root is `{}`, but the DOCTYPE says `{}`", self.name(0), self.dtd.name),
            ));
        }
        for element in 0..self.tree.elements.len() as u32 {
            if self.faults.len() >= enough {
                break;
            }
            match self.dtd.elements.get(self.name(element)) {
                Some(model) => {
                    self.check_attributes(element);
                    self.check_content(element, model);
                }
                None => self.faults.push((
                    element,
                    format!("the element `{}` is not declared", self.name(element)),
                )),
            }
        }
        let dangling =
            self.references.iter().filter(|(_, target)| !self.identifiers.contains_key(target));
        self.faults.extend(
            dangling
                .map(|(element, target)| (*element, format!("no element has the ID `{target}`"))),
        );
        self.faults.sort_by_key(|(element, _)| *element);
        let locate = |(element, message)| {
            let (line, column) = self.tree.place_of(element);
            Fault { line, column, message, remedy: None }
        };
        self.faults.into_iter().map(locate).collect()
    }

    fn name(&self, element: u32) -> &'a str {
        &self.tree.names[self.number(element) as usize].qualified
    }

    fn number(&self, element: u32) -> u32 {
        self.tree.elements[element as usize].name
    }

    fn check_content(&mut self, element: u32, model: &'a ContentModel) {
        let (tree, name, number) = (self.tree, self.name(element), self.number(element));
        let children = tree.children(element).map(|child| {
            let number = tree.elements[child as usize].name;
            (child, number, tree.names[number as usize].qualified.as_str())
        });
        match model {
            ContentModel::Any => {}
            ContentModel::Empty => {
                if children.count() > 0 || !tree.elements[element as usize].content.is_empty() {
                    self.faults
                        .push((element, format!("`{name}` is declared EMPTY, but has content")));
                }
            }
            ContentModel::Mixed(names) => {
                let allowed = self
                    .allowed_in_text
                    .entry(number)
                    .or_insert_with(|| names.iter().map(String::as_str).collect());
                let strays = children.filter(|(.., child)| !allowed.contains(child));
                self.faults.extend(
                    strays.map(|(at, _, child)| {
                        (at, format!("`{child}` is not allowed in `{name}`"))
                    }),
                );
            }
            ContentModel::Children(particle) => {
                if !tree.own_text(element).flat_map(str::bytes).all(is_space) {
                    self.faults.push((
                        element,
                        format!("`{name}` holds text, but may hold only elements"),
                    ));
                }
                let automaton =
                    self.automata.entry(number).or_insert_with(|| Automaton::new(particle));
                let mut state = Automaton::START;
                for (at, number, child) in children {
                    let Some(next) = automaton.step(state, number, child) else {
                        let message = format!(
                            "`{child}` is not allowed here in `{name}`; expected {}",
                            expectation(automaton, state)
                        );
                        return self.faults.push((at, message));
                    };
                    state = next;
                }
                if !automaton.may_end(state) {
                    self.faults.push((
                        element,
                        format!(
                            "`{name}` ends too soon; expected {}",
                            expectation(automaton, state)
                        ),
                    ));
                }
            }
        }
    }

    fn check_attributes(&mut self, element: u32) {
        let (tree, owner) = (self.tree, self.name(element));
        let declared = self.dtd.attribute_lists.get(owner);
        let attributes = tree.attributes[widen(&tree.elements[element as usize].attributes)].iter();
        let attributes = attributes.map(|attribute| {
            (
                tree.names[attribute.name as usize].qualified.as_str(),
                &tree.values[widen(&attribute.value)],
            )
        });
        for (name, value) in attributes.clone() {
            let cause = match declared.and_then(|declared| declared.get(name)) {
                Some(declaration) => self.check_value(element, value, declaration),
                None => Some("is not declared".to_owned()),
            };
            self.faults
                .extend(cause.map(|cause| {
                    (element, format!("the attribute `{name}` of `{owner}` {cause}"))
                }));
        }
        let required = self.required.entry(self.number(element)).or_insert_with(|| {
            let all = declared.into_iter().flatten();
            all.filter(|(_, declaration)| declaration.default == AttributeDefault::Required)
                .map(|(name, _)| name.as_str())
                .collect()
        });
        let missing =
            required.iter().filter(|&&wanted| attributes.clone().all(|(name, _)| name != wanted));
        self.faults.extend(
            missing
                .map(|name| (element, format!("`{owner}` lacks the required attribute `{name}`"))),
        );
    }

    /// What is wrong, to follow the attribute's name.
    fn check_value(
        &mut self,
        element: u32,
        value: &'a str,
        declaration: &AttributeDeclaration,
    ) -> Option<String> {
        use AttributeType::{Entities, Entity, Id, Idref, Idrefs};
        let kind = &declaration.kind;
        let mut tokens = kind.tokens(value);
        let wanted = match (kind, &declaration.default) {
            (_, AttributeDefault::Fixed(fixed)) if fixed != value => format!("`{fixed}`"),
            _ if let Some(form) = kind.unmet_form(value) => form,
            (Entity | Entities, _)
                if !tokens.all(|name| self.dtd.unparsed_entities.contains(name)) =>
            {
                "the name of an unparsed entity".to_owned()
            }
            (Id, _) => {
                let first = *self.identifiers.entry(value).or_insert(element);
                return (first != element).then(|| {
                    format!("repeats the ID `{value}` of line {}", self.tree.place_of(first).0)
                });
            }
            (Idref | Idrefs, _) => {
                self.references.extend(tokens.map(|target| (element, target)));
                return None;
            }
            _ => return None,
        };
        Some(format!("is `{value}`, but must be {wanted}"))
    }
}

fn expectation(automaton: &Automaton, state: usize) -> String {
    let names = automaton.expected(state);
    let mut options: Vec<String> =
        names.iter().take(MAX_EXPECTED).map(|name| format!("`{name}`")).collect();
    options.extend(
        (names.len() > MAX_EXPECTED).then(|| format!("{} others", names.len() - MAX_EXPECTED)),
    );
    options.extend(automaton.may_end(state).then(|| "its end".to_owned()));
    options.join(" or ")
}
