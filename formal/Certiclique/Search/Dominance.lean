import Certiclique.Base.Parser
import Certiclique.Search.Marks
import Certiclique.Search.Optimum

/-! Domination and symmetry. Each maps a clique that breaks its fact to a greater one, so an optimum meets the fact. -/

namespace Certiclique.Search

/-- The lists of the graph or those of its complement. -/
structure Lists (g : Stored) where
  isComplement : Bool
  lists : Array (Array Nat)
  complete : ∀ u < g.size, ∀ v < g.size, u ≠ v → g.adj u v = !isComplement → v ∈ lists.getD u #[]

/-- Whichever are shorter. -/
def Lists.shorter (g : Stored) : Lists g :=
  if 2 * g.lists.foldl (fun sum list => sum + list.size) 0 ≤ g.size * g.size then
    ⟨g.isComplement, g.lists, fun u hu v hv differ h => (g.mem_list u hu v).mpr ⟨hv, differ, h⟩⟩
  else
    ⟨!g.isComplement, (Array.range g.size).map g.unlisted, fun u hu v hv differ h => by
      simpa [hu] using g.mem_unlisted.mpr ⟨hv, differ, by simpa using h⟩⟩

variable {g : Stored} {ranks : Array Nat} {possible : Array Bool} {K : VSet}

/-- Whether each possible neighbour of `v` is `u` or adjacent to it. -/
def covers (g : @& Stored) (lists : @& Lists g) (possible : @& Array Bool) (u v : Nat) : Bool :=
  if lists.isComplement then (lists.lists.getD u #[]).all fun w => !has possible w || !g.adj v w
  else (lists.lists.getD v #[]).all fun w => !has possible w || g.adj u w || w == u

theorem adj_of_covers {lists : Lists g} {u v w : Nat} (h : covers g lists possible u v) (hu : u < g.size)
    (hv : v < g.size) (hw : w < g.size) (isPossible : has possible w) (edge : g.adj v w) (differ : u ≠ w) :
    g.adj u w := by
  have := lists.complete u hu w hw differ
  have := lists.complete v hv w hw
  have := g.adj_irrefl v hv
  unfold covers at h
  split at h <;> have := Array.all_eq_true_iff_forall_mem.mp h w <;> clear h <;> grind

def dominates (g : Stored) (lists : Lists g) (ranks : Array Nat) (possible : Array Bool) (u v : Nat) : Bool :=
  rankIn ranks v < rankIn ranks u && g.weight v ≤ g.weight u && covers g lists possible u v

theorem IsOptimum.has_dominator {lists : Lists g} {u v : Nat} (optimum : IsOptimum g ranks K)
    (within : ∀ v, K v → has possible v) (hu : u < g.size) (h : dominates g lists ranks possible u v) (hv : K v) :
    K u := by
  simp only [dominates, Bool.and_eq_true, decide_eq_true_eq] at h
  obtain ⟨⟨outranks, heavier⟩, covered⟩ := h
  have below : ∀ v, K v → v < g.size := optimum.clique.1
  have edge : ∀ u v, K u → K v → u ≠ v → g.adj u v := optimum.clique.2
  refine Decidable.byContradiction fun lacks => ?_
  have joined (w : Nat) (hw : K w) (differ : v ≠ w) : g.adj u w ∧ g.adj w u := by
    rw [g.adj_symm w (below w hw) u hu, and_self]
    exact adj_of_covers covered hu (below v hv) (below w hw) (within w hw) (edge v w hv hw differ) (by grind)
  apply optimum.no_greater_image (fun w => if w = v then u else w) hv <;> grind

/-- By vertex: the first of the pair in which it is second, or else itself. -/
def tableOf (size : Nat) (pairs : List (Nat × Nat)) : Array Nat :=
  pairs.foldl (fun table pair => table.setIfInBounds pair.2 pair.1) (Array.range size)

@[inline] def mapped (table : Array Nat) (v : Nat) : Nat := table.getD v 0

/-- Whether each edge from `v` to one of the `members` has an edge as its image. -/
def keepsEdgesAt (g : @& Stored) (lists : @& Lists g) (members : @& Array Bool) (images sources : @& Array Nat)
    (v : Nat) : Bool :=
  let image := mapped images v
  if lists.isComplement then
    (lists.lists.getD image #[]).all fun x => !has members (mapped sources x) || !g.adj v (mapped sources x)
  else (lists.lists.getD v #[]).all fun u => !has members u || g.adj image (mapped images u)

theorem adj_of_keepsEdgesAt {lists : Lists g} {members : Array Bool} {images sources : Array Nat} {u v : Nat}
    (h : keepsEdgesAt g lists members images sources v)
    (inverse : ∀ v < g.size, mapped images v < g.size ∧ mapped sources (mapped images v) = v)
    (hv : v < g.size) (hu : u < g.size) (member : has members u) (differ : v ≠ u) (edge : g.adj v u) :
    g.adj (mapped images v) (mapped images u) := by
  have ofU := inverse u hu
  have ofV := inverse v hv
  have := lists.complete v hv u hu differ
  have := lists.complete _ ofV.1 _ ofU.1 (by grind)
  simp only [keepsEdgesAt] at h
  split at h
  · have := Array.all_eq_true_iff_forall_mem.mp h (mapped images u)
    clear h inverse
    grind
  · have := Array.all_eq_true_iff_forall_mem.mp h u
    clear h inverse
    grind

@[inline] def allBelow (size : Nat) (test : Nat → Bool) : Bool := (Array.range size).all test

theorem allBelow_iff {size : Nat} {test : Nat → Bool} : allBelow size test ↔ ∀ v < size, test v := by
  rw [allBelow, Array.all_eq_true_iff_forall_mem]
  simp

/-- An optimum that has `w` has one of the `alternatives`. Each move is an image, and the vertex that has it. -/
def checkSymmetry (g : Stored) (lists : Lists g) (ranks : Array Nat) (possible : Array Bool) (w : Nat)
    (alternatives : List Nat) (moves : List (Nat × Nat)) : Except String (PLift (∀ K, IsOptimum g ranks K →
      (∀ v, K v → has possible v) → K w → (∀ v ∈ alternatives, K v = false) → False)) := do
  let images := tableOf g.size moves
  let sources := tableOf g.size (moves.map Prod.swap)
  let unnamed := without (full g.size) (moves.map (·.2))
  let allowed := without (full g.size) alternatives
  let members := without possible alternatives
  let leader := mapped images w
  let _ ← ensure (isDistinct g.size (moves.map (·.2))) "a vertex is moved twice"
  let ⟨inverse⟩ ← ensure (allBelow g.size fun v => mapped images v < g.size ∧ mapped sources (mapped images v) = v)
    "the moves are no permutation"
  let ⟨heavier⟩ ← ensure (allBelow g.size fun v => g.weight v ≤ g.weight (mapped images v))
    "a vertex is mapped to a lighter one"
  let ⟨greater⟩ ← ensure (0 < rankIn ranks leader ∧ leader ∈ alternatives ∧ allBelow g.size fun v =>
      has allowed v → has unnamed v ∧ mapped images v = v ∨ rankIn ranks v < rankIn ranks leader)
    "the image is not shown to be greater in the order"
  let ⟨keeps⟩ ← ensure (allBelow g.size fun v =>
      mapped images v = v ∨ has members v = false ∨ keepsEdgesAt g lists members images sources v)
    "an edge is mapped to a pair that is none"
  pure ⟨fun K optimum within hw lacks => by
    simp only [allBelow_iff, decide_eq_true_eq] at inverse heavier greater keeps
    have below : ∀ v, K v → v < g.size := optimum.clique.1
    have absent (v : Nat) (hv : K v) : v ∉ alternatives := fun h => by simp [lacks v h] at hv
    have member (v : Nat) (hv : K v) : has members v := has_without.mpr ⟨within v hv, absent v hv⟩
    have kept (v u : Nat) (hv : K v) (hu : K u) (differ : v ≠ u) (moved : mapped images v ≠ v) :=
      adj_of_keepsEdgesAt (((keeps v (below v hv)).resolve_left moved).resolve_left (by simp [member v hv])) inverse
        (below v hv) (below u hu) (member u hu) differ (optimum.clique.2 v u hv hu differ)
    refine optimum.no_greater_image (mapped images) hw (fun same => absent w hw (same ▸ greater.2.1))
      (fun v hv => (inverse v (below v hv)).1) (fun u v hu hv differ => ?_) (fun v hv => heavier v (below v hv))
      fun v hv => (greater.2.2 v (below v hv) (has_without.mpr ⟨has_full.mpr (below v hv), absent v hv⟩)).imp_left (·.2)
    by_cases fixesU : mapped images u = u
    · by_cases fixesV : mapped images v = v
      · rw [fixesU, fixesV]
        exact optimum.clique.2 u v hu hv differ
      · rw [g.adj_symm _ (inverse u (below u hu)).1 _ (inverse v (below v hv)).1]
        exact kept v u hv hu differ.symm fixesV
    · exact kept u v hu hv differ fixesU⟩

end Certiclique.Search
