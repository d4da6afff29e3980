import Certiclique.Tree.Bound
import Std.Data.HashSet

/-!
One node of a tree. It answers for the cliques with some property. The invariant: what such a clique has beyond the
node's possible vertices weighs no more than is *free*.
-/

namespace Certiclique.Tree

/-- What holds throughout one record. -/
structure Context where
  g : Stored
  payload : ByteArray
  needed : Nat
  dominations : Std.HashSet (Nat × Nat)
  /-- The cliques that meet the premises and the claim's conditions. -/
  Wanted : VSet → Prop
  clique : ∀ K, Wanted K → g.graph.Clique K
  heavy : ∀ K, Wanted K → needed ≤ weigh g.size g.weight K
  dominated : ∀ u v, dominations.contains (u, v) → ∀ K, Wanted K → K v → K u

variable {cx : Context} {P Q : VSet → Prop} {free : Nat} {possible : Array Nat}

def Context.Refutes (cx : Context) (P : VSet → Prop) : Prop := ∀ K, cx.Wanted K → ¬ P K

def Context.Lacks (cx : Context) (P : VSet → Prop) (v : Nat) : Prop := ∀ K, cx.Wanted K → P K → K v = false

def Holds (cx : Context) (P : VSet → Prop) (free : Nat) (possible : Array Nat) : Prop :=
  ∀ K, cx.Wanted K → P K → weigh cx.g.size cx.g.weight (fun v => K v && !decide (v ∈ possible)) ≤ free

theorem Holds.of_mem (h : ∀ K, cx.Wanted K → P K → ∀ v, K v → v ∈ possible) : Holds cx P 0 possible := by
  intro K wanted has
  have := h K wanted has
  exact Nat.le_trans (sumTo_le (g := fun _ => 0) (by grind)) (by simp)

theorem Holds.mono {fewer : Array Nat} (h : Holds cx P free possible)
    (keeps : ∀ K, cx.Wanted K → Q K → P K ∧ ∀ v, K v → v ∈ possible → v ∈ fewer) : Holds cx Q free fewer := by
  intro K wanted has
  obtain ⟨old, kept⟩ := keeps K wanted has
  exact Nat.le_trans (weigh_mono (by grind)) (h K wanted old)

/-- Takes `v` out of the first `count` entries. The last entry takes its place. -/
def remove (possible : Array Nat) (v : @& Nat) : (count : Nat) → count ≤ possible.size → Array Nat
  | 0, _ => possible
  | i + 1, h =>
    if possible[i] == v then (possible.set i possible[possible.size - 1]).pop else remove possible v i (by omega)

@[inline] def without (possible : Array Nat) (v : Nat) : Array Nat := remove possible v possible.size (Nat.le_refl _)

theorem mem_remove {u v count : Nat} (h : count ≤ possible.size) (mem : u ∈ possible) (other : u ≠ v) :
    u ∈ remove possible v count h := by
  induction count with
  | zero => exact mem
  | succ i ih =>
    rw [remove]
    split
    next found =>
      obtain ⟨j, hj, rfl⟩ := Array.getElem_of_mem mem
      have : i ≠ j := by grind
      rw [Array.mem_iff_getElem]
      by_cases last : j = possible.size - 1
      · exact ⟨i, by simp; omega, by simp [last]⟩
      · exact ⟨j, by simp; omega, by simp [Array.getElem_set, this]⟩
    next => exact ih _

theorem Holds.without {v : Nat} (h : Holds cx P free possible) (lacks : cx.Lacks P v) :
    Holds cx P free (without possible v) :=
  h.mono fun K wanted has => ⟨has, fun _ ku mem => mem_remove _ mem (by have := lacks K wanted has; grind)⟩

/-- A bound on the possible vertices, or on those near a `leaf`, that leaves too little. -/
theorem Holds.refutes {paid : Nat} {owed : Table cx.g.size} {leaf : Option Nat} (h : Holds cx P free possible)
    (covers : Covers cx.g possible paid owed) (light : free + paid + debt cx.g owed possible leaf < cx.needed) :
    cx.Refutes fun K => P K ∧ ∀ v, leaf = some v → K v := by
  intro K wanted ⟨has, entered⟩
  have close := close_of_clique (cx.clique K wanted)
  let inside : VSet := fun v => K v && decide (v ∈ possible)
  have within : Within cx.g possible inside := ⟨fun u v hu hv => close u v (by grind) (by grind), by grind⟩
  have split : weigh cx.g.size cx.g.weight K = weigh cx.g.size cx.g.weight inside +
      weigh cx.g.size cx.g.weight (fun v => K v && !decide (v ∈ possible)) := by
    simp only [weigh, ← sumTo_add]
    exact sumTo_congr (by grind)
  have := weigh_le_debt (leaf := leaf) owed within.mem fun u same v hv => close u v (entered u same) (by grind)
  have := covers inside within
  have := h K wanted has
  have := cx.heavy K wanted
  omega

def tooHeavy : String := "a bound allows a clique of the weight that is needed"

/-! ## The root's vertices, and dominations -/

/-- By input vertex: whether it is possible at the root. -/
structure Root (cx : Context) where
  flags : Array Bool
  sound : ∀ K, cx.Wanted K → ∀ v, K v → flags.getD v false

@[inline] def Root.has (root : @& Root cx) (v : Nat) : Bool := root.flags.getD v false

@[inline] def Root.remove (root : Root cx) (v : Nat) (lacks : ∀ K, cx.Wanted K → K v = false) : Root cx where
  flags := root.flags.setIfInBounds v false
  sound K wanted u has := by
    have := root.sound K wanted u has
    have := lacks K wanted
    simp only [Array.getD_eq_getD_getElem?] at *
    grind

/-- Reads the vertex that is said to dominate `v`, and gives the position after it. -/
def readDominator (cx : @& Context) (root : @& Root cx) (last : @& Option Nat) (v position : Nat)
    (h : ∀ u, last = some u → cx.Lacks P u) : Except String { _next : Nat // cx.Lacks P v } := do
  let width := idBytes cx.g.size
  let ⟨u, _⟩ ← idBefore cx.payload width cx.g.size position cx.payload.size
  let ⟨cited⟩ ← ensure (cx.dominations.contains (u, v)) "the record's head does not cite a domination"
  let ⟨gone⟩ ← ensure (last = some u ∨ root.has u = false) "a dominating vertex has not just been refuted"
  pure ⟨position + width, fun K wanted has => by
    have := cx.dominated u v cited K wanted
    have := root.sound K wanted u
    have := fun same => h u same K wanted has
    unfold Root.has at gone
    grind⟩

/-! ## A new numbering -/

/-- A node in a numbering that has been read up to the position `next`. -/
structure Numbered (cx : Context) (P : VSet → Prop) where
  numbering : Numbering
  possible : Array Nat
  free : Nat
  table : Table cx.g.size
  next : Nat
  holds : Holds cx P free possible

theorem Holds.narrow (h : Holds cx P free possible) (isListed : Nat → Bool) :
    Holds cx P (free + total (fun v => if isListed v then 0 else cx.g.weight v) possible)
      (possible.filter isListed) := by
  intro K wanted has
  have freed : weigh cx.g.size cx.g.weight (fun v => decide (v ∈ possible) && !isListed v) ≤
      total (fun v => if isListed v then 0 else cx.g.weight v) possible := weigh_le_total (by grind)
  refine Nat.le_trans ?_ (Nat.add_le_add (h K wanted has) freed)
  simp only [weigh, ← sumTo_add, Array.mem_filter]
  exact sumTo_le (by grind)

/-- Reads a list of ids in an outer numbering of `size` vertices, in which `vertex` gives the input's. -/
@[specialize] def readNumbering (cx : @& Context) (size : Nat) (vertex : Nat → Nat) (position free : Nat)
    (possible : @& Array Nat) (table : Table cx.g.size) (h : Holds cx P free possible) :
    Except String (Numbered cx P) := do
  let width := idBytes size
  let span ← spanAt cx.payload width position
  if size < span.count then throw "a list names more vertices than there are"
  let mut vertices := Array.emptyWithCapacity span.count
  let mut table := table.fill (fun _ => 0) possible
  for i in [0:span.count] do
    let v := vertex (← idBefore cx.payload width size (span.start + i * width) span.stop)
    vertices := vertices.push v
    table := table.set v (i + 1)
  for i in [0:span.count] do
    if table.get (vertices.getD i 0) != i + 1 then throw "a numbering has a vertex twice"
  let width := idBytes span.count
  let numbering := { vertices, width, mark := 256 ^ width - 1, isUnweighted := vertices.all (cx.g.weight · == 1) }
  pure ⟨numbering, _, _, table, span.stop, h.narrow (table.get · != 0)⟩

end Certiclique.Tree
