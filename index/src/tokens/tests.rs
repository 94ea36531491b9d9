use crate::{Index, Indexer, Pattern, Search, Strategy};

const TAGGED: &str = r#"<TEI><text><p><s><w pos="DET">The</w> <w pos="ADJ">gr<lb break="no"/>een</w><note><w>or</w></note>
<w pos="NOUN" msd="Number=Plur">fields</w><pc>.</pc></s></p><p><pc>*</pc></p><p><s><w>del<w norm="de"/><w norm="el"/></w></s></p></text></TEI>"#;
const PLAIN: &str =
    "<TEI><text><div><p>green, <note>not</note> fields</p><p>名天 café</p></div></text></TEI>";

fn with_documents<T>(documents: &[&str], work: impl FnOnce(&Index) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    for (number, document) in documents.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{number}.xml")), document).unwrap();
    }
    Indexer::new(folder.path().join("index")).update(&[folder.path().to_owned()]).unwrap();
    work(&Index::open(folder.path().join("index")).unwrap())
}

fn with_index(work: impl FnOnce(&Index)) {
    with_documents(&[TAGGED, PLAIN], work);
}

fn search<'i>(index: &'i Index, query: &str) -> Search<'i> {
    Search::new(index, &Pattern::cqp(query, Strategy::Standard).unwrap()).unwrap()
}

#[test]
fn a_match_is_shown_as_its_source_has_it() {
    with_index(|index| {
        for (query, expected) in [
            (r#""green" "fields""#, &["green fields", "green, fields"][..]),
            (r#"[Number="Plur"] []"#, &["fields."]),
            (r#""\." []"#, &[]),
            (r#""\." [] "de" within text"#, &[". * del"]),
            (r#""\*""#, &["*"]),
            (r#"".+afe"%d | ".*he""#, &["The", "café"]),
            (r#"<s> "de" "el" </s>"#, &["del"]),
            (r#"<s/> containing [pos="ADJ"]"#, &["The green fields."]),
            (r#""fields" [] within div"#, &["fields 名"]),
            (r#""天" "CAFE"%cd"#, &["天 café"]),
        ] {
            let search = search(index, query);
            let shown = Vec::from_iter(
                search.hits().map(|hit| index.reader().line(&hit, 20).unwrap().matched),
            );
            assert_eq!(shown, expected, "{query}");
            assert_eq!(search.count(), expected.len() as u64, "{query}");
        }
    });
}

/// The words of each match.
fn found(document: &str, query: &str) -> Vec<String> {
    let words = |hit: crate::Hit| Vec::from_iter(hit.tokens().iter().map(|it| it.word())).join(" ");
    with_documents(&[document], |index| search(index, query).hits().map(words).collect())
}

#[test]
fn a_bible_has_its_tagged_words_without_the_marks_between_morphemes() {
    let bible = "<osis><p><w lemma='c/1'>a/b</w> <w morph='N'>c</w> <w>/</w></p></osis>";
    assert_eq!(found(bible, r#"[word="ab" & lemma="c/1"] [morph="N"] []"#), ["ab c /"]);
}

#[test]
fn a_query_that_cannot_match_says_why() {
    with_documents(&["<TEI><p n='1'>don't<pb/> go</p></TEI>"], |index| {
        for (query, expected) in [
            ("[] within s", "no document has an element `s`"),
            ("[] within <p m='1'/>", "no element `p` has the attributes"),
            ("<pb> []", "is an empty element"),
            (r#""don't""#, "punctuation only separate"),
        ] {
            let doubts = search(index, query).doubts().join("; ");
            assert!(doubts.contains(expected), "{query}: {doubts}");
        }
        assert!(search(index, "'go' within <p n='1'/>").doubts().is_empty());
    });
}

#[test]
fn a_pair_of_tags_encloses_one_region() {
    assert_eq!(found("<TEI><p><s>a b</s><s>c d</s></p></TEI>", r#"<s> []* "d" </s>"#), ["c d"]);
    let parts = "<TEI><div><div n='1'><p>a</p><p>b</p></div><div n='2'><p>c</p></div></div></TEI>";
    assert_eq!(found(parts, r#"<div n="1"> []+ </div>"#), ["a b"]);
}

#[test]
fn a_tag_of_the_main_text_does_not_stand_beside_a_note() {
    let text = "<TEI><p><s>a <note>b</note> c</s></p></TEI>";
    assert!(found(text, "</s> []").is_empty());
    assert!(found(text, "[] <note>").is_empty());
}

#[test]
fn a_plain_match_has_the_tokens_that_it_touches() {
    with_index(|index| {
        let search =
            Search::new(index, &Pattern::parse("een fi", Default::default()).unwrap()).unwrap();
        let words =
            |tokens: Vec<crate::Token>| Vec::from_iter(tokens.iter().map(|it| it.word())).join(" ");
        let found = search
            .hits()
            .map(|hit| (words(hit.tokens()), hit.tokens_around(1).map(words).join("|")));
        let expected = [("green fields", "The|."), ("green fields", "|")];
        assert_eq!(
            Vec::from_iter(found),
            expected.map(|(own, around)| (own.to_owned(), around.to_owned()))
        );
    });
}

#[test]
fn a_mistake_is_named_with_its_place() {
    for (query, expected) in [
        ("fair", "character 1: a word stands in quotes"),
        (r#"[pos="ADJ""#, "character 11: it ends where `]` should come"),
        (r#""a" "?""#, "character 5: \"?\" is no regular expression"),
        (r#"[] :: a.word = "x""#, "character 7: expected a label"),
        ("<s>", "it asks for no token"),
        ("<s> <s/> </s>", "only the outermost"),
        ("[] cut 5", "there is no `cut`"),
        ("a:[] [pos = a.pos]", "only after `::`"),
        ("([]{40}){40}", "it may have 1000 tokens"),
    ] {
        let message = Pattern::cqp(query, Strategy::All).unwrap_err().to_string();
        assert!(message.contains(expected), "{query}: {message}");
    }
}
