//! Counts by fields and paths, samples, stop words and the mark for Excel.

use crate::support::Project;

fn tei(author: &str, year: &str, body: &str) -> String {
    format!(
        "<TEI><teiHeader><fileDesc><titleStmt><title>T</title><author>{author}</author></titleStmt>\
         </fileDesc><profileDesc><creation><date when='{year}'/></creation></profileDesc>\
         </teiHeader><text>{body}</text></TEI>"
    )
}

fn texts() -> [String; 3] {
    [
        tei("Ash", "1861", "<p>otter otter otter and heron</p>"),
        tei("Elm", "1852", "<p>otter and éel and stoat</p>"),
        tei("Ash", "1868", "<p>the otter and the weir</p>"),
    ]
}

fn tales() -> Project {
    let [a, b, c] = texts();
    Project::indexed(&[("a.xml", &a), ("b.xml", &b), ("c.xml", &c)])
}

/// The rows as CSV, without the header.
fn rows(project: &Project, arguments: &str) -> Vec<String> {
    let arguments = Vec::from_iter(arguments.split(' ').chain(["--format", "csv"]));
    project.run(&arguments).status(0).out.lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn a_field_has_the_words_of_its_own_texts() {
    let project = tales();
    let by_both = ["Ash,1860,4,400000.0,10,2", "Elm,1850,1,200000.0,5,1"];
    assert_eq!(rows(&project, "freq otter --by author --by decade --texts"), by_both);
    assert_eq!(rows(&project, "freq otter --by author,decade --texts"), by_both);
    assert_eq!(
        rows(&project, "freq otter --by decade"),
        ["1850,1,200000.0,5", "1860,4,400000.0,10"]
    );
    assert_eq!(project.count(&["otter", "--key", "author", "--value", "Ash"]), 4);
    assert_eq!(project.count(&["otter", "--key", "decade", "--value", "1850"]), 1);
}

#[test]
fn a_path_from_the_root_stays_in_its_document() {
    let project = tales();
    let years = ["1861,3,600000.0,5", "1852,1,200000.0,5", "1868,1,200000.0,5"];
    assert_eq!(rows(&project, "freq otter --by //creation/date/@when"), years);
    assert_eq!(project.count(&["otter", "--key", "//date/@when", "--value", "1852"]), 1);
}

#[test]
fn a_sample_picks_rows_and_changes_no_figure() {
    let project = tales();
    for command in ["freq otter --by year", "collocates otter", "ngrams otter", "rank otter"] {
        let (all, some) =
            (rows(&project, command), rows(&project, &format!("{command} --sample 1")));
        assert!((1..all.len()).contains(&some.len()), "{command}: {some:?}");
        assert!(some.iter().all(|row| all.contains(row)), "{command}: {some:?}");
    }
}

#[test]
fn stop_words_are_read_as_people_save_them() {
    let project = tales();
    let list = "# not heron\r\nThe, AND\r\n\r\nÉel | nor stoat\r\n";
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let marked = format!("\u{FEFF}{list}");
    for file in [list.into(), marked.clone().into_bytes(), utf16(&marked), utf16(list)] {
        project.write("stop.txt", file);
        let kept = rows(&project, "freq --stop-words stop.txt");
        let words = Vec::from_iter(kept.iter().filter_map(|row| row.split(',').next()));
        assert_eq!(words, ["otter", "heron", "stoat", "weir"]);
        assert!(kept.iter().all(|row| row.ends_with(",15")));
    }
    project.write("stop.txt", b"the\n\xE9el\n");
    project.run(&["ngrams", "--stop-words", "stop.txt"]).fails("stop.txt: line 2");
    let all = rows(&project, "collocates heron --sort frequency");
    assert_eq!(rows(&project, "collocates heron --sort frequency --stop-top 1"), all[1..]);
}

#[test]
fn a_run_goes_over_a_note_and_not_into_a_header() {
    let body = "<p>one <note>aside</note> two</p><p>天地人</p>";
    let project = Project::indexed(&[("a.xml", &tei("Ann Ash", "1850", body))]);
    let runs = ["one two,1,200000.0,5", "地人,1,200000.0,5", "天地,1,200000.0,5"];
    assert_eq!(rows(&project, "ngrams --not-in note"), runs);
}

#[test]
fn every_csv_can_start_with_a_byte_order_mark() {
    let project = tales();
    let commands: [&[&str]; 8] = [
        &["documents"],
        &["search", "otter"],
        &["query", "//p contains \"otter\""],
        &["freq"],
        &["collocates", "otter"],
        &["rank", "otter"],
        &["ngrams"],
        &["keywords", "--where", "author=Elm"],
    ];
    for command in commands {
        let plain = project.run(&[command, &["--format", "csv"]].concat()).out;
        let marked = project.run(&[command, &["--format", "csv", "--bom"]].concat());
        marked.status(0).stdout(&format!("\u{FEFF}{plain}"));
        project.run(&[command, &["--bom"]].concat()).fails("--format csv");
    }
}

#[test]
fn each_text_of_a_collection_is_counted_apart() {
    let collection = format!("<teiCorpus>{}</teiCorpus>", texts().concat());
    let project = Project::indexed(&[("a.xml", &collection)]);
    let by_both = ["Ash,1860,4,400000.0,10,2", "Elm,1850,1,200000.0,5,1"];
    assert_eq!(rows(&project, "freq otter --by author,decade --texts"), by_both);
    assert_eq!(project.count(&["otter", "--key", "author", "--value", "Ash"]), 4);
    let years = ["1861,3,600000.0,5", "1852,1,200000.0,5", "1868,1,200000.0,5"];
    for path in ["//date/@when", "/teiCorpus/TEI//date/@when", "/teiCorpus//date/@when"] {
        assert_eq!(rows(&project, &format!("freq otter --by {path}")), years, "{path}");
    }
    assert_eq!(project.count(&["otter", "--key", "//date/@when", "--value", "1852"]), 1);
}
