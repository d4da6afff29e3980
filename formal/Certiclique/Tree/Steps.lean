import Certiclique.Tree.Node

/-!
The steps within a numbering. The nodes above the open one are on a stack, each with the vertex that was entered from
it. Each answers for the cliques that have the vertices entered before it. Only a new numbering makes a nested call.
-/

namespace Certiclique.Tree

/-- What holds while one numbering is in force. It starts at a node that answers for the cliques with `Top`. -/
structure Scope (cx : Context) (Top : VSet → Prop) where
  numbering : Numbering
  free : Nat
  /-- The numberings in force, with this one. -/
  nesting : Nat
  isRoot : Bool
  top : isRoot → ∀ K, cx.Wanted K → Top K

structure Parent where
  entered : Nat
  possible : Array Nat

def Below (Top : VSet → Prop) : List Parent → VSet → Prop
  | [], K => Top K
  | parent :: stack, K => Below Top stack K ∧ K parent.entered

def AllHold (cx : Context) (Top : VSet → Prop) (free : Nat) : List Parent → Prop
  | [] => True
  | parent :: stack => Holds cx (Below Top stack) free parent.possible ∧ AllHold cx Top free stack

/-- The vertex `last` is refuted at the open node or above it. -/
structure Invariant (cx : Context) (Top : VSet → Prop) (free : Nat) (possible : Array Nat) (stack : List Parent)
    (last : Option Nat) : Prop where
  holds : Holds cx (Below Top stack) free possible
  parents : AllHold cx Top free stack
  lacks : ∀ v, last = some v → cx.Lacks (Below Top stack) v

variable {cx : Context} {Top : VSet → Prop}

namespace Invariant

variable {free v : Nat} {possible : Array Nat} {stack : List Parent} {last : Option Nat}

theorem enter (h : Invariant cx Top free possible stack last) (v : Nat) :
    Invariant cx Top free (around cx.g v possible) (⟨v, possible⟩ :: stack) last where
  holds := h.holds.mono fun K wanted has =>
    ⟨has.1, fun u ku mem => mem_around.mpr ⟨mem, close_of_clique (cx.clique K wanted) v u has.2 ku⟩⟩
  parents := ⟨h.holds, h.parents⟩
  lacks u same K wanted has := h.lacks u same K wanted has.1

theorem refute (holds : Holds cx (Below Top stack) free possible) (parents : AllHold cx Top free stack)
    (lacks : cx.Lacks (Below Top stack) v) : Invariant cx Top free (without possible v) stack (some v) :=
  ⟨holds.without lacks, parents, fun _ same => Option.some.inj same ▸ lacks⟩

end Invariant

theorem Context.Refutes.lacks {P : VSet → Prop} {v : Nat} (h : cx.Refutes fun K => P K ∧ K v) : cx.Lacks P v :=
  fun K wanted has => Bool.eq_false_iff.mpr fun kv => h K wanted ⟨has, kv⟩

theorem Scope.below (scope : Scope cx Top) {stack : List Parent} (h : scope.isRoot && stack.isEmpty) :
    ∀ K, cx.Wanted K → Below Top stack K := by
  rw [Bool.and_eq_true, List.isEmpty_iff] at h
  exact h.2 ▸ scope.top h.1

/-- What the root lacks goes from its vertices. -/
@[inline] def Scope.note (scope : @& Scope cx Top) (stack : @& List Parent) (root : Root cx) (v : Nat)
    (lacks : cx.Lacks (Below Top stack) v) : Root cx :=
  if h : scope.isRoot && stack.isEmpty then root.remove v fun K wanted => lacks K wanted (scope.below h K wanted)
  else root

/-- The node is refuted before the position `next`, or else it is the root and the record has ended. -/
structure Outcome (cx : Context) (Top : VSet → Prop) where
  isRefuted : Bool
  next : Nat
  root : Root cx
  table : Table cx.g.size
  refuted : isRefuted → cx.Refutes Top

def deepestNumbering : Nat := 100

/-- Follows the rest of the node at which the scope starts. Each step takes a byte or more, and one `fuel`. -/
def follow (cx : @& Context) (fuel : Nat) {Top : VSet → Prop} (scope : @& Scope cx Top) (position : Nat)
    (partition : Option (Classes cx.g)) (possible : Array Nat) (stack : List Parent) (last : Option Nat)
    (root : Root cx) (table : Table cx.g.size) (h : Invariant cx Top scope.free possible stack last) :
    Except String (Outcome cx Top) :=
  if cx.payload.size ≤ position then
    if scope.isRoot && stack.isEmpty then pure ⟨false, position, root, table, nofun⟩
    else throw "the record ends inside a node"
  else match fuel with
  | 0 => throw cutShort
  | fuel + 1 =>
    let numbering := scope.numbering
    let kind := cx.payload.get! position
    let position := position + 1
    if kind == 1 then do
      let v ← numbering.vertexBefore cx.payload position cx.payload.size
      let ⟨paid, owed, next, covers⟩ ←
        readBound cx.g cx.payload numbering partition possible (position + numbering.width) table
      let ⟨light⟩ ← ensure (scope.free + paid + debt cx.g owed possible (some v) < cx.needed) tooHeavy
      have lacks : cx.Lacks (Below Top stack) v := Context.Refutes.lacks (by simpa using h.holds.refutes covers light)
      follow cx fuel scope next partition _ stack _ (scope.note stack root v lacks) owed
        (.refute h.holds h.parents lacks)
    else if kind == 2 then do
      let v ← numbering.vertexBefore cx.payload position cx.payload.size
      follow cx fuel scope (position + numbering.width) partition _ _ last root table (h.enter v)
    else if kind == 3 || kind == 4 then do
      let outcome : Outcome cx (Below Top stack) ←
        if kind == 3 then do
          let ⟨paid, owed, next, covers⟩ ← readBound cx.g cx.payload numbering partition possible position table
          let ⟨light⟩ ← ensure (scope.free + paid + debt cx.g owed possible none < cx.needed) tooHeavy
          pure ⟨true, next, root, owed, fun _ => by simpa using h.holds.refutes covers light⟩
        else if deepestNumbering ≤ scope.nesting then throw "numberings are nested too deep"
        else do
          let ⟨inner, possible, free, table, next, holds⟩ ← readNumbering cx numbering.vertices.size
            (numbering.vertices.getD · 0) position scope.free possible table h.holds
          follow cx fuel ⟨inner, free, scope.nesting + 1, scope.isRoot && stack.isEmpty, scope.below⟩ next none
            possible [] last root table ⟨holds, trivial, h.lacks⟩
      let ⟨isRefuted, next, root, table, refuted⟩ := outcome
      match shape : stack with
      | [] => pure ⟨isRefuted, next, root, table, by subst shape; exact refuted⟩
      | ⟨v, possible⟩ :: rest =>
        let ⟨closed⟩ ← ensure isRefuted "the record ends inside a node"
        have lacks : cx.Lacks (Below Top rest) v := by subst shape; exact Context.Refutes.lacks (refuted closed)
        follow cx fuel scope next partition (without possible v) rest (some v) (scope.note rest root v lacks) table
          (by subst shape; exact .refute h.parents.1 h.parents.2 lacks)
    else if kind == 5 then do
      let v ← numbering.vertexBefore cx.payload position cx.payload.size
      let ⟨next, lacks⟩ ← readDominator cx root last v (position + numbering.width) h.lacks
      follow cx fuel scope next partition _ stack last (scope.note stack root v lacks) table
        ⟨h.holds.without lacks, h.parents, h.lacks⟩
    else if kind == 6 then do
      let (runs, next) ← readPartition cx.g cx.payload numbering position
      follow cx fuel scope next (some runs) possible stack last root table h
    else throw "a step is of an unknown kind"
termination_by structural fuel

end Certiclique.Tree
