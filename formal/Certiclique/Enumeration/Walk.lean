import Certiclique.Enumeration.Fields

/-!
Following the records. The cliques that are counted, those that the open nodes owe and those of the roots to come add up
to all wanted cliques. The next node is the first branch of the deepest open node, or without one the next root.
-/

namespace Certiclique.Enumeration

variable {q : Question}

noncomputable def pending (levels : List (Level q)) : Nat := (levels.map (·.node.owes)).sum

@[simp] theorem pending_nil : pending ([] : List (Level q)) = 0 := rfl

@[simp] theorem pending_cons (level : Level q) (levels : List (Level q)) :
    pending (level :: levels) = level.node.owes + pending levels := by
  simp [pending]

/-- Closes the deepest nodes as long as they have no branch left. -/
def close : List (Level q) → List (Level q)
  | [] => []
  | levels@(level :: above) => if level.branches.isEmpty then close above else levels

@[simp] theorem pending_close (levels : List (Level q)) : pending (close levels) = pending levels := by
  induction levels with
  | nil => rfl
  | cons level above ih =>
    simp only [close]
    split
    next isDone => simp [ih, level.owes_done (List.isEmpty_iff.mp isDone)]
    next => rfl

/-- Deals with a node, and reads its step if it has candidates. It gives the cliques found and the open nodes. -/
@[inline] def visit (ids : Ids) (node : Node q) (above : List (Level q)) :
    Parser { result : Nat × List (Level q) // result.1 + pending result.2 = node.owes + pending above } := do
  if isLeaf : node.candidates.isEmpty then
    return ⟨(if node.excluded.isEmpty ∧ q.least ≤ node.weight then 1 else 0, above), by
      rw [node.owes_leaf (Array.isEmpty_iff.mp isLeaf)]⟩
  let step ← Parser.number
  if step < 2 then
    let ⟨most, limit⟩ ← if step = 0 then pure ⟨_, limits_weightOf _⟩ else byClasses q.g ids node.candidates
    let ⟨isLight⟩ ← ensure (node.weight + most < q.least) "the bound allows a clique that is heavy enough for the list"
    return ⟨(0, above), by rw [node.owes_light limit isLight]⟩
  let ⟨_⟩ ← ensure (step - 2 < ids.vertices.size) "an id is out of range"
  let pivot := ids.vertices[step - 2]
  let ⟨isCommon⟩ ← ensure (node.candidates.any (· == pivot) || node.excluded.any (· == pivot))
    "the pivot is not adjacent to all the chosen vertices"
  have isCommon := by simpa only [Bool.or_eq_true, Array.any_beq', Array.contains_iff_mem] using isCommon
  return ⟨(0, .opened node (step - 2) pivot isCommon :: above), by simp [Level.opened]⟩

structure Walk (ranking : Ranking q) where
  /-- The number of roots that have been entered. -/
  roots : Nat
  /-- Those of the last of them. -/
  ids : Ids
  /-- The deepest comes first. -/
  levels : List (Level q)
  count : Nat
  sum : count + pending levels + ranking.owesFrom q.Maximal roots = (q.cliques q.Maximal).length

namespace Walk

def start (ranking : Ranking q) : Walk ranking := ⟨0, {}, [], 0, by simp [ranking.owesFrom_zero]⟩

/-- Visits this many nodes. It takes a walk field by field, so that none is built for each node. -/
def follow (ranking : Ranking q) (nodes roots : Nat) (ids : Ids) (levels : List (Level q)) (count : Nat)
    (sum : count + pending levels + ranking.owesFrom q.Maximal roots = (q.cliques q.Maximal).length) :
    Parser (Walk ranking) :=
  match nodes, levels, sum with
  | 0, levels, sum => pure ⟨roots, ids, levels, count, sum⟩
  | nodes + 1, [], sum => do
    let ⟨isRank⟩ ← ensure (roots < ranking.order.size) "the record goes on after the last root"
    let root := ranking.root isRank
    have split : _ = root.owes + _ := ranking.owesFrom_split isRank
    if isPassed : root.isPassed then
      follow ranking nodes (roots + 1) ids [] count (by have := root.owes_passed isPassed; omega)
    else
      let ids := ranking.ids root
      let ⟨(found, levels), visited⟩ ← visit ids root []
      follow ranking nodes (roots + 1) ids (close levels) (count + found) (by
        simp only [pending_close] at visited ⊢
        omega)
  | nodes + 1, level :: above, sum =>
    match next : level.branches with
    | [] => throw "an open node has no branch"
    | branch :: later => do
      let child := level.node.child branch (level.isCandidate next)
      let ⟨(found, levels), visited⟩ ← visit ids child (level.after branch later next :: above)
      follow ranking nodes roots ids (close levels) (count + found) (by
        have split : _ = child.owes + (level.after branch later next).node.owes :=
          level.node.owes_split (level.isCandidate next)
        simp only [pending_close, pending_cons] at sum visited ⊢
        omega)

variable {ranking : Ranking q}

/-- The next node as a record names it: the rank of its root, its depth, and the ids of each pivot and branch. -/
def position (walk : Walk ranking) : List Nat :=
  match walk.levels with
  | [] => [walk.roots, 0]
  | deepest :: _ =>
    let path := (walk.levels.zip (deepest.branches.take 1 ++ deepest.node.chosen)).reverse
    (walk.roots - 1) :: path.length :: path.flatMap fun (level, branch) =>
      [level.pivotId, walk.ids.vertices.idxOf branch]

def record (walk : Walk ranking) : Parser (Walk ranking) := do
  follow ranking (← readStart walk.position) walk.roots walk.ids walk.levels walk.count walk.sum

end Walk
end Certiclique.Enumeration
