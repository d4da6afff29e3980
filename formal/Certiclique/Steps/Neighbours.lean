import Std.Data.HashSet
import Certiclique.Base.Remainder

/-! Reading a remainder. Each query takes time in the lists of the vertices that it is asked about. -/

namespace Certiclique.Steps

def neighbours (r : @& Remainder) (v : Nat) : List Nat :=
  (r.list v).foldr (fun u found => if r.has u then u :: found else found) []

theorem neighbours_eq (r : Remainder) (v : Nat) : neighbours r v = (r.list v).toList.filter r.has := by
  rw [neighbours, ← Array.foldr_toList]
  induction (r.list v).toList <;> grind

theorem mem_neighbours {r : Remainder} {u v : Nat} : u ∈ neighbours r v ↔ u ∈ r.list v ∧ r.has u := by
  simp [neighbours_eq]

theorem neighbours_nodup (r : Remainder) (v : Nat) : (neighbours r v).Nodup :=
  neighbours_eq r v ▸ (r.list_nodup v).filter _

/-- The neighbours of `v` besides `u`. -/
def others (r : @& Remainder) (v u : Nat) : List Nat := (neighbours r v).filter (· != u)

theorem mem_others {r : Remainder} {v u x : Nat} : x ∈ others r v u ↔ x ∈ r.list v ∧ r.has x ∧ x ≠ u := by
  simp [others, mem_neighbours, and_assoc]

def weightOf (r : @& Remainder) (vertices : @& List Nat) : Nat := vertices.foldl (fun sum v => sum + r.weight v) 0

theorem weightOf_eq (r : Remainder) (vertices : List Nat) : weightOf r vertices = (vertices.map r.weight).sum := by
  rw [weightOf, List.sum_eq_foldl, List.foldl_map]

/-- It looks in the shorter list. Both vertices are left. -/
def adjacent (r : @& Remainder) (v u : Nat) : Bool :=
  if (r.list v).size ≤ (r.list u).size then (r.list v).any (· == u) else (r.list u).any (· == v)

theorem adjacent_iff {r : Remainder} {v u : Nat} (hv : r.has v) (hu : r.has u) : adjacent r v u ↔ u ∈ r.list v := by
  have := r.list_symm u v hu hv
  have := r.list_symm v u hv hu
  simp only [adjacent, Array.any_beq']
  grind

/-- Whether a table of the list of `v` is cheaper than a look for each of the `vertices`. -/
def wantsTable (r : @& Remainder) (v : Nat) (vertices : @& List Nat) : Bool :=
  let length := (r.list v).size
  64 < length && 32 * (length + vertices.length) < vertices.foldl (fun sum u => sum + min length (r.list u).size) 0

/-- Those of the `vertices` that are not adjacent to `v`. All of them are left. -/
def strangers (r : @& Remainder) (v : Nat) (vertices : List Nat) : List Nat :=
  if wantsTable r v vertices then
    let table := (r.list v).foldl (·.insert ·) (Std.HashSet.emptyWithCapacity (r.list v).size)
    vertices.filter (!table.contains ·)
  else vertices.filter (!adjacent r v ·)

private theorem mem_table (list : List Nat) (table : Std.HashSet Nat) (u : Nat) :
    u ∈ list.foldl (·.insert ·) table ↔ u ∈ list ∨ u ∈ table := by
  induction list generalizing table <;> grind

theorem strangers_sublist (r : Remainder) (v : Nat) (vertices : List Nat) :
    (strangers r v vertices).Sublist vertices := by
  unfold strangers
  split <;> exact List.filter_sublist

theorem mem_strangers {r : Remainder} {v u : Nat} {vertices : List Nat} (hv : r.has v) (hu : r.has u) :
    u ∈ strangers r v vertices ↔ u ∈ vertices ∧ u ∉ r.list v := by
  unfold strangers
  split
  · simp [← Array.foldl_toList, mem_table]
  · simp [← adjacent_iff hv hu]

/-- None of the `vertices` is adjacent to `v`. -/
def avoids (r : @& Remainder) (v : Nat) (vertices : List Nat) : Bool :=
  (strangers r v vertices).length == vertices.length

def isIndependent (r : @& Remainder) : List Nat → Bool
  | [] => true
  | v :: rest => avoids r v rest && isIndependent r rest

def isClique (r : @& Remainder) : List Nat → Bool
  | [] => true
  | v :: rest => (strangers r v rest).isEmpty && isClique r rest

/-- An independent set has at most one member of a clique. -/
theorem eq_of_isClique {r : Remainder} {S : VSet} {clique : List Nat} (h : isClique r clique)
    (hS : r.Independent S) {a b : Nat} (ha : a ∈ clique) (hb : b ∈ clique) (hSa : S a) (hSb : S b) : a = b := by
  induction clique with
  | nil => cases ha
  | cons v rest ih =>
    simp only [isClique, Bool.and_eq_true, List.isEmpty_iff] at h
    have alone (u : Nat) (hv : S v) (hu : S u) : u ∉ rest := fun mem => by
      have := (mem_strangers (hS.1 v hv) (hS.1 u hu)).mpr ⟨mem, hS.2 v u hv hu⟩
      simp [h.1] at this
    grind

end Certiclique.Steps
