import Certiclique.Base.Stored

/-! The tests of adjacency that a tree makes. Two vertices are *near* if they are equal or adjacent. -/

namespace Certiclique.Tree

@[inline] def near (g : @& Stored) (u v : Nat) : Bool := u == v || g.adj u v

/-- All that the bounds use of a clique. -/
def Close (g : Stored) (K : VSet) : Prop := ∀ u v, K u → K v → near g u v

theorem close_of_clique {g : Stored} {K : VSet} (h : g.graph.Clique K) : Close g K := by
  intro u v hu hv
  have : u ≠ v → g.adj u v = true := h.2 u v hu hv
  unfold near
  grind

/-- No member is near an earlier one. -/
def Independent (g : Stored) (l : Array Nat) : Prop := l.toList.Pairwise fun u v => near g v u = false

variable {g : Stored} {l : Array Nat} {v : Nat}

theorem Independent.empty : Independent g #[] := List.Pairwise.nil

theorem Independent.nodup (h : Independent g l) : l.toList.Nodup := List.Pairwise.imp (by unfold near; grind) h

theorem Independent.unique {K : VSet} (h : Independent g l) (close : Close g K) {u v : Nat} (hu : u ∈ l) (hv : v ∈ l)
    (ku : K u) (kv : K v) : u = v := by
  have := close u v ku kv
  have := close v u kv ku
  obtain ⟨l⟩ := l
  simp only [Independent, List.mem_toArray] at h hu hv
  induction l <;> grind [List.pairwise_cons]

theorem Independent.filter (h : Independent g l) (keep : Nat → Bool) : Independent g (l.filter keep) := by
  rw [Independent, Array.toList_filter]
  exact List.Pairwise.filter _ h

theorem Independent.push (h : Independent g l) (apart : ∀ u ∈ l, near g v u = false) : Independent g (l.push v) := by
  rw [Independent, Array.toList_push, List.pairwise_append]
  exact ⟨h, by simp, by simpa using apart⟩

/-- Whether `near` gives what is `expected` for each member. It asks only once whether there is a matrix. -/
@[inline] def allNear (g : @& Stored) (v : Nat) (l : @& Array Nat) (expected : Bool) : Bool :=
  if g.stride != 0 then
    let row := v.toUInt32
    l.all fun u => (v == u || RawGraph.bitAt g.bits g.stride row u.toUInt32) == expected
  else l.all fun u => near g v u == expected

theorem allNear_iff {expected : Bool} : allNear g v l expected ↔ ∀ u ∈ l, near g v u = expected := by
  unfold allNear near RawGraph.adj
  split <;> simp only [Array.all_eq_true_iff_forall_mem, beq_iff_eq]

/-- Whether `v` is near no member. -/
@[inline] def isApart (g : @& Stored) (v : Nat) (l : @& Array Nat) : Bool := allNear g v l false

/-- Whether `v` is near each member. -/
@[inline] def fits (g : @& Stored) (v : Nat) (l : @& Array Nat) : Bool := allNear g v l true

theorem Independent.add (h : Independent g l) (apart : isApart g v l) : Independent g (l.push v) :=
  h.push (allNear_iff.mp apart)

/-- 1 if the two are near and otherwise 0. With a matrix it takes no branch on which it is. -/
@[inline] def nearBit (g : @& Stored) (u v : Nat) : UInt8 :=
  if g.stride != 0 && u != v then
    (g.bits.get! (u.toUInt32 * g.stride + (v.toUInt32 >>> 3)).toNat >>> v.toUInt32.toUInt8) &&& 1
  else (near g u v).toUInt8

theorem nearBit_ne_zero {u : Nat} (h : near g u v) : nearBit g u v ≠ 0 := by
  unfold nearBit
  split
  next matrix => simp_all [near, RawGraph.adj, RawGraph.bitAt]
  next => rw [h]; decide

/-- The members of `possible` that are near `v`. -/
def around (g : @& Stored) (v : @& Nat) (possible : @& Array Nat) : Array Nat := possible.filter (near g v)

theorem mem_around {u : Nat} {possible : Array Nat} :
    u ∈ around g v possible ↔ u ∈ possible ∧ near g v u := Array.mem_filter

end Certiclique.Tree
