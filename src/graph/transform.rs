//! Powers and complements. Both keep the names and the weights.

use std::borrow::Cow;

use super::adjacency::{list_bytes, prefers_matrix};
use super::{Graph, Plain, Vertex};
use crate::bits::{self, BitMatrix};
use crate::error::{Error, Result};
use crate::files::{interruption, memory};

/// The most memory that the edges of a power or a complement may take.
const MAX_BYTES: u64 = 4 << 30;

/// How many vertices' neighbourhoods the size of a power is estimated from.
const SAMPLES: usize = 64;

impl Graph {
    /// The graph that joins vertices at distance at most `k`. Its cliques are the k-cliques of this one.
    ///
    /// # Errors
    /// If `k` is 0, or the edges would take over 4 GiB or a third of the free memory.
    pub fn power(mut self, k: u32) -> Result<Graph> {
        if k == 0 {
            return Err(Error::Usage("the power must be at least 1".into()));
        }
        let n = self.vertex_count();
        if k == 1 || n == 0 {
            return Ok(self);
        }
        if self.is_implicit() {
            return self.into_explicit()?.power(k);
        }
        let mut ball = Ball { seen_from: vec![u32::MAX; n], found: Vec::new(), scanned: 0 };
        let sample: Vec<Vertex> = self.vertices().step_by(n.div_ceil(SAMPLES)).collect();
        let reached: usize = sample.iter().map(|&v| ball.around(&self, v, k).len()).sum();
        // The neighbours of one vertex become a clique, whatever the sample has missed.
        let hub = self.vertices().map(|v| self.degree(v)).max().unwrap_or(0) as u64;
        let edges = ((reached / sample.len()) as u64 * n as u64 / 2).max(hub * hub / 2);
        let search_cost = (ball.scanned / sample.len()) as u64 * n as u64;
        ball.seen_from.fill(u32::MAX);

        let what = format!("power {k}");
        let adjacency = if prefers_matrix(n, edges) {
            check_fits(&what, BitMatrix::bytes_for(n))?;
            let union_cost = (self.edge_count() * bits::words_for(n) as u64 / 2).saturating_mul(u64::from(k));
            Plain::from_matrix(match union_cost < search_cost {
                true => self.power_by_unions(k),
                false => self.power_by_search(k, &mut ball),
            })
        } else {
            let limit = check_fits(&what, list_bytes(edges))?;
            let (mut starts, mut lists) = (vec![0], Vec::new());
            for v in self.vertices() {
                lists.extend_from_slice(ball.around(&self, v, k));
                lists[starts[v.index()]..].sort_unstable();
                starts.push(lists.len());
                if list_bytes(lists.len() as u64 / 2) > limit {
                    return Err(too_large(&what, limit, limit));
                }
            }
            Plain::from_lists(starts, lists)
        };
        self.origin.0.power = self.origin.0.power.max(1).saturating_mul(k.into()).min(u32::MAX.into());
        Ok(self.with_edges_of(adjacency))
    }

    /// The graph that joins exactly the pairs that this one does not. Its cliques are the
    /// independent sets of this one. It takes no more memory than this one does.
    ///
    /// # Errors
    /// None at present.
    pub fn complement(mut self) -> Result<Graph> {
        self.origin.0.is_complement ^= true;
        Ok(Graph { plain: self.plain.complement(), ..self })
    }

    pub(crate) fn into_explicit(self) -> Result<Graph> {
        if self.is_implicit() { self.explicit().map(Cow::into_owned) } else { Ok(self) }
    }

    /// The same graph with its edges stored, for whatever goes through them.
    pub(crate) fn explicit(&self) -> Result<Cow<'_, Graph>> {
        if !self.is_implicit() {
            return Ok(Cow::Borrowed(self));
        }
        check_matrix_fits(self.vertex_count())?;
        let (origin, units, names) = (self.origin.clone(), self.units.clone(), self.names.clone());
        Ok(Cow::Owned(Graph { plain: self.plain.as_matrix(), origin, units, names }))
    }

    /// The graph on `vertices`, which are in increasing order, with their weights.
    pub(crate) fn induced(&self, vertices: &[Vertex]) -> Result<Graph> {
        let later = |at: usize| {
            self.neighbours(vertices[at])
                .filter_map(move |u| Some((at, vertices.binary_search(&u).ok().filter(|&to| to > at)?)))
        };
        let graph = Graph::from_edges(vertices.len(), (0..vertices.len()).flat_map(later))?;
        let weights = self.is_weighted().then(|| vertices.iter().map(|&v| self.weight(v)).collect());
        Ok(Graph::new(graph.plain.with_weights(weights)))
    }

    /// The power, and then its complement if that is wanted.
    pub(crate) fn transformed(self, power: u32, complement: bool) -> Result<Graph> {
        let graph = self.power(power)?;
        if complement { graph.complement() } else { Ok(graph) }
    }

    fn to_matrix(&self) -> BitMatrix {
        self.matrix().cloned().unwrap_or_else(|| {
            let mut matrix = BitMatrix::new(self.vertex_count());
            for v in self.vertices() {
                self.neighbours(v).for_each(|u| bits::insert(matrix.row_mut(v.index()), u.index()));
            }
            matrix
        })
    }

    /// A ball of radius `r + 1` is the union of the neighbours' balls of radius `r`.
    fn power_by_unions(&self, k: u32) -> BitMatrix {
        let mut inner = self.to_matrix();
        let mut outer = inner.clone();
        for radius in 2..=k {
            for v in self.vertices() {
                interruption::check();
                let row = outer.row_mut(v.index());
                for u in self.neighbours(v) {
                    row.iter_mut().zip(inner.row(u.index())).for_each(|(word, more)| *word |= more);
                }
                bits::remove(row, v.index());
            }
            if radius < k {
                inner.clone_from(&outer);
            }
        }
        outer
    }

    fn power_by_search(&self, k: u32, ball: &mut Ball) -> BitMatrix {
        let mut matrix = BitMatrix::new(self.vertex_count());
        for v in self.vertices() {
            let row = matrix.row_mut(v.index());
            ball.around(self, v, k).iter().for_each(|u| bits::insert(row, u.index()));
        }
        matrix
    }
}

/// Breadth-first search that needs no clearing between centres.
struct Ball {
    seen_from: Vec<u32>,
    found: Vec<Vertex>,
    scanned: usize,
}

impl Ball {
    /// The vertices at distance 1 to `radius` from `centre`.
    fn around(&mut self, graph: &Graph, centre: Vertex, radius: u32) -> &[Vertex] {
        interruption::check();
        self.found.clear();
        self.found.push(centre);
        self.seen_from[centre.index()] = centre.0;
        let mut layer = 0..1;
        for _ in 0..radius {
            for at in layer.clone() {
                self.scanned += graph.degree(self.found[at]);
                graph.neighbours(self.found[at]).for_each(|u| {
                    if std::mem::replace(&mut self.seen_from[u.index()], centre.0) != centre.0 {
                        self.found.push(u);
                    }
                });
            }
            layer = layer.end..self.found.len();
            if layer.is_empty() {
                break;
            }
        }
        &self.found[1..]
    }
}

/// For the matrix of a complement. A small one is taken without asking.
pub(super) fn check_matrix_fits(vertices: usize) -> Result<()> {
    if prefers_matrix(vertices, 0) {
        Ok(())
    } else {
        check_fits("complement", BitMatrix::bytes_for(vertices)).map(drop)
    }
}

/// Returns the limit that `bytes` is within. The search keeps copies, hence a third of what is free.
fn check_fits(what: &str, bytes: u64) -> Result<u64> {
    let limit = memory::available().map_or(MAX_BYTES, |free| MAX_BYTES.min(free / 3));
    if bytes > limit { Err(too_large(what, bytes, limit)) } else { Ok(limit) }
}

fn too_large(what: &str, bytes: u64, limit: u64) -> Error {
    Error::Usage(memory::shortage(&format!("the {what} of this graph"), bytes, limit))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::generate;

    #[test]
    fn every_way_to_build_a_power_agrees() {
        let graph = generate::random(150, 0.015, 3).unwrap();
        for k in 2..6 {
            let mut ball = Ball { seen_from: vec![u32::MAX; 150], found: Vec::new(), scanned: 0 };
            assert_eq!(graph.power_by_unions(k), graph.power_by_search(k, &mut ball));
        }
    }

    #[test]
    fn a_power_of_a_long_path_stays_sparse() {
        let path = Graph::from_edges(20_000, (1..20_000).map(|v| (v - 1, v))).unwrap().power(3).unwrap();
        assert!(path.matrix().is_none());
        assert_eq!(path.edge_count(), 19_999 + 19_998 + 19_997);
    }

    #[test]
    fn a_power_that_cannot_fit_is_refused() {
        let star = Graph::from_edges(400_000, (1..400_000).map(|v| (0, v))).unwrap();
        assert!(star.clone().power(2).unwrap_err().to_string().contains("MiB"));
        assert!(star.complement().unwrap().explicit().unwrap_err().to_string().contains("MiB"));
    }

    #[test]
    fn an_implicit_complement_answers_as_a_matrix_does() {
        let graph = generate::random(70, 0.1, 3).unwrap();
        let (implicit, matrix) =
            (graph.clone().into_lists().complement().unwrap(), graph.complement().unwrap());
        assert!(implicit.is_implicit() && *implicit.explicit().unwrap() == matrix);
        assert!(implicit.edges().eq(matrix.edges()) && implicit.edge_count() == matrix.edge_count());
        for v in matrix.vertices() {
            assert!(implicit.non_neighbours(v).eq(matrix.non_neighbours(v)));
            for u in matrix.vertices() {
                let answers = |it: &Graph| (it.adjacent(v, u), it.degree_below(v, u), it.is_clique(&[v, u]));
                assert_eq!(answers(&implicit), answers(&matrix));
            }
        }
    }
}
