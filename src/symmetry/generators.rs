//! Generators of an automorphism group, by individualisation and refinement (McKay, 1981).
//!
//! Nodes are singled out until nothing can move. Then, from the last to the first, each is matched with a node of
//! every orbit in its cell that the generators so far do not reach.

use super::cells::Cells;
use super::group::Orbits;
use super::matcher::Matcher;
use super::{Budget, ColouredGraph, Permutation};

/// Generators for the automorphisms of `graph` that fix each of `fixed`, as far as `budget` lasts.
pub(crate) fn automorphisms(
    graph: &ColouredGraph,
    fixed: impl IntoIterator<Item = u32>,
    budget: &mut Budget,
) -> Vec<Permutation> {
    let mut matcher = Matcher::new(graph, Cells::new(graph, fixed, budget), None);
    let (mut base, mut first_open) = (Vec::new(), 0);
    while let Some(cell) = { matcher.left.open_from(first_open).next() }
        && !budget.is_spent()
    {
        let node = matcher.left.members(cell)[0];
        base.push((node, matcher.marks()));
        matcher.assume(node, node, budget);
        first_open = cell;
    }
    let (mut generators, mut orbits) = (Vec::new(), Orbits::new(graph.len()));
    while let Some((node, marks)) = base.pop().filter(|_| !budget.is_spent()) {
        matcher.undo_to(marks);
        let (cell, mut failed) = (matcher.left.members(matcher.left.cell_of(node)).to_vec(), Vec::new());
        budget.spend(4 * cell.len());
        for image in cell {
            let leader = orbits.leader(image);
            if leader == orbits.leader(node)
                || budget.is_spent()
                || failed.iter().any(|&other| orbits.leader(other) == leader)
            {
                continue;
            }
            budget.spend(2 * failed.len());
            match matcher.find(&[(node, image)], budget) {
                Some(generator) => {
                    orbits.connect(&generator);
                    generators.push(generator);
                }
                None => failed.push(image),
            }
        }
    }
    generators
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Graph, Vertex, generate};
    use crate::symmetry::Group;

    fn cycles(count: u32, length: u32) -> ColouredGraph {
        let step = |node: usize, by: u32| node as u32 / length * length + (node as u32 + by) % length;
        ColouredGraph::new(vec![0; (count * length) as usize], |node| [step(node, 1), step(node, length - 1)])
    }

    /// The order of the group that is found, from its chain of stabilisers.
    fn order(graph: &Graph) -> usize {
        let coloured = ColouredGraph::new(vec![0; graph.vertex_count()], |v| {
            graph.neighbours(Vertex::new(v)).map(|u| u.0)
        });
        let generators = automorphisms(&coloured, [], &mut Budget(u64::MAX));
        for generator in &generators {
            assert!(
                graph
                    .edges()
                    .all(|(u, v)| graph.adjacent(Vertex(generator.image(u.0)), Vertex(generator.image(v.0))))
            );
        }
        let (mut group, mut order, mut rng) = (Group::new(generators), 1, generate::seeded(0));
        for v in graph.vertices() {
            order *= group.orbit(v.0).points.len();
            group = group.stabiliser(v.0, &mut rng);
        }
        order
    }

    #[test]
    fn whole_groups_are_found_in_any_numbering() {
        let graphs = [
            (generate::johnson(7, 2, 4), 5040),
            (generate::hamming(5, 2), 3840),
            (generate::keller(4), 384),
            (generate::random(60, 0.3, 1), 1),
        ];
        for (seed, (graph, expected)) in (0..).zip(graphs) {
            assert_eq!(order(&generate::shuffled(&graph.unwrap(), seed).unwrap()), expected);
        }
    }

    #[test]
    fn the_cycles_of_a_large_sparse_graph_form_one_orbit() {
        let group = Group::new(automorphisms(&cycles(4, 20_000), [], &mut Budget(u64::MAX)));
        assert_eq!(group.orbit(0).points.len(), 80_000);
    }

    #[test]
    fn a_spent_budget_ends_the_search_with_what_it_has() {
        let counts =
            [u64::MAX, 100_000].map(|work| automorphisms(&cycles(40, 5), [], &mut Budget(work)).len());
        assert!(0 < counts[1] && counts[1] < counts[0], "{counts:?}");
    }
}
