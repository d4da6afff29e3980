import Certiclique.Base.Rules

/-! The wanted cliques, as one list without repeats. A verdict holds if its count fits that list's length. -/

namespace Certiclique.Enumeration

structure Question where
  g : Stored
  least : Nat
  containing : List Nat

def IsClique (g : Stored) (K : List Nat) : Prop :=
  (∀ v ∈ K, v < g.size) ∧ ∀ u ∈ K, ∀ v ∈ K, u ≠ v → g.adj u v

/-- `v` is adjacent to all of `K`, and so is not in it. -/
def IsCommon (g : Stored) (K : List Nat) (v : Nat) : Prop := v < g.size ∧ ∀ u ∈ K, g.adj u v

def weightOf (g : @& Stored) (K : @& List Nat) : Nat := K.foldl (fun sum v => sum + g.weight v) 0

theorem weightOf_eq (g : Stored) (K : List Nat) : weightOf g K = (K.map g.weight).sum := by
  rw [weightOf, List.sum_eq_foldl, List.foldl_map]

@[simp] theorem weightOf_nil (g : Stored) : weightOf g [] = 0 := rfl

@[simp] theorem weightOf_cons (g : Stored) (v : Nat) (K : List Nat) :
    weightOf g (v :: K) = g.weight v + weightOf g K := by
  simp [weightOf_eq]

theorem weightOf_le {g : Stored} {K L : List Nat} (distinct : K.Nodup) (below : ∀ v ∈ K, v < g.size)
    (within : ∀ v ∈ K, v ∈ L) : weightOf g K ≤ weightOf g L := by
  rw [weightOf_eq, weightOf_eq, ← weigh_list _ distinct below]
  exact weigh_le_list fun v _ h => within v (by simpa using h)

theorem IsCommon.not_mem {g : Stored} {K : List Nat} {v : Nat} (h : IsCommon g K v) : v ∉ K :=
  fun mem => by simpa [h.2 v mem] using g.adj_irrefl v h.1

theorem isCommon_cons {g : Stored} {K : List Nat} {u v : Nat} :
    IsCommon g (u :: K) v ↔ IsCommon g K v ∧ g.adj u v := by
  grind [IsCommon]

theorem IsClique.cons {g : Stored} {K : List Nat} {v : Nat} (clique : IsClique g K) (common : IsCommon g K v) :
    IsClique g (v :: K) := by
  have := g.adj_symm v common.1
  grind [IsClique, IsCommon]

theorem IsClique.subset {g : Stored} {K L : List Nat} (clique : IsClique g L) (within : ∀ v ∈ K, v ∈ L) :
    IsClique g K := by
  grind [IsClique]

theorem isClique_iff {g : Stored} {K : List Nat} : g.graph.IsClique K ↔ K.Pairwise (· < ·) ∧ IsClique g K := by
  constructor
  · refine fun ⟨below, pairs⟩ => ⟨pairs.imp (·.1), ?_⟩
    induction pairs with
    | nil => simp [IsClique]
    | @cons v K first rest ih =>
      have others := fun u hu => below u (.tail _ hu)
      refine (ih ⟨others, rest⟩ others).cons ⟨below v (.head _), fun u hu => ?_⟩
      exact (g.adj_symm u (below u (.tail _ hu)) v (below v (.head _))).trans (first u hu).2
  · exact fun ⟨sorted, below, adj⟩ => ⟨below, sorted.imp_of_mem fun hu hv lt => ⟨lt, adj _ hu _ hv (Nat.ne_of_lt lt)⟩⟩

theorem eq_of_sorted {K L : List Nat} (hK : K.Pairwise (· < ·)) (hL : L.Pairwise (· < ·))
    (same : ∀ v, v ∈ K ↔ v ∈ L) : K = L :=
  ((List.perm_ext_iff_of_nodup (hK.imp Nat.ne_of_lt) (hL.imp Nat.ne_of_lt)).mpr same).eq_of_pairwise
    (fun _ _ _ _ _ _ => by omega) hK hL

theorem IsClique.sorted {g : Stored} {K : List Nat} (clique : IsClique g K) :
    ∃ L : List Nat, L.Pairwise (· < ·) ∧ ∀ v, v ∈ L ↔ v ∈ K :=
  ⟨(List.range g.size).filter (· ∈ K), List.pairwise_lt_range.filter _, fun v => by simpa using clique.1 v⟩

theorem isMaximalClique_iff {g : Stored} {K : List Nat} :
    g.graph.IsMaximalClique K ↔ K.Pairwise (· < ·) ∧ IsClique g K ∧ ∀ v, ¬ IsCommon g K v := by
  simp only [Graph.IsMaximalClique, isClique_iff, and_assoc]
  refine and_congr_right fun _ => and_congr_right fun clique => ⟨fun maximal v common => ?_, ?_⟩
  · obtain ⟨L, sorted, same⟩ := (clique.cons common).sorted
    have within := maximal L ⟨sorted, (clique.cons common).subset fun u => (same u).mp⟩
      fun u hu => (same u).mpr (.tail _ hu)
    exact common.not_mem (within ((same v).mpr (.head _)))
  · intro maximal L ⟨_, larger⟩ within v hv
    exact Decidable.by_contra fun absent =>
      maximal v ⟨larger.1 v hv, fun u hu => larger.2 u (within hu) v hv fun same => absent (same ▸ hu)⟩

/-- `K` is a clique that passes the question's filter, and is of this `Kind`: maximal, or of some size. -/
structure Question.Wants (q : Question) (Kind : List Nat → Prop) (K : List Nat) : Prop where
  sorted : K.Pairwise (· < ·)
  clique : IsClique q.g K
  kind : Kind K
  heavy : q.least ≤ weightOf q.g K
  contains : ∀ v ∈ q.containing, v ∈ K

def Question.Maximal (q : Question) (K : List Nat) : Prop := ∀ v, ¬ IsCommon q.g K v

variable {Kind : List Nat → Prop}

theorem Question.Wants.nodup {q : Question} {K : List Nat} (h : q.Wants Kind K) : K.Nodup := h.sorted.imp Nat.ne_of_lt

theorem exists_filters (l : List Nat) : ∃ all : List (List Nat), ∀ p, l.filter p ∈ all := by
  induction l with
  | nil => exact ⟨[[]], by simp⟩
  | cons v l ih =>
    obtain ⟨all, has⟩ := ih
    exact ⟨all ++ all.map (v :: ·), fun p => by cases h : p v <;> simp [h, has p]⟩

theorem exists_distinct {α : Type} (P : α → Prop) (l : List α) :
    ∃ found : List α, found.Nodup ∧ ∀ x, x ∈ found ↔ x ∈ l ∧ P x := by
  induction l with
  | nil => exact ⟨[], by simp⟩
  | cons x l ih =>
    obtain ⟨found, distinct, has⟩ := ih
    by_cases isNew : P x ∧ x ∉ found
    · exact ⟨x :: found, List.nodup_cons.mpr ⟨isNew.2, distinct⟩, by grind⟩
    · exact ⟨found, distinct, by grind⟩

namespace Question

theorem exists_cliques (q : Question) (Kind : List Nat → Prop) :
    ∃ all : List (List Nat), all.Nodup ∧ ∀ K, K ∈ all ↔ q.Wants Kind K := by
  obtain ⟨all, has⟩ := exists_filters (List.range q.g.size)
  obtain ⟨found, distinct, mem⟩ := exists_distinct (q.Wants Kind) all
  refine ⟨found, distinct, fun K => (mem K).trans (and_iff_right_of_imp fun wanted => ?_)⟩
  have : (List.range q.g.size).filter (· ∈ K) = K :=
    eq_of_sorted (List.pairwise_lt_range.filter _) wanted.sorted fun v => by simpa using wanted.clique.1 v
  exact this ▸ has _

/-- The wanted cliques. Only proofs speak of it. -/
noncomputable def cliques (q : Question) (Kind : List Nat → Prop) : List (List Nat) := (q.exists_cliques Kind).choose

theorem cliques_nodup (q : Question) : (q.cliques Kind).Nodup := (q.exists_cliques Kind).choose_spec.1

theorem mem_cliques {q : Question} {K : List Nat} : K ∈ q.cliques Kind ↔ q.Wants Kind K :=
  (q.exists_cliques Kind).choose_spec.2 K

theorem counts {q : Question} {Wanted : List Nat → Prop} (same : ∀ {K}, q.Wants Kind K ↔ Wanted K) {count : Nat}
    {isComplete : Bool} (atMost : count ≤ (q.cliques Kind).length)
    (all : isComplete → count = (q.cliques Kind).length) : Counts Wanted count isComplete := by
  refine ⟨(q.cliques Kind).take count, q.cliques_nodup.sublist (List.take_sublist _ _), List.length_take_of_le atMost,
    fun K hK => same.mp (mem_cliques.mp (List.mem_of_mem_take hK)), fun complete K hK => ?_⟩
  rw [all complete, List.take_length]
  exact mem_cliques.mpr (same.mpr hK)

/-- It is the question of these options. The empty clique of a graph without vertices is made too light. -/
structure IsOf (q : Question) (g : Stored) (options : Options) : Prop where
  graph : q.g = g
  least : q.least = max (options.atLeast.getD 0) (if g.size = 0 then 1 else 0)
  containing : ∀ v, v ∈ q.containing ↔ v ∈ options.containing

theorem IsOf.wants {q : Question} {g : Stored} {options : Options} (h : q.IsOf g options) {K : List Nat} :
    q.Wants q.Maximal K ↔ options.Wants g.graph K := by
  obtain ⟨rfl, least, containing⟩ := h
  have weight : q.g.graph.weightOf K = weightOf q.g K := (weightOf_eq _ _).symm
  rw [Options.Wants, isMaximalClique_iff, weight]
  constructor
  · intro ⟨sorted, clique, maximal, heavy, contains⟩
    refine ⟨⟨sorted, clique, maximal⟩, ?_, by omega, fun v hv => contains v ((containing v).mpr hv)⟩
    rintro rfl
    have : q.g.size = 0 := by simpa [IsCommon] using maximal 0
    simp [least, this] at heavy
  · intro ⟨⟨sorted, clique, maximal⟩, nonempty, heavy, contains⟩
    obtain ⟨v, hv⟩ := List.exists_mem_of_ne_nil K nonempty
    have := clique.1 v hv
    exact ⟨sorted, clique, maximal, by split at least <;> omega, fun v hv => contains ((containing v).mp hv)⟩

end Question
end Certiclique.Enumeration
