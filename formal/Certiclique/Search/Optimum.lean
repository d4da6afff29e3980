import Certiclique.Base.Stored

/-!
The order on cliques, by weight and then by score. A vertex adds more to a score than all vertices of lower ranks
together. There is an optimum, and no map takes it to a clique that is no lighter and gains a rank above all it loses.
-/

namespace Certiclique.Search

/-- The ranks are stored by vertex. A vertex that has none has 0. -/
@[inline] def rankIn (ranks : Array Nat) (v : Nat) : Nat := ranks.getD v 0

/-- What a vertex of this rank adds to a score, in a graph of `size` vertices. -/
def worth (size : Nat) : (rank : Nat) → Nat
  | 0 => 0
  | rank + 1 => size * worth size rank + worth size rank + 1

theorem worth_mono (size : Nat) {low high : Nat} (h : low ≤ high) : worth size low ≤ worth size high := by
  induction h with
  | refl => exact Nat.le_refl _
  | step _ ih => simp only [worth]; omega

def score (g : Stored) (ranks : Array Nat) (K : VSet) : Nat := weigh g.size (fun v => worth g.size (rankIn ranks v)) K

structure IsOptimum (g : Stored) (ranks : Array Nat) (K : VSet) : Prop where
  clique : g.graph.Clique K
  heaviest : ∀ L, g.graph.Clique L → g.graph.weigh L ≤ g.graph.weigh K
  highest : ∀ L, g.graph.Clique L → g.graph.weigh K ≤ g.graph.weigh L → score g ranks L ≤ score g ranks K

theorem exists_heaviest (size : Nat) (weight : Nat → Nat) (P : VSet → Prop) (K : VSet) (h : P K) :
    ∃ M, P M ∧ ∀ L, P L → weigh size weight L ≤ weigh size weight M := by
  by_cases heavier : ∃ L, P L ∧ weigh size weight K < weigh size weight L
  · obtain ⟨L, hL, _⟩ := heavier
    have : weigh size weight L ≤ weigh size weight fun _ => true := weigh_mono (by simp)
    exact exists_heaviest size weight P L hL
  · exact ⟨K, h, fun L hL => Nat.le_of_not_lt fun less => heavier ⟨L, hL, less⟩⟩
termination_by (weigh size weight fun _ => true) - weigh size weight K

theorem empty_clique (G : Graph) : G.Clique fun _ => false := by simp [Graph.Clique]

theorem exists_optimum (g : Stored) (ranks : Array Nat) : ∃ K, IsOptimum g ranks K := by
  obtain ⟨M, clique, heaviest⟩ := exists_heaviest g.size g.weight g.graph.Clique _ (empty_clique _)
  obtain ⟨K, ⟨clique, heavy⟩, highest⟩ := exists_heaviest g.size (fun v => worth g.size (rankIn ranks v))
    (fun K => g.graph.Clique K ∧ g.graph.weigh M ≤ g.graph.weigh K) M ⟨clique, Nat.le_refl _⟩
  exact ⟨K, clique, fun L hL => Nat.le_trans (heaviest L hL) heavy,
    fun L hL same => highest L ⟨hL, Nat.le_trans heavy same⟩⟩

theorem IsOptimum.unranked {g : Stored} {ranks : Array Nat} {K : VSet} (h : IsOptimum g ranks K) : IsOptimum g #[] K :=
  ⟨h.clique, h.heaviest, fun L _ _ => by simp [score, weigh, rankIn, worth]⟩

/-- A map that keeps the edges of a clique is one to one on it. -/
theorem exists_image {g : Stored} {K : VSet} {image : Nat → Nat} (clique : g.graph.Clique K)
    (below : ∀ v, K v → image v < g.size) (keeps : ∀ u v, K u → K v → u ≠ v → g.adj (image u) (image v)) :
    ∃ L, g.graph.Clique L ∧ ∀ weight, weigh g.size weight L = weigh g.size (fun v => weight (image v)) K := by
  let members := (List.range g.size).filter K
  have inGraph : ∀ v, K v → v < g.size := clique.1
  have mem : ∀ v, v ∈ members ↔ K v := fun v => by simpa [members] using inGraph v
  have distinct : members.Nodup := List.nodup_range.filter _
  have imagesBelow : ∀ v ∈ members.map image, v < g.size := by grind
  have imagesDistinct : (members.map image).Nodup := by
    refine List.pairwise_map.mpr (List.Pairwise.imp_of_mem (fun {u v} hu hv differ same => ?_) distinct)
    have edge := keeps u v ((mem u).mp hu) ((mem v).mp hv) differ
    simp [same, g.adj_irrefl _ (below v ((mem v).mp hv))] at edge
  refine ⟨fun v => decide (v ∈ members.map image), ⟨fun v h => imagesBelow v (of_decide_eq_true h), ?_⟩,
    fun weight => ?_⟩
  · intro x y hx hy differ
    obtain ⟨u, hu, rfl⟩ := List.mem_map.mp (of_decide_eq_true hx)
    obtain ⟨v, hv, rfl⟩ := List.mem_map.mp (of_decide_eq_true hy)
    exact keeps u v ((mem u).mp hu) ((mem v).mp hv) fun same => differ (congrArg image same)
  · rw [weigh_list weight imagesDistinct imagesBelow, List.map_map,
      ← weigh_list _ distinct fun v hv => inGraph v ((mem v).mp hv)]
    simp [mem, Function.comp_def]

theorem sumTo_const (n c : Nat) : sumTo n (fun _ => c) = n * c := by
  induction n with
  | zero => simp [sumTo]
  | succ n ih => simp [sumTo, ih, Nat.succ_mul]

/-- The image of `w` outranks each member that is moved, so the image of `K` would be greater than `K`. -/
theorem IsOptimum.no_greater_image {g : Stored} {ranks : Array Nat} {K : VSet} (optimum : IsOptimum g ranks K)
    (image : Nat → Nat) {w : Nat} (has : K w) (moved : image w ≠ w) (below : ∀ v, K v → image v < g.size)
    (keeps : ∀ u v, K u → K v → u ≠ v → g.adj (image u) (image v))
    (heavier : ∀ v, K v → g.weight v ≤ g.weight (image v))
    (outranks : ∀ v, K v → image v = v ∨ rankIn ranks v < rankIn ranks (image w)) : False := by
  obtain ⟨L, clique, weighs⟩ := exists_image optimum.clique below keeps
  have noLighter : weigh g.size g.weight K ≤ weigh g.size g.weight L := weighs _ ▸ sumTo_le (by grind)
  have highest := optimum.highest L clique noLighter
  obtain ⟨under, top⟩ : ∃ under, rankIn ranks (image w) = under + 1 :=
    ⟨rankIn ranks (image w) - 1, by have := (outranks w has).resolve_left moved; omega⟩
  have sums : sumTo g.size (fun v => (if K v then worth g.size (rankIn ranks v) else 0) +
        if v = w then worth g.size (under + 1) else 0) ≤
      sumTo g.size fun v => (if K v then worth g.size (rankIn ranks (image v)) else 0) + worth g.size under := by
    refine sumTo_le fun v _ => ?_
    have := outranks v
    have := @worth_mono g.size (rankIn ranks v) under
    clear weighs keeps heavier below outranks
    grind
  have inGraph : w < g.size := optimum.clique.1 w has
  rw [sumTo_add, sumTo_add, sumTo_single, sumTo_const, if_pos inGraph, worth] at sums
  rw [score, weighs, score, weigh, weigh] at highest
  omega

end Certiclique.Search
