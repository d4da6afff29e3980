//! `generate`.

use std::path::PathBuf;

use rand::RngExt;

use super::Exit;
use crate::error::Result;
use crate::files::Output;
use crate::graph::generate;

/// Write a generated graph as DIMACS text
#[derive(clap::Args)]
#[command(
    subcommand_value_name = "FAMILY",
    subcommand_help_heading = "Families",
    disable_help_subcommand = true
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    family: Family,
    /// The file to write, compressed if its name ends in .gz, .zst, .xz or .bz2
    #[arg(short, long, value_name = "FILE", default_value = "-", global = true)]
    output: PathBuf,
    /// The seed of the random families and of the weights
    #[arg(long, value_name = "N", default_value_t = 0, global = true)]
    seed: u64,
    /// Give each vertex a random weight from 1 to W
    #[arg(long, value_name = "W", global = true, value_parser = clap::value_parser!(u64).range(1..))]
    max_weight: Option<u64>,
}

#[derive(clap::Subcommand)]
enum Family {
    /// Each pair of vertices is an edge with the same probability
    Random {
        /// The number of vertices
        vertices: usize,
        /// The probability of each edge
        density: f64,
    },
    /// A random graph with a clique planted in it
    Planted {
        /// The number of vertices
        vertices: usize,
        /// The probability of each other edge
        density: f64,
        /// The size of the clique
        clique: usize,
    },
    /// A hard constraint problem of Model RB, as in the frb graphs
    ModelRb {
        /// The number of variables, each of which is an independent set
        variables: usize,
        /// Hide a clique that has a vertex for each variable
        #[arg(long)]
        planted: bool,
    },
    /// A random graph in which many vertices are twins or dominate others
    Twins {
        /// The number of vertices
        vertices: usize,
        /// The probability of each edge in the half that the other half copies
        #[arg(default_value_t = 0.5)]
        density: f64,
    },
    /// Binary words, joined if they are far enough apart
    Hamming {
        /// The length of the words
        bits: u32,
        /// The least number of places in which joined words differ
        distance: u32,
    },
    /// Binary words of one weight, joined if they are far enough apart
    Johnson {
        /// The length of the words
        bits: u32,
        /// The number of ones in each
        weight: u32,
        /// The least number of places in which joined words differ
        distance: u32,
    },
    /// The Keller graph of the DIMACS challenge
    Keller {
        /// From 1 to 8
        dimension: u32,
    },
    /// A ring of groups, each joined to the two beside it
    CFat {
        /// The number of vertices, n
        vertices: usize,
        /// Each group has about c ln n vertices
        c: f64,
    },
    /// A conflict graph: points in a square, joined if they are near
    Disks {
        /// The number of points
        vertices: usize,
        /// Their mean degree
        degree: f64,
    },
    /// A conflict graph: sets of up to three items, joined if they share one
    Packing {
        /// The number of sets
        sets: usize,
        /// The number of items
        items: usize,
    },
    /// A sparse graph with hubs
    PowerLaw {
        /// The number of vertices
        vertices: usize,
        /// The number of edges drawn; loops and repeats are dropped
        edges: u64,
    },
}

pub(super) fn run(arguments: Arguments) -> Result<Exit> {
    let seed = arguments.seed;
    let mut graph = match arguments.family {
        Family::Random { vertices, density } => generate::random(vertices, density, seed),
        Family::Planted { vertices, density, clique } => generate::planted(vertices, density, clique, seed),
        Family::ModelRb { variables, planted } => generate::model_rb(variables, planted, seed),
        Family::Twins { vertices, density } => generate::twins(vertices, density, seed),
        Family::Hamming { bits, distance } => generate::hamming(bits, distance),
        Family::Johnson { bits, weight, distance } => generate::johnson(bits, weight, distance),
        Family::Keller { dimension } => generate::keller(dimension),
        Family::CFat { vertices, c } => generate::c_fat(vertices, c),
        Family::Disks { vertices, degree } => generate::disks(vertices, degree, seed),
        Family::Packing { sets, items } => generate::packing(sets, items, seed),
        Family::PowerLaw { vertices, edges } => generate::power_law(vertices, edges, seed),
    }?;
    if let Some(most) = arguments.max_weight {
        let mut rng = generate::seeded(!seed);
        let weights = graph.vertices().map(|_| rng.random_range(1..=most)).collect();
        graph = graph.with_weights(weights)?;
    }
    Output::write_with(&arguments.output, |out| graph.write_dimacs(out))?;
    Ok(Exit::Success)
}
