import Certiclique.Tree.Cover
import Certiclique.Tree.Fields

/-!
Classes are independent sets of the input's vertices. A chain lists classes of which each clique with its start misses
one.
-/

namespace Certiclique.Tree

structure Classes (g : Stored) where
  lists : Array (Array Nat)
  independent : ∀ l ∈ lists, Independent g l

namespace Classes

variable {g : Stored}

@[inline] def size (classes : @& Classes g) : Nat := classes.lists.size

@[inline] def members (classes : @& Classes g) (c : Nat) : Array Nat := classes.lists.getD c #[]

theorem members_independent (classes : Classes g) (c : Nat) : Independent g (classes.members c) := by
  have := classes.independent
  have := @Independent.empty g
  rw [members, Array.getD_eq_getD_getElem?]
  grind

theorem lt_of_mem {classes : Classes g} {c v : Nat} (h : v ∈ classes.members c) : c < classes.size := by
  simp only [members, size, Array.getD_eq_getD_getElem?] at *
  grind

def empty : Classes g := ⟨#[], by simp⟩

@[inline] def push (classes : Classes g) (l : Array Nat) (h : Independent g l) : Classes g :=
  ⟨classes.lists.push l, by have := classes.independent; grind⟩

/-- Whether `K` has a member of the class `c`. -/
def meets (classes : Classes g) (K : VSet) (c : Nat) : Bool := (classes.members c).any K

def MissesOne (classes : Classes g) (K : VSet) (taken : Array Nat) : Prop :=
  ∃ c ∈ taken, c < classes.size ∧ classes.meets K c = false

end Classes

/-- Room for most classes and chains. -/
@[inline] def usualLength : Nat := 11

def notIndependent : String := "two members of a class are adjacent, or the same"

/-- Reads `count` more entries of a list of classes, while the class `current` is open. -/
def readMembers (g : @& Stored) (payload : @& ByteArray) (vertices : @& Array Nat) (width mark : @& Nat)
    (count position : Nat) (classes : Classes g) (current : Array Nat) (h : Independent g current) :
    Except String (Classes g) :=
  match count with
  | 0 => pure (classes.push current h)
  | count + 1 =>
    let id := idAt payload width position
    if inRange : id < vertices.size then
      if apart : isApart g vertices[id] current then
        readMembers g payload vertices width mark count (position + width) classes _ (h.add apart)
      else throw notIndependent
    else if id == mark then
      readMembers g payload vertices width mark count (position + width) (classes.push current h)
        (.emptyWithCapacity usualLength) .empty
    else throw outOfRange

@[inline] def readClasses (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (span : @& Span) :
    Except String (Classes g) := do
  if span.count == 0 || idAt payload numbering.width span.start != numbering.mark then
    throw "a list of classes must start with a mark"
  let classes ← readMembers g payload numbering.vertices numbering.width numbering.mark (span.count - 1)
    (span.start + numbering.width) ⟨.emptyWithCapacity 32, by simp⟩ (.emptyWithCapacity usualLength) .empty
  if classes.size ≤ numbering.vertices.size then pure classes else throw "there are more classes than vertices"

/-- How many `members` fit with those `found`: 0 for none, 1 for several, and `v + 2` for just `v`. -/
def survivor (g : @& Stored) (found members : @& Array Nat) : Nat :=
  members.foldl (fun code v => if fits g v found then if code == 0 then v + 2 else 1 else code) 0

theorem survivor_eq {g : Stored} {found members : Array Nat} {v : Nat} (mem : v ∈ members) (fit : fits g v found) :
    survivor g found members = 1 ∨ survivor g found members = v + 2 := by
  obtain ⟨i, hi, rfl⟩ := Array.getElem_of_mem mem
  refine Array.foldl_induction (fun count code => i < count → code = 1 ∨ code = members[i] + 2) nofun ?_ hi
  intro ⟨j, _⟩ code ih
  simp only [Fin.getElem_fin]
  grind

theorem exists_survivor {g : Stored} {classes : Classes g} {K : VSet} {found : Array Nat} {c : Nat} (close : Close g K)
    (has : ∀ v ∈ found, K v) (meets : classes.meets K c) :
    ∃ v, K v ∧ (survivor g found (classes.members c) = 1 ∨ survivor g found (classes.members c) = v + 2) := by
  obtain ⟨v, mem, kv⟩ := Array.any_eq_true'.mp meets
  exact ⟨v, kv, survivor_eq mem (allNear_iff.mpr fun u hu => close v u kv (has u hu))⟩

/-- A chain that has been read up to the position `next`. -/
structure Chain {g : Stored} (classes : Classes g) (start : Nat) where
  taken : Array Nat
  next : Nat
  misses : ∀ K, Close g K → K start → classes.MissesOne K taken

/-- Reads up to `room` more classes of a chain, and its mark. -/
def followChain (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (classes : @& Classes g)
    (start stop : @& Nat) (room position : Nat) (found taken : Array Nat)
    (h : ∀ K, Close g K → K start → classes.MissesOne K taken ∨ ∀ v ∈ found, K v) :
    Except String (Chain classes start) :=
  match room with
  | 0 => throw "a chain is too long"
  | room + 1 => do
    let ⟨c, hc⟩ ← idBefore payload numbering.width classes.size position stop
    let position := position + numbering.width
    let code := survivor g found (classes.members c)
    have step : ∀ K, Close g K → K start → classes.MissesOne K (taken.push c) ∨
        (∀ v ∈ found, K v) ∧ ∃ v, K v ∧ (code = 1 ∨ code = v + 2) := by
      intro K close has
      rcases h K close has with ⟨d, mem, missed⟩ | all
      · exact .inl ⟨d, Array.mem_push_of_mem _ mem, missed⟩
      · cases meets : classes.meets K c
        · exact .inl ⟨c, Array.mem_push_self, hc, meets⟩
        · exact .inr ⟨all, exists_survivor close all meets⟩
    if taken.any (· == c) then throw "a chain has a class twice"
    else if isSole : 2 ≤ code then
      followChain g payload numbering classes start stop room position (found.push (code - 2)) (taken.push c)
        fun K close has => (step K close has).imp_right (by clear step h; grind)
    else if isOut : code = 0 ∧ (classes.members c).size ≠ 0 then
      if position < stop && idAt payload numbering.width position == numbering.mark then
        pure ⟨taken.push c, position + numbering.width,
          fun K close has => (step K close has).resolve_right (by simp [isOut.1])⟩
      else throw "a chain goes on after a class has run empty"
    else throw "a class of a chain has several members left, or never had any"

def longestChain : Nat := 40

@[inline] def readChain (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (classes : @& Classes g)
    (start position stop : Nat) : Except String (Chain classes start) :=
  followChain g payload numbering classes start stop longestChain position
    ((Array.emptyWithCapacity usualLength).push start) (.emptyWithCapacity usualLength) (by simp +contextual)

end Certiclique.Tree
