import Certiclique.Base.Parser
import Certiclique.Base.Remainder
import Certiclique.Base.Stored

/-!
What each part of the checker owes the others. A result carries the proof that it is true, and a state carries its invariant.
Proofs cost nothing at run time. Each folder meets one of these, and `Check.lean` puts them together.
-/

namespace Certiclique

/-- It takes frames one at a time, until it has a result. -/
structure Machine (Input : Type) (Result : Input → Type) where
  State : Input → Type
  start : (input : Input) → State input
  step : {input : Input} → State input → Frame → Except String (State input ⊕ Result input)

structure Bounds (g : Stored) where
  lower : Nat
  upper : Nat
  reached : ∃ K, g.graph.Clique K ∧ lower ≤ g.graph.weigh K
  bounded : ∀ K, g.graph.Clique K → g.graph.weigh K ≤ upper

/-! ## A search -/

structure Claim where
  chosen : List Nat
  excluded : List Nat
  targets : Option (List Nat)

def Claim.HoldsOf (claim : Claim) (K : VSet) : Prop :=
  (∀ v ∈ claim.chosen, K v) → (∀ v ∈ claim.excluded, K v = false) →
    ∃ targets, claim.targets = some targets ∧ ∀ v ∈ targets, K v = false

def Claim.Below (claim : Claim) (size : Nat) : Prop :=
  (∀ v ∈ claim.chosen, v < size) ∧ (∀ v ∈ claim.excluded, v < size) ∧ ∀ v ∈ claim.targets.getD [], v < size

/-- What a tree may take for granted. -/
structure Premises where
  needed : Nat
  possible : Array Bool
  /-- The pairs of its head. The second vertex comes only together with the first. -/
  dominations : List (Nat × Nat)

def Premises.Meet (premises : Premises) (g : Stored) (K : VSet) : Prop :=
  g.graph.Clique K ∧ premises.needed ≤ g.graph.weigh K ∧ (∀ v, K v → premises.possible.getD v false) ∧
    ∀ pair ∈ premises.dominations, K pair.2 → K pair.1

/-- Checks the steps of a tree, from the position after its head to the end of the payload. -/
abbrev TreeRule := (g : Stored) → (premises : Premises) → (claim : Claim) → claim.Below g.size →
  (payload : ByteArray) → (position : Nat) → Except String (PLift (∀ K, premises.Meet g K → claim.HoldsOf K))

/-- Its input is a graph and the weight that is needed at first. Its last frame is the statement `end`. -/
abbrev SearchMachine := Machine (Stored × Nat) fun input => Bounds input.1

/-! ## A reduced proof -/

/-- Reads, checks and takes one step of a reduction. It gives the position after that. -/
abbrev StepRule := (r : Remainder) → (payload : ByteArray) → (position : Nat) →
  Except String ({ next : Remainder // ∀ bound, next.AtMost bound → r.AtMost bound } × Nat)

/-- The end of a relaxation. The floor is in the node's own weights, without what it has gained. -/
structure RuledOut (r : Remainder) where
  floor : Nat
  isRuledOut : Array Bool
  sound : ∀ S, r.Independent S → floor < r.weigh S → ∀ v, S v → isRuledOut.getD v false = false

structure RelaxationRule where
  State : Remainder → Type
  start : (r : Remainder) → State r
  /-- Reads, checks and makes one of the moves 20 to 28, and refuses any other. It gives the position after that. -/
  step : {r : Remainder} → State r → (payload : ByteArray) → (position : Nat) →
    Except String ((State r ⊕ RuledOut r) × Nat)

/-- The graph whose cliques are the independent sets of a remainder in which all vertices are left. -/
abbrev PartRule := (r : Remainder) → (∀ v < r.size, r.has v) →
  Except String { g : Stored // g.size = r.size ∧ (∀ v < r.size, g.weight v = r.weight v) ∧
    ∀ u < r.size, ∀ v < r.size, (g.adj u v ↔ u ≠ v ∧ v ∉ r.list u) }

/-- Its last frame is the solution. -/
abbrev ReducedMachine := Machine Stored Bounds

/-! ## An enumeration or a count -/

/-- Its last frame says whether it is complete. -/
abbrev EnumerationMachine := Machine (Stored × Options) fun input =>
  { verdict : Verdict // verdict.Holds input.2 input.1.graph }

/-! ## The input -/

abbrev LoadRule := (file : ByteArray) → (options : Options) →
  Except String { g : Stored // ∃ G, Denotes file.data.toList options.isWeighted G ∧ g.graph.Agrees (options.apply G) }

end Certiclique
