//! Graph files: a reader for each format, and the choice between them in `detect`.
//!
//! Each reader fills a `Draft`. The order of its vertices is the numbering of stored proofs, so for a file that
//! is read rightly it must never change.

mod detect;
mod dimacs;
mod dot;
mod draft;
mod file;
mod filter;
mod foreign;
mod gexf;
mod gml;
mod gr;
mod graph6;
mod graphml;
mod json;
mod lad;
mod matrix_market;
mod metis;
mod nodes;
mod options;
mod pajek;
pub mod review;
mod summary;
mod table;
mod text;
mod tgf;
mod weights;
mod xlsx;
mod xml;

pub use file::GraphFile;
pub use filter::Condition;
pub(crate) use graph6::read_line as read_graph6_line;
pub use options::{Column, Format, ReadOptions};
pub use summary::{Filtered, Summary};
