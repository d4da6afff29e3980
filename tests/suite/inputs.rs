//! The files of `inputs/`, as people save them, against the table of what each must give.

use crate::command::Scratch;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/inputs");

/// The files that do not give the result, and the cause that each is refused or warned of with.
const CAUSES: [(&str, &str); 18] = [
    ("size-in-comment.mtx", "size line"),
    ("names-with-blanks.edgelist", "blanks"),
    ("two-mode-matrix.net", "two-mode"),
    ("out.konect-bipartite", "two-mode"),
    ("count-line-off.txt", "numbers of vertices and edges"),
    ("pandas-default-header.csv", "pandas writes such a header"),
    ("digraph.d6", "digraph6"),
    ("weight-twice.clq", "two different weights"),
    ("case-two-ways.csv", "letter case"),
    ("species-then-gene.csv", "--columns 2,4"),
    ("cytoscape-edge-table.csv", "both ends of an edge in one cell"),
    ("every-pair-zero-one.csv", "--where 'tie=1'"),
    ("nominations.csv", "same names"),
    ("tuple-nodes.edgelist", "unbalanced"),
    ("program-facts.txt", "logic program"),
    ("dash-for-missing.mitab", "`-` is read as a vertex"),
    ("loop-in-cover.txt", "vertex cover would have to include"),
    ("inch-marks.gml", "&quot;"),
];

#[test]
fn every_input_gives_its_result_or_names_its_cause() {
    let scratch = Scratch::new();
    scratch.write("people.csv", std::fs::read(format!("{FOLDER}/people.csv")).unwrap());
    let table = std::fs::read_to_string(format!("{FOLDER}/expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, options, optimum, vertices, edges, accepted] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{row}");
        };
        scratch.write(name, std::fs::read(format!("{FOLDER}/{name}")).unwrap());
        let ran = scratch.run(&format!("solve {name} {options} --check --json"));
        if let Some((_, cause)) = CAUSES.iter().find(|(file, _)| *file == name) {
            assert!(
                accepted.contains(if ran.code == 2 { "refusal" } else { "warning" }),
                "{name}: {}",
                ran.err
            );
            ran.says(cause);
            continue;
        }
        let json = ran.exits(0).json();
        let found = [json.get("weight").unwrap_or(&json["size"]), &json["vertices"], &json["edges"]];
        assert_eq!(found.map(ToString::to_string), [optimum, vertices, edges], "{name}");
    }
}

#[test]
fn reports_say_what_was_read() {
    let scratch = Scratch::new();
    scratch.write("g.csv", "id,from,to\n1,a,b\n2,b,a\n3,b,b\n4,b,c\n");
    let line = "read: edges format, 3 vertices, 2 edges; header on line 1; columns 2 and 3; 1 loop dropped; 1 repeat dropped";
    scratch.ok("solve g.csv --proof p.pbp").says(line);
    scratch.ok("verify g.csv p.pbp").says(line);
    let expected = serde_json::json!({
        "format": "edges", "vertices": 3, "edges": 2, "header_line": 1, "columns": [2, 3],
        "loops": 1, "repeats": 1, "remarks": [], "warnings": []
    });
    assert_eq!(scratch.ok("solve g.csv --json").json()["input"], expected);
    assert_eq!(scratch.ok("verify g.csv p.pbp --json").json()["input"], expected);
}
