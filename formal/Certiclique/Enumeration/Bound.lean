import Certiclique.Enumeration.Node

/-! The two bounds. Each limits the weight that a clique can have among the candidates of a node. -/

namespace Certiclique.Enumeration

/-- The weight that `K` has in `list`. -/
def share (g : Stored) (K list : List Nat) : Nat := weightOf g (list.filter (· ∈ K))

variable {g : Stored} {q : Question}

@[simp] theorem share_nil (K : List Nat) : share g K [] = 0 := rfl

theorem share_cons (K list : List Nat) (v : Nat) :
    share g K (v :: list) = (if v ∈ K then g.weight v else 0) + share g K list := by
  by_cases h : v ∈ K <;> simp [share, h]

theorem share_le (K list : List Nat) : share g K list ≤ weightOf g list := by
  induction list with
  | nil => simp
  | cons v list ih => rw [share_cons, weightOf_cons]; split <;> omega

/-- Takes out the entry at `place` by moving the last one there. -/
@[inline] def takeOut (list : Array Nat) (place : Fin list.size) : Array Nat :=
  (list.swap place (list.size - 1) place.isLt (Nat.sub_one_lt_of_lt place.isLt)).pop

theorem share_takeOut (K : List Nat) (list : Array Nat) (place : Fin list.size) :
    share g K list.toList = share g K (list[place] :: (takeOut list place).toList) := by
  have isLast := Nat.sub_one_lt_of_lt place.isLt
  have swapped := (Array.swap_perm place.isLt isLast).toList.symm
  have split : list.swap place (list.size - 1) place.isLt isLast = (takeOut list place).push list[place] := by
    unfold takeOut
    apply Array.ext <;> grind
  rw [split, Array.toList_push] at swapped
  simp only [share, weightOf_eq]
  exact (((swapped.trans (List.perm_append_singleton _ _)).filter _).map _).sum_nat

/-- No clique has more than `most` in `list`. -/
def Limits (g : Stored) (list : List Nat) (most : Nat) : Prop := ∀ K, IsClique g K → share g K list ≤ most

theorem limits_weightOf (list : List Nat) : Limits g list (weightOf g list) := fun K _ => share_le K list

theorem Limits.cons {list : List Nat} {most v : Nat} (h : Limits g list most)
    (isApart : list.all fun u => v != u && !g.adj v u) : Limits g (v :: list) (max most (g.weight v)) := by
  intro K clique
  have := h K clique
  rw [share_cons]
  split
  next inK =>
    have : list.filter (· ∈ K) = [] := List.filter_eq_nil_iff.mpr fun u hu => by
      have := clique.2 v inK u
      have := List.all_eq_true.mp isApart u hu
      grind
    simp only [share, this, weightOf_nil]
    omega
  next => omega

theorem Node.owes_light (node : Node q) {most : Nat} (limit : Limits q.g node.candidates.toList most)
    (isLight : node.weight + most < q.least) : node.owes = 0 :=
  owed_eq_zero fun K wanted fits => by
    have split : weightOf q.g K ≤ weightOf q.g (node.chosen ++ node.candidates.toList.filter (· ∈ K)) :=
      weightOf_le wanted.nodup wanted.clique.1 fun v hv => by simpa [hv] using fits.2 v hv
    have limited := limit K wanted.clique
    have heavy := wanted.heavy
    have weight := node.weight_eq
    simp only [share, weightOf_eq, List.map_append, List.sum_append] at split limited heavy weight
    omega

/-- The neighbours of a root by id. Soundness does not depend on them. -/
structure Ids where
  vertices : Array Nat := #[]
  /-- How many of them are later than the root. -/
  later : Nat := 0

/-- Reads `count` ids and marks. The closed classes count for `most`, `current` is the open one, and the candidates
that are `left` are in none. -/
def readClasses (g : Stored) (ids : Ids) (candidates : Array Nat) (count : Nat) (left : Array Nat)
    (current : List Nat) (heaviest most : Nat) (limit : Limits g current heaviest)
    (covers : ∀ K, IsClique g K → share g K candidates.toList ≤ most + share g K current + share g K left.toList) :
    Parser { most // Limits g candidates.toList most } :=
  match count with
  | 0 => do
    let ⟨isClosed⟩ ← ensure (current = []) "a list of classes must end with a mark"
    pure ⟨most + weightOf g left.toList, fun K clique => by
      have := covers K clique
      have := share_le (g := g) K left.toList
      simp only [isClosed, share_nil] at *
      omega⟩
  | count + 1 => do
    let id ← Parser.idOrMark ids.later
    if id < ids.later then
      let named := ids.vertices.getD id 0
      let some place := left.finIdxOf? named | throw "a member of a class is no candidate"
      let v := left[place]
      let ⟨isApart⟩ ← ensure (current.all fun u => v != u && !g.adj v u) "two members of a class are adjacent"
      readClasses g ids candidates count (takeOut left place) (v :: current) _ most (limit.cons isApart)
        fun K clique => by
          have := covers K clique
          rw [show share g K left.toList = share g K (v :: _) from share_takeOut K left place] at this
          rw [share_cons] at this ⊢
          omega
    else if id = (if ids.later < 0xff then 0xff else if ids.later < 0xffff then 0xffff else 0xffffffff) then
      readClasses g ids candidates count left [] 0 (most + heaviest) (limits_weightOf []) fun K clique => by
        have := covers K clique
        have := limit K clique
        omega
    else throw "an id is out of range"

/-- Each class counts for its heaviest member, and each other candidate for itself. -/
def byClasses (g : Stored) (ids : Ids) (candidates : Array Nat) :
    Parser { most // Limits g candidates.toList most } := do
  readClasses g ids candidates (← Parser.number) candidates [] 0 0 (limits_weightOf []) (by simp)

end Certiclique.Enumeration
