//! Calls of the functions that call themselves.

use foldhash::HashMap;

use super::{Flow, Machine, Sink, Value};
use crate::Diagnostic;
use crate::algebra::{Expr, Invocation, Routine, Slot};

const MAX_CALL_DEPTH: usize = 1000;

pub(super) struct Calls<'p, 'i> {
    routines: HashMap<Slot, &'p Routine<'i>>,
    depth: usize,
}

impl<'p, 'i> Calls<'p, 'i> {
    pub fn within(root: &'p Expr<'i>) -> Self {
        let (mut routines, mut waiting) = (HashMap::default(), vec![root]);
        while let Some(expr) = waiting.pop() {
            if let Expr::Invoke(call) = expr
                && let Some(routine) = &call.routine
            {
                routines.insert(call.function, routine);
            }
            waiting.extend(expr.children().into_iter().map(|(_, child)| child));
        }
        Calls { routines, depth: 0 }
    }
}

impl<'p, 'i> Machine<'p, 'i> {
    /// All the calls of a function share its variables, so each puts back what it has changed.
    pub(super) fn invoke(&mut self, call: &Invocation<'i>, sink: Sink<'_, 'p, 'i>) -> Flow {
        if self.calls.depth == MAX_CALL_DEPTH {
            let name = &self.variables[call.function].name;
            let message = format!("the calls of `{name}` go more than {MAX_CALL_DEPTH} deep");
            return Err(Diagnostic::new(message)
                .at(call.span.clone())
                .hint("a function that calls itself needs a case in which it does not")
                .into());
        }
        self.guard.tick()?;
        let routine = self.calls.routines[&call.function];
        let arguments = call.arguments.iter().map(|argument| self.forest(argument));
        let arguments: Vec<_> = arguments.collect::<Flow<_>>()?;
        let (values, versions) = (self.bound.clone(), self.versions.clone());
        for (&slot, argument) in routine.parameters.iter().zip(arguments) {
            self.bind(slot, Value::Many(argument));
        }
        self.calls.depth += 1;
        let result = self.collect(&routine.body);
        self.calls.depth -= 1;
        for (slot, (value, version)) in values.into_iter().zip(versions).enumerate() {
            if self.versions[slot] != version {
                self.bind(slot, value);
            }
        }
        self.emit(result?, sink)
    }
}
