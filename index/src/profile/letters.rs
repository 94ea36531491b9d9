//! The keys of a profile that speak of characters.
//!
//! A pattern is read once for the whole index, so these hold for all its documents. Only `drop`
//! can differ between them, where each has the built-in profile of its own vocabulary.

use super::{Profile, Rules, edition};
use crate::text::Letters;

impl Profile {
    pub(crate) fn letters(&self) -> &Letters {
        static USUAL: Letters = Letters::USUAL;
        self.letters.as_deref().unwrap_or(&USUAL)
    }
}

impl Rules {
    pub(super) fn letters(&self) -> Letters {
        Letters {
            extra: self.letters.clone(),
            dropped: self.dropped().to_owned(),
            same: self.same.clone(),
            shapes: self.shapes.clone(),
            usual_shapes: self.usual_shapes == Some(true),
            is_adapted: false,
        }
    }

    pub fn dropped(&self) -> &str {
        self.drop.as_deref().unwrap_or_default()
    }

    pub(super) fn inherit_letters(&mut self, base: &Rules) {
        edition::inherit(&mut self.usual_shapes, &base.usual_shapes);
        edition::inherit(&mut self.drop, &base.drop);
    }

    pub(super) fn check_letters(&self) -> Result<(), String> {
        let is_blank = |c: char| c.is_whitespace() || c.is_control();
        if self.same.iter().chain([&self.letters]).any(|letters| letters.contains(is_blank)) {
            return Err(
                "`letters` and `same` cannot hold white space or control characters".to_owned()
            );
        }
        if self.shapes.iter().chain(&self.drop).any(|letters| letters.contains(is_blank)) {
            return Err(
                "`shapes` and `drop` cannot hold white space or control characters".to_owned()
            );
        }
        match self.dropped().chars().find(|&c| self.letters.contains(c)) {
            Some(both) => Err(format!("`{both}` is listed under both `letters` and `drop`")),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::BUILT_IN;
    use super::*;

    /// `auto` reads patterns by one set of rules, whichever profiles its documents have.
    #[test]
    fn built_in_profiles_differ_only_in_what_they_drop() {
        for (name, _) in BUILT_IN {
            let own = Profile::load(name).unwrap().letters().clone();
            assert_eq!(Letters { dropped: String::new(), ..own }, Letters::USUAL, "{name}");
        }
    }
}
