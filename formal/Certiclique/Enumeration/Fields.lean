import Certiclique.Enumeration.Roots

/-! The fields that an enumeration and a count have in common. -/

namespace Certiclique.Enumeration

/-- The rest of the first frame: the contained vertices, which must be the `asked` ones, and the order. -/
def readRanking (g : Stored) (least : Nat) (asked : List Nat) : Parser
    ((containing : List Nat) × { _ranking : Ranking ⟨g, least, containing⟩ // ∀ v, v ∈ containing ↔ v ∈ asked }) := do
  let ⟨containing, _⟩ ← Parser.vertices g.size
  let ⟨order, _⟩ ← Parser.vertices g.size
  let ⟨⟨within, whole, sorted⟩⟩ ← ensure
    (containing.all (· ∈ asked) ∧ asked.all (· ∈ containing) ∧ containing.Pairwise (· < ·))
    "the proof is about other cliques: is `--containing` the same?"
  match Ranking.ofOrder ⟨g, least, containing⟩ (sorted.imp Nat.ne_of_lt) order.toArray with
  | .error reason => throw reason
  | .ok ranking => pure ⟨containing, ranking, fun v => by
      simp only [List.all_eq_true, decide_eq_true_eq] at within whole
      exact ⟨within v, whole v⟩⟩

/-- The head of a record, which must start at `position`. It gives the number of nodes. -/
def readStart (position : List Nat) : Parser Nat := do
  for expected in position do
    if (← Parser.number) ≠ expected then throw "the record does not start where the one before it ends"
  let nodes ← Parser.number
  if nodes = 0 ∨ 65536 < nodes then throw "a record must have from 1 to 65536 nodes"
  pure nodes

end Certiclique.Enumeration
