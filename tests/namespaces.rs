//! Documents that break the rules of namespaces, and the XML that is written of them.

use crate::support::Project;

#[test]
fn an_undeclared_prefix_is_a_warning_and_fails_only_a_strict_run() {
    let project = Project::new();
    project.write("a.xml", "<p>otter <x:note>heron</x:note></p>");
    let cause = "a.xml:1:10: the prefix `x` of `x:note` is not declared";
    project.run(&["index", "--strict", "."]).status(1).stderr_has(cause);
    project.run(&["index", "."]).status(0).stderr_has(cause);
    project.run(&["rebuild"]).status(0);
    assert_eq!(project.count(&["heron"]), 1);
    project
        .run(&["query", "//note"])
        .stdout("<x:note xmlns:x=\"urn:tequyla:undeclared:x\">heron</x:note>\n");
}

#[test]
fn a_part_may_use_the_prefixes_of_its_document() {
    let project = Project::new();
    project.write("a.xml", "<x:note>heron</x:note>");
    project.write("b.xml", "<!DOCTYPE p [<!ENTITY a SYSTEM 'a.xml'>]><p xmlns:x='u'>&a;</p>");
    let run = project.run(&["index", "--strict", "."]);
    assert!(!run.status(0).err.contains("prefix"), "{run:?}");
    assert_eq!(project.documents(), ["b.xml"]);
}

#[test]
fn clashing_attributes_are_all_written() {
    let project = Project::indexed(&[
        ("a.xml", "<a xmlns:p='u' p:m='1' p:n='2'>one</a>"),
        ("b.xml", "<b xmlns:p='v w' xmlns:q='u' p:o='3' q:n='4'>two</b>"),
    ]);
    project.run(&["query", "all[//@*]"]).stdout(
        "<all xmlns:p=\"u\" p:m=\"1\" p:n=\"2\" xmlns:p_2=\"v%20w\" p_2:o=\"3\" xmlns:q=\"u\" q:n_2=\"4\"/>\n",
    );
}

/// Every pair of names stands under every pair of declarations. A strict build judges the output.
#[test]
fn whatever_the_names_the_output_is_namespace_well_formed() {
    let names = ["a", "a_b_c", "p:a", "q:a", "a:b:c", ":a", "a:", "p:1", "xml:a", "xmlns:a"];
    let namespaces =
        ["u", "", "http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/"];
    let mut body = String::new();
    for (at, one) in names.iter().enumerate() {
        for other in &names[at + 1..] {
            body += &format!("<{one} {one}='1' {other}='2'><{other}>gull</{other}></{one}>");
        }
    }
    let mut document = format!("<all>{body}");
    for declared in ["xmlns", "xmlns:p", "xmlns:xml", "xmlns:xmlns"] {
        for namespace in namespaces {
            document += &format!("<g xmlns:q='u' {declared}='{namespace}'>{body}</g>");
        }
    }
    let project = Project::indexed(&[("a.xml", &(document + "</all>"))]);

    let judge = Project::new();
    let queries = [
        "new[//*]",
        "new[from e in //* select p:copy(q:b = 1)[e/@*]]",
        "new²(a½ = \"\u{1}\")[\"\u{FFFF} ]]> gull\"]",
    ];
    for (number, query) in queries.into_iter().enumerate() {
        let run = project.run(&["query", query]);
        judge.write(&format!("{number}.xml"), &run.status(0).out);
    }
    let run = project.run(&["search", "gull", "--format", "xml"]);
    judge.write("matches.xml", &run.status(0).out);
    judge.run(&["index", "--strict", "."]).status(0);
    let count = |project: &Project, query| project.run(&["query", query]).status(0).out.clone();
    assert_eq!(count(&judge, "count(document(\"0.xml\")/all//@*)"), count(&project, "count(//@*)"));
}
