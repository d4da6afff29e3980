import Certiclique.Base.Sets

/-! A graph as the checker holds it: lists of neighbours or of non-neighbours, and a bit matrix unless it is large. -/

namespace Certiclique

/-- Whether the increasing `list` has `v` from the place `low` on and before `high`. -/
def bisect (list : @& Array Nat) (v low high : Nat) : Bool :=
  if low < high then
    let middle := (low + high) / 2
    let found := list.getD middle 0
    if found = v then true else if found < v then bisect list v (middle + 1) high else bisect list v low middle
  else false
termination_by high - low

structure RawGraph where
  size : Nat
  weights : Array Nat
  /-- By vertex, in increasing order: its neighbours, or if it `isComplement`, the other vertices that are not. -/
  lists : Array (Array Nat)
  isComplement : Bool
  /-- The bytes in a row of `bits`, or 0 if there is no matrix. -/
  stride : UInt32
  bits : ByteArray

namespace RawGraph

@[inline] def weight (g : @& RawGraph) (v : Nat) : Nat := g.weights.getD v 1

@[inline] def list (g : @& RawGraph) (v : Nat) : Array Nat := g.lists.getD v #[]

/-- Bit `v` of row `u` of a matrix. -/
@[inline] def bitAt (bits : @& ByteArray) (stride u v : UInt32) : Bool :=
  (bits.get! (u * stride + (v >>> 3)).toNat >>> v.toUInt8) &&& 1 != 0

def adjByLists (g : @& RawGraph) (u v : Nat) : Bool :=
  u != v && bisect (g.list u) v 0 (g.list u).size != g.isComplement

/-- It means nothing unless both are vertices. -/
@[inline] def adj (g : @& RawGraph) (u v : Nat) : Bool :=
  if g.stride != 0 then bitAt g.bits g.stride u.toUInt32 v.toUInt32 else g.adjByLists u v

def graph (g : RawGraph) : Graph := { size := g.size, Adj := fun u v => g.adj u v, weight := g.weight }

end RawGraph

structure Stored extends RawGraph where
  size_lt : size < 2 ^ 32
  adj_symm : ∀ u < size, ∀ v < size, toRawGraph.adj u v = toRawGraph.adj v u
  adj_irrefl : ∀ v < size, toRawGraph.adj v v = false
  list_sorted : ∀ u < size, (toRawGraph.list u).toList.Pairwise (· < ·)
  mem_list : ∀ u < size, ∀ v, v ∈ toRawGraph.list u ↔ v < size ∧ u ≠ v ∧ toRawGraph.adj u v = !isComplement

namespace Stored

/-- The other vertices that are not in the list of `u`. It takes time in the number of vertices. -/
def unlisted (g : @& Stored) (u : Nat) : Array Nat :=
  (Array.range g.size).filter fun v => u != v && g.adj u v == g.isComplement

/-- In increasing order. -/
def neighbours (g : @& Stored) (u : Nat) : Array Nat := if g.isComplement then g.unlisted u else g.list u

/-- The other vertices that are not neighbours, in increasing order. -/
def conflicts (g : @& Stored) (u : Nat) : Array Nat := if g.isComplement then g.list u else g.unlisted u

theorem mem_unlisted (g : Stored) {u v : Nat} : v ∈ g.unlisted u ↔ v < g.size ∧ u ≠ v ∧ g.adj u v = g.isComplement := by
  rw [unlisted, Array.mem_filter]
  simp

theorem mem_neighbours (g : Stored) {u v : Nat} (hu : u < g.size) : v ∈ g.neighbours u ↔ v < g.size ∧ g.adj u v := by
  have := g.mem_list u hu v
  have := g.adj_irrefl u hu
  have := g.mem_unlisted (u := u) (v := v)
  unfold neighbours
  grind

theorem mem_conflicts (g : Stored) {u v : Nat} (hu : u < g.size) :
    v ∈ g.conflicts u ↔ v < g.size ∧ u ≠ v ∧ g.adj u v = false := by
  have := g.mem_list u hu v
  have := g.mem_unlisted (u := u) (v := v)
  unfold conflicts
  grind

theorem unlisted_sorted (g : Stored) (u : Nat) : (g.unlisted u).toList.Pairwise (· < ·) := by
  rw [unlisted, Array.toList_filter, Array.toList_range]
  exact List.pairwise_lt_range.filter _

theorem neighbours_sorted (g : Stored) {u : Nat} (hu : u < g.size) : (g.neighbours u).toList.Pairwise (· < ·) := by
  unfold neighbours
  split
  · exact g.unlisted_sorted u
  · exact g.list_sorted u hu

theorem conflicts_sorted (g : Stored) {u : Nat} (hu : u < g.size) : (g.conflicts u).toList.Pairwise (· < ·) := by
  unfold conflicts
  split
  · exact g.list_sorted u hu
  · exact g.unlisted_sorted u

end Stored
end Certiclique
