//! Tables: edge lists, adjacency matrices and adjacency lists, as people save them.
//!
//! A table has no mark that says what it holds, so each reading has to earn its place, and `weigh` is the
//! one place that chooses. A reading that is evident is taken. One that is likely is taken with a warning.
//! Where two fit alike, the file is refused with the option that settles it.
//!
//! `dialect` and `rows` cut the text into cells, and `sample` holds the first rows, from which `header`,
//! `columns` and `ends` tell the layout. The readers then go through every row.

mod cell;
mod columns;
mod counts;
mod dialect;
mod edges;
mod ends;
mod header;
mod lists;
mod matrix;
mod named_edges;
mod rows;
mod sample;
mod shape;
mod subjects;
mod titles;
mod transposed;
mod triangle;
mod unused;
mod vertex_index;
mod vertex_table;
mod vertices;
mod weigh;
mod weight_table;

pub(super) use vertex_table::read_vertices;
pub(super) use weigh::read;
pub(super) use weight_table::read_weights;
