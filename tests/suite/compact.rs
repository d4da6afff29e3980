//! The compact form from the command line, and records of version 1, written by hand, that each lie in one way.

use certiclique::{Error, Graph, Problem, VerifyOptions, verify_with};
use serde_json::json;

use crate::command::Scratch;

const SIGNATURE: &[u8] = b"\x89CQP\r\n\x1a\n\x01\0\0\0";
const MARK: u8 = 0xff;

fn head(kind: u8, length: u32) -> Vec<u8> {
    let head = [&[kind][..], &length.to_le_bytes()].concat();
    [&head[..], &crc32fast::hash(&head).to_le_bytes()].concat()
}

fn frame(kind: u8, payload: &[u8]) -> Vec<u8> {
    [&head(kind, payload.len() as u32)[..], payload, &crc32fast::hash(payload).to_le_bytes()].concat()
}

fn with_proof() -> Scratch {
    let scratch = Scratch::new();
    scratch.ok("generate random 150 0.7 -o g.clq");
    scratch.ok("solve g.clq --proof p.cqp --compact --check").says("s VERIFIED");
    scratch
}

#[test]
fn a_compact_proof_verifies_and_expands_to_text_that_veripb_accepts() {
    let scratch = with_proof();
    let verdict = scratch.ok("verify g.clq p.cqp").out;
    for options in ["--threads 1", "--threads 3", "--no-shortcuts"] {
        assert_eq!(scratch.ok(&format!("verify g.clq p.cqp {options}")).out, verdict);
    }
    scratch.ok("expand g.clq p.cqp -o p.pbp");
    assert_eq!(scratch.both_accept("g.clq", "p.pbp").out, verdict);
    assert!(scratch.read("p.pbp").len() > 3 * scratch.read("p.cqp").len());
    scratch.ok("solve g.clq --proof p.cqp.zst --compact");
    assert_eq!(scratch.ok("verify g.clq p.cqp.zst").out, verdict);
}

#[test]
fn the_wrong_input_for_a_compact_proof_is_named() {
    let scratch = with_proof();
    scratch.ok("encode g.clq -o m.opb");
    scratch.run("verify m.opb p.cqp").exits(2).says("`expand` it");
    scratch.run("expand g.clq p.cqp --complement").exits(2).says("same options");
    scratch.run("verify g.clq p.cqp --power 2").exits(1).says("made with no graph options");
    scratch.run("verify g.clq p.cqp --at-least 3").exits(1).says("made without `--at-least`");
    scratch.write("t.csv", "source,target,score\na,b,1\nb,c,5\nc,d,5\nd,e,1\n");
    scratch.ok("solve t.csv --where score>2 --power 2 --complement --proof t.cqp --compact");
    scratch.run("verify t.csv t.cqp").exits(1).says("made with `--power 2 --complement --where 'score>2'`");
    scratch.run("expand g.clq m.opb").exits(2).says("nothing to expand");
    scratch.run("solve g.clq --compact").exits(2).says("--proof");
}

#[test]
fn damage_is_rejected_with_its_offset_and_cause() {
    let scratch = with_proof();
    let whole = scratch.read("p.cqp");
    let changed = |at: usize, byte: u8| [&whole[..at], &[byte], &whole[at + 1..]].concat();
    let cases = [
        (whole[..5].to_vec(), Some(5), "cut short"),
        (whole[..1000].to_vec(), Some(1000), "cut short"),
        (changed(4, b'\n'), Some(0), "signature"),
        (changed(8, 3), Some(8), "version 3"),
        (changed(16, !whole[16]), Some(12), "does not match its checksum"),
        ([&whole[..12], &[2, 0xff, 0xff, 0xff, 0xff, 0x0f]].concat(), Some(12), "past this graph's limit"),
        ([SIGNATURE, &head(2, 7)[..8], &[0]].concat(), Some(12), "head does not match"),
        (changed(whole.len() / 2, !whole[whole.len() / 2]), None, "does not match its checksum"),
        ([SIGNATURE, &head(2, u32::MAX)].concat(), Some(12), "past this graph's limit"),
        ([SIGNATURE, &frame(99, b"")].concat(), Some(12), "no frame of kind 99"),
        (
            [SIGNATURE, &frame(1, b"pseudo-Boolean proof version 3.0\n")].concat(),
            Some(58),
            "before its conclusion",
        ),
    ];
    for (bytes, offset, cause) in cases {
        scratch.write("bad.cqp", bytes);
        let report =
            scratch.run("verify g.clq bad.cqp --json").exits(1).says("bad.cqp: offset ").says(cause).json();
        assert!(offset.is_none_or(|offset| report["offset"] == json!(offset)), "{report}");
        scratch.run("expand g.clq bad.cqp -o bad.pbp").exits(1).says(cause);
        assert!(!scratch.path("bad.pbp").exists());
    }
}

/// Why a record is rejected on the cycle 1-2-3-4-5 after `text`, or "" if it is not.
fn reason(text: &str, kind: u8, record: &[u8], after: &str) -> String {
    let graph = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5))).unwrap();
    let start = format!("pseudo-Boolean proof version 3.0\n{text}\n");
    let end = format!("{after} output NONE; conclusion NONE; end pseudo-Boolean proof;");
    let proof =
        [SIGNATURE, &frame(1, start.as_bytes()), &frame(kind, record), &frame(1, end.as_bytes())].concat();
    let check = |no_shortcuts| {
        let mut options = VerifyOptions::default();
        options.no_shortcuts = no_shortcuts;
        verify_with(Problem::MaximumClique(&graph), &proof[..], options)
    };
    match check(false) {
        Ok(_) => check(true).map(|_| String::new()).unwrap(),
        Err(Error::Rejected(rejection)) => rejection.reason,
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn each_lie_of_a_record_is_caught() {
    let best = "@_ soli x1 x2;";
    // A lemma with no conditions, in the numbering of all five vertices, and a colour bound at its root.
    let bound = |classes: &[u8], moves: &[u8], chains: &[u8]| {
        let list = |ids: &[u8]| [&[ids.len() as u8], ids].concat();
        [&[1, 0, 0, 0, 0, 4, 5, 0, 1, 2, 3, 4, 3, 1][..], &list(classes), &list(moves), &list(chains)]
            .concat()
    };
    let (classes, chain) = ([MARK, 0, 2, MARK, 1, 3], [4, 0, 1, MARK, MARK]);
    let valid = bound(&classes, &[], &chain);
    let cases: [(&str, Vec<u8>, &str); 20] = [
        (best, valid.clone(), ""),
        (best, bound(&[MARK, 0, MARK, 1, 4], &[2, 0, 3, 1], &chain), ""),
        (best, bound(&classes, &[], &[]), "allows a clique of 3"),
        (best, bound(&[MARK, 0, 2, 4, MARK, 1, 3], &[], &[]), "adjacent"),
        (best, bound(&[MARK, 0, 2, MARK, 1, 3, 5], &[], &chain), "out of range"),
        (best, bound(&[4, MARK, 0, 2, MARK, 1, 3], &[], &[]), "start with a mark"),
        (best, bound(&classes, &[4, 0], &[]), "allows a clique of 3"),
        (best, bound(&classes, &[], &[4, 0, 0, MARK, MARK]), "a class twice"),
        (best, bound(&classes, &[], &[4, 0, MARK, MARK]), "out of range"),
        (best, bound(&classes, &[], &[chain, chain].concat()), "another group"),
        (best, bound(&classes, &[], &[&chain[..4], &chain].concat()), "starts of a group"),
        (best, valid[..12].to_vec(), "before its root is refuted"),
        (best, vec![1, 0, 0, 0, 0, 4, 2, 0, 0, 3, 0], "a vertex twice"),
        (best, vec![1, 0, 0, 0, 0, 4, 2, 0, 1, 3, 0], "allows a clique of 5"),
        (best, vec![1, 0, 0, 0, 0, 4, 0xff, 0xff, 0xff, 0xff, 0x0f], "longer than the rest"),
        (best, vec![1, 0, 0, 1, 1, 0, 0], "before x1 is refuted"),
        (best, vec![1, 0, 1, 0, 1, 1, 2, 2, 0, 2, 5, 2, 0], "not live"),
        ("", valid.clone(), "no constraint has the label"),
        ("@_ obji 4;", valid.clone(), "needs only 2"),
        ("@_ soli x1 x2; del id 1;", valid.clone(), "every non-edge"),
    ];
    for (text, record, expected) in cases {
        let reason = reason(text, 2, &record, "");
        assert!(
            reason.contains(expected) && reason.is_empty() == expected.is_empty(),
            "{record:?}: {reason}"
        );
    }
    assert!(reason("@_ soli x1 x2; pbc 1 x1 >= 1 : subproof", 2, &valid, "qed;").contains("expected a rule"));
    assert_eq!(reason("@_ obji 2;", 2, &[1, 0, 0, 1, 2, 0, 0, 0, 1, 0, 0], "e 1 ~x1 >= 1 : @_1;"), "");
    assert!(reason(best, 3, &[1, 0], "").contains("x1 and its neighbours weigh 3"));
    assert_eq!(reason("@_ obji 2;", 3, &[2, 0, 1], ""), "");
}

#[test]
fn a_record_cannot_rest_on_a_deleted_constraint() {
    // With x1 false, x2 has one neighbour left.
    let refuted = "@_ soli x1 x2; @a rup 1 ~x1 >= 1;";
    assert_eq!(reason(refuted, 3, &[1, 1], ""), "");
    assert!(
        reason(&format!("{refuted} del id @a;"), 3, &[1, 1], "").contains("x2 and its neighbours weigh 3")
    );
}

#[test]
fn a_long_frame_of_text_is_read_in_pieces() {
    let graph = Graph::from_edges(20_000, [(0, 1)]).unwrap();
    let start = [&b"pseudo-Boolean proof version 3.0\n"[..], &vec![b' '; 40 << 20]].concat();
    let text = [&start[..], b"output NONE; conclusion NONE; end pseudo-Boolean proof;"].concat();
    let mut proof = [SIGNATURE, &frame(1, &text)].concat();
    let check = |proof: &[u8]| verify_with(Problem::MaximumClique(&graph), proof, VerifyOptions::default());
    assert_eq!(check(&proof).unwrap().clique, None);
    proof[1000] = b'\n';
    assert!(check(&proof).unwrap_err().to_string().contains("checksum"));
}

#[test]
fn partition_bounds_count_against_the_limit_on_text() {
    // The graph has no edges, and is cut into runs of 125. Each leaf of five bytes names them all.
    let graph = Graph::from_edges(2000, []).unwrap();
    let numbering = (0..2000u16).flat_map(u16::to_le_bytes);
    let mut record: Vec<u8> = [1, 0, 0, 0, 0, 4, 0xd0, 0x0f].into_iter().chain(numbering).collect();
    record.extend([6, 16].into_iter().chain([125; 16]));
    record.extend([1, 0, 0, 3, 0].repeat(200_000));
    let proof = [SIGNATURE, &frame(1, b"pseudo-Boolean proof version 3.0\n"), &frame(2, &record)].concat();
    let refusal = certiclique::expand(&graph, &proof[..], std::io::sink()).unwrap_err();
    assert!(refusal.to_string().contains("past the limit"), "{refusal}");
}
