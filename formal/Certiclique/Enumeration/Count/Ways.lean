import Certiclique.Enumeration.Bound
import Certiclique.Enumeration.Count.Census

/-!
The arguments of a count, apart from its code. What a node owes depends only on its candidates, and on the numbers `p`
of optional and `h` of chosen vertices: each clique of `j` candidates stands for `x^(h + j) (1 + x)^p`.
-/

namespace Certiclique.Enumeration.Count

/-- The cliques of `k` vertices that a node owes. Only proofs speak of it. -/
def ways (g : Stored) (k p h : Nat) : List Nat → Nat
  | [] => term k p h
  | v :: rest => ways g k p (h + 1) (rest.filter (g.adj v)) + ways g k p h rest
termination_by list => list.length
decreasing_by all_goals simp [Nat.lt_succ_iff, List.length_filter_le]

variable {g : Stored} {k p h : Nat} {list : List Nat}

/-- Induction as `ways` recurs. -/
theorem filter_induction {motive : List Nat → Prop} (nil : motive [])
    (cons : ∀ v rest, (∀ keep, motive (rest.filter keep)) → motive rest → motive (v :: rest)) : ∀ list, motive list
  | [] => nil
  | v :: rest => cons v rest (fun _ => filter_induction nil cons _) (filter_induction nil cons rest)
termination_by list => list.length
decreasing_by all_goals simp [Nat.lt_succ_iff, List.length_filter_le]

/-- A clique lacks an optional vertex or has it. -/
theorem ways_optional : ways g k (p + 1) h list = ways g k p h list + ways g k p (h + 1) list := by
  induction list using filter_induction generalizing h with
  | nil => simp only [ways, term]
  | cons v rest inner outer => simp only [ways, inner, outer]; omega

/-- A clique has any one candidate or lacks it. -/
theorem ways_split {v : Nat} (below : ∀ u ∈ list, u < g.size) (mem : v ∈ list) :
    ways g k p h list = ways g k p (h + 1) (list.filter (g.adj v)) + ways g k p h (list.erase v) := by
  induction list using filter_induction generalizing h with
  | nil => simp at mem
  | cons u rest inner outer =>
    by_cases same : u = v
    · simp [ways, same, g.adj_irrefl v (below v mem)]
    have symm := g.adj_symm v (below v mem) u (below u (.head _))
    have isLater : v ∈ rest := by grind
    rw [List.erase_cons_tail (by simpa using same), ways, ways, outer (by grind) isLater, ← List.erase_filter]
    by_cases adj : g.adj u v
    · rw [List.filter_cons_of_pos (symm.trans adj), ways, inner _ (by grind) (by grind)]
      simp only [List.filter_filter, Bool.and_comm]
      omega
    · rw [List.filter_cons_of_neg (by grind), List.erase_of_not_mem (l := rest.filter _) (by grind)]
      omega

theorem ways_none (few : list.length = 0 ∨ k ≤ h) : ways g k p h list = term k p h := by
  induction list using filter_induction generalizing h with
  | nil => rw [ways]
  | cons v rest inner outer =>
    have : k ≤ h := by simpa using few
    rw [ways, inner _ (by omega), outer (by omega), term_eq_zero (by omega), Nat.zero_add]

theorem ways_one (few : list.length ≤ 1 ∨ k ≤ h + 1) :
    ways g k p h list = term k p h + list.length * term k p (h + 1) := by
  induction list with
  | nil => simp [ways]
  | cons v rest ih =>
    have := rest.length_filter_le (g.adj v)
    rw [List.length_cons] at few ⊢
    rw [ways, ways_none (by omega), ih (by omega)]
    grind

/-- The edges among `list`, added to `found`. -/
def edges (g : @& Stored) (list : @& List Nat) (found : Nat) : Nat :=
  match list with
  | [] => found
  | v :: rest => edges g rest (rest.foldl (fun found u => if g.adj v u then found + 1 else found) found)

theorem edges_cons (v : Nat) (found : Nat) :
    edges g (v :: list) found = edges g list (found + (list.filter (g.adj v)).length) := by
  rw [edges]
  congr 1
  induction list generalizing found <;> grind

/-- No clique of `k` vertices has three candidates. -/
theorem ways_two (few : list.length ≤ 2 ∨ k ≤ h + 2) (found : Nat) : ways g k p h list + found * term k p (h + 2) =
    term k p h + list.length * term k p (h + 1) + edges g list found * term k p (h + 2) := by
  induction list generalizing found with
  | nil => simp [ways, edges]
  | cons v rest ih =>
    have := rest.length_filter_le (g.adj v)
    rw [List.length_cons] at few ⊢
    have := ih (by omega) (found + (rest.filter (g.adj v)).length)
    rw [ways, ways_one (by omega), edges_cons]
    grind

theorem exists_of_ways (below : ∀ v ∈ list, v < g.size) (some : ways g k p h list ≠ 0) :
    ∃ K, K.Sublist list ∧ IsClique g K ∧ k ≤ h + p + K.length := by
  induction list using filter_induction generalizing h with
  | nil =>
    rw [ways] at some
    exact ⟨[], .slnil, by simp [IsClique], Nat.le_of_not_lt fun lt => some (term_eq_zero (.inr lt))⟩
  | cons v rest inner outer =>
    rw [ways] at some
    by_cases lacks : ways g k p h rest = 0
    · obtain ⟨K, within, clique, large⟩ := @inner (g.adj v) (h + 1) (by grind) (by omega)
      have isVertex := below v (.head _)
      refine ⟨v :: K, (within.trans List.filter_sublist).cons_cons v, clique.cons ⟨isVertex, fun u hu => ?_⟩, by grind⟩
      exact (g.adj_symm u (clique.1 u hu) v isVertex).trans (List.mem_filter.mp (within.subset hu)).2
    · exact (outer (by grind) lacks).imp fun K found => ⟨found.1.cons v, found.2⟩

theorem weightOf_unit (isUnit : ∀ v, g.weight v = 1) (K : List Nat) : weightOf g K = K.length := by
  induction K <;> simp [*, Nat.add_comm]

theorem ways_light (isUnit : ∀ v, g.weight v = 1) (below : ∀ v ∈ list, v < g.size) {most : Nat}
    (limit : Limits g list most) (isLight : h + p + most < k) : ways g k p h list = 0 :=
  Decidable.by_contra fun some => by
    obtain ⟨K, within, clique, large⟩ := exists_of_ways below some
    have limited := limit K clique
    have shared := (within.filter (· ∈ K)).length_le
    rw [List.filter_eq_self.mpr (by simp)] at shared
    rw [share, weightOf_unit isUnit] at limited
    omega

/-- Without optional vertices, `ways` is the number of wanted cliques that fit. -/
theorem owed_eq_ways {q : Question} (isUnit : ∀ v, q.g.weight v = 1) (heavy : q.least ≤ k) {chosen : List Nat}
    (clique : IsClique q.g chosen) (distinct : chosen.Nodup) (contains : ∀ v ∈ q.containing, v ∈ chosen)
    (nodup : list.Nodup) (common : ∀ v ∈ list, IsCommon q.g chosen v) :
    owed q (·.length = k) chosen list = ways q.g k 0 chosen.length list := by
  induction list using filter_induction generalizing chosen with
  | nil =>
    rw [owed_nil (IsOfKind := chosen.length = k) clique distinct contains fun K perm => by rw [perm.length_eq],
      weightOf_unit isUnit, ways, term]
    grind
  | cons v rest inner outer =>
    have first := common v (.head _)
    have irrefl := q.g.adj_irrefl v first.1
    have ⟨isNew, nodup⟩ := List.nodup_cons.mp nodup
    rw [owed_split (inner := rest.filter (q.g.adj v)) (outer := rest) first.not_mem (.head _) (by grind) (by grind),
      ways, outer clique distinct contains nodup fun u hu => common u (.tail _ hu),
      inner _ (clique.cons first) (List.nodup_cons.mpr ⟨first.not_mem, distinct⟩) (fun u hu => .tail _ (contains u hu))
        (nodup.filter _) (by grind [isCommon_cons]), List.length_cons]

/-- What these branches owe. Each is no candidate for the later ones, and the pivot is optional in its own. -/
def branchWays (g : Stored) (k p h pivot : Nat) (list : List Nat) : (branches : List Nat) → Nat
  | [] => 0
  | v :: later => ways g k (if v = pivot then p + 1 else p) (if v = pivot then h else h + 1) (list.filter (g.adj v)) +
    branchWays g k p h pivot (list.erase v) later

/-- The cliques within the pivot's neighbours are owed by its own branch, and every other by its first branch. -/
theorem branchWays_eq {pivot : Nat} {branches : List Nat} (below : ∀ v ∈ list, v < g.size) (nodup : list.Nodup)
    (apart : list.filter (!g.adj pivot ·) = branches) : branchWays g k p h pivot list branches +
      (if pivot ∈ branches then 0 else ways g k p h (list.filter (g.adj pivot))) = ways g k p h list := by
  induction branches generalizing list with
  | nil => simp [branchWays, List.filter_eq_self.mpr (show ∀ v ∈ list, g.adj pivot v by simpa using apart)]
  | cons v later ih =>
    have ⟨mem, isApart⟩ := List.mem_filter.mp (apart ▸ .head _ : v ∈ list.filter (!g.adj pivot ·))
    have isNew : v ∉ later := (List.nodup_cons.mp (apart ▸ nodup.filter _)).1
    have others := @ih (list.erase v) (fun u hu => below u (List.mem_of_mem_erase hu)) (nodup.erase v)
      (by rw [← List.erase_filter, apart, List.erase_cons_head])
    rw [← List.erase_filter, List.erase_of_not_mem (l := list.filter _) (by grind)] at others
    rw [branchWays, ways_split below mem, ← others]
    by_cases same : v = pivot
    · subst same
      simp only [if_true, List.mem_cons_self, if_neg isNew, ways_optional]
      omega
    · simp only [if_neg same, List.mem_cons, Ne.symm same, false_or]
      omega

end Certiclique.Enumeration.Count
