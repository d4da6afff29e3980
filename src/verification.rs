//! The library's way in to the verifier, and to the text of a compact proof.

use std::io::{self, Cursor, Read, Write};

use crate::compact::{self, SIGNATURE};
use crate::encoding;
use crate::error::{Error, Result};
use crate::files::{self, PROOF_STREAM};
use crate::graph::Graph;
use crate::proof::{REDUCED_COMMENT, expand_proof, read_expanded};
use crate::verify::{Problem, Verdict, VerifyOptions, verify_compact, verify_text};

/// What [`expand`] calls its output in an error.
pub(crate) const EXPANSION_STREAM: &str = "the expansion";

/// Whether the proof is compact, and its bytes, decompressed.
fn open<'a>(proof: impl Read + 'a) -> Result<(bool, Box<dyn Read + 'a>)> {
    files::decompress(proof).and_then(sniff).map_err(Error::io(PROOF_STREAM))
}

/// Whether `source` starts like a compact proof, and all its bytes again.
fn sniff<'a>(mut source: impl Read + 'a) -> io::Result<(bool, Box<dyn Read + 'a>)> {
    let mut start = Vec::new();
    // A damaged stream is left to whoever reads on, who can say where it fails.
    match source.by_ref().take(1).read_to_end(&mut start) {
        Err(error) if error.raw_os_error().is_some() => Err(error),
        Err(error) => Ok((false, Box::new(Failing(Some(error))))),
        Ok(_) => Ok((start == SIGNATURE[..1], Box::new(Cursor::new(start).chain(source)))),
    }
}

struct Failing(Option<io::Error>);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// Fails unless there is memory for the objective and the verifier's tables by vertex.
pub(crate) fn require_memory_to_check(graph: &Graph) -> Result<()> {
    files::memory::require("the check", 96 * graph.vertex_count() as u64).map_err(Error::Usage)
}

/// Checks a proof as it is read. It may be text or compact, and compressed.
///
/// # Errors
/// [`Error::Rejected`] if the proof is wrong, malformed or cut short, or makes an unchecked
/// assumption; [`Error::Io`] if it cannot be read; [`Error::Usage`] if it is compact and the problem
/// is no graph.
pub fn verify(problem: Problem<'_>, proof: impl Read) -> Result<Verdict> {
    verify_with(problem, proof, VerifyOptions::default())
}

/// [`verify`] with options.
///
/// # Errors
/// As for [`verify`], and [`Error::Io`] if the trace cannot be written.
pub fn verify_with(problem: Problem<'_>, proof: impl Read, options: VerifyOptions<'_>) -> Result<Verdict> {
    if let Ok(graph) = problem.graph_of_compact_proof() {
        require_memory_to_check(graph)?;
    }
    let (is_compact, proof) = open(proof)?;
    if !is_compact {
        return verify_text_quickly(problem, proof, options);
    }
    if !options.no_shortcuts && options.trace.is_none() {
        return verify_compact(problem, proof, options);
    }
    // The expansion is not trusted: whatever text it makes has to pass the verifier.
    let graph = problem.graph_of_compact_proof()?;
    read_expanded(graph, proof, |text| verify_text(problem, text, options))
}

/// The fast path for a search's text needs the graph's edges, so an implicit graph gets a matrix if one fits.
fn verify_text_quickly(problem: Problem, mut proof: impl Read, options: VerifyOptions) -> Result<Verdict> {
    let is_search = !matches!(problem, Problem::MaximalCliques(..) | Problem::AllCliques(..));
    let Some(graph) = problem.graph_of_compact_proof().ok().filter(|graph| is_search && graph.is_implicit())
    else {
        return verify_text(problem, proof, options);
    };
    let mut start = Vec::new();
    proof.by_ref().take(64).read_to_end(&mut start).map_err(Error::io(PROOF_STREAM))?;
    let is_reduced = String::from_utf8_lossy(&start).contains(REDUCED_COMMENT);
    let explicit = (!is_reduced).then(|| graph.explicit().ok()).flatten();
    verify_text(problem.about(explicit.as_deref().unwrap_or(graph)), Cursor::new(start).chain(proof), options)
}

/// Writes a compact proof about `graph` as VeriPB text. It does not check the proof.
///
/// # Errors
/// [`Error::Rejected`] if the proof is malformed or cut short; [`Error::Usage`] if it is not compact;
/// [`Error::Io`] if reading or writing fails.
pub fn expand(graph: &Graph, proof: impl Read, mut out: impl Write) -> Result<()> {
    let (is_compact, proof) = open(proof)?;
    if !is_compact {
        return Err(Error::Usage(
            "the proof is not in the compact form, so there is nothing to expand".into(),
        ));
    }
    let (mut is_first, mut is_concluded) = (true, false);
    let length = expand_proof(graph, proof, &mut |text| {
        if std::mem::take(&mut is_first) {
            check_model_size(text, graph)?;
        }
        is_concluded = text.trim_ascii_end().ends_with(b"end pseudo-Boolean proof;");
        out.write_all(text).map_err(Error::io(EXPANSION_STREAM))
    })?;
    if !is_concluded {
        return Err(compact::damage(length, "the proof is cut short before its conclusion").into());
    }
    out.flush().map_err(Error::io(EXPANSION_STREAM))
}

/// Fails if `header` counts the constraints of another graph's model, whose ids would all be wrong. A header
/// with a comment is of a kind of proof whose expansion has made that check.
fn check_model_size(header: &[u8], graph: &Graph) -> Result<()> {
    let header = String::from_utf8_lossy(header);
    let claimed =
        header.lines().find_map(|line| line.strip_prefix("f ")?.strip_suffix(';')?.parse::<u64>().ok());
    let actual = graph.non_edge_count() + u64::from(header.contains(encoding::AT_LEAST_LABEL));
    match claimed {
        Some(claimed) if claimed != actual && !header.contains("\n% ") => Err(Error::Usage(format!(
            "the proof is for a model of {claimed} constraints, but this graph's has {actual}: is it the same input, with the same options?"
        ))),
        _ => Ok(()),
    }
}
