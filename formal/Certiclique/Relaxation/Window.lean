import Std.Data.DHashMap.Basic
import Certiclique.Relaxation.Clique
import Certiclique.Relaxation.Places

/-! The row of a window. Its search remembers, with each set of places, a bound on the independent sets within it. -/

namespace Certiclique.Relaxation

def largestWindow : Nat := 128

def mostStates : Nat := 65536

structure Window (r : Remainder) where
  members : Array Nat
  coefficients : Array Nat
  neighbours : Array Places
  adjacent : ∀ p q, (neighbours.getD p .empty).has q → entry members q ∈ r.list (entry members p)

namespace Window

variable {r : Remainder}

def weigh (window : Window r) (set : Places) (S : VSet) : Nat :=
  sumTo window.members.size fun p => if set.has p ∧ S (entry window.members p) then entry window.coefficients p else 0

abbrev Limit (window : Window r) (set : Places) :=
  { limit : Nat // ∀ S, r.Independent S → window.weigh set S ≤ limit }

theorem weigh_cases (window : Window r) (set : Places) (p : Nat) {S : VSet} (independent : r.Independent S) :
    window.weigh set S ≤ max (window.weigh (set.minus (.single p)) S)
      (window.weigh ((set.minus (.single p)).minus (window.neighbours.getD p .empty)) S +
        entry window.coefficients p) := by
  by_cases chosen : S (entry window.members p)
  · have apart (q) (h : S (entry window.members q)) : (window.neighbours.getD p .empty).has q = false :=
      Bool.eq_false_iff.mpr fun near => independent.2 _ _ chosen h (window.adjacent p q near)
    have single := sumTo_single window.members.size p (entry window.coefficients)
    refine Nat.le_trans ?_ (Nat.le_max_right ..)
    refine Nat.le_trans ?_ (Nat.add_le_add_left (Nat.le_trans (Nat.le_of_eq single) (by split <;> omega)) _)
    rw [weigh, weigh, ← sumTo_add]
    exact sumTo_le (by grind [Places.has_minus, Places.has_single])
  · exact Nat.le_trans (sumTo_le (by grind [Places.has_minus, Places.has_single])) (Nat.le_max_left ..)

inductive Outcome (window : Window r) (set : Places) where
  | found (limit : window.Limit set) (known : Std.DHashMap Places window.Limit)
  | tooLarge

/-- Each level takes a place out of the set, so `depth` does not run out if it is more than the set's size. -/
def search (window : @& Window r) (depth : Nat) (low high : UInt64) (known : Std.DHashMap Places window.Limit) :
    window.Outcome ⟨low, high⟩ :=
  let set : Places := ⟨low, high⟩
  if h : set.isEmpty then
    .found ⟨0, fun S _ => by simp [weigh, Places.has_of_isEmpty (set := ⟨low, high⟩) h]⟩ known
  else match known.get? set, depth with
  | some limit, _ => .found limit known
  | none, 0 => .tooLarge
  | none, depth + 1 =>
    let p := set.first
    let rest := set.minus (.single p)
    let apart := rest.minus (window.neighbours.getD p .empty)
    match window.search depth rest.low rest.high known with
    | .tooLarge => .tooLarge
    | .found without known =>
      match window.search depth apart.low apart.high known with
      | .tooLarge => .tooLarge
      | .found beside known =>
        let limit : window.Limit set := ⟨max without.val (beside.val + entry window.coefficients p), fun S h => by
          have := window.weigh_cases set p h
          have : window.weigh rest S ≤ _ := without.property S h
          have : window.weigh apart S ≤ _ := beside.property S h
          simp only [rest, apart] at *
          omega⟩
        if known.size < mostStates then .found limit (known.insert set limit) else .tooLarge

end Window

def placesNear (r : @& Remainder) (marks : @& Array Nat) (v : Nat) : Places :=
  (r.list v).foldl (fun set u => if entry marks u = 0 then set else set.union (.single (entry marks u - 1))) .empty

theorem Marked.near {r : Remainder} {members marks : Array Nat} (h : Marked r members marks) (v q : Nat) :
    (placesNear r marks v).has q → entry members q ∈ r.list v := by
  refine Array.foldl_induction (motive := fun _ (set : Places) => set.has q → entry members q ∈ r.list v) (by simp) ?_
  intro i set before
  have := h.marked (r.list v)[i]
  have : (r.list v)[i] ∈ r.list v := by simp
  grind [Places.has_union, Places.has_single]

theorem value_by_place (terms : Terms) (S : VSet) : value terms.toList S =
    sumTo terms.size fun p => if S (entry (terms.map (·.1)) p) then entry (terms.map (·.2)) p else 0 := by
  have general (count) (h : count ≤ terms.size) : value (terms.toList.take count) S =
      sumTo count fun p => if S (entry (terms.map (·.1)) p) then entry (terms.map (·.2)) p else 0 := by
    induction count with
    | zero => rfl
    | succ count ih =>
      have below : count < terms.size := h
      rw [sumTo, ← ih (by omega), List.take_succ_eq_append_getElem (by simpa using below)]
      simp only [value, List.map_append, List.sum_append]
      simp [entry, below]
  rw [← general _ (Nat.le_refl _), List.take_of_length_le (by simp)]

def windowRow (r : Remainder) (terms : Terms) (blank : Blank) : Except String (Row r × Blank) := do
  let ⟨small⟩ ← ensure (terms.size ≤ largestWindow) "a window has more than 128 vertices"
  let members := terms.map (·.1)
  withMarks r members blank fun marks marked => do
    let window : Window r := ⟨members, terms.map (·.2), members.map (placesNear r marks), fun p q => by
      by_cases h : p < members.size
      · simpa [h, entry_eq h] using marked.near members[p] q
      · simp [h]⟩
    let all := Places.below terms.size
    let .found limit _ := window.search terms.size all.low all.high (.emptyWithCapacity (16 * terms.size))
      | throw "the search of a window is past the limit of 65536 states"
    unless isSmall limit.val do throw "a row has a number of more than 32 bits"
    return ⟨terms, limit.val, fun S h => Nat.le_trans (by
      have size : window.members.size = terms.size := Array.size_map ..
      rw [value_by_place, Window.weigh, size]
      refine sumTo_le fun p below => ?_
      have : Places.has ⟨all.low, all.high⟩ p := Places.has_below small below
      simp only [this, true_and]
      exact Nat.le_refl _) (limit.property S h)⟩

end Certiclique.Relaxation
