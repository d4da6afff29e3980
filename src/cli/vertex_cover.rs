//! `--cover`: the vertices outside an independent set, in the solution format of PACE 2019.

use std::io::{self, Write};
use std::path::Path;

use crate::error::Result;
use crate::files::Output;
use crate::graph::{Graph, Vertex};

/// The file is created before the search, so that a bad path does not cost its result.
pub(super) struct CoverFile(Output);

impl CoverFile {
    pub(super) fn create(path: &Path) -> Result<CoverFile> {
        Output::create(path).map(CoverFile)
    }

    /// `independent` is in increasing order.
    pub(super) fn write(mut self, graph: &Graph, independent: &[Vertex]) -> Result<()> {
        let write = |out: &mut dyn Write| {
            let mut out = io::BufWriter::new(out);
            writeln!(out, "s vc {} {}", graph.vertex_count(), graph.vertex_count() - independent.len())?;
            for v in graph.vertices().filter(|v| independent.binary_search(v).is_err()) {
                writeln!(out, "{}", graph.name(v))?;
            }
            out.flush()
        };
        write(&mut self.0).map_err(crate::Error::io(self.0.name()))?;
        self.0.commit()
    }
}
