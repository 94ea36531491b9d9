//! The type of a function that calls itself.
//!
//! Its body is typed again and again, with what the calls so far take and yield, until nothing
//! grows. Each constructor in it keeps one type, which is widened, so there is only so much to grow.

use foldhash::HashMap;
use tequyla_index::Repetition;

use super::checker::Checker;
use super::forest::Type;
use crate::Result;
use crate::algebra::{Invocation, Slot};

#[derive(Default)]
pub(super) struct Recursion {
    /// For each function, the types of its parameters and then of its result.
    signatures: HashMap<Slot, Vec<Type>>,
    /// The element type of each constructor, by its place in the query.
    constructed: HashMap<usize, u32>,
    /// How many bodies are being typed.
    open: usize,
    widenings: usize,
}

/// A type that covers both.
pub(super) fn cover(one: &Type, other: &Type) -> Type {
    if one == other {
        return one.clone();
    }
    let (own, its) = (one.repetition(), other.repetition());
    Type::any_of(
        [one.kinds(), other.kinds()].concat(),
        Repetition::new(own.may_lack() || its.may_lack(), own.may_repeat() || its.may_repeat()),
    )
}

impl Recursion {
    fn widen(&mut self, function: Slot, place: usize, found: &Type) {
        let known = &mut self.signatures.get_mut(&function).expect("a call made it")[place];
        let wider = cover(known, found);
        self.widenings += usize::from(wider != *known);
        *known = wider;
    }
}

impl<'i> Checker<'_, 'i> {
    pub fn invocation(&mut self, call: &mut Invocation<'i>) -> Result<Type> {
        let arguments = call.arguments.iter_mut().map(|argument| self.type_of(argument));
        let arguments: Vec<Type> = arguments.collect::<Result<_>>()?;
        let (function, result) = (call.function, arguments.len());
        let first = || [&arguments[..], &[Type::Empty]].concat();
        self.recursion.signatures.entry(function).or_insert_with(first);
        for (place, argument) in arguments.iter().enumerate() {
            self.recursion.widen(function, place, argument);
        }
        if let Some(routine) = &mut call.routine {
            let (errors, warnings) = (self.errors.len(), self.warnings.len());
            self.recursion.open += 1;
            let mut before = None;
            while before != Some(self.growth()) {
                before = Some(self.growth());
                // Only the last round sees all that the body can meet.
                self.errors.truncate(errors);
                self.warnings.truncate(warnings);
                let signature = &self.recursion.signatures[&function];
                for (&slot, parameter) in routine.parameters.iter().zip(signature) {
                    self.variables[slot] = parameter.clone();
                }
                let found = self.type_of(&mut routine.body)?;
                self.recursion.widen(function, result, &found);
            }
            self.recursion.open -= 1;
        }
        Ok(self.recursion.signatures[&function][result].clone())
    }

    fn growth(&mut self) -> [usize; 3] {
        self.searched.sort_unstable();
        self.searched.dedup();
        [self.recursion.widenings, self.universe.len(), self.searched.len()]
    }

    /// The type of what the constructor at one place of the query builds.
    pub fn new_element(
        &mut self,
        place: usize,
        name: &str,
        attributes: Vec<(String, bool)>,
        content: Type,
    ) -> Type {
        if self.recursion.open == 0 {
            return self.universe.define(name, attributes, content);
        }
        let next = self.universe.len() as u32;
        let id = *self.recursion.constructed.entry(place).or_insert(next);
        if id == next {
            return self.universe.define(name, attributes, content);
        }
        let grew = self.universe.widen(id, attributes, content, cover);
        self.recursion.widenings += usize::from(grew);
        Type::element(id)
    }
}
