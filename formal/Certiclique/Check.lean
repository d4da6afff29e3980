import Certiclique.Enumeration.Count.Machine
import Certiclique.Enumeration.Machine
import Certiclique.Frames
import Certiclique.Input.Load
import Certiclique.Input.Part
import Certiclique.Reduced.Machine
import Certiclique.Relaxation.Check
import Certiclique.Search.Machine
import Certiclique.Steps.Check
import Certiclique.Tree.Check
import Certiclique.Verdicts

/-! The whole checker, which takes a proof piece by piece, and the theorem that it is sound. -/

namespace Certiclique

def search : SearchMachine := searchMachine checkTree

def reduced : ReducedMachine := reducedMachine takeStep relaxation partGraph search

/-- Where the frames so far have led. -/
inductive Stage (g : Stored) (options : Options) where
  | beforeHeader
  | afterHeader
  | inSearch (state : search.State (g, options.atLeast.getD 0))
  | inReduced (state : reduced.State g)
  | inEnumeration (state : enumerationMachine.State (g, options))
  | inCount (state : countMachine.State (g, options))
  | concluded (verdict : Verdict) (holds : verdict.Holds options g.graph)

namespace Stage

variable {g : Stored} {options : Options}

/-- The kind of the second frame tells what the proof is. This and `step` are inlined, since the compiler would otherwise
borrow the stage, and its arrays would be copied for each frame. -/
@[inline] def opened (kind : UInt8) : Stage g options → Stage g options
  | afterHeader =>
    if options.isCount then inCount (countMachine.start _)
    else if options.isEnumeration then inEnumeration (enumerationMachine.start _)
    else if kind = 15 ∧ options.atLeast.isNone then inCount (countMachine.start _)
    else if [2, 3, 13, 14].contains kind then inSearch (search.start _)
    else inReduced (reduced.start _)
  | stage => stage

@[inline] def step (stage : Stage g options) (frame : Frame) : Except String (Stage g options) :=
  let ofBounds (bounds : Bounds g) := concluded _ (bounds.holds options)
  let ofVerdict (verdict : { verdict : Verdict // verdict.Holds options g.graph }) := concluded _ verdict.2
  match stage.opened frame.kind with
  | beforeHeader => if frame.kind = 4 then pure afterHeader else throw "the proof has no header"
  | inSearch state => Sum.elim inSearch ofBounds <$> search.step state frame
  | inReduced state => Sum.elim inReduced ofBounds <$> reduced.step state frame
  | inEnumeration state => Sum.elim inEnumeration ofVerdict <$> enumerationMachine.step state frame
  | inCount state => Sum.elim inCount ofVerdict <$> countMachine.step state frame
  | _ => throw "a record follows the end of the proof"

/-- Takes the whole frames of `bytes` from `start` on, and gives the place after them. `offset` is that of `bytes` in the
proof. -/
def steps (stage : Stage g options) (bytes : ByteArray) (offset start : Nat) :
    (fuel : Nat) → Except String (Stage g options × Nat)
  | 0 => pure (stage, start)
  | fuel + 1 =>
    let located (reason : String) := s!"offset {offset + start}: {reason}"
    match frameAt bytes start (2 ^ 26 + 2 * g.size * (g.size + 4)) with
    | .error reason => throw (located reason)
    | .ok none => pure (stage, start)
    | .ok (some (frame, next)) =>
      match stage.step frame with
      | .error reason => throw (located reason)
      | .ok stage => steps stage bytes offset next fuel

end Stage

/-- A check that has read `offset` bytes of the proof, and has some more `waiting` for the rest of their frame. -/
structure Checking (file : ByteArray) (options : Options) where
  g : Stored
  denoted : ∃ G, Denotes file.data.toList options.isWeighted G ∧ g.graph.Agrees (options.apply G)
  stage : Stage g options
  offset : Nat := 0
  waiting : ByteArray := .empty

namespace Checking

variable {file : ByteArray} {options : Options}

def start (file : ByteArray) (options : Options) : Except String (Checking file options) := do
  let ⟨g, denoted⟩ ← load file options
  pure { g, denoted, stage := .beforeHeader }

def feed (checking : Checking file options) (piece : ByteArray) : Except String (Checking file options) := do
  let ⟨g, denoted, stage, offset, waiting⟩ := checking
  let bytes := waiting ++ piece
  let first := if offset = 0 then signature.size else 0
  if bytes.size < first then return ⟨g, denoted, stage, offset, bytes⟩
  if offset = 0 ∧ (bytes.extract 0 first).data != signature.data then throw "this is no compact proof of version 2"
  let (stage, next) ← stage.steps bytes offset first bytes.size
  pure ⟨g, denoted, stage, offset + next, if next = 0 then bytes else bytes.extract next bytes.size⟩

def verdict (checking : Checking file options) : Option Verdict :=
  match checking.stage with
  | .concluded verdict _ => if checking.waiting.isEmpty then some verdict else none
  | _ => none

/-- The state after some pieces of a proof. -/
def after (file : ByteArray) (options : Options) (proof : List ByteArray) : Except String (Checking file options) := do
  proof.foldlM feed (← start file options)

theorem after_append {proof : List ByteArray} {checking : Checking file options} (piece : ByteArray)
    (h : after file options proof = .ok checking) : after file options (proof ++ [piece]) = checking.feed piece := by
  have : after file options (proof ++ [piece]) = after file options proof >>= (feed · piece) := by
    simp [after, List.foldlM_append]
  rw [this, h]
  rfl

end Checking

def check (file : ByteArray) (options : Options) (proof : List ByteArray) : Option Verdict :=
  (Checking.after file options proof).toOption.bind Checking.verdict

theorem sound : Sound check := by
  intro file options proof verdict accepted
  obtain ⟨checking, -, given⟩ := Option.bind_eq_some_iff.mp accepted
  obtain ⟨G, denotes, same⟩ := checking.denoted
  refine ⟨G, denotes, same.holds ?_⟩
  unfold Checking.verdict at given
  split at given
  · grind
  · contradiction

/-- `check`, on the pieces that `read` gives up to an empty one, without keeping them. Its type says that it is `check`. -/
def checkStream {file : ByteArray} {options : Options} (read : IO ByteArray) (checking : Checking file options)
    (reached : ∃ proof, Checking.after file options proof = .ok checking) :
    (fuel : Nat) → IO (Except String { verdict // ∃ proof, check file options proof = some verdict })
  | 0 => pure (throw "the proof is too long")
  | fuel + 1 => do
    let piece ← read
    if piece.isEmpty then
      match given : checking.verdict with
      | some verdict => pure (pure ⟨verdict, reached.imp fun _ h => by rw [check, h]; exact given⟩)
      | none => pure (throw "the proof is cut short before its conclusion, or bytes follow that")
    else
      match fed : checking.feed piece with
      | .ok next => checkStream read next (reached.elim fun _ h => ⟨_, (Checking.after_append piece h).trans fed⟩) fuel
      | .error reason => pure (throw reason)

end Certiclique
