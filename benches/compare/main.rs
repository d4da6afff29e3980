//! The benchmark: runs certiclique and whichever peers are given side by side, one process at a
//! time, and prints Markdown tables with the ratios. `docs/performance.md` has the commands.

mod checking;
mod cliques;
mod conflicts;
mod counting;
mod covers;
mod enumeration;
mod formulas;
mod parts;
mod releases;
mod run;
mod table;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use run::Runner;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// A checked answer on one thread, against Glasgow, MoMC and CliSAT
    Dense,
    /// The same on graphs that take some seconds
    Long,
    /// What the check and stored proofs cost on all cores
    Checking,
    /// The Lean checker against the search
    Formal,
    /// Writing and checking proofs, against Glasgow and VeriPB
    Certify,
    /// Each technique on and off
    Techniques,
    /// Two threads against one
    Threads,
    /// Powers of graphs, against the k-clique solver
    Powers,
    /// Conflict graphs, against CP-SAT, HiGHS and CHILS
    Conflicts,
    /// The same with each technique of branch and cut off
    Cuts,
    /// Any graphs, against an earlier release
    Releases,
    /// Vertex covers, against WeGotYouCovered
    Covers,
    /// The same with each reduction off
    Reductions,
    /// Vertex covers of generated sparse graphs, with branching and probing on and off
    Branching,
    /// frb, evil, monoton and fresh Model RB graphs, against MoMC
    Structured,
    /// Weighted graphs, against Cliquer and WLMC
    Weighted,
    /// Generated power-law graphs, against MC-BRB
    Sparse,
    /// Counting maximal cliques, against RMCE and quick-cliques
    Enumeration,
    /// Counting all cliques, against Pivoter, PivotScale and kClist
    Counting,
    /// Symmetric formulas, against satsuma and CaDiCaL
    Symmetry,
    /// Checking the proofs of satsuma and CaDiCaL, against VeriPB
    Foreign,
    /// Splitting into parts, and the estimate
    Parts,
}

#[derive(Parser)]
struct Arguments {
    /// What to measure
    #[arg(value_enum, required = true)]
    suites: Vec<Suite>,
    /// The folder that holds the inputs, at any depth
    #[arg(long, default_value = "instances")]
    folder: PathBuf,
    /// Inputs by name, `NAME:K` for a power [default: the suite's own set, or else all in the folder]
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Renumber each graph's vertices from this seed
    #[arg(long)]
    shuffle: Option<u64>,
    /// Seconds after which a run is ended, and counted as having taken that long
    #[arg(long, default_value_t = 60.0)]
    limit: f64,
    #[command(flatten)]
    peers: Peers,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

/// The paths of other tools. Columns for those not given are left out.
#[derive(clap::Args)]
#[command(next_help_heading = "Peers")]
struct Peers {
    /// An earlier release of certiclique
    #[arg(long)]
    earlier: Option<String>,
    /// The Glasgow clique solver
    #[arg(long)]
    glasgow: Option<String>,
    /// MoMC
    #[arg(long)]
    momc: Option<String>,
    /// CliSAT. A Windows binary is run by `wine`
    #[arg(long)]
    clisat: Option<String>,
    /// The Lean checker
    #[arg(long, default_value = "formal/.lake/build/bin/certiclique-formal")]
    formal: String,
    /// VeriPB
    #[arg(long)]
    veripb: Option<String>,
    /// McCreesh and Prosser's k-clique solver
    #[arg(long)]
    k_clique: Option<String>,
    /// Cliquer
    #[arg(long)]
    cliquer: Option<String>,
    /// WLMC
    #[arg(long)]
    wlmc: Option<String>,
    /// WeGotYouCovered
    #[arg(long)]
    we_got_you_covered: Option<String>,
    /// A program that runs CP-SAT or HiGHS, as `PROGRAM cpsat|highs GRAPH SECONDS`, and prints the status, the best
    /// weight, the bound and the solver's seconds
    #[arg(long)]
    mip_peer: Option<String>,
    /// The Python that runs it
    #[arg(long, default_value = "python3")]
    python: String,
    /// CHILS
    #[arg(long)]
    chils: Option<String>,
    /// MC-BRB
    #[arg(long)]
    mc_brb: Option<String>,
    /// RMCE
    #[arg(long)]
    rmce: Option<String>,
    /// quick-cliques
    #[arg(long)]
    quick_cliques: Option<String>,
    /// Pivoter's `degeneracy_cliques`
    #[arg(long)]
    pivoter: Option<String>,
    /// PivotScale's `pivotscale-sweep`
    #[arg(long)]
    pivotscale: Option<String>,
    /// kClist
    #[arg(long)]
    kclist: Option<String>,
    /// satsuma
    #[arg(long)]
    satsuma: Option<String>,
    /// CaDiCaL
    #[arg(long)]
    cadical: Option<String>,
}

fn main() -> Result {
    // `cargo test --all-targets` runs this too, with no arguments of its own.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let arguments = Arguments::parse();
    let runner = Runner::new(&arguments)?;
    for suite in &arguments.suites {
        match suite {
            Suite::Dense => checking::dense(&runner, false),
            Suite::Long => checking::dense(&runner, true),
            Suite::Formal => checking::formal(&runner),
            Suite::Checking => checking::checking(&runner),
            Suite::Certify => cliques::certify(&runner),
            Suite::Techniques => cliques::techniques(&runner),
            Suite::Threads => cliques::threads(&runner),
            Suite::Powers => cliques::powers(&runner),
            Suite::Conflicts => conflicts::conflicts(&runner),
            Suite::Cuts => conflicts::cuts(&runner),
            Suite::Releases => releases::releases(&runner),
            Suite::Covers => covers::covers(&runner, false),
            Suite::Reductions => covers::covers(&runner, true),
            Suite::Branching => covers::branching(&runner),
            Suite::Structured => cliques::structured(&runner),
            Suite::Weighted => cliques::weighted(&runner),
            Suite::Sparse => cliques::sparse(&runner),
            Suite::Enumeration => enumeration::enumeration(&runner),
            Suite::Counting => counting::counting(&runner),
            Suite::Symmetry => formulas::symmetry(&runner),
            Suite::Foreign => formulas::foreign(&runner),
            Suite::Parts => parts::parts(&runner),
        }?;
    }
    Ok(())
}
