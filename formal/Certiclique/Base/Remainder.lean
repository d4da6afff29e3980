import Certiclique.Base.Sets

/-! A conflict graph that reductions are at work on. Its independent sets stand for cliques. -/

namespace Certiclique

structure RawRemainder where
  size : Nat
  /-- By vertex: its neighbours in any order, and perhaps vertices that are gone. -/
  lists : Array (Array Nat)
  weights : Array Nat
  /-- By vertex: whether it is left. -/
  left : Array Bool
  gained : Nat

namespace RawRemainder

@[inline] def list (r : @& RawRemainder) (v : Nat) : Array Nat := r.lists.getD v #[]

@[inline] def weight (r : @& RawRemainder) (v : Nat) : Nat := r.weights.getD v 0

@[inline] def has (r : @& RawRemainder) (v : Nat) : Bool := r.left.getD v false

def Independent (r : RawRemainder) (S : VSet) : Prop :=
  (∀ v, S v → r.has v) ∧ ∀ u v, S u → S v → v ∉ r.list u

def weigh (r : RawRemainder) (S : VSet) : Nat := Certiclique.weigh r.size r.weight S

/-- What is gained and an independent set never come to more than `bound`. -/
def AtMost (r : RawRemainder) (bound : Nat) : Prop := ∀ S, r.Independent S → r.gained + r.weigh S ≤ bound

end RawRemainder

structure Remainder extends RawRemainder where
  lists_size : lists.size = size
  weights_size : weights.size = size
  left_size : left.size = size
  list_lt : ∀ u v, v ∈ toRawRemainder.list u → v < size
  list_nodup : ∀ u, (toRawRemainder.list u).toList.Nodup
  list_irrefl : ∀ v, v ∉ toRawRemainder.list v
  list_symm : ∀ u v, toRawRemainder.has u → toRawRemainder.has v → v ∈ toRawRemainder.list u → u ∈ toRawRemainder.list v

theorem Remainder.lt_of_has (r : Remainder) {v : Nat} (h : r.has v) : v < r.size := by
  have := r.left_size
  unfold RawRemainder.has at h
  grind

end Certiclique
