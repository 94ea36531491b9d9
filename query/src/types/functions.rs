//! The types of the functions on strings and numbers, and of those that read the edition.

use tequyla_index::Repetition;

use super::checker::Checker;
use super::forest::{Kind, Type};
use crate::algebra::{Function, Span};

impl Checker<'_, '_> {
    pub(super) fn library_call(&mut self, function: Function, parts: &[Type], span: &Span) -> Type {
        let (input, text, number) = (&parts[0], Type::Item(Kind::Text), Type::Item(Kind::Number));
        if function.reads_edition() && function != Function::Words {
            let rule = format!("`{}` needs a node or a match point", function.spelling());
            self.require(&parts[..1], Kind::is_node, span, &rule);
        }
        // There is a result for each combination of the arguments' items.
        let may_repeat = parts.iter().any(|part| part.repetition().may_repeat());
        let lacks_input = input.repetition().may_lack();
        match function {
            Function::StringJoin => {
                let has_separators = parts.get(1).is_some_and(|it| it.repetition().may_repeat());
                text.repeated(Repetition::new(false, has_separators))
            }
            _ if function.changes_string() => text.repeated(Repetition::new(false, may_repeat)),
            _ if function.measures_string() => number.repeated(Repetition::new(false, may_repeat)),
            // An absent text is the empty string, which can pass the test.
            _ if function.is_condition() => text.repeated(Repetition::new(true, may_repeat)),
            _ if *input == Type::Empty => Type::Empty,
            _ if function.changes_number() => {
                number.repeated(Repetition::new(lacks_input, may_repeat))
            }
            Function::Text => input.map(&mut |_| text.clone()),
            Function::Citation => text.repeated(Repetition::new(true, may_repeat)),
            Function::Field => Type::any_of(vec![Kind::Text, Kind::Number], Repetition::ZeroOrMore),
            _ => text.repeated(Repetition::ZeroOrMore),
        }
    }
}
