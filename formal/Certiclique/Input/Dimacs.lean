import Certiclique.Input.Lines
import Certiclique.Input.Rows

/-! The graph that a file denotes, with unsorted lists. A `Reading` records exactly the lines that it has taken. -/

namespace Certiclique.Input

def mostVertices : Nat := 50000000

structure Reading where
  hasProblem : Bool
  rows : Rows
  /-- By vertex: its weight if a line has given one. -/
  weights : Array (Option Nat)

def outOfRange (size v : Nat) : String := s!"vertex {v} is not between 1 and {size}"

@[inline] def Reading.take (size : Nat) (isWeighted : Bool) : Reading → Line → Except String Reading
  | reading, .comment => .ok reading
  | reading, .problem n =>
    if n = size then .ok { reading with hasProblem := true }
    else .error s!"it has {n} vertices, but an earlier problem line has {size}"
  | ⟨hasProblem, rows, weights⟩, .edge u v =>
    if u = 0 ∨ size < u then .error (outOfRange size u)
    else if v = 0 ∨ size < v then .error (outOfRange size v)
    else .ok ⟨hasProblem, add (add rows (u - 1) (v - 1)) (v - 1) (u - 1), weights⟩
  | ⟨hasProblem, rows, weights⟩, .weight v w =>
    if isWeighted = false then .ok ⟨hasProblem, rows, weights⟩
    else if v = 0 ∨ size < v then .error (outOfRange size v)
    else if 2 ^ 64 ≤ w then .error s!"the weight of vertex {v} has more than 64 bits"
    else if (weights.getD (v - 1) none).getD w ≠ w then .error s!"vertex {v} has a different weight already"
    else .ok ⟨hasProblem, rows, weights.setIfInBounds (v - 1) (some w)⟩

structure Records (size : Nat) (isWeighted : Bool) (lines : List Line) (reading : Reading) : Prop where
  rows_size : reading.rows.size = size
  weights_size : reading.weights.size = size
  problem : ∀ n, .problem n ∈ lines ↔ reading.hasProblem ∧ n = size
  edge : ∀ u v, v ∈ row reading.rows u ↔ .edge (u + 1) (v + 1) ∈ lines ∨ .edge (v + 1) (u + 1) ∈ lines
  range : ∀ u v, .edge u v ∈ lines → 1 ≤ u ∧ u ≤ size ∧ 1 ≤ v ∧ v ≤ size
  weight : ∀ v w, reading.weights.getD v none = some w ↔ isWeighted ∧ .weight (v + 1) w ∈ lines

theorem Records.take {size : Nat} {isWeighted : Bool} (lines : List Line) (reading : Reading) (next : Line)
    (after : Reading) (records : Records size isWeighted lines reading)
    (h : reading.take size isWeighted next = .ok after) : Records size isWeighted (lines ++ [next]) after := by
  obtain ⟨hasProblem, rows, weights⟩ := reading
  obtain ⟨rows_size, weights_size, problem, edge, range, weight⟩ := records
  dsimp only at rows_size weights_size problem edge weight
  cases next <;> simp only [Reading.take] at h <;> (repeat' split at h) <;> cases h
  · exact ⟨rows_size, weights_size, by simpa using problem, by simpa using edge, by simpa using range,
      by simpa using weight⟩
  · exact ⟨rows_size, weights_size, by clear edge weight; grind, by simpa using edge, by simpa using range,
      by simpa using weight⟩
  · refine ⟨by simpa using rows_size, weights_size, by simpa using problem, fun x y => ?_, by clear edge weight; grind,
      by simpa using weight⟩
    rw [mem_add (by rw [size_add]; omega), mem_add (by omega), edge]
    clear edge weight range problem
    grind
  · exact ⟨rows_size, weights_size, by simpa using problem, by simpa using edge, by simpa using range,
      by clear edge; grind⟩
  · refine ⟨rows_size, by simpa using weights_size, by simpa using problem, by simpa using edge, by simpa using range,
      fun x y => ?_⟩
    have := weight x y
    clear edge weight range problem
    simp only [Array.getD_eq_getD_getElem?] at *
    grind

/-- Lists in any order, which may have loops and repeats. -/
structure Unsorted where
  size : Nat
  rows : Rows
  weights : Array Nat
  size_le : size ≤ mostVertices
  lt : ∀ u v, v ∈ row rows u → v < size
  symm : ∀ u v, v ∈ row rows u → u ∈ row rows v

def Unsorted.graph (g : Unsorted) : Graph :=
  { size := g.size, Adj := fun u v => u ≠ v ∧ v ∈ row g.rows u, weight := fun v => g.weights.getD v 1 }

/-- The number in the first problem line. Edges may come before it. -/
def findSize (file : @& ByteArray) : Except String (Option Nat) :=
  foldLines (isDone := Option.isSome) (file := file) (start := 0) (number := 1) (state := none) (le := Nat.zero_le _)
    fun
    | _, .problem n => if n ≤ mostVertices then .ok (some n) else .error s!"there are more than {mostVertices} vertices"
    | _, _ => .ok none

def readLines (file : @& ByteArray) (size : Nat) (isWeighted : Bool) : Except String Reading :=
  foldLines (Reading.take size isWeighted) (fun _ => false) file 0 1
    ⟨false, .replicate size #[], .replicate size none⟩ (Nat.zero_le _)

theorem readLines_ok {file : ByteArray} {size : Nat} {isWeighted : Bool} {reading : Reading}
    (h : readLines file size isWeighted = .ok reading) :
    ∃ lines : List Line, (pieces (· = 10) file.data.toList).map line = lines.map some ∧
      Records size isWeighted lines reading := by
  rw [← slice_whole]
  refine foldLines_ok (before := []) Records.take ⟨by simp, by simp, by simp, by simp, by simp, ?_⟩ h
  simp only [Array.getD_eq_getD_getElem?]
  grind

theorem getD_weights (weights : Array (Option Nat)) (v : Nat) :
    (weights.map (·.getD 1)).getD v 1 = (weights.getD v none).getD 1 := by
  simp only [Array.getD_eq_getD_getElem?, Array.getElem?_map]
  cases weights[v]? <;> rfl

def readGraph (file : @& ByteArray) (isWeighted : Bool) :
    Except String { g : Unsorted // Denotes file.data.toList isWeighted g.graph } := do
  let missing := "there is no problem line `p edge N M`"
  let some size ← findSize file | throw missing
  match read : readLines file size isWeighted with
  | .error reason => throw reason
  | .ok ⟨hasProblem, rows, weights⟩ =>
    if h : hasProblem ∧ size ≤ mostVertices then
      pure ⟨{
        size, rows, weights := weights.map (·.getD 1), size_le := h.2
        lt := fun u v mem => by
          obtain ⟨lines, -, records⟩ := readLines_ok read
          rcases (records.edge u v).mp mem with edge | edge <;> have := records.range _ _ edge <;> omega
        symm := fun u v mem => by
          obtain ⟨lines, -, records⟩ := readLines_ok read
          exact (records.edge v u).mpr ((records.edge u v).mp mem).symm }, by
        obtain ⟨lines, same, records⟩ := readLines_ok read
        have weight := records.weight
        refine ⟨lines, same, by simpa [h.1, Unsorted.graph] using records.problem,
          fun u v => and_congr_right fun _ => records.edge u v, records.range, ?_, ?_⟩ <;>
          simp only [Unsorted.graph, getD_weights] at weight ⊢
        · intro v w yes mem
          rw [(weight v w).mpr ⟨yes, mem⟩]; rfl
        · intro v absent
          cases found : weights.getD v none with
          | none => rfl
          | some w => have := (weight v w).mp found; grind⟩
    else throw missing

end Certiclique.Input
