//! Token queries and token attributes in each job: records, counts, collocates, queries and statistics.

use serde_json::{Value, json};
use tequyla_query::{Corpus, request};

use crate::support::{Project, cut};

const ADJECTIVE_AND_EYE: &str = r#"[pos="ADJ"] [lemma="eye"]"#;

/// Each sentence is tokens with spaces between them, and each token is `word/lemma/pos`.
fn tagged(author: &str, sentences: &[&str]) -> String {
    let token = |token: &str| match Vec::from_iter(token.split('/'))[..] {
        [word, lemma, pos] => format!(r#" <w lemma="{lemma}" pos="{pos}">{word}</w>"#),
        _ => format!(r#"<pc pos="PUNCT">{token}</pc>"#),
    };
    let sentence = |(number, text): (u32, &&str)| {
        format!(r#"<p><s n="{number}">{}</s></p>"#, String::from_iter(text.split(' ').map(token)))
    };
    format!(
        "<TEI><teiHeader><fileDesc><titleStmt><title>T</title><author>{author}</author></titleStmt>\
         </fileDesc></teiHeader><text><body>{}</body></text></TEI>",
        String::from_iter((1..).zip(sentences).map(sentence))
    )
}

fn first() -> String {
    let sentences = [
        "Her/she/PRON blue/blue/ADJ eyes/eye/NOUN shone/shine/VERB .",
        "Blue/blue/ADJ eyes/eye/NOUN shine/shine/VERB .",
    ];
    tagged("Ames", &sentences)
}

fn project() -> Project {
    let second = tagged(
        "Birch",
        &["A/a/DET grey/grey/ADJ eye/eye/NOUN .", "Lamps/lamp/NOUN shine/shine/VERB"],
    );
    Project::indexed(&[("a.xml", &first()), ("b.xml", &second)])
}

/// Some fields of each row of a table, with `|` between them.
#[track_caller]
fn rows(project: &Project, arguments: &[&str], fields: &[&str]) -> Vec<String> {
    let run = project.run(&[arguments, &["--format", "jsonl"]].concat());
    let cell = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let row = |row: &Value| Vec::from_iter(fields.iter().map(|field| cell(&row[field]))).join("|");
    run.status(0).jsonl().iter().map(row).collect()
}

#[track_caller]
fn counts(project: &Project, arguments: &[&str]) -> Vec<String> {
    rows(project, &[&["freq"], arguments].concat(), &["key", "count"])
}

#[test]
fn the_options_of_a_search_apply_to_a_token_query() {
    let project = project();
    let found =
        |more: &[&str]| project.found("match", &[&["--cqp", ADJECTIVE_AND_EYE], more].concat());
    assert_eq!(found(&[]), ["blue eyes", "Blue eyes", "grey eye"]);
    assert_eq!(found(&["--where", "author=Birch"]), ["grey eye"]);
    assert_eq!(found(&["--in", r#"s[@n = "2"]"#]), ["Blue eyes"]);
    assert_eq!(found(&["--sort", "right"]), ["grey eye", "Blue eyes", "blue eyes"]);
    assert_eq!(found(&["--near", "shone"]), ["blue eyes"]);
    assert_eq!(found(&["--not-form", "blue eyes"]), ["grey eye"]);
    assert_eq!(found(&["--sample", "2"]).len(), 2);
    assert_eq!(project.found("match", &["--lemma", "EYE shin?"]), ["eyes shone", "eyes shine"]);
    let by_strategy =
        |name| project.count(&["--cqp", "[]+", "--docs", "b.xml", "--strategy", name]);
    assert_eq!(["standard", "longest", "all"].map(by_strategy), [6, 2, 13]);
}

#[test]
fn every_job_takes_a_token_query_even_for_punctuation() {
    let project = project();
    for query in [ADJECTIVE_AND_EYE, r#"[pos="PUNCT"]"#, r#"[] "\.""#] {
        for job in ["freq", "collocates", "ngrams", "rank"] {
            project.run(&[job, "--cqp", query]).status(0);
        }
    }
    assert_eq!(rows(&project, &["rank", "--cqp", ADJECTIVE_AND_EYE], &["document"]).len(), 3);
    let before_stop =
        rows(&project, &["collocates", "--cqp", r#""\.""#, "--window", "1"], &["word"]);
    assert_eq!(before_stop, ["eye", "shone", "shine"]);
}

#[test]
fn the_words_beside_punctuation_are_its_collocates() {
    let text = tagged("Ames", &["« oil/oil/X , wick/wick/X , flame/flame/X »"]);
    let project = Project::indexed(&[("a.xml", &text)]);
    let beside = |query| {
        let search = ["collocates", "--cqp", query, "--window", "1", "--sort", "frequency"];
        rows(&project, &search, &["word"]).join(" ")
    };
    assert_eq!(beside(r#""«""#), "oil");
    assert_eq!(beside(r#"",""#), "flame oil wick");
    assert_eq!(beside(r#""," "wick" ",""#), "flame oil");
    assert_eq!(beside(r#""»""#), "flame");
}

#[test]
fn a_token_with_no_lemma_is_found_by_its_word() {
    let text = r#"<TEI><text><p><w>Dim</w> <w lemma="see">saw</w> <w>saw</w></p></text></TEI>"#;
    let project = Project::indexed(&[("a.xml", text)]);
    let count = |lemmas| project.run(&["search", "-c", "--lemma", lemmas]);
    count("dim see").stdout("1\n").stderr("");
    count("saw").stdout("1\n").stderr("");
    count("sea").stdout("0\n").stderr_has(r#"no token has lemma="sea""#);
}

#[test]
fn options_that_mean_nothing_for_tokens_are_refused() {
    let project = project();
    let search = |more: &[&str]| project.run(&[&["search", "[]"], more].concat());
    search(&["--cqp", "-e"]).fails("'--cqp' cannot be used with '--regex'");
    search(&["--cqp", "-a"]).fails("write `%d` after a value");
    search(&["--cqp", "--lemma"]).fails("'--cqp' cannot be used with '--lemma'");
    search(&["--lemma", "--reading", "source"]).fails("only the main reading");
    search(&["--strategy", "all"]).fails("'--cqp' is required with '--strategy'");
    search(&["--cqp", "--strategy", "first"]).fails("standard, longest, all");
    search(&["--explain"]).fails("is required with '--explain'");
    search(&["--cqp", "--show", "poss"]).fails("word, lemma, pos");
    project.run(&["freq", "--cqp", "[]", "--by", "reading"]).fails("only the main reading");
    project.run(&["freq", "--cqp", "[]", "--by", "lema"]).fails("did you mean `lemma`?");
    project.run(&["freq", "--cqp", "a:[]", "--by", "b.pos"]).fails("no label `b`");
    project.run(&["freq", "eye", "--by", "target.pos"]).fails("`@[]`");
    project.run(&["collocates", "eye", "--by", "poss"]).fails("word, lemma, pos");
    project.run(&["search", "--cqp", r#"[pos="JJ"]"#]).status(1).stderr_has("ADJ");
}

#[test]
fn a_record_has_its_tokens_and_labels_in_every_format() {
    let project = project();
    let query = ["--cqp", r#"a:"blue" @[]"#];
    let record = &project.matches(&query)[0];
    let tokens = json!([
        {"word": "blue", "lemma": "blue", "pos": "ADJ"},
        {"word": "eyes", "lemma": "eye", "pos": "NOUN"},
    ]);
    assert_eq!((&record["tokens"], &record["labels"]), (&tokens, &json!({"a": 0, "target": 1})));
    assert!(cut(&first(), record).starts_with("blue</w>"), "{record}");

    let printed = |format| project.run(&[&["search", "--format", format], &query[..]].concat()).out;
    let (csv, xml) = (printed("csv"), printed("xml"));
    assert!(csv.contains(",right,tokens,labels\n"), "{csv}");
    assert!(csv.contains(r#","[{""word"":""blue"",""lemma"":""blue"","#), "{csv}");
    assert!(
        xml.contains(r#"<tokens><token><word>blue</word><attribute name="lemma">blue<"#),
        "{xml}"
    );
    assert!(xml.contains(r#"<labels><label name="a">0</label><label name="target">1<"#), "{xml}");

    assert_eq!(project.matches(&["blue"])[0].get("tokens"), None);
    assert!(project.run(&["search", "blue", "--format", "csv"]).out.contains(",right\n"));
}

#[test]
fn a_field_called_tokens_gives_way_only_where_the_record_has_tokens() {
    let project = project();
    project.write("table.csv", "file,tokens\na.xml,many\n");
    project.run(&["index", "--metadata", "table.csv"]).status(0);
    assert_eq!(project.found("tokens", &["shone", "--fields", "tokens"]), ["many"]);
    assert_eq!(
        project.found("field-tokens", &["--cqp", r#""shone""#, "--fields", "tokens"]),
        ["many"]
    );
}

#[test]
fn the_concordance_shows_attributes() {
    let project = project();
    let line =
        |arguments: &[&str]| project.run(&[&["search", "--docs", "b.xml"], arguments].concat()).out;
    assert_eq!(line(&["--cqp", ADJECTIVE_AND_EYE, "--show", "pos"]), "T  A grey/ADJ eye/NOUN .\n");
    assert_eq!(line(&["--cqp", r#""\.""#, "--show", "lemma,pos"]), "T  A grey eye ./_/PUNCT\n");
    assert_eq!(line(&["amp", "--show", "lemma"]), "T  Lamps/lamp shine\n");
    assert_eq!(project.found("tagged", &["rey ey", "--show", "pos"]), ["grey/ADJ eye/NOUN"]);
}

#[test]
fn matches_are_counted_by_attributes_and_each_row_leads_to_its_matches() {
    let project = project();
    let query = r#"@[pos="ADJ"] a:[] b:[pos="VERB"]?"#;
    let ending = r#"[] "\.""#;
    let cases: [(&[&str], &str, &[&str]); 7] = [
        (&["--cqp", query], "lemma", &["blue eye|2", "grey eye|1"]),
        (&["--cqp", query], "target.word", &["Blue|1", "blue|1", "grey|1"]),
        (&["--cqp", query, "--strategy", "longest"], "b.lemma", &["shine|2", "|1"]),
        (&["--cqp", ending], "lemma", &["shine _|2", "eye _|1"]),
        (&["--cqp", ending], "form", &["eye .|1", "shine .|1", "shone .|1"]),
        (&["--lemma", "shine"], "word", &["shine|2", "shone|1"]),
        (&["ey"], "pos", &["NOUN|3", "ADJ|1"]),
    ];
    for (search, key, expected) in cases {
        assert_eq!(counts(&project, &[search, &["--by", key]].concat()), expected);
        for (value, count) in expected.iter().filter_map(|row| row.split_once('|')) {
            let behind = project.count(&[search, &["--key", key, "--value", value]].concat());
            assert_eq!(behind.to_string(), count, "{key} = {value}");
        }
    }
    let by_two = ["freq", "--lemma", "eye", "--by", "author,word"];
    let fields = ["key", "second_key", "count", "words"];
    assert_eq!(rows(&project, &by_two, &fields), ["Ames|eyes|2|7", "Birch|eye|1|5"]);
}

#[test]
fn with_no_pattern_every_token_is_counted() {
    let project = project();
    let all = ["NOUN|4", "ADJ|3", "PUNCT|3", "VERB|3", "DET|1", "PRON|1"];
    assert_eq!(counts(&project, &["--by", "pos"]), all);
    assert_eq!(counts(&project, &["--by", "pos", "--cqp", "[]"]), all);
    let second_sentences = ["NOUN|2", "VERB|2", "ADJ|1", "PUNCT|1"];
    assert_eq!(counts(&project, &["--by", "pos", "--in", r#"s[@n = "2"]"#]), second_sentences);
    let nouns = ["--by", "lemma", "--key", "pos", "--value", "NOUN"];
    assert_eq!(counts(&project, &nouns), ["eye|3", "lamp|1"]);
    assert_eq!(counts(&project, &[&nouns[..], &["--stop-word", "Eye"]].concat()), ["lamp|1"]);
}

#[test]
fn a_field_or_an_element_keeps_its_name_as_a_key() {
    let text = r#"<TEI><text><p><w pos="ADJ" author="tagger">old</w></p><p>n<pos>noun</pos></p></text></TEI>"#;
    let project = Project::indexed(&[("a.xml", text)]);
    assert_eq!(counts(&project, &["old", "--by", "pos"]), ["|1"]);
    project.run(&["freq", "old", "--by", "pos"]).stderr_has("write `tokens.pos`");
    assert_eq!(counts(&project, &["old", "--by", "tokens.pos"]), ["ADJ|1"]);
    assert_eq!(counts(&project, &["--cqp", r#""old""#, "--by", "pos"]), ["ADJ|1"]);
    assert_eq!(counts(&project, &["--cqp", r#""old""#, "--by", "author"]), ["|1"]);
}

#[test]
fn collocates_by_an_attribute_are_weighed_against_the_tokens_searched() {
    let project = project();
    // It has no lemmas, and so must change no figure.
    project.write("c.xml", "<TEI><text><p>Lamps shine and shine</p></text></TEI>");
    project.run(&["index", "."]).status(0);
    let search =
        ["collocates", "--lemma", "eye", "--by", "lemma", "--window", "1", "--sort", "frequency"];
    let fields = ["word", "frequency", "corpus_frequency"];
    assert_eq!(rows(&project, &search, &fields), ["blue|2|2", "shine|2|3", "grey|1|1"]);
    let of_ames = [&search[..], &["--where", "author=Ames", "--stop-word", "blue"]].concat();
    assert_eq!(rows(&project, &of_ames, &fields), ["shine|2|2"]);
    // Of the 12 tokens with a lemma, 5 are in the windows.
    let information: f64 = rows(&project, &search, &["mutual_information"])[1].parse().unwrap();
    assert!((information - (2.0_f64 * 12.0 / (5.0 * 3.0)).log2()).abs() < 1e-9, "{information}");
    let plain = ["collocates", "-w", "eye", "--by", "pos", "--window", "1"];
    assert_eq!(rows(&project, &plain, &fields), ["ADJ|1|3", "PUNCT|1|3"]);
}

#[test]
fn a_query_seeks_tokens_in_elements_and_nowhere_else() {
    let project = project();
    let query = |text: &str| project.run(&["query", text]);
    let pairs = r#"contains cqp "[pos=""ADJ""] []""#;
    query(&format!("text(//s[@n = 1] {pairs})"))
        .status(0)
        .stdout("blue eyes\ngrey eye\n")
        .stderr("");
    query(r#"count(document("b.xml")//s contains cqp longest "[]+")"#).stdout("2\n");
    query(
        r#"count(from m in //s contains "blue" where before(m, cqp "[pos=""VERB""]", 2) select m)"#,
    )
    .stdout("2\n");
    query(r#"from cqp in "grey" select count(//s contains cqp)"#).stdout("1\n");
    let records = project.run(&["query", "--format", "jsonl", &format!("//s {pairs}")]).jsonl();
    assert_eq!(records[0]["tokens"][1]["lemma"], "eye");

    for input in ["//w/@lemma", r#""blue eyes""#, r#"r["blue eyes"]"#] {
        query(&format!("{input} {pairs}")).fails("searches only elements of the documents");
    }
    query(&format!("count((//s, //w/@lemma) {pairs})"))
        .stdout("3\n")
        .stderr_has("were not searched");
    query(r#"//s contains cqp "[pos="ADJ"]""#).fails("double the quotation marks");
    query(r#"//s contains case-sensitive cqp "[]""#).fails("takes no other option");
    query(r#"//s contains cqp "[poss=""ADJ""]""#).fails("lemma");
    query(r#"//s contains cqp "[pos=""JJ""]""#).stderr_has("ADJ");
}

#[test]
fn a_search_and_a_query_explain_the_same_token_plan() {
    let project = project();
    let search = project.run(&["search", "--explain", "--cqp", r#"[] [lemma="lamp"]"#]);
    let plan = search.status(0).out.trim_end();
    assert!(plan.contains(r#"[lemma="lamp"]"#), "{plan}");
    let query = project.run(&["query", "--explain", r#"//s contains cqp "[] [lemma=""lamp""]""#]);
    assert!(query.out.contains(plan), "{query:#?}");
}

#[test]
fn values_are_counted_in_the_documents_that_are_there() {
    let project = project();
    let stats = project.run(&["stats"]).out;
    assert!(
        stats.contains("\npos              NOUN (4)  ADJ (3)  PUNCT (3)  VERB (3)  DET (1)"),
        "{stats}"
    );

    let corpus = Corpus::open(project.path(".tequyla")).unwrap();
    let overview = corpus.overview(&request::Overview::default()).unwrap();
    assert_eq!(overview.token_attributes, ["word", "lemma", "pos"]);
    let mut request = request::Values::new("lemma");
    request.prefix = "SH".to_owned();
    let values = |corpus: &Corpus| json!(corpus.values(&request).unwrap().values);
    assert_eq!(
        values(&corpus),
        json!([{"value": "shine", "count": 3}, {"value": "she", "count": 1}])
    );
    assert_eq!(
        values(&corpus.kept_to([project.path("b.xml")])),
        json!([{"value": "shine", "count": 1}])
    );

    project.run(&["remove", "a.xml"]).status(0);
    let stats = &project.run(&["stats", "--json"]).jsonl()[0];
    assert_eq!(stats["tokens"], 6);
    assert_eq!(stats["token_attributes"][2]["values"][0], json!({"value": "NOUN", "count": 2}));
}
