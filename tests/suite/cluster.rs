//! `split`, `work` and `join`, with workers that are killed, doubled or damaged.

use std::time::Duration;

use certiclique_check::format::{Kind, write_frame};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::command::{Ran, Scratch};

fn split(family: &str, options: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.ok(&format!("generate {family} -o g.clq"));
    scratch.ok(&format!("split g.clq -o s {options}"));
    scratch
}

fn fragments(scratch: &Scratch) -> Vec<String> {
    scratch.list("s/fragments").into_iter().filter(|name| !name.starts_with('.')).collect()
}

/// Joins, and asserts that the result is that of one run and that both verifiers accept the proof.
fn assert_joins(scratch: &Scratch, graph_options: &str) {
    let joined = scratch.ok("join s --proof p.pbp --check --json").json();
    let whole = scratch.ok(&format!("solve g.clq --json {graph_options}")).json();
    assert_eq!(
        (&joined["status"], &joined["upper_bound"], &joined["verified"]),
        (&json!("optimal"), &whole["upper_bound"], &json!(true))
    );
    let verdict = scratch.both_accept(&format!("g.clq {graph_options}"), "p.pbp").out;
    scratch.ok("join s --proof p.cqp --compact --check --threads 3");
    assert_eq!(scratch.ok(&format!("verify g.clq p.cqp {graph_options}")).out, verdict);
    assert_eq!(scratch.ok(&format!("verify g.clq p.cqp --no-shortcuts {graph_options}")).out, verdict);
}

/// Part 1 of three gets receipts for its fragments, part 2 is solved again and keeps none, and part 3 stays unchecked.
fn assert_joins_by_receipts(scratch: &Scratch, graph_options: &str) {
    scratch.ok("work s --part 1 --check").says("0 solved");
    scratch.shell("rm -f s/fragments/part-2-*").exits(0);
    scratch.ok("work s --part 2 --check --discard --threads 2").says("0 skipped");
    assert!(fragments(scratch).iter().all(|name| !name.starts_with("part-2-")));
    let joined = scratch.ok("join s --check --json").json();
    let whole = scratch.ok(&format!("solve g.clq --json {graph_options}")).json();
    assert_eq!((&joined["upper_bound"], &joined["verified"]), (&whole["upper_bound"], &json!(true)));
    assert_eq!(joined["receipts"], scratch.list("s/receipts").len());
}

#[test]
fn a_verdict_says_when_it_rests_on_receipts_and_a_recheck_ignores_them() {
    let scratch = split("random 100 0.75", "--parts 2");
    scratch.run("work s --part 1 --discard").exits(2).says("--check");
    scratch.shell("for part in 1 2; do SLURM_ARRAY_TASK_ID=$part sh s/slurm.sh --check; done").exits(0);
    scratch
        .shell("sh s/slurm.sh --join s")
        .exits(0)
        .says("the verdict rests on these checks")
        .says("s VERIFIED");
    let rechecked = scratch.ok("join s --recheck --json").json();
    assert_eq!((&rechecked["receipts"], &rechecked["verified"]), (&json!(0), &json!(true)));

    let receipt = format!("s/receipts/{}", scratch.list("s/receipts")[0]);
    let text = String::from_utf8(scratch.read(&receipt)).unwrap();
    scratch.write(&receipt, text.replace("\"floor\":", "\"floor\":1"));
    let joined = scratch.ok("join s --check --json").says("is damaged").json();
    assert_eq!(joined["receipts"], scratch.list("s/receipts").len() - 1);

    scratch.ok("work s --part 1 --check --discard").says("0 solved").says("1 checked");
    scratch.ok("work s --part 1").says("0 solved");
    scratch.ok("join s --check").says("status: optimal");
    for arguments in ["--recheck", "--check --proof p.pbp"] {
        let partial =
            scratch.run(&format!("join s --json {arguments}")).exits(3).says("only a receipt").json();
        assert_eq!((&partial["missing_parts"], &partial["receipts"]), (&json!([1]), &json!(0)));
    }
}

#[test]
fn a_receipt_inside_a_fragment_is_not_trusted() {
    let scratch = split("random 100 0.75", "--parts 2");
    for part in [1, 2] {
        scratch.ok(&format!("work s --part {part} --check"));
    }
    let path = format!("s/receipts/{}", scratch.list("s/receipts")[0]);
    let receipt = &serde_json::from_slice::<Value>(&scratch.read(&path)).unwrap()["receipt"];
    let (subproblem, split) = (&receipt["summary"]["subproblem"], &receipt["summary"]["split"]);
    // Lemma 99 says that there is no clique at all.
    let mut fragment = Vec::new();
    let fingerprint = receipt["fingerprint"].as_u64().unwrap().to_le_bytes();
    write_frame(Kind::Receipt, &[&fingerprint, &[0, 99, 0, 0, 0]], &mut fragment).unwrap();
    let summary = format!(
        r#"{{"split":{split},"subproblem":{subproblem},"lemma":99,"incumbent":[],"nodes":0,"dominations":0}}"#
    );
    let hash = Sha256::new().chain_update(&fragment).chain_update(&summary).finalize();
    let hash: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
    let trailer = format!(r#"{{"summary":{summary},"sha256":"{hash}"}}"#);
    let length = trailer.len() as u32;
    fragment.extend([0x184d_2a50, length + 4].map(u32::to_le_bytes).concat());
    fragment.extend([trailer.as_bytes(), &length.to_le_bytes()].concat());
    scratch.write(&format!("s/fragments/{}", fragments(&scratch)[0]), fragment);
    std::fs::remove_file(scratch.path(&path)).unwrap();
    scratch.run("join s --check").exits(2).says("a fragment holds a receipt");
}

#[test]
fn domination_symmetry_weights_and_powers_work_across_parts() {
    let bare = "--without local-search,recolouring,propagation";
    let cases = [
        ("twins 110 0.75", "", bare, "\ndom "),
        ("twins 110 0.75", "", &format!("--domination eager {bare}"), "\nred "),
        ("johnson 16 2 4", "", "--without cutting", " dom "),
        ("twins 90 0.7 --max-weight 50", "--weighted", "", " * "),
        ("random 150 0.025", "--power 3", bare, "subproof"),
        ("random 70 0.2", "--complement", "--domination off", "subproof"),
        ("random 130 0.04", "--complement", "--without elimination", "setlvl 2"),
        ("random 130 0.04 --max-weight 9", "--complement --weighted", "--without elimination", "setlvl 2"),
        ("random 60 0.03", "--complement", "", "obju"),
        ("random 0 0", "", "", "soli"),
    ];
    for (family, graph_options, search_options, mark) in cases {
        let scratch = split(family, &format!("--parts 3 {graph_options} {search_options}"));
        for part in ["3", "1 --threads 2", "2"] {
            scratch.ok(&format!("work s --part {part}"));
        }
        assert_joins(&scratch, graph_options);
        assert_joins_by_receipts(&scratch, graph_options);
        assert!(String::from_utf8_lossy(&scratch.read("p.pbp")).contains(mark), "{family}");
    }
}

#[test]
fn a_sparse_graph_with_names_is_split_too() {
    let scratch = Scratch::new();
    let ring = (0..9000).flat_map(|v| [1, 2, 5, 11, 17].map(|step| format!("v{v},v{}\n", (v + step) % 9000)));
    scratch.write("g.csv", ring.collect::<String>());
    scratch.ok("split g.csv --parts 2 -o s");
    scratch.ok("work s --part 1");
    scratch.run("join s --check").exits(3);
    scratch.ok("work s --part 2");
    let joined = scratch.ok("join s --proof p.pbp --json").json();
    assert!(joined["size"] == 3 && joined["clique"][0].is_string());
    scratch.ok("verify g.csv p.pbp");
}

#[test]
fn killed_and_doubled_workers_lose_nothing() {
    let (scratch, mut rng) =
        (split("random 170 0.72", "--parts 2 --without local-search"), Xoshiro256PlusPlus::seed_from_u64(0));
    for _ in 0..12 {
        let before = fragments(&scratch);
        let mut child = scratch.command("work s --part 1").spawn().unwrap();
        std::thread::sleep(Duration::from_micros(rng.random_range(0..25_000)));
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(before.iter().all(|name| fragments(&scratch).contains(name)));
    }
    let done = fragments(&scratch).len();
    let resumed = scratch.ok("work s --part 1").says(&format!(" {done} skipped"));
    assert_eq!(resumed.err, "");
    for child in [(); 2].map(|()| scratch.command("work s --part 2").spawn().unwrap()) {
        Ran::of(child.wait_with_output().unwrap()).exits(0);
    }
    assert_eq!(scratch.list("s/fragments"), fragments(&scratch));
    assert_joins(&scratch, "");
}

#[test]
fn missing_damaged_and_foreign_fragments_are_named_and_never_used() {
    let (scratch, other) =
        (split("random 100 0.75", "--parts 3"), split("random 100 0.75", "--parts 3 --seed 1"));
    let best = scratch.ok("solve g.clq --json").json()["size"].as_u64();
    scratch.ok("work s --part 2");
    let partial = scratch.run("join s --proof p.pbp --json").exits(3).says("not finished: 1, 3").json();
    assert!(
        partial["missing_parts"] == json!([1, 3])
            && partial["size"].as_u64() <= best
            && best <= partial["upper_bound"].as_u64()
    );
    scratch.both_accept("g.clq", "p.pbp");

    [1, 3].iter().for_each(|part| drop(scratch.ok(&format!("work s --part {part}"))));
    other.ok("work s --part 1");
    let names: Vec<String> = fragments(&scratch)
        .iter()
        .filter(|name| name.starts_with("part-1-"))
        .map(|name| format!("s/fragments/{name}"))
        .collect();
    let (whole, foreign) =
        (scratch.read(&names[0]), other.read(&format!("s/fragments/{}", fragments(&other)[0])));
    let mut flipped = whole.clone();
    flipped[8] ^= 1;
    let damage = [
        (whole[..whole.len() / 2].to_vec(), "damaged or cut short"),
        (Vec::new(), "damaged or cut short"),
        (flipped, "damaged or cut short"),
        (foreign, "another graph or split"),
        (scratch.read(&names[1]), "another subproblem"),
    ];
    for (bytes, why) in damage {
        scratch.write(&names[0], bytes);
        assert_eq!(
            scratch.run("join s --check --json").exits(3).says(&names[0]).says(why).json()["missing_parts"],
            json!([1])
        );
    }
    scratch.ok("work s --part 1").says("solved again").says("1 solved");
    assert_joins(&scratch, "");
}

#[test]
fn a_folder_is_never_overwritten_or_misread() {
    let scratch = split("random 40 0.7", "--parts 2");
    scratch.run("split g.clq --parts 2 -o s").exits(2).says("not empty");
    scratch.run("work s --part 3").exits(2).says("parts 1 to 2");
    scratch.run("join s --proof s/manifest.json").exits(2).says("own files");
    let manifest = String::from_utf8(scratch.read("s/manifest.json")).unwrap();
    for (from, to, why) in [
        ("\"version\": 4", "\"version\": 5", "version 5"),
        ("\"power\":1", "\"power\":2", "changed or damaged"),
    ] {
        scratch.write("s/manifest.json", manifest.replace(from, to));
        scratch.run("work s --part 1").exits(2).says(why);
    }
    scratch.write("s/manifest.json", manifest);
    scratch.ok("generate random 40 0.7 --seed 1 -o s/graph.clq.zst");
    scratch.run("join s").exits(2).says("graph.clq.zst: the file does not match");
}

#[test]
#[cfg(unix)]
fn the_slurm_script_survives_any_folder_name() {
    let (scratch, folder) = (split("random 40 0.7", "--parts 1"), "it's a $(touch oops) `x` \"dir\"\nhere");
    Ran::of(scratch.command("split g.clq --parts 2 -o").arg(folder).output().unwrap()).exits(0);
    for part in ["1", "2"] {
        let mut job = std::process::Command::new("sh");
        job.arg(scratch.path(folder).join("slurm.sh"))
            .env("SLURM_ARRAY_TASK_ID", part)
            .current_dir(scratch.path("s"));
        Ran::of(job.output().unwrap()).exits(0);
    }
    Ran::of(scratch.command("join --check").arg(folder).output().unwrap()).exits(0);
    assert!(!scratch.path("s/oops").exists());
}

#[test]
fn the_estimate_of_a_short_proof_is_its_size() {
    let scratch = Scratch::new();
    scratch.ok("generate random 110 0.7 -o g.clq");
    let estimate = scratch.ok("split g.clq --estimate --json").json();
    let actual = scratch.ok("solve g.clq --threads 1 --proof -").out.len() as f64;
    assert!(
        (0.3..3.0).contains(&(estimate["proof_bytes"].as_f64().unwrap() / actual))
            && estimate["seconds"].as_f64() > Some(0.0)
    );
    assert_eq!(scratch.list("."), ["g.clq"]);
}

#[test]
#[cfg(unix)]
fn a_slurm_task_takes_several_parts_where_there_are_many() {
    let scratch = split("random 40 0.7", "--parts 2500");
    assert!(String::from_utf8(scratch.read("s/slurm.sh")).unwrap().contains("--array=1-834\n"));
    let ran = scratch
        .shell("for task in $(seq 834); do CERTICLIQUE=echo SLURM_ARRAY_TASK_ID=$task sh s/slurm.sh; done");
    let mut parts: Vec<usize> =
        ran.out.lines().map(|line| line.split(' ').nth(2).unwrap().parse().unwrap()).collect();
    parts.sort_unstable();
    assert!(parts.into_iter().eq(1..=2500));
}

#[test]
fn branch_and_cut_is_divided_into_cases() {
    let (scratch, options) = (Scratch::new(), "--complement --weighted");
    scratch.ok("generate packing 260 70 --max-weight 30 --seed 1 -o g.clq");
    let estimate = scratch.ok(&format!("split g.clq -o s --parts 3 --estimate --json {options}")).json();
    assert!(
        estimate["subproblems"].as_u64() > Some(3) && estimate["seconds"].as_f64() < Some(600.0),
        "{estimate}"
    );
    assert!(String::from_utf8_lossy(&scratch.read("s/manifest.json")).contains("\"cases\""));
    scratch.ok("work s --part 2 --threads 2");
    let partial = scratch.run("join s --check --proof p.pbp --json").exits(3).json();
    assert_eq!((&partial["missing_parts"], &partial["verified"]), (&json!([1, 3]), &json!(true)));
    scratch.both_accept(&format!("g.clq {options}"), "p.pbp");
    for part in [1, 3] {
        scratch.ok(&format!("work s --part {part}"));
    }
    scratch.ok("work s --part 3").says("0 solved");
    assert_joins(&scratch, options);
    assert_joins_by_receipts(&scratch, options);
}

#[test]
#[cfg(unix)]
fn the_loop_in_the_docs_ends_at_a_part_that_is_stopped() {
    let (scratch, docs) = (Scratch::new(), include_str!("../../docs/cluster.md"));
    let line = docs.lines().find(|line| line.starts_with("for part in")).unwrap();
    assert_eq!(scratch.shell(&format!("certiclique() {{ echo \"$4\"; return 3; }}; {line}")).out, "1\n");
}
