//! How often each form occurs in each zone.
//!
//! The counts are stored as running totals, which also say where each form's word suffixes start.

use std::ops::Range;

use super::INDEXED_ZONES;
use super::lexicon::Form;
use super::numbering::Numbered;
use crate::Result;
use crate::store::{Column, Container, ContainerWriter};

const TOTALS: [&str; 2] = ["frequencies.body", "frequencies.paratext"];
const IN_COMPOUNDS: [&str; 2] = ["frequencies.body_inner", "frequencies.paratext_inner"];

/// For each zone and form, how many slots have an earlier form or lie in an earlier zone. Each list
/// ends with one more value.
pub(super) type Totals = [Vec<u32>; 2];

pub(super) fn totals(numbered: &Numbered) -> Totals {
    let mut total = 0;
    INDEXED_ZONES.map(|zone| {
        let mut counts = vec![0; numbered.lexicon.len() + 1];
        for slots in numbered.contexts_in(zone) {
            numbered.stream[slots].iter().for_each(|&form| counts[form as usize] += 1);
        }
        for count in &mut counts {
            total += std::mem::replace(count, total);
        }
        counts
    })
}

pub(super) fn write(numbered: &Numbered, totals: &Totals, out: &mut ContainerWriter) -> Result<()> {
    for (zone, totals) in totals.iter().enumerate() {
        let mut inner = vec![0; numbered.lexicon.further_words.len()];
        for &(compound, word) in &numbered.compound_words {
            inner[word as usize] += totals[compound as usize + 1] - totals[compound as usize];
        }
        out.column(TOTALS[zone], totals)?;
        out.column(IN_COMPOUNDS[zone], &inner)?;
    }
    Ok(())
}

pub(super) struct Frequencies {
    totals: [Column; 2],
    /// Empty if there is no compound.
    in_compounds: [Column; 2],
}

impl Frequencies {
    pub fn open(file: &Container) -> Result<Self> {
        let both = |[body, paratext]: [&str; 2]| Ok([file.column(body)?, file.column(paratext)?]);
        Ok(Frequencies { totals: both(TOTALS)?, in_compounds: both(IN_COMPOUNDS)? })
    }

    /// Its length is their count. It is their range of word suffixes if they are whole case groups.
    #[inline]
    pub fn suffixes(&self, zone: usize, forms: &Range<Form>) -> Range<u32> {
        self.totals[zone].get(forms.start)..self.totals[zone].get(forms.end)
    }

    pub fn in_compounds(&self, zone: usize, form: Form) -> u32 {
        let counts = &self.in_compounds[zone];
        if form < counts.len() { counts.get(form) } else { 0 }
    }
}
