import Certiclique.Base.Stored

/-! Sets of vertices as arrays of marks, and the weights of sets. -/

namespace Certiclique.Search

@[inline] def has (set : Array Bool) (v : Nat) : Bool := set.getD v false

def full (size : Nat) : Array Bool := Array.replicate size true

def without (set : Array Bool) : List Nat → Array Bool
  | [] => set
  | v :: rest => without (set.setIfInBounds v false) rest

@[simp] theorem has_full {size v : Nat} : has (full size) v ↔ v < size := by
  simp only [has, full, Array.getD_eq_getD_getElem?]
  grind

@[simp] theorem has_without {set : Array Bool} {list : List Nat} {v : Nat} :
    has (without set list) v ↔ has set v ∧ v ∉ list := by
  induction list generalizing set with
  | nil => simp [without]
  | cons u rest ih =>
    rw [without, ih]
    simp only [has, Array.getD_eq_getD_getElem?]
    grind

/-- Whether a list of vertices has none twice. -/
def isDistinct (size : Nat) (list : List Nat) : Bool := (without (full size) list).count false == list.length

/-- The weight of those of `vertices` that are in `set`. -/
def weightAmong (g : @& Stored) (set : @& Array Bool) (vertices : @& Array Nat) : Nat :=
  vertices.foldl (fun sum v => if has set v then sum + g.weight v else sum) 0

theorem weightAmong_eq (g : Stored) (set : Array Bool) (vertices : Array Nat) :
    weightAmong g set vertices = ((vertices.toList.filter (has set)).map g.weight).sum := by
  rw [weightAmong, ← Array.foldl_toList, List.sum_eq_foldl, List.foldl_map, List.foldl_filter]

def weightOfSet (g : Stored) (set : Array Bool) : Nat := weightAmong g set (Array.range g.size)

theorem weigh_le_weightOfSet {g : Stored} {set : Array Bool} {K : VSet} (within : ∀ v < g.size, K v → has set v) :
    g.graph.weigh K ≤ weightOfSet g set := by
  rw [weightOfSet, weightAmong_eq]
  exact weigh_le_list (n := g.size) (weight := g.weight) fun v below h => by simp [below, within v below h]

/-- A clique with `v` lies within `v` and its neighbours. -/
theorem weigh_le_around {g : Stored} {set : Array Bool} {K : VSet} {v : Nat} (clique : g.graph.Clique K)
    (within : ∀ u, K u → has set u) (h : K v) : g.graph.weigh K ≤ g.weight v + weightAmong g set (g.neighbours v) := by
  rw [weightAmong_eq, ← List.sum_cons, ← List.map_cons]
  refine weigh_le_list (n := g.size) (weight := g.weight) fun u below hu => ?_
  by_cases same : v = u
  · simp [same]
  · have := (g.mem_neighbours (clique.1 v h)).mpr ⟨below, clique.2 v u h hu same⟩
    simp [this, within u hu]

def isClique (g : @& Stored) : List Nat → Bool
  | [] => true
  | v :: rest => rest.all (g.adj v) && isClique g rest

def weightOfList (g : Stored) (list : List Nat) : Nat := list.foldl (fun sum v => sum + g.weight v) 0

theorem exists_of_isClique {g : Stored} {list : List Nat} (below : ∀ v ∈ list, v < g.size) (h : isClique g list) :
    ∃ K, g.graph.Clique K ∧ g.graph.weigh K = weightOfList g list := by
  have : list.Nodup ∧ ∀ u ∈ list, ∀ v ∈ list, u ≠ v → g.adj u v := by
    induction list with
    | nil => simp
    | cons w rest ih =>
      simp only [isClique, Bool.and_eq_true, List.all_eq_true] at h
      have := ih (fun v hv => below v (.tail _ hv)) h.2
      have := g.adj_irrefl w (below w (.head _))
      have := g.adj_symm w (below w (.head _))
      grind
  refine ⟨fun v => decide (v ∈ list), by simpa [Graph.Clique, RawGraph.graph] using ⟨below, by grind⟩, ?_⟩
  refine (weigh_list g.weight this.1 below).trans ?_
  rw [weightOfList, List.sum_eq_foldl, List.foldl_map]

end Certiclique.Search
