//! Clusters of the conflict graph, by modularity (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).
//!
//! Each is a window whose coefficients are its weights. If few edges join them, those rows at once give the bound that
//! cuts take many rounds to reach. An edge counts for more if its ends share neighbours, since edges between clusters
//! seldom do.

use rustc_hash::FxHashMap;

use super::windows::Windows;
use crate::decompose::cutting::row::Row;
use crate::reduce::Part;

/// Clusters are sought in parts up to this size and mean degree, and at these resolutions.
const MOST_VERTICES: usize = 4096;
const HIGHEST_DEGREE: usize = 48;
const RESOLUTIONS: [f64; 4] = [2.0, 1.0, 4.0, 8.0];

/// No cluster may have more vertices or weigh more, or take more states.
const LARGEST: usize = 64;
const HEAVIEST: u128 = 1 << 20;
const MOST_STATES: usize = 20_000;

/// A row for each cluster, if their bounds add up to less than `bound`. No sum is below the `floor`.
pub(super) fn find(part: &Part, floor: u128, mut bound: u128, windows: &mut Windows) -> Option<Vec<Row>> {
    if part.len() > MOST_VERTICES || part.entries() > HIGHEST_DEGREE * part.len() {
        return None;
    }
    let (clustering, mut best) = (Clustering::new(part), None);
    for resolution in RESOLUTIONS {
        let clusters = clustering.at(resolution);
        let within = |cluster: &Vec<u32>| {
            let neighbours = cluster.iter().flat_map(|&v| &part.lists[v as usize]);
            neighbours.filter(|u| cluster.binary_search(u).is_ok()).count()
        };
        let inside: usize = clusters.iter().map(within).sum();
        // Most edges must lie inside. From so few, no other resolution gets there.
        if bound <= floor || 3 * inside < part.entries() {
            break;
        }
        let row = |cluster: &Vec<u32>| {
            let is_small = cluster.len() <= LARGEST && part.weight_of(cluster) <= HEAVIEST;
            (is_small && windows.diagram.build(part, cluster, MOST_STATES)).then(|| {
                let weights: Vec<u32> =
                    windows.diagram.vertices.iter().map(|&v| part.weights[v as usize] as u32).collect();
                windows.row(&weights)
            })
        };
        let rows: Option<Vec<Row>> =
            (2 * inside >= part.entries()).then(|| clusters.iter().map(row).collect()).flatten();
        let sum = rows.iter().flatten().map(|row| u128::from(row.bound)).sum();
        if rows.is_some() && sum < bound {
            (bound, best) = (sum, rows);
        }
    }
    best
}

/// By vertex: its neighbours, each with the strength of the edge. A loop has the edges within a merged vertex.
type Links = Vec<Vec<(usize, f64)>>;

struct Clustering(Links);

impl Clustering {
    fn new(part: &Part) -> Clustering {
        let mut marked_by = vec![usize::MAX; part.len()];
        let mut links = Links::new();
        for (v, list) in part.lists.iter().enumerate() {
            for &u in list {
                marked_by[u as usize] = v;
            }
            let shared = |u: usize| part.lists[u].iter().filter(|&&w| marked_by[w as usize] == v).count();
            links.push(list.iter().map(|&u| (u as usize, 1.0 + shared(u as usize) as f64)).collect());
        }
        Clustering(links)
    }

    /// The places of each cluster, in increasing order. A higher `resolution` gives smaller ones.
    fn at(&self, resolution: f64) -> Vec<Vec<u32>> {
        let mut clusters: Vec<Vec<u32>> = (0..self.0.len() as u32).map(|v| vec![v]).collect();
        let mut links = self.0.clone();
        loop {
            let (homes, count) = settle(&links, resolution);
            if count == links.len() {
                clusters.iter_mut().for_each(|cluster| cluster.sort_unstable());
                return clusters;
            }
            let (mut merged, mut strengths) = (vec![Vec::new(); count], vec![FxHashMap::default(); count]);
            for (v, list) in links.iter().enumerate() {
                merged[homes[v]].append(&mut clusters[v]);
                for &(u, strength) in list {
                    *strengths[homes[v]].entry(homes[u]).or_insert(0.0) += strength;
                }
            }
            clusters = merged;
            links = strengths.into_iter().map(Vec::from_iter).collect();
        }
    }
}

/// Moves vertices to the cluster that gains the most. Gives the cluster of each, from 0, and their number.
fn settle(links: &Links, resolution: f64) -> (Vec<usize>, usize) {
    const MOST_PASSES: usize = 12;
    let degrees: Vec<f64> = links.iter().map(|list| list.iter().map(|link| link.1).sum()).collect();
    let scale = resolution / degrees.iter().sum::<f64>().max(1.0);
    let (mut homes, mut totals) = ((0..links.len()).collect::<Vec<_>>(), degrees.clone());
    let mut pulls = vec![0.0; links.len()];
    for _ in 0..MOST_PASSES {
        let mut has_moved = false;
        for (v, list) in links.iter().enumerate() {
            totals[homes[v]] -= degrees[v];
            for &(u, strength) in list.iter().filter(|link| link.0 != v) {
                pulls[homes[u]] += strength;
            }
            let gain = |home: usize| pulls[home] - scale * degrees[v] * totals[home];
            let best = list
                .iter()
                .map(|link| homes[link.0])
                .fold(homes[v], |best, home| if gain(home) > gain(best) { home } else { best });
            for &(u, _) in list {
                pulls[homes[u]] = 0.0;
            }
            has_moved |= std::mem::replace(&mut homes[v], best) != best;
            totals[best] += degrees[v];
        }
        if !has_moved {
            break;
        }
    }
    let mut used = homes.clone();
    used.sort_unstable();
    used.dedup();
    (homes.iter().map(|home| used.partition_point(|other| other < home)).collect(), used.len())
}
