//! A cover by cliques of the conflict graph, as the bound of a part that is not searched.

use super::elimination::{self, Budget, Solved};
use crate::reduce::Part;

/// A clique grows to this size at the most.
const LARGEST: usize = 32;

/// Each vertex that is still free, by rising degree, starts a clique and adds its neighbours likewise.
pub(super) fn cliques(part: &Part) -> Vec<Vec<u32>> {
    let mut free_degrees: Vec<usize> = part.lists.iter().map(Vec::len).collect();
    let mut order: Vec<u32> = (0..part.len() as u32).collect();
    order.sort_by_key(|&v| free_degrees[v as usize]);
    let (mut is_free, mut cliques) = (vec![true; part.len()], Vec::new());
    for first in order {
        let (mut clique, mut fitting) = (Vec::new(), vec![first]);
        fitting.retain(|&v| is_free[v as usize]);
        while let Some(&v) =
            fitting.iter().min_by_key(|&&v| free_degrees[v as usize]).filter(|_| clique.len() < LARGEST)
        {
            let list = &part.lists[v as usize];
            if clique.is_empty() {
                fitting.clone_from(list);
            }
            clique.push(v);
            is_free[v as usize] = false;
            fitting.retain(|&u| is_free[u as usize] && list.binary_search(&u).is_ok());
            for &u in list {
                free_degrees[u as usize] -= 1;
            }
        }
        clique.sort_unstable();
        cliques.extend((!clique.is_empty()).then_some(clique));
    }
    cliques
}

pub(super) fn bound(part: &Part, cliques: &[Vec<u32>]) -> u128 {
    let heaviest = |clique: &Vec<u32>| clique.iter().map(|&v| part.weights[v as usize]).max().unwrap_or(0);
    cliques.iter().map(|clique| u128::from(heaviest(clique))).sum()
}

/// Each clique of several vertices as a part, with its proof.
pub(super) fn solved(part: &Part, cliques: &[Vec<u32>]) -> impl Iterator<Item = (Part, Solved)> {
    cliques.iter().filter(|clique| clique.len() > 1).map(|clique| {
        let clique = part.narrowed(clique);
        let solved = elimination::solve(&clique, Budget::of(LARGEST), &|| false)
            .expect("a clique has one set for each vertex");
        (clique, solved)
    })
}
