import Certiclique.Enumeration.Bound

/-! The order of the vertices, and the node of each root. A clique belongs to its member that is first in the order. -/

namespace Certiclique.Enumeration

/-- An order of the vertices that are adjacent to all contained ones. It is empty if those are no clique. -/
structure Ranking (q : Question) where
  order : Array Nat
  /-- By vertex: its place in the order, or the length of that. -/
  ranks : Array Nat
  nodup : q.containing.Nodup
  rank_order : ∀ r < order.size, order.getD r 0 < q.g.size ∧ ranks.getD (order.getD r 0) 0 = r
  order_rank : ∀ v < q.g.size, ranks.getD v 0 < order.size → order.getD (ranks.getD v 0) 0 = v
  ranked : ∀ v < q.g.size, ranks.getD v 0 < order.size ↔ IsClique q.g q.containing ∧ IsCommon q.g q.containing v

instance (g : Stored) (K : List Nat) : Decidable (IsClique g K) :=
  decidable_of_iff ((K.all (· < g.size)) ∧ K.all fun u => K.all fun v => u == v || g.adj u v) <| by
    simp [IsClique, Decidable.or_iff_not_imp_left]

instance (g : Stored) (K : List Nat) (v : Nat) : Decidable (IsCommon g K v) :=
  decidable_of_iff (v < g.size ∧ K.all (g.adj · v)) (by simp [IsCommon])

namespace Ranking

variable {q : Question} {Kind : List Nat → Prop}

def ofOrder (q : Question) (nodup : q.containing.Nodup) (order : Array Nat) : Except String (Ranking q) := do
  let ranks := order.size.fold (fun r _ ranks => ranks.setIfInBounds order[r] r) (Array.replicate q.g.size order.size)
  let isClique := decide (IsClique q.g q.containing)
  let ⟨distinct⟩ ← ensure
    ((List.range order.size).all fun r => order.getD r 0 < q.g.size ∧ ranks.getD (order.getD r 0) 0 = r)
    "the order has a vertex twice"
  let ⟨whole⟩ ← ensure
    ((List.range q.g.size).all fun v =>
      (ranks.getD v 0 < order.size → order.getD (ranks.getD v 0) 0 = v) ∧
        (ranks.getD v 0 < order.size ↔ isClique ∧ IsCommon q.g q.containing v))
    "the order is not of the vertices that the cliques can have"
  have whole := fun v hv => of_decide_eq_true (List.all_eq_true.mp whole v (List.mem_range.mpr hv))
  pure {
    order, ranks, nodup
    rank_order := fun r hr => of_decide_eq_true (List.all_eq_true.mp distinct r (List.mem_range.mpr hr))
    order_rank := fun v hv => (whole v hv).1
    ranked := fun v hv => (whole v hv).2.trans (and_congr_left' decide_eq_true_iff) }

@[inline] def rank (ranking : Ranking q) (v : Nat) : Nat := ranking.ranks.getD v 0

@[inline] def vertex (ranking : Ranking q) (r : Nat) : Nat := ranking.order.getD r 0

/-- What the roots from rank `r` on owe, and the contained vertices alone. -/
noncomputable def owesFrom (ranking : Ranking q) (Kind : List Nat → Prop) (r : Nat) : Nat :=
  owed q Kind q.containing
    ((List.range q.g.size).filter fun v => r ≤ ranking.rank v ∧ ranking.rank v < ranking.order.size)

theorem owesFrom_zero (ranking : Ranking q) : ranking.owesFrom Kind 0 = (q.cliques Kind).length :=
  List.countP_eq_length.mpr fun K hK => by
    have wanted := Question.mem_cliques.mp hK
    simp only [decide_eq_true_eq]
    refine ⟨wanted.contains, fun v hv => Decidable.or_iff_not_imp_left.mpr fun absent => ?_⟩
    have below := wanted.clique.1 v hv
    have : ranking.rank v < _ := (ranking.ranked v below).mpr ⟨wanted.clique.subset wanted.contains, below,
      fun u hu => wanted.clique.2 u (wanted.contains u hu) v hv fun same => absent (same ▸ hu)⟩
    simp [below, this]

theorem owesFrom_end (ranking : Ranking q) : ranking.owesFrom Kind ranking.order.size =
    if IsClique q.g q.containing then owed q Kind q.containing [] else 0 := by
  rw [owesFrom, List.filter_eq_nil_iff.mpr (by simp)]
  split
  next => rfl
  next no => exact owed_eq_zero fun K wanted _ => no (wanted.clique.subset wanted.contains)

/-- 1 if the contained vertices are a wanted maximal clique themselves, and otherwise 0. -/
def alone (ranking : Ranking q) : Nat :=
  if ranking.order.size = 0 ∧ IsClique q.g q.containing ∧ q.least ≤ weightOf q.g q.containing then 1 else 0

theorem owesFrom_alone (ranking : Ranking q) : ranking.owesFrom q.Maximal ranking.order.size = ranking.alone := by
  rw [owesFrom_end, alone]
  by_cases clique : IsClique q.g q.containing
  · let node : Node q :=
      { chosen := q.containing, weight := _, candidates := #[], clique, weight_eq := rfl, nodup := .nil
        excluded := ((List.range q.g.size).filter (IsCommon q.g q.containing ·)).toArray
        chosen_nodup := ranking.nodup, contains := fun _ h => h
        common := fun v => by simp +contextual [IsCommon] }
    have isEmpty : node.excluded.isEmpty ↔ ranking.order.size = 0 := by
      simp only [node, List.isEmpty_toArray, List.isEmpty_iff, List.filter_eq_nil_iff, List.mem_range,
        decide_eq_true_eq]
      refine ⟨fun none => Decidable.by_contra fun some => ?_, fun none v hv common => ?_⟩
      · have ⟨below, rank⟩ := ranking.rank_order 0 (by omega)
        exact none _ below ((ranking.ranked _ below).mp (by omega)).2
      · have := (ranking.ranked v hv).mpr ⟨clique, common⟩
        omega
    refine (if_pos clique).trans ((node.owes_leaf rfl).trans ?_)
    simp only [isEmpty, clique, true_and]
    rfl
  · simp [clique]

section Root

variable (ranking : Ranking q) {r : Nat} (isRank : r < ranking.order.size)
include isRank

theorem vertex_common : IsClique q.g q.containing ∧ IsCommon q.g q.containing (ranking.vertex r) :=
  have ⟨below, rank⟩ := ranking.rank_order r isRank
  (ranking.ranked _ below).mp (by omega)

theorem rank_eq {v : Nat} (below : v < q.g.size) : ranking.rank v = r ↔ v = ranking.vertex r :=
  ⟨fun h => h ▸ (ranking.order_rank v below (h ▸ isRank : ranking.rank v < _)).symm,
    fun h => h ▸ (ranking.rank_order r isRank).2⟩

/-- The candidates of a root are its later neighbours by rank, and its earlier ones are excluded. -/
def root : Node q :=
  have common := ranking.vertex_common isRank
  let neighbours := q.g.neighbours (ranking.vertex r)
  let later := neighbours.filter fun v => r < ranking.rank v ∧ ranking.rank v < ranking.order.size
  { chosen := ranking.vertex r :: q.containing
    weight := _
    candidates := (later.toList.mergeSort fun u v => ranking.rank u ≤ ranking.rank v).toArray
    excluded := neighbours.filter (ranking.rank · < r)
    clique := common.1.cons common.2
    chosen_nodup := List.nodup_cons.mpr ⟨common.2.not_mem, ranking.nodup⟩
    contains := fun _ => .tail _
    weight_eq := rfl
    nodup := (List.mergeSort_perm _ _).nodup_iff.mpr <| by
      rw [Array.toList_filter]
      exact ((q.g.neighbours_sorted common.2.1).imp Nat.ne_of_lt).filter _
    common := fun v => by
      have : v < q.g.size → (ranking.rank v < _ ↔ _) := ranking.ranked v
      have := ranking.rank_eq isRank (v := v)
      have := q.g.adj_irrefl v
      have : IsCommon q.g q.containing v → v < q.g.size := And.left
      simp only [later, neighbours, List.mem_toArray, List.mem_mergeSort, Array.mem_toList_iff, Array.mem_filter,
        q.g.mem_neighbours common.2.1, isCommon_cons, decide_eq_true_eq]
      grind }

theorem owesFrom_split : ranking.owesFrom Kind r =
    owed q Kind (ranking.root isRank).chosen (ranking.root isRank).candidates.toList +
      ranking.owesFrom Kind (r + 1) := by
  have common := (ranking.vertex_common isRank).2
  refine owed_split common.not_mem ?_ (fun v => ?_) fun v => ?_
  · simp [common.1, (ranking.rank_eq isRank common.1).mpr rfl, isRank]
  · have := ranking.rank_eq isRank (v := v)
    have := q.g.adj_irrefl v
    simp only [root, List.mem_mergeSort, List.mem_filter, Array.mem_toList_iff, q.g.mem_neighbours common.1,
      Array.mem_filter, List.mem_range, decide_eq_true_eq]
    grind
  · have := ranking.rank_eq isRank (v := v)
    simp only [List.mem_filter, List.mem_range, decide_eq_true_eq]
    grind

end Root

/-- The later neighbours of a root, and then by falling rank the earlier ones that are adjacent to one of those. -/
def ids (ranking : Ranking q) (root : Node q) : Ids :=
  let outsiders := root.excluded.filter fun u => root.candidates.any (q.g.adj u)
  { vertices := root.candidates ++ outsiders.toList.mergeSort fun u v => ranking.rank v ≤ ranking.rank u
    later := root.candidates.size }

end Ranking

/-- A root has no step if it is too light, or if an earlier neighbour is adjacent to all later ones. -/
def Node.isPassed {q : Question} (root : Node q) : Bool :=
  root.weight + weightOf q.g root.candidates.toList < q.least ||
    root.excluded.any fun u => root.candidates.all (q.g.adj u)

theorem Node.owes_passed {q : Question} (root : Node q) (h : root.isPassed) : root.owes = 0 := by
  simp only [isPassed, Bool.or_eq_true, decide_eq_true_eq, Array.any_eq_true', Array.all_eq_true'] at h
  obtain isLight | ⟨u, isExcluded, covers⟩ := h
  · exact root.owes_light (limits_weightOf _) isLight
  · refine owed_eq_zero fun K wanted fits => ?_
    obtain ⟨v, -, isCandidate, isApart⟩ := root.meets (.inr isExcluded) wanted fits
    simp [covers v isCandidate] at isApart

end Certiclique.Enumeration
