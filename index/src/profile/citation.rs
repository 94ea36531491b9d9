//! Where a profile finds the parts of a citation.

use serde::{Deserialize, Serialize};

use super::{Selector, Source};

/// The `[citation]` table of a profile.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct CitationRules {
    pub title: Option<Vec<Selector>>,
    pub author: Option<Vec<Selector>>,
    pub date: Option<Vec<Selector>>,
    pub divisions: Option<Vec<Selector>>,
    pub uncited: Option<Vec<Selector>>,
    pub headings: Option<Vec<Selector>>,
    pub milestones: Option<Vec<Selector>>,
    pub lines: Option<Vec<Selector>>,
    pub pages: Option<Vec<Selector>>,
    pub numbers: Option<Vec<String>>,
    pub always_cited: Option<Vec<Selector>>,
    pub matter: Option<Vec<Selector>>,
    pub stanzas: Option<Vec<Selector>>,
    pub later_parts: Option<Vec<Selector>>,
    pub doubtful_lines: Option<Vec<Selector>>,
    pub gaps: Option<Vec<Selector>>,
    pub quotations: Option<Vec<Selector>>,
    pub speakers: Option<Vec<Selector>>,
    pub numbered_asides: Option<Vec<Selector>>,
    pub editions: Option<Vec<String>>,
    pub folios: Option<Vec<String>>,
    pub page_numbers: Option<Vec<Source>>,
    pub references: Option<Vec<Source>>,
    pub reference_ends: Option<Vec<Selector>>,
}

impl CitationRules {
    pub(super) fn inherit(&mut self, base: &Self) {
        let (own, base) = (std::mem::take(self), base.clone());
        *self = CitationRules {
            title: own.title.or(base.title),
            author: own.author.or(base.author),
            date: own.date.or(base.date),
            divisions: own.divisions.or(base.divisions),
            uncited: own.uncited.or(base.uncited),
            headings: own.headings.or(base.headings),
            milestones: own.milestones.or(base.milestones),
            lines: own.lines.or(base.lines),
            pages: own.pages.or(base.pages),
            numbers: own.numbers.or(base.numbers),
            always_cited: own.always_cited.or(base.always_cited),
            matter: own.matter.or(base.matter),
            stanzas: own.stanzas.or(base.stanzas),
            later_parts: own.later_parts.or(base.later_parts),
            doubtful_lines: own.doubtful_lines.or(base.doubtful_lines),
            gaps: own.gaps.or(base.gaps),
            quotations: own.quotations.or(base.quotations),
            speakers: own.speakers.or(base.speakers),
            numbered_asides: own.numbered_asides.or(base.numbered_asides),
            editions: own.editions.or(base.editions),
            folios: own.folios.or(base.folios),
            page_numbers: own.page_numbers.or(base.page_numbers),
            references: own.references.or(base.references),
            reference_ends: own.reference_ends.or(base.reference_ends),
        };
    }
}
