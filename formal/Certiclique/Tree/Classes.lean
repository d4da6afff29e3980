import Certiclique.Tree.Cover
import Certiclique.Tree.Fields

/-! Classes are independent sets of the input's vertices. A chain finds some that no clique with its start meets all of. -/

namespace Certiclique.Tree

structure Classes (g : Stored) where
  lists : Array (List Nat)
  independent : ∀ l ∈ lists, Independent g l

namespace Classes

variable {g : Stored}

@[inline] def size (classes : @& Classes g) : Nat := classes.lists.size

@[inline] def members (classes : @& Classes g) (c : Nat) : List Nat := classes.lists.getD c []

theorem members_independent (classes : Classes g) (c : Nat) : Independent g (classes.members c) := by
  have := classes.independent
  have := @Independent.nil g
  rw [members, Array.getD_eq_getD_getElem?]
  grind

theorem lt_of_mem {classes : Classes g} {c v : Nat} (h : v ∈ classes.members c) : c < classes.size := by
  simp only [members, size, Array.getD_eq_getD_getElem?] at *
  grind

def empty : Classes g := ⟨#[], by simp⟩

@[inline] def push (classes : Classes g) (l : List Nat) (h : Independent g l) : Classes g :=
  ⟨classes.lists.push l, by have := classes.independent; grind⟩

/-- Whether `K` has a member of the class `c`. -/
def meets (classes : Classes g) (K : VSet) (c : Nat) : Bool := (classes.members c).any K

def MissesOne (classes : Classes g) (K : VSet) (taken : List Nat) : Prop :=
  ∃ c ∈ taken, c < classes.size ∧ classes.meets K c = false

end Classes

def notIndependent : String := "two members of a class are adjacent, or the same"

/-- Reads `count` more entries of a list of classes, while the class `current` is open. -/
def readMembers (g : @& Stored) (payload : @& ByteArray) (vertices : @& Array Nat) (width mark : @& Nat)
    (count position : Nat) (classes : Classes g) (current : List Nat) (h : Independent g current) :
    Except String (Classes g) :=
  match count with
  | 0 => pure (classes.push current h)
  | count + 1 =>
    let id := idAt payload width position
    if inRange : id < vertices.size then
      if apart : isApart g vertices[id] current then
        readMembers g payload vertices width mark count (position + width) classes _ (h.cons apart)
      else throw notIndependent
    else if id == mark then
      readMembers g payload vertices width mark count (position + width) (classes.push current h) [] .nil
    else throw outOfRange

@[inline] def readClasses (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (span : @& Span) :
    Except String (Classes g) := do
  if span.count == 0 || idAt payload numbering.width span.start != numbering.mark then
    throw "a list of classes must start with a mark"
  let classes ← readMembers g payload numbering.vertices numbering.width numbering.mark (span.count - 1)
    (span.start + numbering.width) ⟨.emptyWithCapacity 32, by simp⟩ [] .nil
  if classes.size ≤ numbering.vertices.size then pure classes else throw "there are more classes than vertices"

/-- Adds the members of the list that fit with those `found` to `fitting`. -/
def survivors (g : @& Stored) (found : @& List Nat) (fitting : List Nat) : @& List Nat → List Nat
  | [] => fitting
  | v :: rest => if fits g v found then survivors g found (v :: fitting) rest else survivors g found fitting rest

theorem mem_survivors {g : Stored} {found fitting l : List Nat} {v : Nat} :
    v ∈ survivors g found fitting l ↔ v ∈ fitting ∨ v ∈ l ∧ fits g v found := by
  induction l generalizing fitting <;> grind [survivors]

theorem exists_survivor {g : Stored} {classes : Classes g} {K : VSet} {found : List Nat} {c : Nat} (close : Close g K)
    (has : ∀ v ∈ found, K v) (meets : classes.meets K c) : ∃ v ∈ survivors g found [] (classes.members c), K v := by
  obtain ⟨v, mem, kv⟩ := List.any_eq_true.mp meets
  exact ⟨v, mem_survivors.mpr (.inr ⟨mem, fits_iff.mpr fun u hu => close v u kv (has u hu)⟩), kv⟩

/-- A chain that has been read up to the position `next`. -/
structure Chain {g : Stored} (classes : Classes g) (start : Nat) where
  taken : List Nat
  next : Nat
  misses : ∀ K, Close g K → K start → classes.MissesOne K taken

def isListed (c : @& Nat) : @& List Nat → Bool
  | [] => false
  | first :: rest => if first == c then true else isListed c rest

/-- Reads up to `room` more classes of a chain, and its mark. -/
def followChain (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (classes : @& Classes g)
    (start stop : @& Nat) (room position : Nat) (found taken : List Nat)
    (h : ∀ K, Close g K → K start → classes.MissesOne K taken ∨ ∀ v ∈ found, K v) :
    Except String (Chain classes start) :=
  match room with
  | 0 => throw "a chain is too long"
  | room + 1 => do
    let ⟨c, hc⟩ ← idBefore payload numbering.width classes.size position stop
    let position := position + numbering.width
    have step : ∀ K, Close g K → K start → classes.MissesOne K (c :: taken) ∨
        (∀ v ∈ found, K v) ∧ ∃ v ∈ survivors g found [] (classes.members c), K v := by
      intro K close has
      rcases h K close has with ⟨d, mem, missed⟩ | all
      · exact .inl ⟨d, List.mem_cons_of_mem _ mem, missed⟩
      · cases meets : classes.meets K c
        · exact .inl ⟨c, List.mem_cons_self, hc, meets⟩
        · exact .inr ⟨all, exists_survivor close all meets⟩
    if isListed c taken then throw "a chain has a class twice" else
    match fitting : survivors g found [] (classes.members c) with
    | [] =>
      if (classes.members c).isEmpty then throw "a class of a chain never had any members"
      else if position < stop && idAt payload numbering.width position == numbering.mark then
        pure ⟨c :: taken, position + numbering.width, fun K close has => by simpa [fitting] using step K close has⟩
      else throw "a chain goes on after a class has run empty"
    | [v] =>
      followChain g payload numbering classes start stop room position (v :: found) (c :: taken) fun K close has =>
        (step K close has).imp_right (by rw [fitting]; simp +contextual)
    | _ => throw "a class of a chain has several members left"

def longestChain : Nat := 40

@[inline] def readChain (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (classes : @& Classes g)
    (start position stop : Nat) : Except String (Chain classes start) :=
  followChain g payload numbering classes start stop longestChain position [start] [] (by simp +contextual)

end Certiclique.Tree
