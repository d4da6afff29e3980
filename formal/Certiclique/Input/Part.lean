import Certiclique.Base.Rules
import Certiclique.Input.Power
import Certiclique.Input.Store

/-! The graph of a part. Its lists are the remainder's conflicts, which the first power puts in order. -/

namespace Certiclique

theorem Input.sorted_conflicts (r : Remainder) (all : ∀ v < r.size, r.has v) :
    Lists r.size (fun u v => v ∈ r.list u) (searchedRows r.lists r.size 1) := by
  have lists := searchedRows_lists (edges := r.lists) (G := ⟨r.size, fun u v => u ≠ v ∧ v ∈ r.list u, r.weight⟩)
    r.list_lt (fun _ _ => Iff.rfl) 1
  refine ⟨lists.sorted, fun u hu v => (lists.mem u hu v).trans (and_congr_right fun hv => ?_)⟩
  have := r.list_symm u v (all u hu) (all v hv)
  have := r.list_symm v u (all v hv) (all u hu)
  simp only [Graph.Within, exists_eq_left']
  grind

open Input in
def partGraph : PartRule := fun r all =>
  if size_lt : r.size < 2 ^ 32 then
    have lists := sorted_conflicts r all
    .ok ⟨store r.size r.weights (searchedRows r.lists r.size 1) true true size_lt lists
        fun u hu v hv => r.list_symm u v (all u hu) (all v hv), rfl,
      fun v hv => by
        change r.weights.getD v 1 = r.weights.getD v 0
        simp [r.weights_size, hv],
      fun u hu v hv => (rawGraph_adj lists _ _ _ hu hv).trans (by simp)⟩
  else .error "a part has too many vertices"

end Certiclique
