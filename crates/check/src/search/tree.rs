//! The steps of a tree within a numbering, on an explicit stack of sets.

use super::bound::{BoundChecker, read_partition};
use super::numbering::Numbering;
use super::rows::{AnyRows, Rows, TabledRows};
use crate::account::Account;
use crate::bits;
use crate::error::{Checked, ensure, refuse};
use crate::format::record::{DEEPEST_NUMBERING, Reader, step};
use crate::graph::{Graph, Vertex};

/// What holds throughout one record.
pub(super) struct Tree<'t> {
    pub(super) graph: &'t Graph,
    /// Sorted pairs `(u, v)` for which "`v` only together with `u`" is a premise.
    pub(super) dominations: &'t [(Vertex, Vertex)],
    pub(super) needed: u128,
    /// The input's vertices that are possible at the root.
    pub(super) root: Vec<u64>,
    /// A vertex that is refuted at the open node or above it. Leaving a node replaces it.
    pub(super) last_refuted: Option<Vertex>,
    pub(super) account: &'t Account,
    pub(super) bounds: BoundChecker,
    pub(super) nesting: usize,
}

/// The node at which a numbering comes into force.
pub(super) struct Start {
    pub(super) possible: Vec<u64>,
    /// The weight of the free vertices.
    pub(super) free: u128,
    pub(super) is_root: bool,
}

impl Tree<'_> {
    #[inline(always)]
    pub(super) fn refute(&mut self, v: Vertex, is_at_root: bool) {
        self.last_refuted = Some(v);
        if is_at_root {
            bits::remove(&mut self.root, v.index());
        }
    }

    /// Reads the vertex that is said to dominate `v`, and fails unless that refutes `v`.
    pub(super) fn check_dominated(&self, v: Vertex, reader: &mut Reader) -> Checked {
        let u = reader.vertex(self.graph.vertex_count())?;
        ensure!(self.dominations.binary_search(&(u, v)).is_ok(), "the record's head does not cite a domination");
        if self.last_refuted != Some(u) && bits::contains(&self.root, u.index()) {
            refuse!("x{} dominates x{}, but has not just been refuted", u.0 + 1, v.0 + 1);
        }
        Ok(())
    }

    /// Follows the rest of the node `start`. Returns true once it is refuted, or false at the end of
    /// the record, which only the root may meet.
    pub(super) fn follow(&mut self, numbering: &Numbering, start: Start, reader: &mut Reader) -> Checked<bool> {
        ensure!(self.nesting < DEEPEST_NUMBERING, "numberings are nested deeper than the limit of {DEEPEST_NUMBERING}");
        self.nesting += 1;
        self.account.spend(2000)?;
        let outcome = match numbering.len() {
            0..=128 => self.follow_with(&TabledRows::<1, 256>::new(numbering), start, reader),
            129..=254 => self.follow_with(&TabledRows::<2, 256>::new(numbering), start, reader),
            255..=384 => self.follow_with(&TabledRows::<3, 512>::new(numbering), start, reader),
            385..=510 => self.follow_with(&TabledRows::<4, 512>::new(numbering), start, reader),
            _ => self.follow_with(&AnyRows(numbering), start, reader),
        };
        self.nesting -= 1;
        outcome
    }

    #[inline(never)]
    fn follow_with(&mut self, rows: &impl Rows, start: Start, reader: &mut Reader) -> Checked<bool> {
        let (numbering, width) = (rows.numbering(), rows.width());
        let Start { possible: mut sets, free, is_root } = start;
        // `sets` has the possible vertices of each open node, and room for those of a child.
        sets.resize(2 * width, 0);
        let mut entered: Vec<usize> = Vec::new();
        let mut partition = None;
        while !reader.is_done() {
            // No step goes through the vertices more than a few times, and most go only through their words.
            if width > 8 {
                self.account.spend(numbering.len() / 8)?;
            }
            let depth = entered.len();
            let (possible, child) = sets[depth * width..][..2 * width].split_at_mut(width);
            let refuted = match reader.byte()? {
                step::LEAF => {
                    let v = reader.id(rows.id_bytes(), numbering.len())?;
                    bits::intersection(child, possible, rows.of(v));
                    check_light(free + self.bounds.heaviest(rows, partition.as_deref(), child, reader)?, self.needed)?;
                    Some(v)
                }
                step::ENTER => {
                    let v = reader.id(rows.id_bytes(), numbering.len())?;
                    bits::intersection(child, possible, rows.of(v));
                    entered.push(v);
                    if sets.len() < (depth + 3) * width {
                        self.account.hold(8 * (width as u64 + 1))?;
                        sets.resize((depth + 3) * width, 0);
                    }
                    continue;
                }
                step::LEAVE => {
                    let heaviest = self.bounds.heaviest(rows, partition.as_deref(), possible, reader)?;
                    check_light(free + heaviest, self.needed)?;
                    entered.pop()
                }
                step::NUMBER => {
                    let start = Start { possible: Vec::new(), free, is_root: is_root && depth == 0 };
                    if !self.narrow(numbering, possible, start, reader)? {
                        return Ok(false);
                    }
                    entered.pop()
                }
                step::DOMINATED => {
                    let v = reader.id(rows.id_bytes(), numbering.len())?;
                    self.check_dominated(numbering.vertices[v], reader)?;
                    bits::remove(possible, v);
                    if is_root && depth == 0 {
                        bits::remove(&mut self.root, numbering.vertices[v].index());
                    }
                    continue;
                }
                step::PARTITION => {
                    partition = Some(read_partition(numbering, reader)?);
                    continue;
                }
                other => refuse!("this release knows no step of kind {other}"),
            };
            let Some(v) = refuted else { return Ok(true) };
            bits::remove(&mut sets[entered.len() * width..], v);
            self.refute(numbering.vertices[v], is_root && entered.is_empty());
        }
        ensure!(is_root && entered.is_empty(), "the record ends inside a node");
        Ok(false)
    }

    /// Reads a numbering of some vertices of `outer`, and follows the open node in it. `start` has none yet.
    fn narrow(&mut self, outer: &Numbering, possible: &[u64], mut start: Start, reader: &mut Reader) -> Checked<bool> {
        let ids = reader.ids(outer.len())?;
        let mut listed = vec![false; outer.len()];
        for block in ids.chunks(64) {
            let mut word = 0;
            for &id in block.iter().rev() {
                ensure!(!std::mem::replace(&mut listed[id as usize], true), "a numbering has a vertex twice");
                word = word << 1 | u64::from(bits::contains(possible, id as usize));
            }
            start.possible.push(word);
        }
        let held = self.account.held();
        self.account.hold(Numbering::bytes_for(ids.len()))?;
        self.account.spend(outer.len() + ids.len() * outer.len().min(64 * ids.len()) / 32)?;
        let narrower = outer.narrowed(&ids, self.graph);
        // The possible vertices that are not listed become free.
        start.free += outer.weight_of(possible.iter().copied()) - narrower.weight_of(start.possible.iter().copied());
        let is_refuted = self.follow(&narrower, start, reader)?;
        self.account.release_to(held);
        Ok(is_refuted)
    }
}

#[inline(always)]
fn check_light(heaviest: u128, needed: u128) -> Checked {
    ensure!(heaviest < needed, "the bound allows a clique of {heaviest}, and one needs only {needed}");
    Ok(())
}
