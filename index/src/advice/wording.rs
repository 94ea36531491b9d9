//! Advice in words, and a suggested profile as a file.

use std::fmt;

use super::{Advice, Misreading, Suggestion};

/// Two lines: what happens, and an example of it.
impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.misreading {
            Misreading::GluedWords => "runs two words together",
            Misreading::InterruptedSentence => "is read into the sentence that it interrupts",
            Misreading::SplitWord => "splits a word",
            Misreading::CutSentence => "cuts a sentence",
            Misreading::UnjoinedHyphen => "leaves a hyphenated word in two parts",
            Misreading::HyphenBeforeNewline => "has a word hyphenated at a newline",
        };
        let Advice { element, example, document, .. } = self;
        let times = counted(self.count, "time");
        write!(f, "<{element}> probably {what}, {times}\n  as in {document}: {example}")
    }
}

/// The profile's file, with comments that explain it.
impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.advice.is_empty() {
            writeln!(f, "# Nothing was found that this profile misreads.")?;
        } else {
            writeln!(f, "# These are guesses from the markup, so check each against its example.")?;
        }
        writeln!(f, "# To use it, save it and run `tequyla index --profile FILE PATH`.")?;
        for (name, count) in self.built_in.iter().skip(1) {
            let documents = counted(*count as u64, "document");
            writeln!(
                f,
                "# It would also replace the profile `{name}` for {documents}, which may want an index of their own."
            )?;
        }
        f.write_str(&self.to_toml(Advice::to_string))
    }
}

fn counted(count: u64, noun: &str) -> String {
    let mut number = count.to_string();
    for place in (1..number.len()).rev().skip(2).step_by(3) {
        number.insert(place, ',');
    }
    format!("{number} {noun}{}", if count == 1 { "" } else { "s" })
}

#[test]
fn a_count_has_its_commas_and_its_plural() {
    let worded = [1, 999, 1000, 1_234_567].map(|count| counted(count, "time"));
    assert_eq!(worded, ["1 time", "999 times", "1,000 times", "1,234,567 times"]);
}
