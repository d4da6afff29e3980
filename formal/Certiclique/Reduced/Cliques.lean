import Certiclique.Reduced.Induced

/-!
Between the cliques of a graph and the independent sets of a remainder: the first remainder, a part that is searched,
and the solution.
-/

namespace Certiclique.Reduced

def CliquesAtMost (g : Stored) (bound : Nat) : Prop := ∀ K, g.graph.Clique K → g.graph.weigh K ≤ bound

def rawConflicts (g : Stored) : RawRemainder where
  size := g.size
  lists := (Array.range g.size).map g.conflicts
  weights := (Array.range g.size).map g.weight
  left := .replicate g.size true
  gained := 0

variable {g : Stored}

theorem rawConflicts_list (u : Nat) : (rawConflicts g).list u = if u < g.size then g.conflicts u else #[] := by
  by_cases h : u < g.size <;> simp [rawConflicts, RawRemainder.list, h]

theorem mem_rawConflicts {u v : Nat} :
    v ∈ (rawConflicts g).list u ↔ u < g.size ∧ v < g.size ∧ u ≠ v ∧ g.adj u v = false := by
  by_cases h : u < g.size <;> simp [rawConflicts_list, h, g.mem_conflicts]

/-- The conflict graph of the input. -/
def conflictGraph (g : Stored) : Remainder where
  toRawRemainder := rawConflicts g
  lists_size := by simp [rawConflicts]
  weights_size := by simp [rawConflicts]
  left_size := by simp [rawConflicts]
  list_lt _ _ mem := (mem_rawConflicts.mp mem).2.1
  list_nodup u := by
    rw [rawConflicts_list]
    split
    · exact (g.conflicts_sorted ‹_›).imp Nat.ne_of_lt
    · simp
  list_irrefl _ mem := (mem_rawConflicts.mp mem).2.2.1 rfl
  list_symm u v _ _ mem :=
    have ⟨hu, hv, ne, apart⟩ := mem_rawConflicts.mp mem
    mem_rawConflicts.mpr ⟨hv, hu, ne.symm, g.adj_symm u hu v hv ▸ apart⟩

/-- The non-edges of a large sparse graph do not fit in memory. This allows more than the format's limit does. -/
def hasTooManyConflicts (g : Stored) (proofBytes : Nat) : Bool :=
  !g.isComplement && 2 ^ 28 + 128 * (addUp (fun v => (g.list v).size) g.size g.size + proofBytes) < g.size * g.size

theorem cliquesAtMost_of_conflictGraph (b : Nat) (h : (conflictGraph g).AtMost b) : CliquesAtMost g b := by
  intro K hK
  have bound := h K ⟨fun v hv => by
    have : v < g.size := hK.1 v hv
    simp [conflictGraph, rawConflicts, RawRemainder.has, this], fun u v hu hv mem =>
    have ⟨_, _, ne, apart⟩ := mem_rawConflicts.mp mem
    Bool.false_ne_true (apart.symm.trans (hK.2 u v hu hv ne))⟩
  refine Nat.le_trans (Nat.le_of_eq ?_) (Nat.le_trans (Nat.le_add_left _ _) bound)
  exact sumTo_congr fun v (hv : v < g.size) => by
    simp [conflictGraph, rawConflicts, RawRemainder.weight, RawGraph.graph, hv]

theorem atMost_of_cliquesAtMost {r : Remainder} (whole : IsWhole r)
    (same : g.size = r.size ∧ (∀ v < r.size, g.weight v = r.weight v) ∧
      ∀ u < r.size, ∀ v < r.size, (g.adj u v ↔ u ≠ v ∧ v ∉ r.list u))
    (b : Nat) (h : CliquesAtMost g b) : r.AtMost b := by
  intro S hS
  have lt (v : Nat) (hv : S v) := r.lt_of_has (hS.1 v hv)
  have bound : weigh g.size g.weight S ≤ b := h S ⟨fun v hv => Nat.lt_of_lt_of_eq (lt v hv) same.1.symm,
    fun u v hu hv ne => (same.2.2 u (lt u hu) v (lt v hv)).mpr ⟨ne, hS.2 u v hu hv⟩⟩
  rw [same.1] at bound
  rw [whole.1, Nat.zero_add]
  exact Nat.le_trans (sumTo_le fun v hv => by rw [same.2.1 v hv]; exact Nat.le_refl _) bound

/-- Each vertex is still allowed, and then disallows itself and its conflicts. -/
def avoidsConflicts (g : @& Stored) (allowed : Array Bool) : List Nat → Bool
  | [] => true
  | v :: rest => allowed.getD v false && avoidsConflicts g (strike (strike allowed #[v]) (g.conflicts v)) rest

theorem of_avoidsConflicts {allowed : Array Bool} {list : List Nat} (below : ∀ v ∈ list, v < g.size)
    (h : avoidsConflicts g allowed list) :
    (∀ v ∈ list, allowed.getD v false) ∧ list.Pairwise fun u v => g.adj u v := by
  induction list generalizing allowed with
  | nil => simp
  | cons u rest ih =>
    rw [avoidsConflicts, Bool.and_eq_true] at h
    rw [List.forall_mem_cons] at below
    have ⟨later, pairs⟩ := ih below.2 h.2
    simp only [strike_getD, g.mem_conflicts below.1, Array.mem_singleton] at later
    refine ⟨List.forall_mem_cons.mpr ⟨h.1, fun v mem => (later v mem).1.1⟩, .cons (fun v mem => ?_) pairs⟩
    have ⟨⟨_, ne⟩, adjacent⟩ := later v mem
    exact Bool.of_not_eq_false fun apart => adjacent ⟨below.2 v mem, Ne.symm ne, apart⟩

def areAllAdjacent (g : @& Stored) : List Nat → Bool
  | [] => true
  | u :: rest => rest.all (g.adj u) && areAllAdjacent g rest

theorem of_areAllAdjacent {list : List Nat} (h : areAllAdjacent g list) : list.Pairwise fun u v => g.adj u v := by
  induction list <;> simp_all [areAllAdjacent]

/-- Either way it takes no longer than reading the graph's lists. -/
def isClique (g : Stored) (list : List Nat) : Bool :=
  if g.isComplement then avoidsConflicts g (.replicate g.size true) list else areAllAdjacent g list

theorem reached_of_isClique {list : List Nat} (below : ∀ v ∈ list, v < g.size) (h : isClique g list) :
    ∃ K, g.graph.Clique K ∧ (list.map g.weight).sum ≤ g.graph.weigh K := by
  have pairs : list.Pairwise fun u v => g.adj u v := by
    unfold isClique at h
    split at h
    · exact (of_avoidsConflicts below h).2
    · exact of_areAllAdjacent h
  have distinct : list.Nodup := pairs.imp_of_mem fun {u v} hu _ adjacent same => by
    subst same
    exact Bool.false_ne_true ((g.adj_irrefl u (below u hu)).symm.trans adjacent)
  have all : ∀ u ∈ list, ∀ v ∈ list, u ≠ v → g.adj u v := fun u hu v hv =>
    List.Pairwise.forall_of_forall_of_flip (R := fun u v => u ≠ v → g.adj u v) (fun _ _ ne => (ne rfl).elim)
      (pairs.imp fun {u v} adjacent (_ : u ≠ v) => adjacent)
      (pairs.imp_of_mem fun hu hv adjacent _ => g.adj_symm _ (below _ hu) _ (below _ hv) ▸ adjacent) hu hv
  exact ⟨fun v => decide (v ∈ list), ⟨fun v hv => below v (of_decide_eq_true hv),
    fun u v hu hv => all u (of_decide_eq_true hu) v (of_decide_eq_true hv)⟩,
    Nat.le_of_eq (weigh_list g.weight distinct below).symm⟩

def readSolution (g : Stored) (upper : Nat) (bounded : CliquesAtMost g upper) : Parser (Bounds g) := do
  let ⟨list, below⟩ ← Parser.vertices g.size
  let ⟨h⟩ ← ensure (isClique g list) "the solution is no clique"
  pure { lower := (list.map g.weight).sum, upper, reached := reached_of_isClique below h, bounded }

end Certiclique.Reduced
