import Certiclique.Enumeration.Walk

/-! The frames of an enumeration: the first with its filter and order, the records, and the last with the count. -/

namespace Certiclique
namespace Enumeration

/-- The state after the first frame. -/
structure Opened (g : Stored) (options : Options) where
  q : Question
  isOf : q.IsOf g options
  ranking : Ranking q
  walk : Walk ranking

def readFirst (g : Stored) (options : Options) : Parser (Opened g options) := do
  let least := (← Parser.question).getD 0
  let ⟨isLeast⟩ ← ensure (least = max (options.atLeast.getD 0) (if g.size = 0 then 1 else 0))
    "the proof is about other cliques: is `--at-least` the same?"
  let ⟨containing, ranking, same⟩ ← readRanking g least options.containing
  pure { q := { g, least, containing }, isOf := ⟨rfl, isLeast, same⟩, ranking, walk := .start ranking }

def readLast {g : Stored} {options : Options} (state : Opened g options) :
    Parser { verdict : Verdict // verdict.Holds options g.graph } := do
  let ⟨_, isOf, ranking, walk⟩ := state
  let count ← Parser.number
  let miscounted (found : Nat) := s!"the proof counts {count} cliques, but has {found}"
  match ← Parser.byte with
  | 0 =>
    let ⟨_⟩ ← ensure (count = walk.count) (miscounted walk.count)
    pure ⟨.cliques count false, Question.counts isOf.wants (by have := walk.sum; omega) nofun⟩
  | 1 =>
    let ⟨isEnd⟩ ← ensure (walk.levels.isEmpty ∧ walk.roots = ranking.order.size)
      "the list is said to be complete, but the search has not reached its end"
    let ⟨counted⟩ ← ensure (count = walk.count + ranking.alone) (miscounted (walk.count + ranking.alone))
    have all := by simpa [List.isEmpty_iff.mp isEnd.1, isEnd.2, ranking.owesFrom_alone, ← counted] using walk.sum
    pure ⟨.cliques count true, Question.counts isOf.wants (Nat.le_of_eq all) fun _ => all⟩
  | _ => throw "the list is said to be neither complete nor partial"

end Enumeration

open Enumeration in
def enumerationMachine : EnumerationMachine where
  State input := Option (Opened input.1 input.2)
  start _ := none
  step {input} state frame :=
    match state, frame.kind with
    | none, 9 => (.inl ∘ some) <$> (readFirst input.1 input.2).whole frame.payload
    | some state, 10 => (fun walk => .inl (some { state with walk })) <$> state.walk.record.whole frame.payload
    | some state, 11 => .inr <$> (readLast state).whole frame.payload
    | _, kind => throw s!"an enumeration has no frame of kind {kind} here"

end Certiclique
