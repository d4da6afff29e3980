import Certiclique.Base.Parser
import Certiclique.Relaxation.Rows

/-! Marking the members of a new row with their places, and the row of a clique. -/

namespace Certiclique.Relaxation

/-- Writes `mark place` at each of the first `count` members. -/
@[inline] def stamp (members : @& Array Nat) (mark : Nat → Nat) (count : Nat) (marks : Array Nat) : Array Nat :=
  count.fold (fun place _ marks => marks.setIfInBounds (entry members place) (mark place)) marks

theorem entry_stamp (members : Array Nat) (mark : Nat → Nat) (count : Nat) (marks : Array Nat) (v : Nat)
    (h : entry (stamp members mark count marks) v ≠ 0) :
    (∃ place < count, entry members place = v ∧ entry (stamp members mark count marks) v = mark place) ∨
      (entry marks v ≠ 0 ∧ ∀ place < count, entry members place ≠ v) := by
  induction count with
  | zero => exact .inr ⟨h, by simp⟩
  | succ count ih =>
    have step : stamp members mark (count + 1) marks =
        (stamp members mark count marks).setIfInBounds (entry members count) (mark count) := Nat.fold_succ ..
    rw [step, entry_set] at h ⊢
    have := @entry_beyond (stamp members mark count marks) v
    grind

/-- The members are distinct and are left. Each is marked with one more than its place, and nothing else is marked. -/
structure Marked (r : Remainder) (members marks : Array Nat) : Prop where
  member : ∀ place < members.size, r.has (entry members place) ∧ entry marks (entry members place) = place + 1
  marked : ∀ v, entry marks v ≠ 0 → ∃ place < members.size, entry members place = v ∧ entry marks v = place + 1

@[inline] def withMarks {α : Type} (r : Remainder) (members : Array Nat) (blank : Blank)
    (use : (marks : Array Nat) → Marked r members marks → Except String α) : Except String (α × Blank) := do
  let marks := stamp members (· + 1) members.size blank.val
  have marked (v) (h : entry marks v ≠ 0) := (entry_stamp _ _ _ _ v h).resolve_right (·.1 (blank.property v))
  let ⟨checked⟩ ← ensure (members.size.all fun place _ =>
    r.has (entry members place) && entry marks (entry members place) == place + 1)
    "a row has a vertex twice, or one that is gone"
  let result ← use marks ⟨fun place h => by
    rw [Nat.all_eq_finRange_all, List.all_eq_true] at checked
    simpa using checked ⟨place, h⟩ (List.mem_finRange _), marked⟩
  return (result, ⟨stamp members (fun _ => 0) members.size marks, fun v => Decidable.byContradiction fun h => by
    rcases entry_stamp _ _ _ _ v h with ⟨_, _, _, zero⟩ | ⟨before, absent⟩
    · exact h zero
    · obtain ⟨place, below, same, -⟩ := marked v before
      exact absent place below same⟩)

theorem entry_eq {numbers : Array Nat} {place : Nat} (h : place < numbers.size) :
    entry numbers place = numbers[place] := by simp [entry, h]

theorem Marked.nodup {r : Remainder} {members marks : Array Nat} (h : Marked r members marks) :
    members.toList.Nodup := by
  refine List.pairwise_iff_getElem.mpr fun i j hi hj less same => ?_
  have first := (h.member i hi).2
  have second := (h.member j hj).2
  rw [entry_eq (numbers := members) hi] at first
  rw [entry_eq (numbers := members) hj] at second
  grind

@[inline] def markedNeighbours (r : Remainder) (marks : Array Nat) (v : Nat) : Nat :=
  sumOver (r.list v) fun u => if entry marks u = 0 then 0 else 1

/-- Lists have no repeats, so a member that counts all the others among its neighbours is alone in a set. -/
theorem Marked.alone {r : Remainder} {members marks : Array Nat} (h : Marked r members marks) {S : VSet}
    (independent : r.Independent S) {v : Nat} (chosen : S v) (count : markedNeighbours r marks v + 1 = members.size) :
    (members.toList.map fun u => if S u then 1 else 0).sum ≤ 1 := by
  have below (u) (hu : u ∈ members.toList) : u < r.size := by
    obtain ⟨place, hp, rfl⟩ := List.getElem_of_mem hu
    exact r.lt_of_has (by simpa [entry_eq (numbers := members) hp] using (h.member place hp).1)
  have inside (u) (hu : entry marks u ≠ 0) : u ∈ members.toList := by
    obtain ⟨place, hp, rfl, -⟩ := h.marked u hu
    simp [entry_eq hp]
  have apart := fun u => independent.2 v u chosen
  have split : (sumTo r.size fun u => (if u ∈ (r.list v).toList then (if entry marks u = 0 then 0 else 1) else 0) +
      if u ∈ members.toList then (if S u then 1 else 0) else 0) ≤
      sumTo r.size fun u => if u ∈ members.toList then 1 else 0 := sumTo_le (by grind)
  rw [sumTo_add, ← sumOver_list, sumTo_mem _ h.nodup below, sumTo_mem (fun _ => 1) h.nodup below] at split
  simp only [List.map_const', List.sum_replicate_nat, Array.length_toList, markedNeighbours] at split count
  omega

def cliqueRow (r : Remainder) (members : Array Nat) (blank : Blank) : Except String (Row r × Blank) :=
  withMarks r members blank fun marks marked => do
    let ⟨checked⟩ ← ensure (members.size ≠ 0 ∧ members.all fun v => markedNeighbours r marks v + 1 == members.size)
      "a row is no clique"
    return ⟨members.map (·, 1), 1, fun S independent => by
      have same : value (members.map (·, 1)).toList S = (members.toList.map fun u => if S u then 1 else 0).sum := by
        simp only [value, Array.toList_map, List.map_map]; rfl
      rw [same]
      by_cases h : ∃ v ∈ members, S v
      · obtain ⟨v, member, chosen⟩ := h
        exact marked.alone independent chosen (by simpa using Array.all_eq_true'.mp checked.2 v member)
      · rw [List.map_congr_left (g := fun _ => 0) (by grind), List.map_const', List.sum_replicate_nat]
        omega⟩

end Certiclique.Relaxation
