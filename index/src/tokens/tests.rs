use crate::{Index, Indexer, Pattern, Search, Strategy};

const TAGGED: &str = r#"<TEI><text><p><s><w pos="DET">The</w> <w pos="ADJ">gr<lb break="no"/>een</w><note><w>or</w></note>
<w pos="NOUN" msd="Number=Plur">fields</w><pc>.</pc></s></p><p><pc>*</pc></p><p><s><w>del<w norm="de"/><w norm="el"/></w></s></p></text></TEI>"#;
const PLAIN: &str =
    "<TEI><text><div><p>green, <note>not</note> fields</p><p>名天 café</p></div></text></TEI>";

fn with_index(work: impl FnOnce(&Index)) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.xml"), TAGGED).unwrap();
    std::fs::write(folder.path().join("b.xml"), PLAIN).unwrap();
    Indexer::new(folder.path().join("index")).update(&[folder.path().to_owned()]).unwrap();
    work(&Index::open(folder.path().join("index")).unwrap());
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
            (r#"<s> "de" "el" </s>"#, &["del"]),
            (r#"<s/> containing [pos="ADJ"]"#, &["The green fields."]),
            (r#""fields" [] within div"#, &["fields 名"]),
            (r#""天" "CAFE"%cd"#, &["天 café"]),
        ] {
            let search =
                Search::new(index, &Pattern::cqp(query, Strategy::Standard).unwrap()).unwrap();
            let shown = Vec::from_iter(
                search.hits().map(|hit| index.reader().line(&hit, 20).unwrap().matched),
            );
            assert_eq!(shown, expected, "{query}");
            assert_eq!(search.count(), expected.len() as u64, "{query}");
        }
    });
}

/// The words of each match in a document with this body.
fn found(body: &str, query: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.xml"), format!("<TEI><text>{body}</text></TEI>")).unwrap();
    Indexer::new(folder.path().join("index")).update(&[folder.path().to_owned()]).unwrap();
    let index = Index::open(folder.path().join("index")).unwrap();
    let search = Search::new(&index, &Pattern::cqp(query, Strategy::Standard).unwrap()).unwrap();
    let words = |hit: crate::Hit| Vec::from_iter(hit.tokens().iter().map(|it| it.word())).join(" ");
    search.hits().map(words).collect()
}

#[test]
fn a_pair_of_tags_encloses_one_region() {
    assert_eq!(found("<p><s>a b</s><s>c d</s></p>", r#"<s> []* "d" </s>"#), ["c d"]);
    let parts = "<div><div n='1'><p>a</p><p>b</p></div><div n='2'><p>c</p></div></div>";
    assert_eq!(found(parts, r#"<div n="1"> []+ </div>"#), ["a b"]);
}

#[test]
fn a_tag_of_the_main_text_does_not_stand_beside_a_note() {
    let body = "<p><s>a <note>b</note> c</s></p>";
    assert!(found(body, "</s> []").is_empty());
    assert!(found(body, "[] <note>").is_empty());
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
        ("([]{40}){40}", "it may have 1000 tokens"),
    ] {
        let message = Pattern::cqp(query, Strategy::All).unwrap_err().to_string();
        assert!(message.contains(expected), "{query}: {message}");
    }
}
