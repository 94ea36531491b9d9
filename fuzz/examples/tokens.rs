//! The input is a token query, which is parsed and run under each strategy until a deadline.
#![no_main]

use std::time::Duration;

use tequyla_fuzz::INDEX;
use tequyla_index::stop::{Cancellation, Deadline};
use tequyla_index::{Pattern, Search, Strategy};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for strategy in [Strategy::Standard, Strategy::Longest, Strategy::All] {
        let Ok(pattern) = Pattern::cqp(text, strategy) else { return };
        let index = &*INDEX;
        let deadline = Deadline::start(Some(Duration::from_millis(50)), &Cancellation::default());
        let _ = deadline.enforce(|| {
            let Ok(search) = Search::new(index, &pattern) else { return };
            assert_eq!(search.hits().count() as u64, search.count());
            for hit in search.hits().take(20) {
                index.reader().line(&hit, 10).unwrap();
                assert!(hit.labels().iter().all(|label| label.1 < hit.tokens().len()));
            }
        });
    }
});
