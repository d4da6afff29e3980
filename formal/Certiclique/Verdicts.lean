import Certiclique.Base.Rules

/-! From what the rules prove about sets in the stored graph, to what the statement says about lists in the file's graph. -/

namespace Certiclique

theorem Counts.congr {P Q : List Nat → Prop} {count : Nat} {isComplete : Bool} (h : Counts P count isComplete)
    (same : ∀ K, P K ↔ Q K) : Counts Q count isComplete := by
  simpa only [Counts, same] using h

namespace Graph

theorem IsClique.nodup {G : Graph} {K : List Nat} (h : G.IsClique K) : K.Nodup :=
  h.2.imp fun pair => Nat.ne_of_lt pair.1

theorem Agrees.symm {G H : Graph} (same : G.Agrees H) : H.Agrees G :=
  have size := same.size
  ⟨size.symm, fun u hu v hv => (same.adj u (by omega) v (by omega)).symm, fun v hv => (same.weight v (by omega)).symm⟩

theorem Agrees.isClique {G H : Graph} (same : G.Agrees H) {K : List Nat} (h : G.IsClique K) : H.IsClique K :=
  ⟨fun v hv => same.size ▸ h.1 v hv,
    h.2.imp_of_mem fun hu hv pair => ⟨pair.1, (same.adj _ (h.1 _ hu) _ (h.1 _ hv)).mp pair.2⟩⟩

theorem Agrees.weightOf {G H : Graph} (same : G.Agrees H) {K : List Nat} (h : G.IsClique K) :
    G.weightOf K = H.weightOf K :=
  congrArg List.sum (List.map_congr_left fun v hv => same.weight v (h.1 v hv))

theorem Agrees.wants {G H : Graph} (same : G.Agrees H) {options : Options} {K : List Nat} (h : options.Wants G K) :
    options.Wants H K :=
  have ⟨⟨clique, maximal⟩, others⟩ := h
  ⟨⟨same.isClique clique, fun L hL => maximal L (same.symm.isClique hL)⟩, same.weightOf clique ▸ others⟩

theorem Agrees.holds {G H : Graph} (same : G.Agrees H) {options : Options} :
    ∀ {verdict : Verdict}, verdict.Holds options G → verdict.Holds options H
  | .bounds _ _, ⟨⟨K, clique, heavy⟩, bounded⟩ =>
    ⟨⟨K, same.isClique clique, same.weightOf clique ▸ heavy⟩,
      fun L hL => same.symm.weightOf hL ▸ bounded L (same.symm.isClique hL)⟩
  | .cliques _ _, counted => Counts.congr counted fun _ => ⟨same.wants, same.symm.wants⟩
  | .counts _ _ _, counted => fun k positive asked =>
    (counted k positive asked).congr fun _ => and_congr_left' ⟨same.isClique, same.symm.isClique⟩

end Graph

theorem Stored.clique_of_list (g : Stored) {K : List Nat} (h : g.graph.IsClique K) :
    g.graph.Clique fun v => decide (v ∈ K) := by
  refine ⟨fun v hv => h.1 v (by simpa using hv), ?_⟩
  simp only [decide_eq_true_eq]
  induction K with
  | nil => simp
  | cons first rest ih =>
    have ⟨below, pairs⟩ := h
    rw [List.pairwise_cons] at pairs
    have := ih ⟨fun v hv => below v (.tail _ hv), pairs.2⟩
    have := fun v (hv : v ∈ rest) => g.adj_symm first (below _ (.head _)) v (below v (.tail _ hv))
    simp only [RawGraph.graph] at *
    grind

theorem Bounds.holds {g : Stored} (bounds : Bounds g) (options : Options) :
    (Verdict.bounds bounds.lower bounds.upper).Holds options g.graph := by
  have weight {K} (h : g.graph.IsClique K) : g.graph.weigh (fun v => decide (v ∈ K)) = g.graph.weightOf K :=
    weigh_list _ h.nodup h.1
  refine ⟨?_, fun K h => weight h ▸ bounds.bounded _ (g.clique_of_list h)⟩
  obtain ⟨K, clique, heavy⟩ := bounds.reached
  have listed : g.graph.IsClique ((List.range g.graph.size).filter K) :=
    ⟨fun v hv => List.mem_range.mp (List.mem_filter.mp hv).1,
      (List.pairwise_lt_range.filter K).imp_of_mem fun hu hv lt =>
        ⟨lt, clique.2 _ _ (List.mem_filter.mp hu).2 (List.mem_filter.mp hv).2 (Nat.ne_of_lt lt)⟩⟩
  exact ⟨_, listed, Nat.le_trans heavy (weight listed ▸ weigh_mono (by simp_all))⟩

end Certiclique
