//! How sure it is that a word is more frequent in one part of a text than in the rest.

/// Dunning's G² for a word that occurs `observed` times among `inside` words, and `all` times among
/// `words`. It is negative if the word is rarer there than chance would have it.
pub(super) fn log_likelihood(observed: f64, inside: f64, all: f64, words: f64) -> f64 {
    let (outside, others) = (words - inside, words - all);
    let cells = [
        (observed, inside * all),
        (inside - observed, inside * others),
        (all - observed, outside * all),
        (outside - all + observed, outside * others),
    ];
    let mut deviance = 0.0f64;
    for (seen, margins) in cells {
        if seen > 0.0 {
            deviance += 2.0 * seen * (seen * words / margins).ln();
        }
    }
    deviance.copysign(observed * words - inside * all)
}
