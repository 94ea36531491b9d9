//! What a text says of itself: its title, authors, year, other fields and speakers.

use serde_json::Value;

use crate::support::Project;

fn tei(header: &str, body: &str) -> String {
    format!("<TEI><teiHeader>{header}</teiHeader><text><body>{body}</body></text></TEI>")
}

fn titled(statement: &str) -> String {
    format!("<fileDesc><titleStmt>{statement}</titleStmt></fileDesc>")
}

/// A field of each text, with `; ` between its values and `-` for none.
fn listed(project: &Project, field: &str) -> Vec<String> {
    fn written(value: &Value) -> String {
        match value {
            Value::Null => "-".to_owned(),
            Value::String(text) => text.clone(),
            Value::Array(values) => Vec::from_iter(values.iter().map(written)).join("; "),
            other => other.to_string(),
        }
    }
    let run = project.run(&["documents", "--format", "jsonl"]);
    run.status(0).jsonl().iter().map(|record| written(&record[field])).collect()
}

/// Indexes a document for each case, and compares one field of each.
#[track_caller]
fn assert_field(field: &str, document: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    let project = Project::new();
    for (number, (markup, _)) in cases.iter().enumerate() {
        project.write(&format!("{number:02}.xml"), document(markup));
    }
    project.run(&["index", "."]).status(0);
    assert_eq!(listed(&project, field), Vec::from_iter(cases.iter().map(|(_, value)| *value)));
}

fn with_profile(profile: &str, xml: &str) -> Project {
    let project = Project::new();
    project.write("own.toml", profile);
    project.write("a.xml", xml);
    project.run(&["index", "--profile", "own.toml", "a.xml"]).status(0);
    project
}

#[test]
fn the_title_is_that_of_the_work() {
    let cases = [
        ("<title level='s'>Letters</title><title level='a'>To Ben</title>", "To Ben"),
        ("<title level='j' type='main'>The Angler</title><title>Weirs</title>", "Weirs"),
        ("<title type='sub'>A tale</title><title>Reeds</title><title>Schilf</title>", "Reeds"),
        ("<title>Reeds: A Tale : ELTeC edition</title>", "Reeds: A Tale"),
        ("<title>Reeds (English). Machine readable text</title>", "Reeds (English)"),
        ("<title>Reeds a poem / by Ada Ash.</title>", "Reeds a poem"),
        ("<title>The electronic text</title>", "The electronic text"),
        ("<title>Bericht / von der Fluth</title>", "Bericht / von der Fluth"),
        ("<title/><title level='s'>Letters</title>", "Letters"),
    ];
    assert_field("title", |titles| tei(&titled(titles), ""), &cases);
}

#[test]
fn authors_are_named_as_they_are_read() {
    let cases = [
        ("<author>Ash, Ada (1815-1882)</author><author>Elm, Ben</author>", "Ada Ash; Ben Elm"),
        ("<author>Ada Ash</author><author>Ash, Ada</author><editor>Ben Elm</editor>", "Ada Ash"),
        ("<author role='translator'>Ben Elm</author>", "-"),
        (
            "<author><persName><surname>Berg</surname><forename>Ada</forename>\
             <nameLink>von</nameLink></persName><idno>Q1</idno></author>",
            "Ada von Berg",
        ),
        (
            "<author><forename>Jean</forename><nameLink>d'</nameLink><surname>Orme</surname></author>",
            "Jean d'Orme",
        ),
        (
            "<author><name><surname>Ash</surname>, <forename>Ada</forename></name>, <date>1815</date></author>",
            "Ada Ash",
        ),
        ("<author><persName>Ἴων</persName><persName xml:lang='en'>Ion</persName></author>", "Ἴων"),
        ("<author><surname>川田</surname><forename>葦子</forename></author>", "川田葦子"),
        ("<author><orgName>Weir Club, Leeds (1901)</orgName></author>", "Weir Club, Leeds (1901)"),
        ("<author>Ada Ash<note>Or her sister.</note></author>", "Ada Ash"),
    ];
    assert_field("author", |authors| tei(&titled(authors), ""), &cases);
}

#[test]
fn the_year_is_that_of_the_first_source_that_exists() {
    let sources = [
        "<correspAction type='sent'><date when='1801-03-02'/></correspAction>",
        "<creation><date notBefore='1802' notAfter='1809'/></creation>",
        "<listEvent><event type='premiere' when='1809'/><event type='print' when='1803'/></listEvent>",
        "<sourceDesc><biblStruct><monogr><imprint><date>[1804?]</date></imprint></monogr></biblStruct></sourceDesc>",
        "<publicationStmt><date when='2021'/></publicationStmt>",
    ];
    let project = Project::new();
    for first in 0..sources.len() {
        let header = String::from_iter(sources[first..].iter().rev().copied());
        project.write(&format!("{first}.xml"), tei(&header, ""));
    }
    project.run(&["index", "."]).status(0);
    assert_eq!(listed(&project, "year"), ["1801", "1802", "1803", "1804", "-"]);
}

#[test]
fn only_a_printed_or_written_source_gives_a_year() {
    let cases = [
        ("<bibl type='digitalSource'><date>2014</date></bibl>", "-"),
        (
            "<bibl type='digitalSource'><date>2014</date><bibl><date>1913</date></bibl></bibl>",
            "1913",
        ),
        (
            "<bibl><date>1869</date></bibl><bibl type='firstEdition'><date>1865</date></bibl>",
            "1865",
        ),
        ("<bibl><author>Ash <date>1790</date></author><date>1840</date></bibl>", "1840"),
        ("<biblFull><publicationStmt><date>1667.</date></publicationStmt></biblFull>", "1667"),
        (
            "<biblFull><publicationStmt><availability/><date>2015</date></publicationStmt></biblFull>",
            "-",
        ),
        (
            "<biblFull><publicationStmt><date type='publication'>1790</date>\
             <date type='firstPublication'>1774</date></publicationStmt></biblFull>",
            "1774",
        ),
        ("<origDate notBefore-custom='-0150' notAfter-custom='-0051'/>", "-150"),
        ("<origDate notAfter='0079'>before the eruption</origDate>", "79"),
        ("<origDate>39–36 BC</origDate>", "-39"),
        ("<origDate>2nd century</origDate><bibl><date>1883</date></bibl>", "-"),
    ];
    let document = |source: &str| {
        let header = format!("<fileDesc><sourceDesc>{source}</sourceDesc></fileDesc>");
        tei(&header, "<p><bibl><date>1999</date></bibl></p>")
    };
    assert_field("year", document, &cases);
}

#[test]
fn the_language_is_that_of_the_text_before_that_of_the_header() {
    let cases = [
        ("<TEI xml:lang='en'><text xml:lang='la'/></TEI>", "la"),
        (
            "<TEI xml:lang='en'><text><body><div type='edition' xml:lang='grc'/></body></text></TEI>",
            "grc",
        ),
        ("<TEI><langUsage><language ident='de'/><language ident='fr'/></langUsage></TEI>", "de"),
        ("<TEI.2><text lang='it'/></TEI.2>", "it"),
        ("<tale xml:lang='cy'/>", "cy"),
        ("<TEI/>", "-"),
    ];
    assert_field("language", str::to_owned, &cases);
}

#[test]
fn a_letter_has_correspondents_and_a_place() {
    let header = "<correspDesc><correspAction type='sent'><persName>Ash, Ada</persName>\
        <persName>Elm, Ben</persName><placeName>Leeds</placeName></correspAction>\
        <correspAction type='received'><orgName>Weir Club</orgName><placeName>York</placeName>\
        </correspAction></correspDesc><textClass><keywords><term>Fishing</term>\
        <term type='genre'>Letter</term></keywords></textClass>";
    let project = Project::indexed(&[("a.xml", &tei(header, ""))]);
    let values =
        ["sender", "recipient", "place", "genre"].map(|field| listed(&project, field).concat());
    assert_eq!(values, ["Ada Ash; Ben Elm", "Weir Club", "Leeds", "Letter"]);
}

#[test]
fn the_texts_of_a_corpus_have_their_own_headers_and_share_the_rest() {
    let reeds = tei(&titled("<title>Reeds</title><author>Ash</author>"), "<p>otter</p>");
    let weirs = tei(&titled("<title>Weirs</title>"), "<p>heron</p>");
    let header = |statement| format!("<teiHeader>{}</teiHeader>", titled(statement));
    let corpus = format!(
        "<teiCorpus>{}{reeds}<teiCorpus>{}{weirs}</teiCorpus>{weirs}</teiCorpus>",
        header("<title>Tales</title><author>Ash</author><author>Elm</author>"),
        header("<author>Elm</author>"),
    );
    let p4 = corpus.replace("TEI>", "TEI.2>").replace("teiCorpus>", "teiCorpus.2>");
    for xml in [corpus, p4] {
        let project = Project::indexed(&[("a.xml", &xml)]);
        assert_eq!(listed(&project, "title"), ["Reeds", "Weirs", "Weirs"]);
        assert_eq!(listed(&project, "author"), ["Ash", "Elm", "-"]);
    }
}

#[test]
fn a_speaker_is_the_person_pointed_to_or_else_the_label() {
    let cast = "<listPerson><person xml:id='a'><persName>Ada</persName><persName>Adah</persName></person>\
        <personGrp xml:id='c'><name>Chorus</name></personGrp></listPerson>";
    let body = "<castList><castItem><role xml:id='b'>Ben</role>, a miller</castItem></castList>\
        <sp who='#a'><speaker>A.</speaker><p>otter</p></sp>\
        <sp who='#a #c'><speaker>All.</speaker><p>otter</p></sp>\
        <sp who='b'><p>otter</p></sp>\
        <sp who='#x'><speaker>Ghost.</speaker><p>otter</p></sp>\
        <p>otter <said who='#Old Tom'>otter</said></p>";
    let project = Project::indexed(&[("a.xml", &tei(cast, body))]);
    for (name, count) in [("Ada", 2), ("Chorus", 1), ("Ben", 1), ("Ghost", 1), ("Old Tom", 1)] {
        assert_eq!(
            project.count(&["otter", "--where", &format!("speaker={name}")]),
            count,
            "{name}"
        );
    }
}

#[test]
fn other_vocabularies_name_their_authors() {
    let cases = [
        (
            "<article><front><article-meta><contrib-group><contrib contrib-type='author'><name>\
             <surname>Ash</surname><given-names>Ada</given-names></name><xref>1</xref></contrib>\
             <contrib contrib-type='editor'><name><surname>Elm</surname></name></contrib>\
             </contrib-group></article-meta></front></article>",
            "Ada Ash",
        ),
        (
            "<book><bookinfo><author><firstname>Ada</firstname><surname>Ash</surname>\
             <affiliation><orgname>Weir Club</orgname></affiliation></author></bookinfo>\
             <bibliography><biblioentry><author>Elm</author></biblioentry></bibliography></book>",
            "Ada Ash",
        ),
        ("<html><head><meta name='author' content='Ash, Ada'/></head></html>", "Ada Ash"),
    ];
    assert_field("author", str::to_owned, &cases);
}

#[test]
fn a_profile_adds_and_replaces_fields() {
    let profile = "extends = 'tei'\n[fields]\nMetre = ['lg/@met', 'metDecl']\ngenre = []\n\
        scribe = ['handNote[not(@scope)]']\nyear = ['./text//trailer']\n\
        [catalogue]\nname_fields = ['scribe']";
    let header = "<handNote>Ash, Ada</handNote><handNote scope='minor'>Elm</handNote>\
        <creation>1700</creation><textClass><keywords><term>Ode</term></keywords></textClass>";
    let body =
        "<lg met='iambic'/><lg met='dactylic'/><lg met='iambic'/><trailer>Anno 1650</trailer>";
    let project = with_profile(profile, &tei(header, body));
    let values = ["metre", "genre", "scribe", "year"].map(|field| listed(&project, field).concat());
    assert_eq!(values, ["iambic; dactylic", "-", "Ada Ash", "1650"]);
}

#[test]
fn the_citation_table_still_gives_title_author_and_date() {
    let keys = "[citation]\ntitle = ['label', 'name']\nauthor = ['by']\ndate = ['made']";
    let markup =
        "<name>Reeds</name><by>Ada Ash</by><made when='1801-03'>March</made><made>1700</made>";
    let extending = (format!("extends = 'tei'\n{keys}"), tei(&titled("<title>T</title>"), markup));
    for (profile, xml) in [extending, (keys.to_owned(), format!("<tale>{markup}</tale>"))] {
        let project = with_profile(&profile, &xml);
        let values = ["title", "author", "year"].map(|field| listed(&project, field).concat());
        assert_eq!(values, ["Reeds", "Ada Ash", "1801"]);
    }
}

#[test]
fn mistakes_in_the_fields_are_named() {
    let project = Project::new();
    project.write("a.xml", "<p/>");
    for (line, message) in [
        ("metre = ['lg/']", "`lg/` is no path"),
        ("decade = ['date']", "follows from `year`"),
        ("speaker = ['who']", "`speeches`"),
        ("'a=b' = ['p']", "cannot name a field"),
    ] {
        project.write("own.toml", format!("[fields]\n{line}"));
        project.run(&["index", "--profile", "own.toml", "a.xml"]).fails(message);
    }
}
