import Certiclique.Reduced.Branching
import Certiclique.Reduced.Cliques
import Certiclique.Reduced.SetBounds

/-!
The frames of a reduced proof: steps, then parts, and then the solution. No clique of the input weighs more than what is
gained plus the heaviest independent set of what is left.
-/

namespace Certiclique
namespace Reduced

/-- Takes one entry after another, up to the end of the payload. -/
@[specialize] def run {σ : Type} (entry : σ → ByteArray → Nat → Except String (σ × Nat)) (payload : ByteArray)
    (state : σ) (position : Nat) (fuel : Nat) : Except String σ :=
  if payload.size ≤ position then pure state else
  match fuel with
  | 0 => throw "an entry has no bytes"
  | fuel + 1 =>
    match entry state payload position with
    | .ok (state, next) => run entry payload state next fuel
    | .error reason => throw reason

/-- What is left of the input. -/
abbrev Left (g : Stored) := { r : Remainder // ∀ b, r.AtMost b → CliquesAtMost g b }

/-- What is left besides a part, whose bound is still to be gained. -/
abbrev Besides (g : Stored) (part : Remainder) :=
  { r : Remainder // ∀ a, part.AtMost a → ∀ b, (gain r a).AtMost b → CliquesAtMost g b }

inductive State (relaxation : RelaxationRule) (search : SearchMachine) (g : Stored) where
  | fresh
  | inSteps (left : Left g)
  | afterPart (left : Left g)
  | opened (part : Remainder) (besides : Besides g part) (whole : IsWhole part) (needed : Nat)
  | inBranching (part : Remainder) (besides : Besides g part) (branching : Branching relaxation part)
  | inSetBounds (part : Remainder) (besides : Besides g part) (bounds : SetBounds part)
  | inSearch (part : Remainder) (besides : Besides g part) (input : Stored × Nat) (state : search.State input)
    (sound : ∀ b, CliquesAtMost input.1 b → part.AtMost b)

variable {relaxation : RelaxationRule} {search : SearchMachine} {g : Stored} {part : Remainder}

abbrev Outcome (relaxation : RelaxationRule) (search : SearchMachine) (g : Stored) :=
  Except String (State relaxation search g ⊕ Bounds g)

def closePart (besides : Besides g part) (bound : Bound part) : Left g :=
  ⟨gain besides.1 bound.1, besides.2 _ bound.2⟩

/-- A frame that opens a part, or the solution. -/
def partOrSolution (left : Left g) (frame : Frame) : Outcome relaxation search g := do
  let ⟨r, sound⟩ := left
  if frame.kind = 6 then
    let (members, question) ← Parser.whole (return (← readMembers r, ← Parser.question)) frame.payload
    let ⟨part, whole, within⟩ := induced r members
    let besides := ⟨without r members.array, fun a h b rest => sound b (atMost_of_piece (within a h) rest)⟩
    pure (.inl (.opened part besides whole (question.getD 0)))
  else if frame.kind = 8 then .inr <$> (readSolution g (total r) (sound _ (atMost_total r))).whole frame.payload
  else throw "a frame of this kind cannot stand here"

def stepsFrame (step : StepRule) (left : Left g) (frame : Frame) : Outcome relaxation search g := do
  if frame.kind != 5 then partOrSolution left frame else
  let entry (left : Left g) (payload : ByteArray) (position : Nat) : Except String (Left g × Nat) := do
    let (⟨after, implies⟩, next) ← step left.1 payload position
    pure (⟨after, fun b h => left.2 b (implies b h)⟩, next)
  return .inl (.inSteps (← run entry frame.payload left 0 frame.payload.size))

def branchingFrame (step : StepRule) (besides : Besides g part) (branching : Branching relaxation part)
    (frame : Frame) : Outcome relaxation search g := do
  if frame.kind != 12 then partOrSolution (closePart besides branching.best) frame else
  return .inl (.inBranching part besides (← run (Branching.move step) frame.payload branching 0 frame.payload.size))

def setBoundsFrame (besides : Besides g part) (bounds : SetBounds part) (frame : Frame) :
    Outcome relaxation search g := do
  if frame.kind != 7 then partOrSolution (closePart besides (← bounds.ofAll)) frame else
  return .inl (.inSetBounds part besides (← run (·.read.from_) frame.payload bounds 0 frame.payload.size))

def searchFrame (besides : Besides g part) (input : Stored × Nat) (state : search.State input)
    (sound : ∀ b, CliquesAtMost input.1 b → part.AtMost b) (frame : Frame) : Outcome relaxation search g := do
  match ← search.step state frame with
  | .inl state => pure (.inl (.inSearch part besides input state sound))
  | .inr bounds =>
    let most := total part
    pure <| .inl <| .afterPart <| closePart besides <|
      if bounds.upper < most then ⟨bounds.upper, sound _ bounds.bounded⟩ else ⟨most, atMost_total part⟩

def takeFrame (step : StepRule) (partRule : PartRule) (state : State relaxation search g) (frame : Frame) :
    Outcome relaxation search g :=
  if frame.kind = 14 then throw "a receipt is not trusted" else
  match state with
  | .fresh =>
    if hasTooManyConflicts g frame.payload.size then throw "the conflict graph is past the limit of memory"
    else stepsFrame step ⟨conflictGraph g, cliquesAtMost_of_conflictGraph⟩ frame
  | .inSteps left => stepsFrame step left frame
  | .afterPart left => partOrSolution left frame
  | .inBranching _ besides branching => branchingFrame step besides branching frame
  | .inSetBounds _ besides bounds => setBoundsFrame besides bounds frame
  | .inSearch _ besides input state sound => searchFrame besides input state sound frame
  | .opened part besides whole needed =>
    if frame.kind = 12 then branchingFrame step besides (.start part) frame
    else if frame.kind = 7 then setBoundsFrame besides (.start part) frame
    else do
      let ⟨graph, same⟩ ← partRule part whole.2
      searchFrame besides (graph, needed) (search.start _) (atMost_of_cliquesAtMost whole same) frame

end Reduced

def reducedMachine (step : StepRule) (relaxation : RelaxationRule) (part : PartRule) (search : SearchMachine) :
    ReducedMachine where
  State := Reduced.State relaxation search
  start _ := .fresh
  step := Reduced.takeFrame step part

end Certiclique
