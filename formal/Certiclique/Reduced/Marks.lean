import Certiclique.Reduced.Within

/-! A set of vertices that is emptied in one step, and the two tests of a cover that use it. -/

namespace Certiclique.Reduced

/-- The members are the vertices with the current stamp. -/
structure Marks where
  stamps : Array Nat
  current : Nat
  stamps_le : ∀ v, stamps.getD v 0 ≤ current

namespace Marks

def new (size : Nat) : Marks := ⟨.replicate size 0, 0, fun _ => Nat.le_of_eq (getD_replicate _ _ _)⟩

@[inline] def has (marks : Marks) (v : Nat) : Bool := marks.stamps.getD v 0 == marks.current

def clear : Marks → Marks
  | ⟨stamps, current, le⟩ => ⟨stamps, current + 1, fun v => Nat.le_succ_of_le (le v)⟩

theorem not_has_clear (marks : Marks) (v : Nat) : ¬ marks.clear.has v := fun h => by
  have := marks.stamps_le v
  have : marks.stamps.getD v 0 = marks.current + 1 := beq_iff_eq.mp h
  omega

theorem stamped (stamps vertices : Array Nat) (current v : Nat) :
    let after := vertices.foldl (fun stamps u => stamps.setIfInBounds u current) stamps
    after.getD v 0 = stamps.getD v 0 ∨ after.getD v 0 = current ∧ v ∈ vertices := by
  simp only [← Array.foldl_toList, ← Array.mem_toList_iff]
  induction vertices.toList generalizing stamps with
  | nil => simp
  | cons u list ih =>
    have := ih (stamps.setIfInBounds u current)
    rw [getD_set] at this
    rw [List.foldl_cons, List.mem_cons]
    rcases this with same | ⟨same, mem⟩
    · split at same
      next h => exact .inr ⟨same, .inl h.1.symm⟩
      next => exact .inl same
    · exact .inr ⟨same, .inr mem⟩

def add : Marks → (vertices : @& Array Nat) → Marks
  | ⟨stamps, current, le⟩, vertices =>
    ⟨vertices.foldl (fun stamps u => stamps.setIfInBounds u current) stamps, current, fun v => by
      rcases stamped stamps vertices current v with h | ⟨h, -⟩
      · exact h ▸ le v
      · exact Nat.le_of_eq h⟩

theorem has_add {marks : Marks} {vertices : Array Nat} {v : Nat} (h : (marks.add vertices).has v) :
    marks.has v ∨ v ∈ vertices :=
  (stamped marks.stamps vertices marks.current v).imp
    (fun same => beq_iff_eq.mpr (same.symm.trans (beq_iff_eq.mp h))) And.right

end Marks

variable {r : Remainder} {S : VSet}

/-- It reads the shorter of the two lists. -/
def areAdjacent (r : @& Remainder) (u v : Nat) : Bool :=
  if (r.list u).size ≤ (r.list v).size then (r.list u).any (· == v) else (r.list v).any (· == u)

theorem not_areAdjacent (hS : r.Independent S) {u v : Nat} (hu : S u) (hv : S v) : ¬ areAdjacent r u v := by
  unfold areAdjacent
  split <;> simp only [Array.any_beq', Array.contains_iff_mem]
  · exact hS.2 u v hu hv
  · exact hS.2 v u hv hu

/-- Gives the marks back if the vertices are a clique. -/
def checkClique (r : @& Remainder) (marks : Marks) : (vertices : @& List Nat) → Option Marks
  | [] => some marks
  | u :: rest@(_ :: _ :: _ :: _) =>
    let marks := marks.clear.add (r.list u)
    if rest.all marks.has then checkClique r marks rest else none
  | u :: rest => if rest.all (areAdjacent r u) then checkClique r marks rest else none

theorem countP_of_checkClique (hS : r.Independent S) {marks : Marks} {vertices : List Nat}
    (h : (checkClique r marks vertices).isSome) : vertices.countP S ≤ 1 := by
  have cons {u : Nat} {rest : List Nat} (le : rest.countP S ≤ 1) (apart : S u → ∀ v ∈ rest, ¬ S v) :
      (u :: rest).countP S ≤ 1 := by
    by_cases hu : S u
    · simp [hu, List.countP_eq_zero.mpr (apart hu)]
    · simpa [hu] using le
  fun_induction checkClique r marks vertices with
  | case1 => simp
  | case2 =>
    rename_i all ih
    refine cons (ih h) fun hu v mem hv => ?_
    exact (Marks.has_add (List.all_eq_true.mp all v mem)).elim (Marks.not_has_clear _ _) (hS.2 _ _ hu hv)
  | case4 =>
    rename_i all ih
    exact cons (ih h) fun hu v mem hv => not_areAdjacent hS hu hv (List.all_eq_true.mp all v mem)
  | case3 | case5 => contradiction

/-- Whether more than `count` of the vertices are unmarked. -/
def hasMore (marks : @& Marks) (count : Nat) : (vertices : @& List Nat) → Bool
  | [] => false
  | v :: rest => if marks.has v then hasMore marks count rest else count == 0 || hasMore marks (count - 1) rest

/-- Gives the marks back if unit propagation from `forced` leaves a waiting class with no unmarked vertex. -/
def propagate (r : @& Remainder) (marks : Marks) (forced : Nat) (waiting : List (List Nat)) :
    (fuel : Nat) → Option Marks
  | 0 => none
  | fuel + 1 =>
    let marks := marks.add (r.list forced)
    let place := waiting.findIdx fun members => !hasMore marks 1 members
    match waiting[place]? with
    | none => none
    | some members =>
      match members.filter fun v => !marks.has v with
      | [] => some marks
      | [last] => propagate r marks last (waiting.eraseIdx place) fuel
      | _ => none

theorem propagate_eq_none (hS : r.Independent S) (fuel : Nat) (marks : Marks) (forced : Nat) (waiting : List (List Nat))
    (hf : S forced) (out : ∀ v, marks.has v → ¬ S v) (met : ∀ members ∈ waiting, members.any S) :
    propagate r marks forced waiting fuel = none := by
  induction fuel generalizing marks forced waiting with
  | zero => rfl
  | succ fuel ih =>
    have out' (v : Nat) (h : (marks.add (r.list forced)).has v) : ¬ S v := fun hv =>
      (Marks.has_add h).elim (out v · hv) (hS.2 _ _ hf hv)
    simp only [propagate]
    split
    · rfl
    next members found =>
    obtain ⟨v, mem, hv⟩ := List.any_eq_true.mp (met members (List.mem_of_getElem? found))
    have left : v ∈ members.filter fun v => !(marks.add (r.list forced)).has v :=
      List.mem_filter.mpr ⟨mem, by simpa using fun h => out' v h hv⟩
    split
    next none => simp [none] at left
    next last one =>
      obtain rfl : v = last := by simpa [one] using left
      exact ih _ _ _ hv out' fun members mem => met members (List.mem_of_mem_eraseIdx mem)
    · rfl

end Certiclique.Reduced
