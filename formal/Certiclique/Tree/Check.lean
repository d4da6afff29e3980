import Certiclique.Base.Rules
import Certiclique.Tree.Steps

/-!
The top of a tree, where vertices have the input's numbers and only counting bounds them. The invariant: each clique
that meets the premises and the claim's conditions lies within the root's vertices.
-/

namespace Certiclique.Tree

variable {cx : Context}

/-- The vertex `v`, and its neighbours that are possible at the root. -/
def Root.around (root : @& Root cx) (v : Nat) : Array Nat := ((cx.g.neighbours v).filter root.has).push v

theorem Root.mem_around (root : Root cx) {v : Nat} (K : VSet) (wanted : cx.Wanted K) (has : K v) (u : Nat) (ku : K u) :
    u ∈ root.around v := by
  obtain ⟨below, adjacent⟩ := cx.clique K wanted
  rw [Root.around, Array.mem_push, Array.mem_filter, cx.g.mem_neighbours (below v has)]
  by_cases same : u = v
  · exact .inr same
  · exact .inl ⟨⟨below u ku, adjacent v u has ku (Ne.symm same)⟩, root.sound K wanted u ku⟩

def Root.all (root : @& Root cx) : Array Nat := (Array.range cx.g.size).filter root.has

theorem Root.mem_all (root : Root cx) (K : VSet) (wanted : cx.Wanted K) (u : Nat) (ku : K u) : u ∈ root.all :=
  Array.mem_filter.mpr ⟨Array.mem_range.mpr ((cx.clique K wanted).1 u ku), root.sound K wanted u ku⟩

def weightOf (g : @& Stored) (vertices : @& Array Nat) : Nat := total (fun v => g.weight v) vertices

theorem not_within {K : VSet} {vertices : Array Nat} (light : weightOf cx.g vertices < cx.needed)
    (wanted : cx.Wanted K) : ¬ ∀ v, K v → v ∈ vertices := fun mem =>
  Nat.not_le_of_lt light (Nat.le_trans (cx.heavy K wanted) (weigh_le_total fun v _ kv => ⟨mem v kv, Nat.le_refl _⟩))

def expectCounting (payload : @& ByteArray) (position : Nat) : Except String Unit := do
  if (← byteAt payload position) != 0 then throw "a bound with classes needs a numbering"

/-- Reads a numbering of the input's vertices, and follows the node that has these `possible` ones. -/
def followNumbered (cx : @& Context) {Top : VSet → Prop} (isRoot : Bool) (position : Nat) (possible : Array Nat)
    (root : Root cx) (table : Table cx.g.size) (top : isRoot → ∀ K, cx.Wanted K → Top K)
    (mem : ∀ K, cx.Wanted K → Top K → ∀ v, K v → v ∈ possible) :
    Except String (Outcome cx Top) := do
  let ⟨numbering, possible, free, table, next, holds⟩ ←
    readNumbering cx cx.g.size (fun v => v) position 0 possible table (.of_mem mem)
  follow cx cx.payload.size ⟨numbering, free, 1, isRoot, top⟩ next none possible [] none root table
    ⟨holds, trivial, nofun⟩

/-- A vertex that is refuted here goes from the root, so there is no need to remember the last one. -/
def followRoot (cx : @& Context) (fuel position : Nat) (root : Root cx) (table : Table cx.g.size) :
    Except String (Outcome cx fun _ => True) :=
  if cx.payload.size ≤ position then pure ⟨false, position, root, table, nofun⟩ else
  match fuel with
  | 0 => throw cutShort
  | fuel + 1 =>
    let kind := cx.payload.get! position
    let position := position + 1
    if kind == 3 then do
      expectCounting cx.payload position
      let ⟨light⟩ ← ensure (weightOf cx.g root.all < cx.needed) tooHeavy
      pure ⟨true, position + 1, root, table, fun _ K wanted _ => not_within light wanted (root.mem_all K wanted)⟩
    else if kind == 4 then
      followNumbered cx true position root.all root table (fun _ _ _ => trivial) fun K wanted _ => root.mem_all K wanted
    else do
      let width := idBytes cx.g.size
      let ⟨v, _⟩ ← idBefore cx.payload width cx.g.size position cx.payload.size
      let position := position + width
      if kind == 1 then
        expectCounting cx.payload position
        let ⟨light⟩ ← ensure (root.has v → weightOf cx.g (root.around v) < cx.needed) tooHeavy
        let root := root.remove v fun K wanted => Bool.eq_false_iff.mpr fun has =>
          not_within (light (root.sound K wanted v has)) wanted (root.mem_around K wanted has)
        followRoot cx fuel (position + 1) root table
      else if kind == 2 then
        if (← byteAt cx.payload position) != 4 then
          throw "a node below the input's numbering needs one of its own"
        let ⟨isRefuted, next, root, table, refuted⟩ ←
          followNumbered cx (Top := fun K => K v) false (position + 1) (root.around v) root table nofun root.mem_around
        let ⟨h⟩ ← ensure isRefuted "the record ends inside a node"
        followRoot cx fuel next (root.remove v fun K wanted => Bool.eq_false_iff.mpr (refuted h K wanted)) table
      else if kind == 5 then
        let ⟨next, lacks⟩ ← readDominator (P := fun _ => True) cx root none v position nofun
        followRoot cx fuel next (root.remove v fun K wanted => lacks K wanted trivial) table
      else throw "a step is of an unknown kind"

/-- Keeps the vertices that are near `v`. -/
def Root.choose (root : Root cx) (v : Nat) (chosen : ∀ K, cx.Wanted K → K v) : Root cx where
  flags := root.flags.mapIdx fun u flag => flag && near cx.g v u
  sound K wanted u has := by
    have := root.sound K wanted u has
    have := close_of_clique (cx.clique K wanted) v u (chosen K wanted) has
    simp only [Array.getD_eq_getD_getElem?] at *
    grind

def context (g : Stored) (premises : Premises) (claim : Claim) (payload : ByteArray) : Context where
  g
  payload
  needed := premises.needed
  dominations := .ofList premises.dominations
  Wanted K := premises.Meet g K ∧ (∀ v ∈ claim.chosen, K v) ∧ ∀ v ∈ claim.excluded, K v = false
  clique _ wanted := wanted.1.1
  heavy _ wanted := wanted.1.2.1
  dominated u v cited _ wanted := wanted.1.2.2.2 (u, v) (by simpa using cited)

end Tree

open Tree in
def checkTree : TreeRule := fun g premises claim _ payload position => do
  let cx := context g premises claim payload
  let root : Root cx := ⟨premises.possible, fun _ wanted => wanted.1.2.2.1⟩
  let root := claim.excluded.attach.foldl (fun root v => root.remove v.1 fun _ wanted => wanted.2.2 v.1 v.2) root
  let root := claim.chosen.attach.foldl (fun root v => root.choose v.1 fun _ wanted => wanted.2.1 v.1 v.2) root
  let outcome ← followRoot cx payload.size position root (.zeros _)
  if isRefuted : outcome.isRefuted then
    if outcome.next != payload.size then throw "bytes follow the end of the record" else
    pure ⟨fun K meets chosen excluded => (outcome.refuted isRefuted K ⟨meets, chosen, excluded⟩ trivial).elim⟩
  else match stated : claim.targets with
    | none => throw "the record ends before its root is refuted"
    | some targets =>
      let ⟨gone⟩ ← ensure (∀ v ∈ targets, ¬ outcome.root.has v) "the record ends before a target is refuted"
      pure ⟨fun K meets chosen excluded => ⟨targets, stated, fun v mem => Bool.eq_false_iff.mpr fun has =>
        gone v mem (outcome.root.sound K ⟨meets, chosen, excluded⟩ v has)⟩⟩

end Certiclique
