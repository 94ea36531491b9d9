use super::*;

fn origins(tree: &Tree) -> Vec<(u32, u32, u32)> {
    tree.origins
        .iter()
        .map(|origin| (origin.content, origin.source, origin.reference_len))
        .collect()
}

#[test]
fn elements_have_content_in_bytes_and_source_in_characters() {
    let tree = parsed("<a>é<b>λx</b ><c/>z</a>").tree;
    assert_eq!(tree.content, "éλxz");
    let elements: Vec<_> = tree
        .elements
        .iter()
        .map(|e| (e.parent, e.subtree_end, e.content.clone(), e.source.clone()))
        .collect();
    assert_eq!(elements, [(0, 3, 0..6, 0..23), (0, 2, 2..5, 4..14), (0, 3, 5..5, 14..18)]);
    assert_eq!(origins(&tree), [(0, 3, 0), (2, 7, 0), (5, 18, 0)]);
    assert_eq!(tree.children(0).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn line_ends_are_normalised_but_counted_as_written() {
    let tree = parsed("<a>é\r\ny\rz\n\r\n</a>").tree;
    assert_eq!(tree.content, "é\ny\nz\n\n");
    assert_eq!(origins(&tree), [(0, 3, 0), (3, 6, 0)]);
    assert_eq!(tree.line_starts, [0, 6, 8, 10, 12]);
}

#[test]
fn references_cover_their_whole_source() {
    let tree = parsed("<a>x&amp;&#xE9;&#13;y</a>").tree;
    assert_eq!(tree.content, "x&é\ry");
    assert_eq!(origins(&tree), [(0, 3, 0), (1, 4, 5), (2, 9, 6), (4, 15, 5), (5, 20, 0)]);
}

#[test]
fn cdata_is_text_and_comments_are_not() {
    let tree = parsed("<a>x<!--c--><?p q?><![CDATA[<&]]><![CDATA[]]></a>").tree;
    assert_eq!(tree.content, "x<&");
    assert_eq!(origins(&tree), [(0, 3, 0), (1, 28, 0)]);
}

#[test]
fn markup_from_an_entity_is_placed_at_the_reference() {
    let tree =
        parsed("<!DOCTYPE a [<!ENTITY e 'x<b>&f;</b>'><!ENTITY f '&#xFEFF;y'>]><a>&e;&e;z</a>")
            .tree;
    assert_eq!(tree.content, "x\u{FEFF}yx\u{FEFF}yz");
    assert_eq!(origins(&tree), [(0, 66, 3), (5, 69, 3), (10, 72, 0)]);
    assert_eq!(
        (tree.elements[2].source.clone(), tree.elements[2].content.clone()),
        (69..72, 6..10)
    );
}

#[test]
fn attribute_values_are_normalised() {
    let tree = parsed(
        "<!DOCTYPE a [<!ENTITY e '1&#13;&#10;2'>]><a x=' p\r\nq\t&#10;&lt;>' y = \"&e;'\"/>",
    )
    .tree;
    assert_eq!(attributes(&tree, 0), [("x", " p q \n<>"), ("y", "1  2'")]);
}

#[test]
fn namespaces_hold_within_their_element() {
    let tree = parsed(
        "<a xmlns='u' n='1'><p:a p:n='2' xmlns:p='v'/><p:a xml:id='i'/><a xmlns=''/><a/></a>",
    )
    .tree;
    let name =
        |name: u32| (&*tree.names[name as usize].qualified, &*tree.names[name as usize].namespace);
    let elements: Vec<_> = tree.elements.iter().map(|element| name(element.name)).collect();
    assert_eq!(elements, [("a", "u"), ("p:a", "v"), ("p:a", ""), ("a", ""), ("a", "u")]);
    assert_eq!(tree.elements[0].name, tree.elements[4].name);
    assert_eq!([1, 2].map(|at| name(tree.attributes[at].name)), [("n", ""), ("p:n", "v")]);
    assert_eq!(name(tree.attributes[4].name), ("xml:id", "http://www.w3.org/XML/1998/namespace"));
}

#[test]
fn standard_entities_stand_in_silently_for_an_unread_dtd() {
    let parsed = parsed(
        "<!DOCTYPE a SYSTEM 'http://example.org/a.dtd'>\
         <a>&eacute;&agr;&OHgr;&sfgr;&sgr;&EEacgr;&udigr;&idiagr;&b.alpha;&b.piv;</a>",
    );
    assert_eq!(parsed.tree.content, "éαΩςσ\u{389}ϋ\u{390}\u{1D6C2}\u{1D6E1}");
    assert_eq!(parsed.warnings, []);
    assert!(!parsed.dtd.unwrap().complete);
}

#[test]
fn undeclared_entities_warn_once_each() {
    let parsed = parsed("<a>&eacute;&odd;&eacute;&odd;</a>");
    assert_eq!(parsed.tree.content, "é\u{FFFD}é\u{FFFD}");
    assert_eq!(
        warnings(&parsed),
        [
            "1:4 the entity `&eacute;` is not declared; its standard meaning is `é`",
            "1:12 the entity `&odd;` is neither declared nor a standard one"
        ]
    );
    assert_eq!(parsed.warnings[1].once.as_deref(), Some("odd"));
}

#[test]
fn a_tag_may_have_very_many_attributes() {
    let written: String = (0..50_000).map(|number| format!(" a{number}=''")).collect();
    assert_eq!(parsed(format!("<a{written}/>")).tree.attributes.len(), 50_000);
}
