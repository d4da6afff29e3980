//! Looking ahead from a root whose rounds have ended: the top of its tree for a cluster, and the size of all of it.

use rand::RngExt;

use super::relaxation::Relaxation;
use super::root::Root;
use super::tools::Solved;

/// A binary tree, first the vertex of a branch, then its case with that vertex, then the one without. `None` is a leaf.
pub(in crate::decompose) type Top = Vec<Option<u32>>;

enum Branch {
    /// With the gap that its program leaves, if it is open.
    Leaf(Option<(f64, Box<Relaxation>)>),
    /// The vertex, and where its cases are.
    Inner(u32, [usize; 2]),
}

/// What the tree is expected to take.
#[derive(Default)]
pub(crate) struct Forecast {
    /// As a multiple of the sample's time.
    pub(crate) scale: f64,
    /// Those of all bounds in its proof.
    pub(crate) multipliers: f64,
}

impl Root {
    /// Solves a node's program, and gives the gap unless that closes it.
    fn gap_of(&mut self, node: &mut Relaxation) -> Option<f64> {
        let floor = self.floor();
        loop {
            match self.tools.solve(&self.part, node, floor, u64::MAX) {
                Solved::Closed(_) => return None,
                Solved::Unfinished => {}
                Solved::Open => return Some((node.program.objective() - floor as f64).max(0.0)),
            }
        }
    }

    /// The vertex to branch on, and the cases with it and without it.
    fn cases_of(&mut self, node: &Relaxation, gap: f64) -> Option<(u32, [Relaxation; 2])> {
        let (v, _) = self.pivots.choose(&self.part, node, gap, &mut self.tools)?;
        let [mut with, mut without] = [node.clone(), node.clone()];
        with.assume(&self.part, v, &mut self.tools.workspace);
        without.rule_out(&[v], &mut self.tools.workspace);
        Some((v, [with, without]))
    }

    /// Branches where the gap is widest until there are so many `leaves`. Gives the likely nodes of each too.
    pub(super) fn top(&mut self, leaves: usize) -> (Top, Vec<f64>) {
        let rate = self.growth().rate;
        let mut tree = vec![self.leaf(self.relaxation.clone())];
        while tree.len() < 2 * leaves - 1 {
            let gap_at = |at: usize| match &tree[at] {
                Branch::Leaf(Some((gap, _))) => Some((*gap, at)),
                _ => None,
            };
            let Some((gap, at)) = (0..tree.len()).filter_map(gap_at).max_by(|a, b| a.0.total_cmp(&b.0))
            else {
                break;
            };
            if let Branch::Leaf(Some((_, node))) = std::mem::replace(&mut tree[at], Branch::Leaf(None))
                && let Some((v, cases)) = self.cases_of(&node, gap)
            {
                tree[at] = Branch::Inner(self.part.members[v as usize], [tree.len(), tree.len() + 1]);
                tree.extend(cases.map(|case| self.leaf(case)));
            }
        }
        let (mut top, mut costs, mut waiting) = (Top::new(), Vec::new(), vec![0]);
        while let Some(at) = waiting.pop() {
            match &tree[at] {
                &Branch::Inner(v, [with, without]) => {
                    top.push(Some(v));
                    waiting.extend([without, with]);
                }
                Branch::Leaf(open) => {
                    top.push(None);
                    costs.push(open.as_ref().map_or(0.0, |open| (rate * open.0).min(100.0).exp()));
                }
            }
        }
        (top, costs)
    }

    fn leaf(&mut self, mut node: Relaxation) -> Branch {
        Branch::Leaf(self.gap_of(&mut node).map(|gap| (gap, Box::new(node))))
    }

    /// From random paths down the tree (Knuth, 1975), for about this much `work`.
    pub(super) fn forecast(&mut self, work: u64) -> Forecast {
        let (began, mut paths, mut total, mut multipliers) = (self.tools.work(), 0.0, 0.0, 0.0);
        while paths < 2.0
            || self.tools.work() - began < work && total / paths > (self.tools.work() - began) as f64
        {
            let (mut node, mut width, mut before) = (self.relaxation.clone(), 1.0, self.tools.work());
            let mut gap = self.gap_of(&mut node);
            while let Some((_, mut cases)) = gap.and_then(|gap| self.cases_of(&node, gap)) {
                let gaps = cases.each_mut().map(|case| self.gap_of(case));
                total +=
                    width * (self.tools.work() - std::mem::replace(&mut before, self.tools.work())) as f64;
                multipliers += 2.0 * width * node.duals().count() as f64;
                // The case with the wider gap has the larger tree, and is followed more often.
                let [first, second] = gaps.map(|gap| gap.map_or(0.0, |gap| (gap + 1e-9).powi(3)));
                let chance = first / (first + second).max(f64::MIN_POSITIVE);
                let is_first = self.tools.separator.rng.random::<f64>() < chance;
                width /= if is_first { chance } else { 1.0 - chance };
                let [with, without] = cases;
                (node, gap) = if is_first { (with, gaps[0]) } else { (without, gaps[1]) };
            }
            paths += 1.0;
        }
        Forecast {
            scale: total / paths / (self.tools.work() - began).max(1) as f64,
            multipliers: multipliers / paths,
        }
    }
}
