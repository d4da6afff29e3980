import Certiclique.Base.Remainder

/-! The rows of a relaxation, and sums of their multiples. Every independent set of the node meets every row. -/

namespace Certiclique.Relaxation

@[inline] def entry (numbers : @& Array Nat) (v : Nat) : Nat := numbers.getD v 0

theorem entry_set (numbers : Array Nat) (v x u : Nat) :
    entry (numbers.setIfInBounds v x) u = if u = v ∧ v < numbers.size then x else entry numbers u := by
  simp only [entry, Array.getD_eq_getD_getElem?]; grind

theorem entry_beyond {numbers : Array Nat} {v : Nat} (h : numbers.size ≤ v) : entry numbers v = 0 := by
  simp only [entry, Array.getD_eq_getD_getElem?]; grind

/-- An array by vertex that is all zeros between uses, so that a row takes no time in the size of the node. -/
abbrev Blank := { numbers : Array Nat // ∀ v, entry numbers v = 0 }

def Blank.new (size : Nat) : Blank := ⟨.replicate size 0, by simp only [entry, Array.getD_eq_getD_getElem?]; grind⟩

@[inline] def sumOver (vertices : @& Array Nat) (f : Nat → Nat) : Nat := vertices.foldl (fun sum v => sum + f v) 0

theorem sumOver_eq (vertices : Array Nat) (f : Nat → Nat) : sumOver vertices f = (vertices.toList.map f).sum := by
  have general (l : List Nat) : ∀ start, l.foldl (fun sum v => sum + f v) start = start + (l.map f).sum := by
    induction l <;> grind
  rw [sumOver, ← Array.foldl_toList, general, Nat.zero_add]

theorem sumOver_list (r : Remainder) (v : Nat) (f : Nat → Nat) :
    sumOver (r.list v) f = sumTo r.size fun u => if u ∈ (r.list v).toList then f u else 0 := by
  rw [sumOver_eq, sumTo_mem f (r.list_nodup v) fun u h => r.list_lt v u (by simpa using h)]

/-- Vertices with their coefficients. -/
abbrev Terms := Array (Nat × Nat)

def value (terms : List (Nat × Nat)) (S : VSet) : Nat := (terms.map fun term => if S term.1 then term.2 else 0).sum

theorem value_cons (term : Nat × Nat) (terms : List (Nat × Nat)) (S : VSet) :
    value (term :: terms) S = (if S term.1 then term.2 else 0) + value terms S := rfl

structure Row (r : Remainder) where
  terms : Terms
  bound : Nat
  holds : ∀ S, r.Independent S → value terms.toList S ≤ bound

@[inline] def addTerms (sums : Array Nat) (terms : @& Terms) (times : Nat) : Array Nat :=
  terms.foldl (fun sums term => sums.setIfInBounds term.1 (entry sums term.1 + times * term.2)) sums

theorem weigh_add (n : Nat) (sums : Array Nat) (v x : Nat) (S : VSet) :
    weigh n (entry (sums.setIfInBounds v (entry sums v + x))) S ≤ weigh n (entry sums) S + if S v then x else 0 := by
  have split : weigh n (entry (sums.setIfInBounds v (entry sums v + x))) S ≤
      sumTo n fun u => (if S u then entry sums u else 0) + if u = v then (if S u then x else 0) else 0 :=
    sumTo_le (by grind [entry_set])
  rw [sumTo_add, sumTo_single] at split
  grind [weigh]

theorem weigh_addTerms (n : Nat) (sums : Array Nat) (terms : Terms) (times : Nat) (S : VSet) :
    weigh n (entry (addTerms sums terms times)) S ≤ weigh n (entry sums) S + times * value terms.toList S := by
  rw [addTerms, ← Array.foldl_toList]
  induction terms.toList generalizing sums with
  | nil => simp
  | cons term rest ih =>
    refine Nat.le_trans (ih _) ?_
    have := weigh_add n sums term.1 (times * term.2) S
    rw [value_cons, Nat.mul_add]
    split <;> simp_all <;> omega

theorem entry_addTerms (sums : Array Nat) (terms : Terms) (times v : Nat) (h : ∀ term ∈ terms.toList, term.1 ≠ v) :
    entry (addTerms sums terms times) v = entry sums v := by
  rw [addTerms, ← Array.foldl_toList]
  generalize terms.toList = list at h
  induction list generalizing sums with
  | nil => rfl
  | cons term rest ih => rw [List.foldl_cons, ih _ (by grind), entry_set]; grind

/-- A row with a coefficient for every vertex. -/
structure Combination (r : Remainder) where
  sums : Array Nat
  bound : Nat
  holds : ∀ S, r.Independent S → weigh r.size (entry sums) S ≤ bound

def Combination.zero {r : Remainder} (blank : Blank) : Combination r :=
  ⟨blank.val, 0, by simp [weigh, blank.property]⟩

@[inline] def Combination.add {r : Remainder} (sum : Combination r) (row : Row r) (times : Nat) : Combination r :=
  let ⟨sums, bound, holds⟩ := sum
  ⟨addTerms sums row.terms times, bound + times * row.bound, fun S h =>
    Nat.le_trans (weigh_addTerms ..) (Nat.add_le_add (holds S h) (Nat.mul_le_mul_left _ (row.holds S h)))⟩

/-- Rows, each with how many times it is taken. -/
abbrev Parts (r : Remainder) := Array (Row r × Nat)

def combine {r : Remainder} (parts : @& Parts r) (blank : Blank) : Combination r :=
  parts.foldl (fun sum part => sum.add part.1 part.2) (.zero blank)

theorem entry_combine {r : Remainder} (parts : Parts r) (blank : Blank) (v : Nat)
    (h : ∀ part ∈ parts.toList, ∀ term ∈ part.1.terms.toList, term.1 ≠ v) :
    entry (combine parts blank).sums v = 0 := by
  refine Array.foldl_induction (motive := fun _ (sum : Combination r) => entry sum.sums v = 0) (blank.property v) ?_
  intro i sum zero
  exact (entry_addTerms _ _ _ _ (h _ (by simp))).trans zero

/-- The numbers of a row have 32 bits. -/
@[inline] def isSmall (number : Nat) : Bool := number >>> 32 = 0

end Certiclique.Relaxation
