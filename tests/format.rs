//! An index that format 1 stored must open, whole, in every later version.

use crate::support::Project;

#[test]
fn a_stored_index_of_format_1_answers_and_can_be_rebuilt() {
    let project = Project::new();
    project.copy("tests/format-1/index", ".tequyla");
    for _ in 0..2 {
        project.run(&["verify"]).status(0);
        assert_eq!(project.documents(), ["log.xml", "song.xml"]);
        let found = &project.matches(&["-a", "harbour cafe"])[0];
        assert_eq!(
            (&found["start"], &found["end"], &found["word"]),
            (&145.into(), &188.into(), &4.into())
        );
        assert_eq!(found["citation"], "Night Song 2.7");
        assert_eq!(project.count(&["-w", "withdrawn"]), 0);
        assert!(project.run(&["rank", "fog"]).status(0).out.contains("Fog at Sandgate"));
        project
            .run(&["query", "//entry[@day = \"2\"], count(//entry/remark)"])
            .status(0)
            .stdout("<entry day=\"2\">Fog at Sandgate</entry>\n0\n");
        project.run(&["validate"]).status(0).stderr_has("1 document valid");
        project.run(&["rebuild"]).status(0);
    }
}
