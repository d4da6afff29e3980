//! `manifest.json`: what a split consists of.

use serde::{Deserialize, Serialize};

use super::sha256;
use crate::decompose::{Cases, Rest};
use crate::error::InputError;
use crate::graph::{Graph, Names, Vertex};
use crate::proof::Form;
use crate::search::{Domination, Layout, Settings, Technique, Tuning};

const FORMAT: &str = "certiclique split";

/// The version that `split` writes. A later release must go on reading all from 1 on.
const VERSION: u64 = 4;

/// The problem and the search, as `split` was asked for them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Options {
    pub(crate) power: u32,
    pub(crate) complement: bool,
    pub(crate) weighted: bool,
    /// How the file was read, for the header of the joined proof.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) reading: String,
    pub(crate) domination: Domination,
    pub(crate) without: Vec<Technique>,
    pub(crate) seed: u64,
}

impl Options {
    pub(super) fn settings(&self, threads: usize, form: Form) -> Settings {
        let Options { domination, seed, .. } = *self;
        Settings {
            domination,
            without: self.without.clone(),
            seed,
            threads,
            tuning: Tuning::new(form == Form::Text),
            ..Settings::default()
        }
    }

    /// The same for a part of a reduced graph.
    pub(super) fn for_part(&self) -> Options {
        let Settings { domination, without, .. } = self.settings(1, Form::Compact).for_part();
        Options { domination, without, ..self.clone() }
    }

    /// The graph whose clique is sought.
    pub(super) fn apply(&self, graph: Graph) -> crate::Result<Graph> {
        graph.read_with(self.reading.clone()).transformed(self.power, self.complement)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    pub(super) graph_sha256: String,
    pub(super) premises_sha256: String,
    pub(super) options: Options,
    pub(super) parts: usize,
    /// By subproblem: its part, from 1.
    pub(super) assignment: Vec<usize>,
    pub(super) names: Names,
    /// It has one of these two.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) layout: Option<Layout>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) cases: Option<Cases>,
    /// If it is there, the subproblems are those of the reduced graph's largest part.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) reduced: Option<Reduced>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Reduced {
    pub(super) sha256: String,
    pub(super) rest: Rest,
}

/// The file. `id` is the SHA-256 of the text of `split`, and every fragment repeats it.
#[derive(Serialize, Deserialize)]
struct Envelope<'a> {
    format: String,
    version: u64,
    id: String,
    #[serde(borrow)]
    split: &'a serde_json::value::RawValue,
}

#[derive(Deserialize)]
struct Version {
    format: String,
    version: u64,
}

fn damaged(error: serde_json::Error) -> InputError {
    InputError::whole(format!("the manifest is damaged: {error}"))
}

impl Manifest {
    pub(super) fn to_json(&self) -> std::io::Result<Vec<u8>> {
        let split = serde_json::value::to_raw_value(self)?;
        let envelope = Envelope {
            format: FORMAT.into(),
            version: VERSION,
            id: sha256(split.get().as_bytes())?,
            split: &split,
        };
        Ok(serde_json::to_vec_pretty(&envelope)?)
    }

    /// The manifest, its id, and the form of the folder's pieces of proof.
    pub(super) fn from_json(bytes: &[u8]) -> Result<(Manifest, String, Form), InputError> {
        let Version { format, version } = serde_json::from_slice(bytes).map_err(damaged)?;
        if format != FORMAT || !(1..=VERSION).contains(&version) {
            return Err(InputError::whole(format!(
                "this is version {version} of {format:?}, but this release reads versions 1 to {VERSION} of {FORMAT:?}"
            )));
        }
        let Envelope { id, split, .. } = serde_json::from_slice(bytes).map_err(damaged)?;
        if sha256(split.get().as_bytes()).is_ok_and(|actual| actual != id) {
            return Err(InputError::whole(
                "the manifest has been changed or damaged: it does not match its id",
            ));
        }
        let form = match version {
            1 => Form::Text,
            2 | 3 => Form::Version1,
            _ => Form::Compact,
        };
        Ok((serde_json::from_str(split.get()).map_err(damaged)?, id, form))
    }

    /// The clique that `split` has found.
    pub(super) fn incumbent(&self) -> &[Vertex] {
        let of_cases = self.cases.as_ref().map(|cases| &cases.incumbent);
        self.layout.as_ref().map(|layout| &layout.incumbent).or(of_cases).map_or(&[], Vec::as_slice)
    }

    pub(super) fn fits(&self, graph: &Graph) -> bool {
        let subproblems = match (&self.layout, &self.cases) {
            (Some(layout), None) if layout.fits(graph) => layout.subproblems(),
            (None, Some(cases)) if self.reduced.is_some() && cases.fits(graph) => cases.subproblems(),
            _ => return false,
        };
        self.assignment.len() == subproblems
            && self.assignment.iter().all(|part| (1..=self.parts).contains(part))
    }
}
