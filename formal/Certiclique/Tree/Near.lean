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

def Independent (g : Stored) (l : List Nat) : Prop := l.Pairwise fun u v => near g u v = false

theorem Independent.nil {g : Stored} : Independent g [] := List.Pairwise.nil

theorem Independent.nodup {g : Stored} {l : List Nat} (h : Independent g l) : l.Nodup :=
  List.Pairwise.imp (by unfold near; grind) h

theorem Independent.unique {g : Stored} {l : List Nat} {K : VSet} (h : Independent g l) (close : Close g K)
    {u v : Nat} (hu : u ∈ l) (hv : v ∈ l) (ku : K u) (kv : K v) : u = v := by
  have := close u v ku kv
  have := close v u kv ku
  unfold Independent at h
  induction l <;> grind [List.pairwise_cons]

/-- Whether `v` is near no vertex of the list. -/
def isApart (g : @& Stored) (v : @& Nat) : @& List Nat → Bool
  | [] => true
  | u :: rest => if near g v u then false else isApart g v rest

theorem isApart_iff {g : Stored} {v : Nat} {l : List Nat} : isApart g v l ↔ ∀ u ∈ l, near g v u = false := by
  induction l <;> grind [isApart]

theorem Independent.cons {g : Stored} {v : Nat} {l : List Nat} (h : Independent g l) (apart : isApart g v l) :
    Independent g (v :: l) := List.Pairwise.cons (isApart_iff.mp apart) h

def isIndependent (g : @& Stored) : @& List Nat → Bool
  | [] => true
  | v :: rest => isApart g v rest && isIndependent g rest

theorem independent_of_check {g : Stored} {l : List Nat} (h : isIndependent g l) : Independent g l := by
  induction l with
  | nil => exact .nil
  | cons v l ih =>
    rw [isIndependent, Bool.and_eq_true] at h
    exact (ih h.2).cons h.1

/-- Whether `v` is near each vertex of the list. -/
def fits (g : @& Stored) (v : @& Nat) : @& List Nat → Bool
  | [] => true
  | u :: rest => if near g v u then fits g v rest else false

theorem fits_iff {g : Stored} {v : Nat} {l : List Nat} : fits g v l ↔ ∀ u ∈ l, near g v u := by
  induction l <;> grind [fits]

/-- The members of `possible` that are near `v`. -/
def around (g : @& Stored) (v : @& Nat) (possible : @& Array Nat) : Array Nat := possible.filter (near g v)

theorem mem_around {g : Stored} {v u : Nat} {possible : Array Nat} :
    u ∈ around g v possible ↔ u ∈ possible ∧ near g v u := Array.mem_filter

end Certiclique.Tree
