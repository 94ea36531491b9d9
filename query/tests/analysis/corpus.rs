//! Random corpora whose contexts and words are known without the product.

use fastrand::Rng;
use tempfile::TempDir;
use tequyla_index::{Hit, Index, Indexer, Profile};
use tequyla_query::SearchRequest;

pub const WORDS: [&str; 16] = [
    "love",
    "Love",
    "loves",
    "loved",
    "loving",
    "dove",
    "glove",
    "lôve",
    "olé",
    "a",
    "aa",
    "the",
    "the",
    "sea",
    "λόγος",
    "λογος",
];

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

#[derive(Debug)]
pub struct Context {
    pub document: String,
    pub who: &'static str,
    pub is_note: bool,
    /// The number of its first word in the document.
    pub first_word: u32,
    pub words: Vec<&'static str>,
}

pub struct Corpus {
    pub index: Index,
    pub contexts: Vec<Context>,
    _folder: TempDir,
}

impl Corpus {
    /// It may have several segments, and one of them a removed document.
    pub fn random(rng: &mut Rng) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut contexts = Vec::new();
        for document in (0..5).map(|number| format!("{number}.xml")) {
            let (mut xml, mut next_word) = (String::new(), 1);
            for _ in 0..rng.u8(1..6) {
                let who = pick(rng, &["ann", "bo"]);
                let mut add = |is_note: bool, rng: &mut Rng| {
                    let words: Vec<_> = (0..rng.u8(1..12)).map(|_| pick(rng, &WORDS)).collect();
                    contexts.push(Context {
                        document: document.clone(),
                        who,
                        is_note,
                        first_word: next_word,
                        words: words.clone(),
                    });
                    next_word += words.len() as u32;
                    words
                };
                let words = add(false, rng);
                let note = if rng.bool() {
                    format!("<note>{}</note>", add(true, rng).join(" "))
                } else {
                    String::new()
                };
                xml += &format!(
                    "<p who='{who}'>{}{note} {}.</p>",
                    words[0],
                    words[1..].join(pick(rng, &[" ", ", "]))
                );
            }
            std::fs::write(folder.path().join(document), format!("<text>{xml}</text>")).unwrap();
        }
        let profile = Profile::from_toml("default = 'hard'\njump = ['note']").unwrap();
        let indexer = Indexer::new(folder.path().join("index"))
            .profile(profile)
            .segment_size(pick(rng, &[1, 1000, 1 << 20]));
        indexer.update(&[folder.path().to_owned()]).unwrap();
        indexer.remove(&["2.xml".to_owned()]).unwrap();
        contexts.retain(|context| context.document != "2.xml");
        Corpus {
            index: Index::open(folder.path().join("index")).unwrap(),
            contexts,
            _folder: folder,
        }
    }

    /// With random options and scopes.
    pub fn request(&self, rng: &mut Rng, pattern: &str) -> SearchRequest {
        let mut request = SearchRequest::new(pattern);
        (request.word, request.case_sensitive, request.ignore_accents) =
            (true, rng.u8(..4) == 0, rng.u8(..3) == 0);
        match rng.u8(..6) {
            0 => request.inside.push("//*[@who = \"ann\"]".to_owned()),
            1 => request.outside.push("note".to_owned()),
            2 => request.documents.push("[013].xml".to_owned()),
            _ => {}
        }
        request
    }

    pub fn searched(&self, request: &SearchRequest) -> Vec<&Context> {
        let is_searched = |context: &&Context| {
            (request.inside.is_empty() || context.who == "ann")
                && (request.outside.is_empty() || !context.is_note)
                && (request.documents.is_empty() || context.document != "4.xml")
        };
        self.contexts.iter().filter(is_searched).collect()
    }

    /// The searched words that pass a test, each as its context and its place there.
    pub fn places(
        &self,
        request: &SearchRequest,
        test: impl Fn(&[&str], usize) -> bool,
    ) -> Vec<(&Context, usize)> {
        let all = self
            .searched(request)
            .into_iter()
            .flat_map(|context| (0..context.words.len()).map(move |at| (context, at)));
        all.filter(|(context, at)| test(&context.words, *at)).collect()
    }

    pub fn hits(&self, request: &SearchRequest) -> Vec<Hit<'_>> {
        let search = request.prepare(&self.index).unwrap();
        let hits: Vec<_> = search.page(0, None).map(Result::unwrap).collect();
        assert_eq!(search.count().unwrap(), hits.len() as u64, "{request:?}");
        hits
    }
}

/// Exact for the letters of [`WORDS`].
pub fn fold(text: &str, request: &SearchRequest) -> String {
    let text = if request.case_sensitive {
        text.to_owned()
    } else {
        text.to_lowercase().replace('ς', "σ")
    };
    if request.ignore_accents {
        text.replace('ô', "o").replace('é', "e").replace('ó', "o").replace('ό', "ο")
    } else {
        text
    }
}

/// Runs a check on many seeded cases. It returns how much it compared, so that a check of nothing fails.
pub fn check(mut case: impl FnMut(&Corpus, &mut Rng) -> usize) {
    let mut compared = 0;
    for seed in 0..std::env::var("TEQUYLA_SEEDS").map_or(10, |count| count.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let corpus = Corpus::random(&mut rng);
        compared += (0..15).map(|_| case(&corpus, &mut rng)).sum::<usize>();
    }
    assert!(compared > 200, "only {compared} were compared");
}
