import Certiclique.Enumeration.Question

/-!
The nodes of Bron and Kerbosch's search. A node *owes* the wanted cliques that have its chosen vertices and otherwise
only candidates. Its candidates and its excluded vertices together are those that are adjacent to all chosen ones.
-/

namespace Certiclique.Enumeration

def Fits (chosen candidates K : List Nat) : Prop := (∀ v ∈ chosen, v ∈ K) ∧ ∀ v ∈ K, v ∈ chosen ∨ v ∈ candidates

open Classical in
noncomputable def owed (q : Question) (Kind : List Nat → Prop) (chosen candidates : List Nat) : Nat :=
  (q.cliques Kind).countP fun K => Fits chosen candidates K

variable {q : Question} {Kind : List Nat → Prop}

theorem owed_eq_zero {chosen candidates : List Nat} (h : ∀ K, q.Wants Kind K → ¬ Fits chosen candidates K) :
    owed q Kind chosen candidates = 0 :=
  List.countP_eq_zero.mpr fun K hK => by simpa using h K (Question.mem_cliques.mp hK)

/-- Without candidates, only the chosen clique is in question. -/
theorem owed_nil {chosen : List Nat} (clique : IsClique q.g chosen) (nodup : chosen.Nodup)
    (contains : ∀ v ∈ q.containing, v ∈ chosen) {IsOfKind : Prop} [Decidable IsOfKind]
    (kind : ∀ K, K.Perm chosen → (Kind K ↔ IsOfKind)) :
    owed q Kind chosen [] = if IsOfKind ∧ q.least ≤ weightOf q.g chosen then 1 else 0 := by
  obtain ⟨L, sorted, same⟩ := clique.sorted
  have perm := (List.perm_ext_iff_of_nodup (sorted.imp Nat.ne_of_lt) nodup).mpr same
  have weight : weightOf q.g L = weightOf q.g chosen := by simpa only [weightOf_eq] using (perm.map _).sum_nat
  have wanted : L ∈ q.cliques Kind ↔ IsOfKind ∧ q.least ≤ weightOf q.g chosen := by
    rw [Question.mem_cliques, ← kind L perm, ← weight]
    exact ⟨fun h => ⟨h.kind, h.heavy⟩,
      fun h => ⟨sorted, clique.subset fun v => (same v).mp, h.1, h.2, fun v hv => (same v).mpr (contains v hv)⟩⟩
  have : owed q Kind chosen [] = (q.cliques Kind).count L := List.countP_congr fun K hK => by
    have := eq_of_sorted (Question.mem_cliques.mp hK).sorted sorted
    simp only [decide_eq_true_eq, beq_iff_eq]
    grind [Fits]
  simp only [this, q.cliques_nodup.count, wanted]

/-- A clique has `branch` or lacks it. -/
theorem owed_split {chosen candidates inner outer : List Nat} {branch : Nat} (isNew : branch ∉ chosen)
    (isCandidate : branch ∈ candidates) (mem_inner : ∀ v, v ∈ inner ↔ v ∈ candidates ∧ q.g.adj branch v)
    (mem_outer : ∀ v, v ∈ outer ↔ v ≠ branch ∧ v ∈ candidates) :
    owed q Kind chosen candidates = owed q Kind (branch :: chosen) inner + owed q Kind chosen outer := by
  unfold owed
  rw [List.countP_eq_countP_filter_add _ _ fun K => branch ∈ K, List.countP_filter, List.countP_filter]
  congr 1 <;> refine List.countP_congr fun K hK => ?_
  · have := (Question.mem_cliques.mp hK).clique.2 branch
    simp only [Bool.and_eq_true, decide_eq_true_eq]
    grind [Fits]
  · simp only [Bool.and_eq_true, decide_eq_true_eq]
    grind [Fits]

structure Node (q : Question) where
  /-- The latest comes first. -/
  chosen : List Nat
  weight : Nat
  /-- By rising id. -/
  candidates : Array Nat
  excluded : Array Nat
  clique : IsClique q.g chosen
  chosen_nodup : chosen.Nodup
  contains : ∀ v ∈ q.containing, v ∈ chosen
  weight_eq : weight = weightOf q.g chosen
  nodup : candidates.toList.Nodup
  common : ∀ v, v ∈ candidates ∨ v ∈ excluded ↔ IsCommon q.g chosen v

/-- The members of `list` that are adjacent to `u`. Unlike `Array.filter`, it allocates once. -/
def adjacent (g : @& Stored) (u : @& Nat) (list : @& Array Nat) : Array Nat :=
  list.foldl (fun found v => if g.adj u v then found.push v else found) (.emptyWithCapacity list.size)

@[simp] theorem adjacent_eq (g : Stored) (u : Nat) (list : Array Nat) : adjacent g u list = list.filter (g.adj u) :=
  rfl

/-- The members of `list` that are not adjacent to `u`. -/
def apart (g : @& Stored) (u : @& Nat) (list : @& Array Nat) : List Nat :=
  list.foldr (fun v found => if g.adj u v then found else v :: found) []

@[simp] theorem apart_eq (g : Stored) (u : Nat) (list : Array Nat) :
    apart g u list = list.toList.filter (!g.adj u ·) := by
  rw [apart, ← Array.foldr_toList]
  induction list.toList <;> grind

theorem toList_erase (list : Array Nat) (v : Nat) : (list.erase v).toList = list.toList.erase v := by
  cases list
  simp

namespace Node

noncomputable def owes (node : Node q) : Nat := owed q q.Maximal node.chosen node.candidates.toList

theorem owes_leaf (node : Node q) (isLeaf : node.candidates = #[]) :
    node.owes = if node.excluded.isEmpty ∧ q.least ≤ node.weight then 1 else 0 := by
  have common := node.common
  simp only [isLeaf, Array.not_mem_empty, false_or] at common
  rw [owes, isLeaf, node.weight_eq]
  refine owed_nil node.clique node.chosen_nodup node.contains fun K perm => ?_
  simp only [Question.Maximal, Array.isEmpty_iff, Array.eq_empty_iff_forall_not_mem, common, IsCommon, perm.mem_iff]

/-- A maximal clique has the pivot, or a vertex that is not its neighbour. -/
theorem meets (node : Node q) {pivot : Nat} (isCommon : pivot ∈ node.candidates ∨ pivot ∈ node.excluded) {K : List Nat}
    (wanted : q.Wants q.Maximal K) (fits : Fits node.chosen node.candidates.toList K) :
    ∃ v ∈ K, v ∈ node.candidates ∧ q.g.adj pivot v = false := by
  have ⟨below, adj⟩ := (node.common pivot).mp isCommon
  refine Classical.byContradiction fun none => wanted.kind pivot ⟨below, fun v hv => ?_⟩
  have := q.g.adj_symm pivot below v (wanted.clique.1 v hv)
  have := fits.2 v hv
  grind

/-- The node that has chosen `branch` too. -/
@[inline] def child (node : Node q) (branch : Nat) (isCandidate : branch ∈ node.candidates) : Node q :=
  have isCommon := (node.common branch).mp (.inl isCandidate)
  { chosen := branch :: node.chosen
    weight := q.g.weight branch + node.weight
    candidates := adjacent q.g branch node.candidates
    excluded := adjacent q.g branch node.excluded
    clique := node.clique.cons isCommon
    chosen_nodup := List.nodup_cons.mpr ⟨isCommon.not_mem, node.chosen_nodup⟩
    contains := fun v hv => .tail _ (node.contains v hv)
    weight_eq := by simp [node.weight_eq]
    nodup := by simpa using node.nodup.sublist List.filter_sublist
    common := fun v => by simp [isCommon_cons, ← node.common, or_and_right] }

/-- The node in which `branch` is no longer a candidate. -/
@[inline] def without (node : Node q) (branch : Nat) (isCandidate : branch ∈ node.candidates) : Node q :=
  { node with
    candidates := node.candidates.erase branch
    excluded := node.excluded.push branch
    nodup := toList_erase _ _ ▸ node.nodup.erase _
    common := fun v => by
      rw [← node.common, ← Array.mem_toList_iff, toList_erase, node.nodup.mem_erase_iff]
      grind }

theorem owes_split (node : Node q) {branch : Nat} (isCandidate : branch ∈ node.candidates) :
    node.owes = (node.child branch isCandidate).owes + (node.without branch isCandidate).owes :=
  owed_split ((node.common branch).mp (.inl isCandidate)).not_mem isCandidate.val (by simp [child])
    fun _ => by simp only [without, toList_erase, node.nodup.mem_erase_iff]

end Node

/-- An open node. Each clique that it still owes has one of the branches that are not yet taken. -/
structure Level (q : Question) where
  node : Node q
  pivotId : Nat
  branches : List Nat
  sublist : branches.Sublist node.candidates.toList
  meets : ∀ K, q.Wants q.Maximal K → Fits node.chosen node.candidates.toList K → ∃ v ∈ K, v ∈ branches

namespace Level

@[inline] def opened (node : Node q) (pivotId pivot : Nat)
    (isCommon : pivot ∈ node.candidates ∨ pivot ∈ node.excluded) : Level q :=
  { node, pivotId
    branches := apart q.g pivot node.candidates
    sublist := by simp
    meets := fun K wanted fits => by simpa using node.meets isCommon wanted fits }

theorem owes_done (level : Level q) (isDone : level.branches = []) : level.node.owes = 0 :=
  owed_eq_zero fun K wanted fits => by simpa [isDone] using level.meets K wanted fits

theorem isCandidate (level : Level q) {branch : Nat} {later : List Nat} (h : level.branches = branch :: later) :
    branch ∈ level.node.candidates :=
  ⟨level.sublist.subset (h ▸ .head _)⟩

/-- What is left once the first branch is taken. -/
@[inline] def after (level : Level q) (branch : Nat) (later : List Nat) (h : level.branches = branch :: later) :
    Level q :=
  { node := level.node.without branch (level.isCandidate h)
    pivotId := level.pivotId
    branches := later
    sublist := by simpa [h, Node.without, toList_erase] using level.sublist.erase branch
    meets := fun K wanted fits => by
      simp only [Fits, Node.without, toList_erase, level.node.nodup.mem_erase_iff] at fits
      obtain ⟨v, inK, isBranch⟩ := level.meets K wanted ⟨fits.1, fun v hv => (fits.2 v hv).imp_right (·.2)⟩
      have := ((level.node.common branch).mp (.inl (level.isCandidate h))).not_mem
      have := fits.2 v inK
      exact ⟨v, inK, by grind⟩ }

end Level
end Certiclique.Enumeration
