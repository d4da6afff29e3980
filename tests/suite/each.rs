//! `solve --each`.

use serde_json::Value;

use crate::command::Scratch;

/// All graphs on 5 numbered vertices, in graph6, each with its clique number by brute force.
fn all_graphs() -> (String, Vec<u32>) {
    let pairs: Vec<(u32, u32)> = (0..5).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    let (mut text, mut sizes) = (String::from(">>graph6<<"), Vec::new());
    for edges in 0..1u32 << 10 {
        text.extend([
            'D',
            char::from(63 + (edges >> 4) as u8),
            char::from(63 + (edges << 2 & 63) as u8),
            '\n',
        ]);
        let is_clique = |set: &u32| {
            pairs
                .iter()
                .enumerate()
                .all(|(at, (u, v))| set >> u & set >> v & 1 == 0 || edges >> (9 - at) & 1 == 1)
        };
        sizes.push((0..32).filter(is_clique).map(u32::count_ones).max().unwrap());
    }
    (text, sizes)
}

#[test]
fn every_graph_gets_its_checked_answer_in_order() {
    let (scratch, (text, sizes)) = (Scratch::new(), all_graphs());
    for options in ["--threads 1", "--threads 3", "--domination eager"] {
        let ran = scratch.pipe(&format!("solve - --each --check --json {options}"), text.as_bytes()).exits(0);
        let reports: Vec<Value> = ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(
            reports
                .iter()
                .zip(1..)
                .all(|(report, line)| report["verified"] == true && report["line"] == line)
        );
        assert_eq!(
            reports.iter().map(|report| report["size"].as_u64().unwrap() as u32).collect::<Vec<_>>(),
            sizes
        );
    }
}

#[test]
fn a_bad_line_ends_the_stream_after_the_answers_before_it() {
    let ran =
        Scratch::new().pipe("solve - --each --complement --at-least 2 --check", b"Bw\n:Fa@x^\n\nB\nBw\n");
    let ran = ran.exits(2).says(":4: 3 vertices take 1 bytes");
    let lines: Vec<&str> = ran.out.lines().collect();
    assert!(
        matches!(lines[..], [a, b] if a.starts_with("line 1: infeasible") && b.starts_with("line 2: found"))
    );
}

#[test]
fn many_graphs_without_the_option_are_refused_with_its_name() {
    Scratch::new().pipe("solve -", b"Bw\nBw\n").exits(2).says("--each");
}
