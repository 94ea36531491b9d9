use super::{parse_with, shown, warnings};
use crate::xml::Parsed;

const XI: &str = "xmlns:x='http://www.w3.org/2001/XInclude'";

fn including(body: &str, files: &[(&str, &str)]) -> Parsed {
    parse_with(format!("<d {XI}>{body}</d>"), files).unwrap()
}

#[test]
fn pointers_select_by_id_and_by_child_sequence() {
    let part = "<!DOCTYPE a [<!ATTLIST c key ID #IMPLIED>]>
        <a><b xml:id='one'>1<c key='two'>2</c><c>3</c></b><b id='four'>4</b></a>";
    let cases = [
        ("one", "123"),
        ("two", "2"),
        ("four", "4"),
        ("element(one)", "123"),
        ("element(one/2)", "3"),
        ("element(/1)", "1234"),
        ("element(/1/2)", "4"),
        ("xmlns(a=b) xpointer(id('^)')) element(/1/9)element(/1/1/1)", "2"),
    ];
    let read = |pointer| {
        including(&format!("<x:include href='p' xpointer=\"{pointer}\"/>"), &[("p", part)])
    };
    for (pointer, text) in cases {
        let parsed = read(pointer);
        assert_eq!((parsed.tree.content.as_str(), warnings(&parsed)), (text, vec![]), "{pointer}");
    }
    for pointer in ["", "none", "element()", "element(/2)", "element(/1/0)", "element(/1/", "a(b)"]
    {
        let parsed = read(pointer);
        assert_eq!((parsed.tree.content.as_str(), parsed.warnings.len()), ("", 1), "{pointer}");
    }
}

#[test]
fn a_part_has_its_own_entities_and_namespaces() {
    let part = "<!DOCTYPE a [<!ENTITY e 'inner'>]><a xml:lang='la'><b>&e;</b></a>";
    let document = format!(
        "<!DOCTYPE d [<!ENTITY e 'outer'>]><d xmlns='urn:d' {XI}>&e;<x:include href='p' xpointer='element(/1/1)'/></d>"
    );
    let tree = parse_with(document, &[("p", part)]).unwrap().tree;
    assert_eq!(tree.content, "outerinner");
    assert_eq!(tree.names[tree.elements[1].name as usize].namespace, "");
    assert_eq!(super::attributes(&tree, 1), [("lang", "la")]);
}

#[test]
fn addresses_follow_xml_base_and_the_file_that_holds_them() {
    let inner = format!("<p {XI}><x:include href='t' parse='text'/></p>");
    let files = [("a/b/p", inner.as_str()), ("a/b/t", "x < y\r\n")];
    let parsed = including("<e xml:base='a/f'><x:include xml:base='b/' href='p'/></e>", &files);
    assert_eq!(parsed.tree.content, "x < y\n");
}

#[test]
fn a_file_may_include_a_piece_of_itself_but_not_the_include() {
    let parsed = including("<r id='r'>la</r><x:include xpointer='r'/>", &[]);
    assert_eq!((parsed.tree.content.as_str(), parsed.warnings.len()), ("lala", 0));
    let parsed = including("<r id='r'>la<x:include xpointer='r'/></r>", &[]);
    assert_eq!(parsed.tree.content, "la");
    assert!(warnings(&parsed)[0].contains("in a loop"));
}

#[test]
fn a_fallback_is_read_only_on_failure_and_may_include() {
    let body = "<x:include href='a'>no<x:fallback>1<x:include href='b'/></x:fallback></x:include>";
    assert_eq!(including(body, &[("a", "<a>0</a>"), ("b", "<b>2</b>")]).tree.content, "0");
    assert_eq!(including(body, &[("a", "<a>"), ("b", "<b>2</b>")]).tree.content, "12");
}

#[test]
fn faulty_includes_are_warnings() {
    for attributes in ["", "href='p#a'", "href='p' parse='html'", "parse='text' xpointer='a'"] {
        let parsed = including(&format!("<x:include {attributes}/>"), &[("p", "<a>1</a>")]);
        assert_eq!((parsed.tree.content.as_str(), parsed.warnings.len()), ("", 1), "{attributes}");
    }
    for attributes in ["href='none'", "href='p' parse='text'"] {
        let root = format!("<x:include {XI} {attributes}><x:fallback/></x:include>");
        assert_eq!(parse_with(root, &[("p", "1")]).unwrap().warnings.len(), 1);
    }
}

#[test]
fn includes_are_limited_in_depth_and_expansion() {
    let tower = |levels: usize, times: usize| {
        let level = |n: usize| {
            format!("<p {XI}>{}</p>", format!("<x:include href='{}'/>", n - 1).repeat(times))
        };
        let mut files = vec![("0".to_owned(), format!("<p>{}</p>", "gull ".repeat(1000)))];
        files.extend((1..levels).map(|n| (n.to_string(), level(n))));
        let files: Vec<_> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
        parse_with(level(levels), &files).map(drop).map_err(|fault| shown(&fault))
    };
    assert_eq!(tower(64, 1), Ok(()));
    assert!(tower(65, 1).unwrap_err().contains("nested deeper than the limit of 64"));
    assert!(tower(10, 10).unwrap_err().contains("includes expand to over 32 MiB"));
}
