//! The automatic proofs of the goals that a step leaves unproven.

use rustc_hash::FxHashMap;

use crate::bits;
use crate::graph::Vertex;
use crate::pb::{Checked, Constraint, Image, Int, Lit, Substitution, refuse};
use crate::verify::constraints::{Body, Handle, NonEdges, Pair, non_edge_clause, variable};
use crate::verify::goals::{Claim, Goals, Preserved, change_under};
use crate::verify::verifier::Verifier;

impl Verifier<'_> {
    /// Proves what is left of `goals`, where the step's own premises start at `first_id`.
    pub(super) fn autoprove(&mut self, goals: &Goals, first_id: u64) -> Checked {
        if self.database.fast().is_some_and(|fast| fast.in_conflict()) {
            return Ok(());
        }
        for (number, goal) in (1..).zip(&goals.numbered) {
            match goal.as_ref().filter(|goal| !goal.optional).map(|goal| &goal.claim) {
                Some(Claim::Holds(goal)) if !self.follows(goal, goals.negation, false) => {
                    refuse!(
                        "goal #{number}, {}, has no proof and none is found",
                        self.parser.names.show(goal)
                    )
                }
                Some(Claim::Impossible(premises)) if !self.database.refutes(premises) => {
                    refuse!(
                        "goal #{number}, that the witness improves the order strictly, has no proof and none is found"
                    )
                }
                _ => {}
            }
        }
        if goals.preserved == Preserved::Nothing || goals.witness.is_empty() {
            return Ok(());
        }
        let touched = self.database.touching(goals.witness.support(), goals.preserved == Preserved::Core);
        for handle in
            touched.into_iter().filter(|handle| handle.id < first_id && !goals.proven.contains(&handle.id))
        {
            if let Some(goal) = self.image_to_prove(&self.database.store.at(handle.slot).body, &goals.witness)
            {
                self.prove_image(&goal, goals, |_| handle.id)?;
            }
        }
        for pair in self.non_edges_at_risk(&goals.witness) {
            let id = |checker: &Self| checker.database.non_edges.as_ref().map_or(0, |all| all.id(pair));
            if goals.proven.is_empty() || !goals.proven.contains(&id(self)) {
                self.prove_image(
                    &non_edge_clause(pair).substituted(|lit| goals.witness.image(lit)),
                    goals,
                    id,
                )?;
            }
        }
        Ok(())
    }

    fn prove_image(&mut self, goal: &Constraint, goals: &Goals, id: impl Fn(&Self) -> u64) -> Checked {
        if !self.follows(goal, goals.negation, true) {
            let (id, goal) = (id(self), self.parser.names.show(goal));
            refuse!(
                "goal {id}: the witness turns constraint {id} into {goal}, which has no proof and none is found"
            );
        }
        Ok(())
    }

    /// The value that a literal is known to have without further propagation.
    fn known(&self, lit: Lit) -> Option<bool> {
        self.database.fast()?.value(lit)
    }

    fn is_known_to_hold(&self, constraint: &Constraint) -> bool {
        !constraint.slack(|lit| self.known(lit) != Some(true)).is_negative()
    }

    /// The image of a constraint under `witness`, unless the constraint itself plainly implies it.
    fn image_to_prove(&self, body: &Body, witness: &Substitution) -> Option<Constraint> {
        if let Body::Sum(sum) = body
            && sum.terms.is_empty()
        {
            let mut change = change_under(witness, |var| Some((var.lit(), Int::Small(sum.weight_term(var)))));
            if self.is_known_to_hold(&change.take_non_negative()) {
                return None;
            }
        }
        let image = body.constraint().substituted(|lit| witness.image(lit));
        (!body.constraint().implies(&image)).then_some(image)
    }

    /// The automatic proofs that VeriPB defines, cheapest first. `likely_present` says that the
    /// goal is more likely found in the database than by propagation.
    pub(super) fn follows(
        &mut self,
        goal: &Constraint,
        negation: Option<Handle>,
        likely_present: bool,
    ) -> bool {
        self.is_known_to_hold(goal)
            || likely_present && self.database.lookup(goal).is_some()
            || negation
                .is_some_and(|handle| self.database.store.at(handle.slot).body.constraint().implies(goal))
            || self.database.refutes(&[goal.negation()])
            || self.is_implied_after_propagation(goal)
    }

    /// Whether one constraint implies `goal` once both are restricted by what propagation forces.
    /// A non-edge could only imply a goal that propagation has already proven.
    fn is_implied_after_propagation(&mut self, goal: &Constraint) -> bool {
        let Some(assignment) = self.database.propagated(&[], Clone::clone) else { return true };
        let restrict = |c: &Constraint| {
            c.substituted(|lit| assignment.value(lit).map_or(Image::Lit(lit), Image::Constant))
        };
        let restricted = restrict(goal);
        self.database.premises().any(|(_, premise)| premise == goal || restrict(premise).implies(&restricted))
    }

    /// The non-edges whose image under `witness` may be neither a non-edge nor known to hold.
    fn non_edges_at_risk(&self, witness: &Substitution) -> Vec<Pair> {
        let Some(non_edges) = &self.database.non_edges else { return Vec::new() };
        let image = |v: Vertex| witness.image(!variable(v).lit());
        let holds = |image: Image| match image {
            Image::Constant(value) => value,
            Image::Lit(lit) => self.known(lit) == Some(true),
        };
        let mut at_risk = Vec::new();
        let permutation = if self.database.has_shortcuts && !non_edges.graph.is_implicit() {
            VertexPermutation::of(witness, non_edges)
        } else {
            None
        };
        for u in
            witness.support().iter().filter_map(|&var| non_edges.vertex(var)).filter(|&u| !holds(image(u)))
        {
            let mut consider = |w: Vertex| {
                if !holds(image(w)) {
                    at_risk.push((u.min(w), u.max(w)));
                }
            };
            match &permutation {
                Some(permutation) => permutation.newly_adjacent(u, non_edges, &mut consider),
                None => non_edges.partners(u).for_each(consider),
            }
        }
        at_risk.sort_unstable();
        at_risk.dedup();
        at_risk
    }
}

/// A witness that permutes the vertices, in a model that still has all its non-edges. It can only
/// break a non-edge by mapping it to an edge, so the edges tell which ones to look at.
struct VertexPermutation {
    forward: FxHashMap<Vertex, Vertex>,
    backward: FxHashMap<Vertex, Vertex>,
    /// On a matrix: the moved vertices as a row, and the image of every vertex if many move.
    moved: Vec<u64>,
    images: Vec<u32>,
}

impl VertexPermutation {
    fn of(witness: &Substitution, non_edges: &NonEdges) -> Option<Self> {
        let mut forward = FxHashMap::default();
        for u in witness.support().iter().filter_map(|&var| non_edges.vertex(var)) {
            let Image::Lit(image) = witness.image(variable(u).lit()) else { return None };
            forward.insert(u, non_edges.vertex(image.var()).filter(|_| !image.is_negated())?);
        }
        let backward: FxHashMap<_, _> = forward.iter().map(|(&u, &image)| (image, u)).collect();
        if non_edges.live_count() != non_edges.count || !forward.keys().all(|u| backward.contains_key(u)) {
            return None;
        }
        let mut moved = vec![0; non_edges.graph.matrix().map_or(0, |matrix| matrix.width())];
        let mut images = Vec::new();
        if !moved.is_empty() {
            forward.keys().for_each(|u| bits::insert(&mut moved, u.index()));
            if forward.len() > 2 {
                images = non_edges.graph.vertices().map(|u| forward.get(&u).unwrap_or(&u).0).collect();
            }
        }
        Some(VertexPermutation { forward, backward, moved, images })
    }

    /// Visits each `w` that is not adjacent to the moved vertex `u`, though their images are.
    fn newly_adjacent(&self, u: Vertex, non_edges: &NonEdges, visit: &mut impl FnMut(Vertex)) {
        let (graph, image) = (non_edges.graph, self.forward[&u]);
        let Some(matrix) = graph.matrix() else {
            let preimages = graph.neighbours(image).map(|z| *self.backward.get(&z).unwrap_or(&z));
            return preimages.filter(|&w| !graph.adjacent(u, w)).for_each(visit);
        };
        let (own, target) = (matrix.row(u.index()), matrix.row(image.index()));
        let fixed =
            own.iter().zip(target).zip(&self.moved).map(|((own, target), moved)| !own & target & !moved);
        bits::ones_of(fixed).map(Vertex::new).for_each(&mut *visit);
        let image_of = |w: usize| {
            self.images.get(w).copied().unwrap_or_else(|| self.forward[&Vertex::new(w)].0) as usize
        };
        let moved = bits::ones_of(own.iter().zip(&self.moved).map(|(own, moved)| !own & moved));
        moved.filter(|&w| bits::contains(target, image_of(w))).map(Vertex::new).for_each(visit);
    }
}
