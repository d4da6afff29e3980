//! Estimating the time and the proof of a search from a sample of it.

use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Instant;

use serde::Serialize;

use super::manifest::Options;
use crate::compact::Frames;
use crate::decompose::{self, Forecast};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::proof::{Expansion, Form, Stream};
use crate::search::{self, Monitor};

/// How much of the sample's compact proof is expanded, to see what its text takes.
const EXPANDED_BYTES: usize = 1 << 21;

/// What a multiplier of branch and cut takes: compact, as text, and as compressed text.
const BYTES_PER_MULTIPLIER: [f64; 3] = [2.5, 25.0, 4.5];

#[derive(Serialize)]
pub(crate) struct Estimate {
    /// On one core of this machine, writing a compact proof.
    pub(crate) seconds: f64,
    pub(crate) compact_proof_bytes: f64,
    /// As text.
    pub(crate) proof_bytes: f64,
    pub(crate) compressed_proof_bytes: f64,
    #[serde(skip)]
    pub(crate) incumbent: u128,
}

/// The first bytes that are written, and the count of all.
struct Kept {
    bytes: Vec<u8>,
    limit: usize,
    written: usize,
}

struct Sink<'k>(&'k Mutex<Kept>);

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut kept = self.0.lock().expect("no writer has panicked");
        kept.written += bytes.len();
        if kept.bytes.len() < kept.limit {
            kept.bytes.extend_from_slice(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Kept {
    fn up_to(limit: usize) -> Kept {
        Kept { bytes: Vec::new(), limit, written: 0 }
    }

    /// The size of all that was written, times `scale`: compact, as text, and as compressed text.
    fn sizes(&self, graph: &Graph, scale: f64) -> io::Result<[f64; 3]> {
        let mut expansion = Expansion::new(graph, Frames::of_piece(&self.bytes[..], graph.account()));
        let (mut encoder, mut plain, mut expanded) = (zstd::Encoder::new(Vec::new(), 1)?, 0, 1);
        // The last frame may be cut.
        while let Ok(Some(text)) = expansion.next_text() {
            plain += text.len();
            encoder.write_all(text)?;
            expanded = expansion.offset() as usize;
        }
        let compressed = encoder.finish()?.len();
        let compact = self.written as f64 * scale;
        Ok([expanded, plain, compressed].map(|bytes| compact * bytes as f64 / expanded as f64))
    }
}

/// Of a reduced graph, only the largest part is sampled.
pub(crate) fn estimate(input: Graph, options: &Options) -> Result<Estimate> {
    let began = Instant::now();
    let (graph, failed) = (options.apply(input)?, || Error::io("the sample of the proof"));
    let (graph, options, gained) =
        match decompose::choose(&graph, &options.settings(1, Form::Compact), &Monitor::default(), None)?
            .into_plan()
        {
            Some(mut plan) => {
                let sampling = Instant::now();
                if let Some(Forecast { scale, multipliers }) = plan.forecast() {
                    let [compact_proof_bytes, proof_bytes, compressed_proof_bytes] =
                        BYTES_PER_MULTIPLIER.map(|bytes| (bytes * multipliers).round());
                    let seconds = (sampling - began).as_secs_f64() + sampling.elapsed().as_secs_f64() * scale;
                    let incumbent = plan.bounds().0;
                    return Ok(Estimate {
                        seconds,
                        compact_proof_bytes,
                        proof_bytes,
                        compressed_proof_bytes,
                        incumbent,
                    });
                }
                let largest = plan.take_largest();
                (largest.as_clique_problem()?, options.for_part(), plan.bounds().0)
            }
            None => (graph.into_explicit()?, options.clone(), 0),
        };
    let kept = Mutex::new(Kept::up_to(usize::MAX));
    let take =
        || std::mem::replace(&mut *kept.lock().expect("no writer has panicked"), Kept::up_to(EXPANDED_BYTES));
    let (mut sink, mut premises) = (Sink(&kept), Kept::up_to(0));
    let stream = Stream::new(&graph, Form::Compact, &mut sink);
    let forecast = search::forecast(&graph, options.settings(1, Form::Compact), &stream, || {
        // Writing to memory cannot fail.
        _ = stream.flush();
        premises = take();
    });
    stream.finish().map_err(failed())?;
    let fixed = premises.sizes(&graph, 1.0).map_err(failed())?;
    let growing = take().sizes(&graph, forecast.scale).map_err(failed())?;
    let [compact_proof_bytes, proof_bytes, compressed_proof_bytes] =
        [0, 1, 2].map(|at| (fixed[at] + growing[at]).round());
    Ok(Estimate {
        seconds: forecast.preparation.as_secs_f64() + forecast.sample.as_secs_f64() * forecast.scale,
        compact_proof_bytes,
        proof_bytes,
        compressed_proof_bytes,
        incumbent: gained + forecast.incumbent,
    })
}
