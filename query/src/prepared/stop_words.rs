//! The words that a list leaves out, and the file in which a user keeps them.

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use super::PreparedSearch;
use crate::{Diagnostic, Result};

/// Each starts a comment. The bar is that of the Snowball lists.
const COMMENT_STARTS: [&str; 3] = ["#", "|", "//"];

/// Words to leave out of a list. They still count among the words searched, so they change no figure.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct StopWords {
    /// Each is divided into words as a text is, so `don't` gives `don` and `t`.
    #[serde(rename = "stop-word")]
    pub words: Vec<String>,
    /// Also leaves out so many of the most frequent words of the text searched.
    #[serde(rename = "stop-top")]
    pub top: Option<usize>,
}

impl StopWords {
    /// Adds the words of a plain text file in UTF-8 or UTF-16. `#`, `|` and `//` start comments.
    pub fn add_list(&mut self, file: &[u8]) -> Result<()> {
        let before = self.words.len();
        for mut line in decode(file)?.split(['\n', '\r']) {
            for start in COMMENT_STARTS {
                line = line.split_once(start).map_or(line, |(words, _)| words);
            }
            if line.chars().any(char::is_alphanumeric) {
                self.words.push(line.to_owned());
            }
        }
        if self.words.len() == before {
            return Err(Diagnostic::new("the list has no words").into());
        }
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty() && self.top.is_none()
    }

    /// As a search folds them.
    pub(crate) fn folded(&self, prepared: &PreparedSearch) -> Result<HashSet<String>> {
        let words = prepared.index.words_of(&self.words.join("\n"));
        let mut folded = HashSet::from_iter(words.iter().map(|word| prepared.search.fold(word)));
        if let Some(most) = self.top {
            folded.extend(prepared.search.commonest_words(most)?);
        }
        Ok(folded)
    }
}

/// A code page cannot be told from a few words, and a wrong guess would silently stop nothing.
fn decode(file: &[u8]) -> Result<String, Diagnostic> {
    let refusal =
        |cause: String| Diagnostic::new(cause).hint("save the list as plain text in UTF-8");
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = Vec::from_iter(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])));
        let text = String::from_utf16(&units).ok().filter(|_| units.len() * 2 == bytes.len());
        text.ok_or_else(|| refusal("the list is not valid UTF-16".to_owned()))
    };
    // Without a byte-order mark, the zero bytes of line ends and spaces give UTF-16 away.
    let zeros = |first| file.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let text = match file {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] | [b'{', b'\\', b'r', b't', ..] => {
            return Err(refusal("the list is in the format of an office program".to_owned()));
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ if zeros(1) > zeros(0) * 4 => utf16(file, u16::from_le_bytes)?,
        _ if zeros(0) > zeros(1) * 4 => utf16(file, u16::from_be_bytes)?,
        _ => String::from_utf8(file.to_vec()).map_err(|fault| {
            let valid = &file[..fault.utf8_error().valid_up_to()];
            let line = valid.iter().filter(|&&byte| byte == b'\n').count() + 1;
            refusal(format!("line {line} of the list is not in UTF-8"))
        })?,
    };
    if text.contains('\0') {
        return Err(refusal("the list is not in UTF-8 or UTF-16".to_owned()));
    }
    Ok(text.replace('\u{FEFF}', ""))
}
