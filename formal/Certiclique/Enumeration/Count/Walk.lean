import Certiclique.Enumeration.Count.Ways
import Certiclique.Enumeration.Fields

/-!
Following the records of a count. For each size that is asked for, the cliques of the census, those that the open nodes
owe and those of the roots to come add up to all. Every vertex weighs 1.
-/

namespace Certiclique.Enumeration.Count

/-- The least weight of a count is its one size, or 0 for all sizes. -/
def Asks (q : Question) (k : Nat) : Prop := q.least = 0 ∨ q.least = k

def Distinct (g : Stored) (list : List Nat) : Prop := (∀ v ∈ list, v < g.size) ∧ list.Nodup

theorem Distinct.sublist {g : Stored} {part list : List Nat} (h : Distinct g list) (within : part.Sublist list) :
    Distinct g part :=
  ⟨fun v hv => h.1 v (within.subset hv), h.2.sublist within⟩

/-- An open node. -/
structure Level (g : Stored) where
  optional : Nat
  chosen : Nat
  /-- By rising id. -/
  candidates : Array Nat
  pivot : Nat
  /-- The last branch that was taken, and those to come. -/
  taken : Nat
  branches : List Nat
  distinct : Distinct g candidates.toList

variable {q : Question} {g : Stored}

def pending (k : Nat) : List (Level g) → Nat
  | [] => 0
  | level :: above =>
    branchWays g k level.optional level.chosen level.pivot level.candidates.toList level.branches + pending k above

/-- Closes the deepest nodes as long as they have no branch left. -/
def close : List (Level g) → List (Level g)
  | [] => []
  | levels@(level :: above) => if level.branches.isEmpty then close above else levels

@[simp] theorem pending_close (k : Nat) (levels : List (Level g)) : pending k (close levels) = pending k levels := by
  induction levels <;> grind [close, pending, branchWays]

def addLeaf (g : @& Stored) (census : Census) (p h : @& Nat) (candidates : @& Array Nat) : Census :=
  ((census.add p h 1).add p (h + 1) candidates.size).add p (h + 2) (edges g candidates.toList 0)

theorem value_addLeaf {census : Census} {k p h : Nat} {candidates : Array Nat}
    (few : candidates.size ≤ 2 ∨ k ≤ h + 2) :
    (addLeaf g census p h candidates).value k = census.value k + ways g k p h candidates.toList := by
  have := ways_two (g := g) (p := p) (list := candidates.toList) few 0
  simp only [addLeaf, Census.value_add, Array.size_eq_length_toList]
  omega

/-- Deals with a node of `p` optional and `h` chosen vertices, and reads its step if it has more than two candidates. -/
@[inline] def visit (isUnit : ∀ v, q.g.weight v = 1) (ids : Ids) (p h : Nat) (candidates : Array Nat)
    (distinct : Distinct q.g candidates.toList) (census : Census) (above : List (Level q.g)) :
    Parser { result : Census × List (Level q.g) // ∀ k, Asks q k → result.1.value k + pending k result.2 =
      census.value k + ways q.g k p h candidates.toList + pending k above } := do
  if few : candidates.size ≤ 2 then
    return ⟨(addLeaf q.g census p h candidates, above), fun k _ => by rw [value_addLeaf (.inl few)]⟩
  let step ← Parser.number
  if near : step = 0 ∧ q.least ≠ 0 ∧ q.least ≤ h + 2 then
    return ⟨(addLeaf q.g census p h candidates, above), fun k asked => by rw [value_addLeaf (by grind [Asks])]⟩
  if step < 2 then
    let ⟨most, limit⟩ ← if step = 0 then pure ⟨_, limits_weightOf _⟩ else byClasses q.g ids candidates
    let ⟨isLight⟩ ← ensure (h + p + most < q.least) "the bound allows a clique of the size that is counted"
    return ⟨(census, above), fun k asked => by rw [ways_light isUnit distinct.1 limit (by grind [Asks])]; rfl⟩
  let ⟨_⟩ ← ensure (step - 2 < ids.vertices.size) "an id is out of range"
  let pivot := ids.vertices[step - 2]
  let branches := apart q.g pivot candidates
  let ⟨isBranch⟩ ← ensure (branches.any (· == pivot)) "the pivot is no candidate"
  return ⟨(census, ⟨p, h, candidates, pivot, pivot, branches, distinct⟩ :: above), fun k _ => by
    have := @branchWays_eq q.g k p h candidates.toList pivot branches distinct.1 distinct.2 (by simp [branches])
    rw [if_pos (by simpa using isBranch)] at this
    simp only [pending]
    omega⟩

theorem root_distinct (root : Node q) : Distinct q.g root.candidates.toList :=
  ⟨fun v hv => ((root.common v).mp (.inl ⟨hv⟩)).1, root.nodup⟩

theorem root_ways (isUnit : ∀ v, q.g.weight v = 1) (root : Node q) {k : Nat} (asked : Asks q k) :
    owed q (·.length = k) root.chosen root.candidates.toList =
      ways q.g k 0 root.chosen.length root.candidates.toList :=
  owed_eq_ways isUnit (by grind [Asks]) root.clique root.chosen_nodup root.contains root.nodup
    fun v hv => (root.common v).mp (.inl ⟨hv⟩)

def AddsUp (ranking : Ranking q) (roots : Nat) (levels : List (Level q.g)) (census : Census) : Prop :=
  ∀ k, Asks q k →
    census.value k + pending k levels + ranking.owesFrom (·.length = k) roots = (q.cliques (·.length = k)).length

structure Walk (ranking : Ranking q) where
  isUnit : ∀ v, q.g.weight v = 1
  /-- The number of roots that have been entered. -/
  roots : Nat
  /-- Those of the last of them. -/
  ids : Ids
  /-- The deepest comes first. -/
  levels : List (Level q.g)
  census : Census
  sum : AddsUp ranking roots levels census

namespace Walk

def start (ranking : Ranking q) (isUnit : ∀ v, q.g.weight v = 1) : Walk ranking :=
  ⟨isUnit, 0, {}, [], #[], fun k _ => by simp [ranking.owesFrom_zero, pending, Census.value, total]⟩

/-- Visits this many nodes. It takes a walk field by field, so that none is built for each node. -/
def follow (ranking : Ranking q) (isUnit : ∀ v, q.g.weight v = 1) (nodes roots : Nat) (ids : Ids)
    (levels : List (Level q.g)) (census : Census) (sum : AddsUp ranking roots levels census) : Parser (Walk ranking) :=
  match nodes, levels, sum with
  | 0, levels, sum => pure ⟨isUnit, roots, ids, levels, census, sum⟩
  | nodes + 1, [], sum => do
    let ⟨isRank⟩ ← ensure (roots < ranking.order.size) "the record goes on after the last root"
    let root := ranking.root isRank
    have split k (asked : Asks q k) : _ = ways q.g k 0 root.chosen.length root.candidates.toList + _ :=
      (ranking.owesFrom_split isRank).trans (congrArg (· + _) (root_ways isUnit root asked))
    if isLight : root.chosen.length + weightOf q.g root.candidates.toList < q.least then
      follow ranking isUnit nodes (roots + 1) ids [] census fun k asked => by
        rw [← sum k asked, split k asked,
          ways_light isUnit (root_distinct root).1 (limits_weightOf _) (by grind [Asks])]
        omega
    else
      let ids := { vertices := root.candidates, later := root.candidates.size }
      let ⟨(census, levels), visited⟩ ← visit isUnit ids 0 root.chosen.length _ (root_distinct root) census []
      follow ranking isUnit nodes (roots + 1) ids (close levels) census fun k asked => by
        rw [← sum k asked, split k asked, pending_close, visited k asked]
        omega
  | _ + 1, { branches := [], .. } :: _, _ => throw "an open node has no branch"
  | nodes + 1, ⟨p, h, candidates, pivot, _, v :: later, distinct⟩ :: above, sum => do
    let inner := adjacent q.g v candidates
    have same : inner.toList = candidates.toList.filter (q.g.adj v) := by simp [inner]
    -- After the last branch, the candidates do not matter.
    let outer := if later matches [] then candidates else candidates.erase v
    have within : outer.toList.Sublist candidates.toList := by
      cases later <;> simp [outer, toList_erase, List.erase_sublist]
    let level := ⟨p, h, outer, pivot, v, later, distinct.sublist within⟩
    let ⟨(census, levels), visited⟩ ← visit isUnit ids (if v = pivot then p + 1 else p) (if v = pivot then h else h + 1)
      inner (distinct.sublist (same ▸ List.filter_sublist)) census (level :: above)
    follow ranking isUnit nodes roots ids (close levels) census fun k asked => by
      rw [← sum k asked, pending_close, visited k asked]
      have : branchWays q.g k p h pivot outer.toList later =
          branchWays q.g k p h pivot (candidates.toList.erase v) later := by
        cases later <;> simp [outer, toList_erase, branchWays]
      simp only [pending, branchWays, level, same]
      omega

variable {ranking : Ranking q}

/-- The next node as a record names it: the rank of its root, its depth, and the ids of each pivot and branch. -/
def position (walk : Walk ranking) : List Nat :=
  match walk.levels with
  | [] => [walk.roots, 0]
  | deepest :: above =>
    let path := (above.reverse.flatMap fun level => [level.pivot, level.taken]) ++
      deepest.pivot :: deepest.branches.take 1
    (walk.roots - 1) :: walk.levels.length :: path.map walk.ids.vertices.idxOf

def record (walk : Walk ranking) : Parser (Walk ranking) := do
  follow ranking walk.isUnit (← readStart walk.position) walk.roots walk.ids walk.levels walk.census walk.sum

/-- The census, with the contained vertices themselves if they are a clique. -/
def whole (walk : Walk ranking) : Census :=
  walk.census.add 0 q.containing.length (if IsClique q.g q.containing then 1 else 0)

theorem value_whole (walk : Walk ranking) (isEnd : walk.levels = [] ∧ walk.roots = ranking.order.size) {k : Nat}
    (asked : Asks q k) : walk.whole.value k = (q.cliques (·.length = k)).length := by
  rw [← walk.sum k asked, isEnd.1, isEnd.2, ranking.owesFrom_end, whole, Census.value_add, pending]
  split
  next clique =>
    rw [owed_eq_ways walk.isUnit (by grind [Asks]) clique ranking.nodup (fun _ h => h) .nil nofun, ways]
    omega
  next => omega

end Walk
end Certiclique.Enumeration.Count
