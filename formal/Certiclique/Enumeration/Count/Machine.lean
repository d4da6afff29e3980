import Certiclique.Enumeration.Count.Walk

/-!
The frames of a count: the first with its size, filter and order, the records, and the last. Its question is about the
graph without weights.
-/

namespace Certiclique

def Stored.unweighted (g : Stored) : Stored := { g with weights := #[] }

namespace Enumeration.Count

/-- The state after the first frame. -/
structure Opened (g : Stored) (options : Options) where
  size : Option Nat
  containing : List Nat
  same : ∀ v, v ∈ containing ↔ v ∈ options.containing
  ranking : Ranking ⟨g.unweighted, size.getD 0, containing⟩
  walk : Walk ranking

variable {g : Stored} {options : Options}

/-- Unless the options ask for a count, any size will do. -/
def readFirst (g : Stored) (options : Options) : Parser (Opened g options) := do
  let size ← Parser.question
  if size.any fun k => k = 0 ∨ 2 ^ 32 ≤ k then throw "the size is out of range"
  if options.isCount ∧ size ≠ options.size then throw "the proof is about other cliques: is `--size` the same?"
  let ⟨containing, ranking, same⟩ ← readRanking g.unweighted (size.getD 0) options.containing
  pure { size, containing, same, ranking, walk := .start ranking fun _ => rfl }

def Opened.question (state : Opened g options) : Question := ⟨g.unweighted, state.size.getD 0, state.containing⟩

theorem Opened.holds (state : Opened g options) {census : Census} {isComplete : Bool}
    (fits : ∀ k, Asks state.question k → let all := (state.question.cliques (·.length = k)).length
      census.value k ≤ all ∧ (isComplete → census.value k = all)) :
    (Verdict.counts state.size census.bySize isComplete).Holds options g.graph := by
  intro k _ isSize
  have asked : Asks state.question k := by grind [Asks, question]
  rw [Census.getD_bySize]
  refine Question.counts (fun {K} => ?_) (fits k asked).1 (fits k asked).2
  have clique : g.graph.IsClique K ↔ _ := isClique_iff (g := g.unweighted)
  have weight : weightOf state.question.g K = K.length := weightOf_unit (fun _ => rfl) K
  rw [clique]
  exact ⟨fun h => ⟨⟨h.sorted, h.clique⟩, h.kind, fun v hv => h.contains v ((state.same v).mpr hv)⟩,
    fun ⟨⟨sorted, clique⟩, length, contains⟩ =>
      ⟨sorted, clique, length, by grind [Asks], fun v hv => contains ((state.same v).mp hv)⟩⟩

def readLast (state : Opened g options) : Parser { verdict : Verdict // verdict.Holds options g.graph } := do
  let walk := state.walk
  match ← Parser.byte with
  | 0 => pure ⟨.counts state.size walk.census.bySize false, state.holds fun k asked =>
      ⟨Nat.le.intro ((Nat.add_assoc ..).symm.trans (walk.sum k asked)), nofun⟩⟩
  | 1 =>
    let ⟨isEnd⟩ ← ensure (walk.levels.isEmpty ∧ walk.roots = state.ranking.order.size)
      "the count is said to be complete, but the search has not reached its end"
    pure ⟨.counts state.size walk.whole.bySize true, state.holds fun _ asked =>
      have all := walk.value_whole (isEnd.imp_left List.isEmpty_iff.mp) asked
      ⟨Nat.le_of_eq all, fun _ => all⟩⟩
  | _ => throw "the count is said to be neither complete nor partial"

end Enumeration.Count

open Enumeration.Count in
def countMachine : EnumerationMachine where
  State input := Option (Opened input.1 input.2)
  start _ := none
  step {input} state frame :=
    match state, frame.kind with
    | none, 15 => (.inl ∘ some) <$> (readFirst input.1 input.2).whole frame.payload
    | some state, 10 => (fun walk => .inl (some { state with walk })) <$> state.walk.record.whole frame.payload
    | some state, 11 => .inr <$> (readLast state).whole frame.payload
    | _, kind => throw s!"a count has no frame of kind {kind} here"

end Certiclique
