//! The suites on graphs.

use std::fs;

use certiclique::GraphFile;

use crate::Result;
use crate::run::{Input, OURS, Run, Runner, megabytes_of};
use crate::table::Table;

const CERTIFY_SET: &str = "brock200_1 brock200_4 C125.9 keller4 MANN_a27 p_hat300-3 p_hat500-2 p_hat700-1 \
    sanr200_0.7 sanr400_0.5 johnson16-2-4 hamming8-4";
pub const SEARCH_SET: &str = "DSJC500.5 gen200_p0.9_44 p_hat700-2 p_hat1000-1 p_hat1500-1 san1000 san400_0.7_2 \
    san400_0.9_1 sanr200_0.9 p_hat500-3 gen400_p0.9_55 sanr400_0.7";
const POWER_SET: &str =
    "c-fat500-5:4 c-fat500-10:2 Erdos972:4 Erdos992:4 hep-th:4 cond-mat:3 bcsstk29:3 bcsstk33:4 cs4:3";

pub const DIMACS: &[&str] = &[".clq", ".clq.b", ".clq.zst"];

/// Fails if a peer that finished reports another optimum after `marker`.
fn agreed(ours: &Run, peer: Run, marker: &str) -> Result<Run> {
    let (own, theirs) =
        (ours.number_after("weight: ").or(ours.number_after("size: ")), peer.number_after(marker));
    if ours.timed_out || peer.timed_out || own == theirs {
        Ok(peer)
    } else {
        Err(format!("we find {own:?}, but the peer:\n{}", peer.output).into())
    }
}

/// The columns that `time_peers` may fill.
pub const PEERS: &[&str] = &["Glasgow", "MoMC", "CliSAT"];

/// CliSAT's own time without reading, for the better of its two orders. The second is ended once it has lost.
fn time_clisat(runner: &Runner, program: &str, graph: &str, ours: &Run) -> Result<Run> {
    let (mut limit, mut best) = (runner.arguments.limit, None::<Run>);
    let wine = program.ends_with(".exe").then_some("wine");
    // It leaves a log in its working folder.
    let in_scratch = ["sh", "-c", r#"cd "$0" && exec "$@""#, &runner.scratch("")];
    let [program, graph] = [fs::canonicalize(program)?, fs::canonicalize(graph)?];
    let [program, graph] = [program.to_string_lossy(), graph.to_string_lossy()];
    for order in ["1", "2"] {
        let seconds = limit.ceil().to_string();
        let command = [&in_scratch, wine.as_slice(), &[&program, &graph, &seconds, order, "1"]].concat();
        let mut run = runner.time_within(&command, limit + 10.0)?;
        let own = run.number_after("t_pp:").zip(run.number_after("t_search:")).map(|(a, b)| a + b);
        run.seconds = own.unwrap_or(limit).min(limit);
        run.timed_out = run.seconds >= limit;
        limit = run.seconds;
        if best.is_none() || !run.timed_out {
            best = Some(agreed(ours, run, "w:")?);
        }
    }
    Ok(best.expect("there is a first order"))
}

/// Adds the times of the peers, which must agree with `ours`.
pub fn time_peers(runner: &Runner, graph: &str, ours: &Run, table: &mut Table) -> Result {
    let peers = &runner.arguments.peers;
    if let Some(glasgow) = &peers.glasgow {
        table.time(
            "Glasgow",
            &agreed(ours, runner.time(&[glasgow, "--format", "dimacs", graph])?, "omega = ")?,
        );
    }
    if let Some(momc) = &peers.momc {
        table.time("MoMC", &agreed(ours, runner.time(&[momc, graph])?, "Max_CLQ ")?);
    }
    if let Some(clisat) = &peers.clisat {
        table.time("CliSAT", &time_clisat(runner, clisat, graph, ours)?);
    }
    Ok(())
}

pub fn certify(runner: &Runner) -> Result {
    let (peers, mut solving, mut checking) = (&runner.arguments.peers, Table::default(), Table::default());
    let [proof, model, theirs, their_model, their_proof] =
        ["ours.pbp", "ours.opb", "theirs", "theirs.opb", "theirs.pbp"].map(|name| runner.scratch(name));
    for input in runner.inputs(CERTIFY_SET, DIMACS)? {
        solving.start_row(&input.name);
        checking.start_row(&input.name);
        let graph = runner.as_text(&input, &[])?;
        let ours = runner.solve(&graph, &[])?;
        solving.time("search", &ours);
        solving.time("with proof", &runner.solve(&graph, &["--proof", &proof])?);
        let checked = runner.solve(&graph, &["--check"])?.expecting("s VERIFIED")?;
        solving.time("checked", &checked);
        solving.value("memory, MB", checked.megabytes);
        solving.value("proof, MB", megabytes_of(&proof)?);
        runner.prepare(&[OURS, "encode", &graph, "-o", &model])?;
        let mut check = |whose: &str, model: &str, proof: &str| -> Result {
            checking.time(
                &format!("verify, {whose}"),
                &runner.time(&[OURS, "verify", model, proof])?.expecting("s VERIFIED BOUNDS")?,
            );
            if let Some(veripb) = &peers.veripb {
                checking.time(
                    &format!("VeriPB, {whose}"),
                    &runner.time(&[veripb, model, proof])?.expecting("s VERIFIED BOUNDS")?,
                );
            }
            Ok(())
        };
        check("our proof", &model, &proof)?;
        if let Some(glasgow) = &peers.glasgow {
            solving.time(
                "Glasgow",
                &agreed(&ours, runner.time(&[glasgow, "--format", "dimacs", &graph])?, "omega = ")?,
            );
            let proving = runner.time(&[glasgow, "--format", "dimacs", &graph, "--prove", &theirs])?;
            solving.time("Glasgow with proof", &proving);
            solving.value("Glasgow's proof, MB", megabytes_of(&their_proof)?);
            if !proving.timed_out {
                check("Glasgow's proof", &their_model, &their_proof)?;
            }
            fs::remove_file(&their_proof)?;
        }
    }
    solving.print("Seconds to solve. `checked` is `solve --check` on all cores; the rest use one.");
    let ratios = [
        ("Glasgow", "search"),
        ("Glasgow with proof", "with proof"),
        ("Glasgow", "checked"),
        ("with proof", "search"),
    ];
    ratios.iter().for_each(|(above, below)| solving.print_ratio(&[above], below));
    solving.print_ratio(&["Glasgow's proof, MB"], "proof, MB");
    checking.print("Seconds to check the same files, on one thread.");
    checking.print_ratio(&["VeriPB, our proof"], "verify, our proof");
    checking.print_ratio(&["VeriPB, Glasgow's proof"], "verify, Glasgow's proof");
    Ok(())
}

pub fn techniques(runner: &Runner) -> Result {
    let techniques = [
        "local-search",
        "independent-set-order",
        "recolouring",
        "propagation",
        "compaction",
        "symmetry",
        "partition",
        "filtering",
        "edge-weighting",
    ];
    let mut table = Table::default();
    for input in runner.inputs(&format!("{CERTIFY_SET} {SEARCH_SET}"), DIMACS)? {
        table.start_row(&input.name);
        let graph = runner.as_text(&input, &[])?;
        table.time("all", &runner.solve(&graph, &[])?);
        for technique in techniques {
            table.time(technique, &runner.solve(&graph, &["--without", technique])?);
        }
        table.time("domination", &runner.solve(&graph, &["--domination", "off"])?);
    }
    table.print("Seconds on one thread without a proof: with all techniques, and without each.");
    techniques.iter().chain(&["domination"]).for_each(|technique| table.print_ratio(&[technique], "all"));
    Ok(())
}

pub fn threads(runner: &Runner) -> Result {
    let mut table = Table::default();
    for input in runner.inputs(SEARCH_SET, DIMACS)? {
        let graph = runner.as_text(&input, &[])?;
        let one = runner.solve(&graph, &[])?;
        if one.seconds > 1.0 {
            table.start_row(&input.name);
            table.time("one thread", &one);
            table.time("two threads", &runner.solve(&graph, &["--threads", "2"])?);
        }
    }
    table.print("Seconds without a proof, for the graphs that take over a second.");
    table.print_ratio(&["one thread"], "two threads");
    Ok(())
}

pub fn powers(runner: &Runner) -> Result {
    let mut table = Table::default();
    for input in runner.inputs(POWER_SET, &[".clq", ".clq.b", ".net", ".graph"])? {
        table.start_row(&input.name);
        let graph = runner.as_text(&input, &[])?;
        let ours = runner.solve(&graph, &["--power", &input.power])?;
        table.time("search", &ours);
        table.time(
            "checked",
            &runner.solve(&graph, &["--power", &input.power, "--check"])?.expecting("s VERIFIED")?,
        );
        if let Some(peer) = &runner.arguments.peers.k_clique {
            let with_large_stack = ["sh", "-c", "ulimit -s unlimited; exec \"$0\" \"$@\"", peer];
            let run = runner.time(
                &[&with_large_stack[..], &["--lgd", "--format", "dimacs", "--power", &input.power, &graph]]
                    .concat(),
            )?;
            let output = format!("size {}", run.output);
            table.time("k-clique solver", &agreed(&ours, Run { output, ..run }, "size ")?);
        }
    }
    table.print("Seconds for the maximum k-clique, given as `graph:k`.");
    ["search", "checked"].iter().for_each(|column| table.print_ratio(&["k-clique solver"], column));
    Ok(())
}

pub fn structured(runner: &Runner) -> Result {
    let (mut table, mut inputs) = (Table::default(), runner.inputs("", &[".clq.zst"])?);
    for variables in ["34", "36", "38", "40", "42"].into_iter().filter(|_| runner.arguments.only.is_empty()) {
        for (kind, planted) in [("planted", &["--planted"][..]), ("unplanted", &[])] {
            let name = format!("rb-{variables}-{kind}");
            let path = runner.scratch(&format!("{name}.clq"));
            runner.prepare(&[&[OURS, "generate", "model-rb", variables, "-o", &path], planted].concat())?;
            inputs.push(Input { name, path, power: "1".into() });
        }
    }
    for input in inputs {
        table.start_row(&input.name);
        let graph = runner.as_text(&input, &[])?;
        let ours = runner.solve(&graph, &["--check", "--threads", "1"])?;
        table.time("checked", &ours);
        time_peers(runner, &graph, &ours, &mut table)?;
    }
    table.print("Seconds on one thread. The peers write no proof.");
    table.print_ratio(PEERS, "checked");
    Ok(())
}

pub fn weighted(runner: &Runner) -> Result {
    let (peers, mut table) = (&runner.arguments.peers, Table::default());
    for input in runner.inputs("", &[".wclq", ".wclq.gz", ".wclq.zst"])? {
        table.start_row(&input.name);
        // WLMC goes by the extension.
        let graph = runner.scratch("graph.wclq");
        fs::rename(runner.as_text(&input, &["--weighted"])?, &graph)?;
        let ours = runner.solve(&graph, &["--weighted", "--check", "--threads", "1"])?;
        table.time("checked", &ours);
        // Cliquer's weights are 32-bit, and so is their sum.
        let file = GraphFile::read(&graph, None)?;
        if let Some(cliquer) =
            peers.cliquer.as_ref().filter(|_| file.weights.iter().flatten().sum::<u64>() < 1 << 31)
        {
            table.time("Cliquer", &agreed(&ours, runner.time(&[cliquer, "-q", "-q", &graph])?, "weight=")?);
        }
        if let Some(wlmc) = &peers.wlmc {
            table.time("WLMC", &agreed(&ours, runner.time(&[wlmc, &graph])?, "Max_Weight ")?);
        }
    }
    table.print("Seconds for the maximum-weight clique on one thread. The peers write no proof.");
    table.print_ratio(&["Cliquer", "WLMC"], "checked");
    Ok(())
}

/// MC-BRB reads two files of 32-bit words: the sizes and the degrees, and the adjacency lists.
fn write_for_mc_brb(graph: &str, folder: &str) -> Result {
    let graph = GraphFile::read(graph, None)?.graph;
    let bytes = |words: &mut dyn Iterator<Item = usize>| {
        words.flat_map(|word| (word as u32).to_le_bytes()).collect::<Vec<u8>>()
    };
    let sizes = [4, graph.vertex_count(), 2 * graph.edge_count() as usize];
    fs::create_dir_all(folder)?;
    fs::write(
        format!("{folder}/b_degree.bin"),
        bytes(&mut sizes.into_iter().chain(graph.vertices().map(|v| graph.degree(v)))),
    )?;
    Ok(fs::write(
        format!("{folder}/b_adj.bin"),
        bytes(&mut graph.vertices().flat_map(|v| graph.neighbours(v)).map(|u| u.index())),
    )?)
}

pub fn sparse(runner: &Runner) -> Result {
    let (graph, folder, mut table) =
        (runner.scratch("sparse.clq"), runner.scratch("sparse"), Table::default());
    for vertices in [100_000u64, 1_000_000] {
        table.start_row(&format!("{vertices} vertices"));
        runner.prepare(&[
            OURS,
            "generate",
            "power-law",
            &vertices.to_string(),
            &(10 * vertices).to_string(),
            "-o",
            &graph,
        ])?;
        for (column, options) in [("search", &[][..]), ("checked", &["--check", "--threads", "1"])] {
            let run = runner.solve(&graph, options)?;
            table.time(column, &run);
            table.value(
                &format!("{column}, past reading"),
                run.seconds - run.number_after("(reading: ").unwrap_or(0.0),
            );
            table.value(&format!("{column}, MB"), run.megabytes);
        }
        if let Some(peer) = &runner.arguments.peers.mc_brb {
            write_for_mc_brb(&graph, &folder)?;
            table.time("MC-BRB", &runner.time(&[peer, "MC-BRB", &folder])?);
        }
    }
    table.print("Seconds and peak memory on power-law graphs with ten edges for each vertex.");
    ["search, past reading", "checked, past reading"]
        .iter()
        .for_each(|column| table.print_ratio(&[column], "MC-BRB"));
    Ok(())
}
