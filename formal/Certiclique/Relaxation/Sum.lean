import Certiclique.Base.Parser
import Certiclique.Relaxation.Rows

/-! A sum of rows, divided and rounded down. Its coefficients are moved out of an array, which is left blank. -/

namespace Certiclique.Relaxation

/-- The sums that are still in the array, and the terms that have been made of the others. -/
abbrev Division := Array Nat × Terms

@[inline] def take (divisor : Nat) (division : Division) (v : Nat) : Division :=
  let (sums, terms) := division
  let sum := entry sums v
  (sums.setIfInBounds v 0, if sum < divisor then terms else terms.push (v, sum / divisor))

def divide {r : Remainder} (parts : @& Parts r) (divisor : Nat) (sums : Array Nat) : Division :=
  parts.foldl (fun division part => part.1.terms.foldl (fun division term => take divisor division term.1) division)
    (sums, #[])

def verticesOf {r : Remainder} (parts : Parts r) : List Nat :=
  parts.toList.flatMap fun part => part.1.terms.toList.map (·.1)

theorem divide_eq {r : Remainder} (parts : Parts r) (divisor : Nat) (sums : Array Nat) :
    divide parts divisor sums = (verticesOf parts).foldl (take divisor) (sums, #[]) := by
  simp only [divide, verticesOf, List.foldl_flatMap, List.foldl_map, Array.foldl_toList]

theorem entry_takes (divisor : Nat) (vertices : List Nat) (division : Division) (v : Nat) :
    entry (vertices.foldl (take divisor) division).1 v = if v ∈ vertices then 0 else entry division.1 v := by
  induction vertices generalizing division with
  | nil => simp
  | cons u rest ih => simp only [List.foldl_cons, ih, take, entry_set]; grind [entry_beyond]

def Division.worth (division : Division) (n divisor : Nat) (S : VSet) : Nat :=
  weigh n (entry division.1) S + divisor * value division.2.toList S

theorem worth_take {n : Nat} {S : VSet} (below : ∀ v, S v → v < n) (divisor : Nat) (division : Division) (v : Nat) :
    (take divisor division v).worth n divisor S ≤ division.worth n divisor S := by
  obtain ⟨sums, terms⟩ := division
  have split : (sumTo n fun u => (if S u then entry (sums.setIfInBounds v 0) u else 0) +
      if u = v then (if S u then entry sums u else 0) else 0) ≤ weigh n (entry sums) S :=
    sumTo_le (by grind [entry_set, entry_beyond])
  rw [sumTo_add, sumTo_single, ← weigh] at split
  have := Nat.mul_div_le (entry sums v) divisor
  simp only [take, Division.worth]
  split
  · omega
  · by_cases h : S v
    · simp [value, h, below v h, Nat.mul_add] at split ⊢; omega
    · simp [value, h] at split ⊢; omega

theorem worth_takes {n : Nat} {S : VSet} (below : ∀ v, S v → v < n) (divisor : Nat) (vertices : List Nat)
    (division : Division) :
    (vertices.foldl (take divisor) division).worth n divisor S ≤ division.worth n divisor S := by
  induction vertices generalizing division with
  | nil => exact Nat.le_refl _
  | cons u rest ih => exact Nat.le_trans (ih _) (worth_take below ..)

def sumRow {r : Remainder} (parts : Parts r) (divisor : Nat) (blank : Blank) : Except String (Row r × Blank) := do
  let ⟨positive⟩ ← ensure (0 < divisor) "a sum of rows is divided by 0"
  let sum := combine parts blank
  let bound := sum.bound / divisor
  let division := divide parts divisor sum.sums
  unless isSmall bound && division.2.all (isSmall ·.2) do throw "a row has a number of more than 32 bits"
  have holds (S) (h : r.Independent S) : value division.2.toList S ≤ bound := by
    have worth := worth_takes (fun v hv => r.lt_of_has (h.1 v hv)) divisor (verticesOf parts) (sum.sums, #[])
    rw [← divide_eq] at worth
    rw [Nat.le_div_iff_mul_le positive, Nat.mul_comm]
    exact Nat.le_trans (Nat.le_add_left ..) (Nat.le_trans worth (sum.holds S h))
  have isBlank (v) : entry division.1 v = 0 := by
    simp only [division, divide_eq, entry_takes]
    split
    · rfl
    · next absent =>
      exact entry_combine parts blank v fun part hp term ht same =>
        absent (List.mem_flatMap.mpr ⟨part, hp, List.mem_map.mpr ⟨term, ht, same⟩⟩)
  return (⟨division.2, bound, holds⟩, ⟨division.1, isBlank⟩)

end Certiclique.Relaxation
