//! A split folder: where its files are, and opening it.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::manifest::{Manifest, Options};
use super::sha256;
use crate::decompose::Whole;
use crate::error::{Error, InputError, Result};
use crate::files::{self, Output};
use crate::graph::{Format, Graph, GraphFile, Vertex};
use crate::proof::Form;

pub(super) const MANIFEST: &str = "manifest.json";
pub(super) const GRAPH: &str = "graph.clq.zst";
pub(super) const REDUCTIONS: &str = "reductions.records";
pub(super) const SCRIPT: &str = "slurm.sh";
pub(super) const FRAGMENTS: &str = "fragments";
pub(super) const RECEIPTS: &str = "receipts";
pub(super) const INCUMBENTS: &str = "incumbents";

/// The extension of a piece of proof.
fn extension(form: Form) -> &'static str {
    match form {
        Form::Text => "pbp.zst",
        Form::Compact | Form::Version1 => "records",
    }
}

pub(super) fn premises_name(form: Form) -> String {
    format!("premises.{}", extension(form))
}

pub(crate) struct Folder {
    pub(super) path: PathBuf,
    pub(super) manifest: Manifest,
    pub(super) id: String,
    /// That of its pieces of proof.
    pub(super) form: Form,
    /// The graph that is searched: the input after any power and complement, or else a part of the `whole`.
    pub(super) graph: Graph,
    pub(super) whole: Option<Whole>,
}

pub(super) fn hash_of(path: &Path) -> Result<String> {
    File::open(path).and_then(sha256).map_err(Error::io(path.display()))
}

fn damaged(path: &Path, cause: &str) -> Error {
    InputError::whole(cause).in_file(path.display()).into()
}

/// Fails unless the file is the one that the manifest was written for.
pub(super) fn check_hash(path: &Path, expected: &str) -> Result<()> {
    if hash_of(path)? == expected {
        Ok(())
    } else {
        Err(damaged(path, "the file does not match the manifest: it is damaged, or from another split"))
    }
}

impl Folder {
    pub(crate) fn open(path: &Path) -> Result<Folder> {
        let (manifest_path, graph_path) = (path.join(MANIFEST), path.join(GRAPH));
        let bytes = fs::read(&manifest_path).map_err(Error::io(manifest_path.display()))?;
        let (manifest, id, form) =
            Manifest::from_json(&bytes).map_err(|error| error.in_file(manifest_path.display()))?;
        check_hash(&graph_path, &manifest.graph_sha256)?;
        // The hash vouches for the file, so the limit on what it unpacks to does not apply.
        let mut text = Vec::new();
        let unpacked =
            files::decompress(files::open(&graph_path)?).and_then(|mut it| it.read_to_end(&mut text));
        unpacked.map_err(Error::io(graph_path.display()))?;
        let file = GraphFile::parse(&text, &graph_path.to_string_lossy(), Some(Format::Dimacs))?;
        drop(text);
        let graph = if manifest.options.weighted { file.into_weighted()? } else { file.graph };
        let misfit = || damaged(&manifest_path, "the manifest does not fit the graph");
        let graph = manifest.options.apply(graph.with_names(manifest.names.clone()).ok_or_else(misfit)?)?;
        let (whole, graph) = match &manifest.reduced {
            Some(reduced) => {
                let path = path.join(REDUCTIONS);
                check_hash(&path, &reduced.sha256)?;
                let replayed = Whole::replay(graph, reduced.rest.clone(), files::open(&path)?);
                replayed
                    .map(|(whole, part)| (Some(whole), part))
                    .map_err(|error| damaged(&path, &error.to_string()))?
            }
            None => (None, graph.into_explicit()?),
        };
        if !manifest.fits(&graph) {
            return Err(misfit());
        }
        Ok(Folder { path: path.into(), manifest, id, form, graph, whole })
    }

    /// The graph whose clique is sought, after any power and complement.
    pub(crate) fn input(&self) -> &Graph {
        self.whole.as_ref().map_or(&self.graph, |whole| &whole.graph)
    }

    pub(crate) fn options(&self) -> &Options {
        &self.manifest.options
    }

    pub(crate) fn parts(&self) -> usize {
        self.manifest.parts
    }

    /// Whether `path` is one of the folder's own files, which an output must not replace.
    pub(crate) fn owns(&self, path: &Path) -> bool {
        let is_same = |a: &Path, b: &Path| same_file::is_same_file(a, b).unwrap_or(false);
        let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        path.is_file()
            && [MANIFEST, GRAPH, REDUCTIONS, &premises_name(self.form), SCRIPT]
                .iter()
                .any(|name| is_same(path, &self.path.join(name)))
            || [FRAGMENTS, RECEIPTS, INCUMBENTS].iter().any(|name| is_same(parent, &self.path.join(name)))
    }

    /// Subproblems count from 0, their files from 1.
    pub(super) fn fragment(&self, subproblem: usize) -> PathBuf {
        let name = format!(
            "part-{}-subproblem-{}.{}",
            self.manifest.assignment[subproblem],
            subproblem + 1,
            extension(self.form)
        );
        self.path.join(FRAGMENTS).join(name)
    }

    pub(super) fn receipt(&self, subproblem: usize) -> PathBuf {
        let fragment = self.fragment(subproblem);
        self.path.join(RECEIPTS).join(fragment.file_name().unwrap_or_default()).with_extension("json")
    }

    pub(super) fn is_clique(&self, vertices: &[Vertex]) -> bool {
        vertices.iter().all(|v| v.index() < self.graph.vertex_count()) && self.graph.is_clique(vertices)
    }

    /// Tells the other parts of a clique. The file's name is its weight.
    pub(super) fn publish(&self, clique: &[Vertex]) -> Result<()> {
        let path =
            self.path.join(INCUMBENTS).join(format!("{}.json", self.graph.weight_of(clique.iter().copied())));
        Output::write_with(&path, |out| Ok(serde_json::to_writer(out, clique)?))
    }

    /// The best published clique that weighs more than `weight`. A file that holds none is passed over.
    pub(super) fn published_above(&self, weight: u128) -> Option<Vec<Vertex>> {
        let files = fs::read_dir(self.path.join(INCUMBENTS)).ok()?.flatten().map(|entry| entry.path());
        let promising =
            files.filter(|path| path.file_stem().and_then(|stem| stem.to_str()?.parse().ok()) > Some(weight));
        let cliques =
            promising.filter_map(|path| serde_json::from_slice::<Vec<Vertex>>(&fs::read(path).ok()?).ok());
        let weight_of = |clique: &Vec<Vertex>| self.graph.weight_of(clique.iter().copied());
        cliques.filter(|clique| self.is_clique(clique) && weight_of(clique) > weight).max_by_key(weight_of)
    }
}
