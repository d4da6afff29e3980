import Certiclique.Reduced.Cover
import Certiclique.Reduced.Induced

/-!
A bound on a part by branching. A node has a `Goal`, which says of a number that it bounds what the node was opened
with. Each number that is no less than the node's cases, and that bounds its remainder, meets the goal.
-/

namespace Certiclique.Reduced

structure Node (Goal : Nat → Prop) where
  r : Remainder
  cases : Nat
  sound : ∀ b, cases ≤ b → r.AtMost b → Goal b

/-- The nodes that wait for the bound of a node with this goal. -/
inductive Below (Whole : Nat → Prop) : (Nat → Prop) → Type where
  | nothing : Below Whole Whole
  /-- With `more`, the bound is one case. -/
  | case {Goal Above : Nat → Prop} (r : Remainder) (cases more : Nat) (below : Below Whole Goal)
    (sound : ∀ a, Above a → ∀ b, max cases (more + a) ≤ b → r.AtMost b → Goal b) : Below Whole Above
  /-- The bound is gained. -/
  | piece {Goal Above : Nat → Prop} (r : Remainder) (cases : Nat) (below : Below Whole Goal)
    (sound : ∀ a, Above a → ∀ b, cases ≤ b → (gain r a).AtMost b → Goal b) : Below Whole Above

inductive Stack (relaxation : RelaxationRule) (Whole : Nat → Prop) where
  | empty
  | plain {Goal : Nat → Prop} (top : Node Goal) (below : Below Whole Goal)
  | relaxed {Goal : Nat → Prop} (top : Node Goal) (below : Below Whole Goal) (state : relaxation.State top.r)

abbrev Bound (r : Remainder) := { bound : Nat // r.AtMost bound }

structure Branching (relaxation : RelaxationRule) (part : Remainder) where
  /-- The least of the tries that have closed. -/
  best : Bound part
  stack : Stack relaxation part.AtMost

namespace Branching

variable {relaxation : RelaxationRule} {part : Remainder} {Goal : Nat → Prop}

def start (part : Remainder) : Branching relaxation part := ⟨⟨total part, atMost_total part⟩, .empty⟩

@[inline] def close {Whole : Nat → Prop} (best : { bound // Whole bound }) (bound : Nat) (h : Goal bound)
    (below : Below Whole Goal) : { bound // Whole bound } × Stack relaxation Whole :=
  match below, h with
  | .nothing, h => (if bound < best.1 then ⟨bound, h⟩ else best, .empty)
  | .case r cases more below sound, h => (best, .plain ⟨r, max cases (more + bound), sound bound h⟩ below)
  | .piece r cases below sound, h => (best, .plain ⟨gain r bound, cases, sound bound h⟩ below)

@[inline] def opened {r : Remainder} {members : Members r} (above : Induced members) :
    Node (Within r (· ∈ members.array)) := ⟨above.1, 0, fun b _ => above.2.2 b⟩

/-- A move of the top node's relaxation. -/
def relax (best : Bound part) (top : Node Goal) (below : Below part.AtMost Goal) (state : relaxation.State top.r)
    (payload : ByteArray) (position : Nat) : Except String (Branching relaxation part × Nat) := do
  match ← relaxation.step state payload position with
  | (.inl state, next) => pure (⟨best, .relaxed top below state⟩, next)
  | (.inr result, next) =>
    let gone := (Array.range top.r.size).filter (result.isRuledOut.getD · false)
    let cases := max top.cases (top.r.gained + result.floor)
    have sound (b : Nat) (le : cases ≤ b) (rest : (without top.r gone).AtMost b) : Goal b :=
      top.sound b (by omega) (atMost_of_ruledOut result (fun _ mem => (Array.mem_filter.mp mem).2) (by omega) rest)
    pure (⟨best, .plain ⟨without top.r gone, cases, sound⟩ below⟩, next)

/-- A move in a node that has no relaxation. -/
def advance (step : StepRule) (best : Bound part) (top : Node Goal) (below : Below part.AtMost Goal)
    (payload : ByteArray) (position : Nat) : Except String (Branching relaxation part × Nat) := do
  let ⟨r, cases, sound⟩ := top
  let kind := payload.get! position
  if kind < 16 then
    let (⟨after, implies⟩, next) ← step r payload position
    pure (⟨best, .plain ⟨after, cases, fun b le h => sound b le (implies b h)⟩ below⟩, next)
  else if kind = 16 then
    let (⟨v, _⟩, next) ← (Parser.id r.size).from_ payload (position + 1)
    if !r.has v then throw "a vertex that is gone is named"
    let above := opened (induced r (compatible r v))
    let more := r.gained + r.weight v
    pure (⟨best, .plain above <| .case (without r #[v]) cases more below fun a h b le rest =>
      sound b (by omega) (atMost_of_with v h mem_compatible (by omega) rest)⟩, next)
  else if kind = 17 then
    let (members, next) ← (readMembers r).from_ payload (position + 1)
    let above := opened (induced r members)
    pure (⟨best, .plain above <| .piece (without r members.array) cases below fun _ h b le rest =>
      sound b le (atMost_of_piece h rest)⟩, next)
  else if kind = 18 then
    let (⟨bound, h⟩, next) ← (readCover r).from_ payload (position + 1)
    let (best, stack) := close best (max cases bound) (sound _ (by omega) (atMost_mono h (by omega))) below
    pure (⟨best, stack⟩, next)
  else if kind = 20 then relax best ⟨r, cases, sound⟩ below (relaxation.start r) payload position
  else throw "a move is of an unknown kind, or a relaxation does not start with a floor"

/-- Reads, checks and makes one move. -/
def move (step : StepRule) (branching : Branching relaxation part) (payload : ByteArray) (position : Nat) :
    Except String (Branching relaxation part × Nat) :=
  let ⟨best, stack⟩ := branching
  if payload.get! position = 19 then pure (⟨best, .empty⟩, position + 1) else
  match stack with
  | .empty => advance step best ⟨part, 0, fun _ _ h => h⟩ .nothing payload position
  | .plain top below => advance step best top below payload position
  | .relaxed top below state => relax best top below state payload position

end Branching
end Certiclique.Reduced
