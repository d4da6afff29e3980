import Certiclique.Input.Matrix

/-! A `Stored` from the increasing lists of a symmetric relation. It answers the same with a matrix and without. -/

namespace Certiclique.Input

theorem bisect_iff {list : Array Nat} (sorted : list.toList.Pairwise (· < ·)) (v low high : Nat)
    (le : high ≤ list.size) : bisect list v low high ↔ ∃ i, low ≤ i ∧ i < high ∧ list.getD i 0 = v := by
  have order i j (lt : i < j) (hj : j < list.size) : list.getD i 0 < list.getD j 0 := by
    have hi : i < list.size := by omega
    simpa [hi, hj] using List.pairwise_iff_getElem.mp sorted i j hi hj lt
  fun_induction bisect list v low high with
  | case1 low high _ middle => exact iff_of_true rfl ⟨middle, by omega, by omega, by assumption⟩
  | case2 low high _ middle found _ _ ih =>
    refine (ih le).trans (exists_congr fun i => ?_)
    have := order i middle
    have : i = middle → list.getD i 0 = found := fun h => h ▸ rfl
    omega
  | case3 low high _ middle found _ _ ih =>
    refine (ih (by omega)).trans (exists_congr fun i => ?_)
    have := order middle i
    have : i = middle → list.getD i 0 = found := fun h => h ▸ rfl
    omega
  | case4 => simp only [Bool.false_eq_true, false_iff]; omega

theorem bisect_eq {list : Array Nat} (sorted : list.toList.Pairwise (· < ·)) (v : Nat) :
    bisect list v 0 list.size = decide (v ∈ list) := by
  rw [Bool.eq_iff_iff, bisect_iff sorted _ _ _ (Nat.le_refl _), decide_eq_true_iff, Array.mem_iff_getElem]
  refine exists_congr fun i => ?_
  by_cases h : i < list.size <;> simp [h]

def rawGraph (size : Nat) (weights : Array Nat) (rows : Rows) (isComplement wantsMatrix : Bool) : RawGraph :=
  let hasMatrix := wantsMatrix && size ≤ 32768
  { size, weights, lists := rows, isComplement
    stride := if hasMatrix then (strideOf size).toUInt32 else 0
    bits := if hasMatrix then matrix size rows isComplement else .empty }

variable {size : Nat} {Related : Nat → Nat → Prop} {rows : Rows}

theorem rawGraph_adj (lists : Lists size Related rows) (weights : Array Nat) (isComplement wantsMatrix : Bool)
    {u v : Nat} (hu : u < size) (hv : v < size) :
    (rawGraph size weights rows isComplement wantsMatrix).adj u v ↔ u ≠ v ∧ (Related u v ↔ isComplement = false) := by
  have : (rawGraph size weights rows isComplement wantsMatrix).adj u v =
      (u != v && decide (v ∈ row rows u) != isComplement) := by
    unfold RawGraph.adj
    split
    · next h =>
      by_cases has : (wantsMatrix && size ≤ 32768) = true
      · simp only [rawGraph, if_pos has]
        exact bitAt_matrix _ (by grind) (fun u hu v mem => ((lists.mem u hu v).mp mem).1) hu hv
      · simp only [rawGraph, if_neg has] at h
        contradiction
    · rw [← bisect_eq (lists.sorted u hu)]
      rfl
  have mem := lists.mem u hu v
  rw [this]
  cases isComplement <;> simp [mem, hv] <;> grind

def store (size : Nat) (weights : Array Nat) (rows : Rows) (isComplement wantsMatrix : Bool) (size_lt : size < 2 ^ 32)
    (lists : Lists size Related rows) (symm : ∀ u < size, ∀ v < size, Related u v → Related v u) : Stored where
  toRawGraph := rawGraph size weights rows isComplement wantsMatrix
  size_lt := size_lt
  adj_symm u hu v hv := by
    rw [Bool.eq_iff_iff, rawGraph_adj lists _ _ _ hu hv, rawGraph_adj lists _ _ _ hv hu,
      show Related u v ↔ Related v u from ⟨symm u hu v hv, symm v hv u hu⟩, ne_comm]
  adj_irrefl v hv := by simpa using rawGraph_adj lists weights isComplement wantsMatrix hv hv
  list_sorted := lists.sorted
  mem_list u hu v := (lists.mem u hu v).trans <| and_congr_right fun hv => by
    have := rawGraph_adj lists weights isComplement wantsMatrix hu hv
    change _ ↔ _ ∧ _ = !isComplement
    grind

end Certiclique.Input
