//! How the parts of a place are joined: ` 2.5` and `, Act One, Song 5`.

/// It stands before a heading or a page.
pub(crate) const SEPARATOR: &str = ", ";

#[derive(Clone, Default)]
pub(super) struct Label {
    pub text: String,
    /// Where the numbers at its end begin.
    numbers: Option<usize>,
}

impl Label {
    pub fn push_words(&mut self, words: &str) {
        self.text.extend([SEPARATOR, words]);
        self.numbers = None;
    }

    pub fn push_number(&mut self, number: &str) {
        self.push_start_of_number(number, is_whole_reference(number));
    }

    /// A whole reference replaces the numbers before it.
    pub fn push_start_of_number(&mut self, start: &str, is_whole: bool) {
        if let Some(numbers) = self.numbers.take_if(|_| is_whole) {
            self.text.truncate(numbers);
        }
        let joint = if self.numbers.is_some() { "." } else { " " };
        self.numbers.get_or_insert(self.text.len());
        self.text.extend([joint, start]);
    }

    pub fn ends_in_number(&self) -> bool {
        self.numbers.is_some()
    }
}

/// Some editions give the whole reference on each line: `3.1.64`.
pub(super) fn is_whole_reference(number: &str) -> bool {
    number.trim_matches('.').contains('.')
}
