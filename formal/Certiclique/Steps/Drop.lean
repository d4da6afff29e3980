import Certiclique.Steps.Exchange

/-!
Dropping a vertex that is weightless or unconfined. Call an independent set heavy if it breaks some bound. If each heavy
set has the vertex, then each has all the members that the swaps find, and the last swap shows that there is none.
-/

namespace Certiclique.Steps

theorem reduces_weightless {r : Remainder} {v : Nat} (h : r.weight v = 0) : Reduces r (remove r [v] 0) :=
  reduces_of_exchange 0 rfl rfl fun S hS =>
    ⟨_, independent_remove hS .., weigh_le_of_one v (by rw [weight_remove]; grind [share, without_iff])⟩

def Heavy (r : Remainder) (bound : Nat) (S : VSet) : Prop := r.Independent S ∧ bound < r.gained + r.weigh S

def Forced (r : Remainder) (bound : Nat) (members : List Nat) : Prop := ∀ S, Heavy r bound S → ∀ v ∈ members, S v

/-- Those of the `vertices` that are adjacent to none of the members. -/
def beyond (r : @& Remainder) (vertices : List Nat) : (members : @& List Nat) → List Nat
  | [] => vertices
  | member :: rest => beyond r (strangers r member vertices) rest

theorem mem_beyond {r : Remainder} {S : VSet} (hS : r.Independent S) {members vertices : List Nat}
    (all : ∀ v ∈ members, S v) {x : Nat} (hx : S x) (mem : x ∈ vertices) : x ∈ beyond r vertices members := by
  induction members generalizing vertices with
  | nil => exact mem
  | cons member rest ih =>
    have ⟨first, later⟩ := List.forall_mem_cons.mp all
    exact ih later ((mem_strangers (hS.1 _ first) (hS.1 x hx)).mpr ⟨mem, hS.2 _ x first hx⟩)

/-- Otherwise the swap could take the place of its neighbours `inside`, and give a heavy set without them. -/
theorem meets_outside {r : Remainder} {bound swap : Nat} {members inside outside : List Nat} {S : VSet}
    (forced : Forced r bound members) (heavy : Heavy r bound S) (has : r.has swap) (nonempty : inside ≠ [])
    (within : ∀ x ∈ inside, x ∈ members ∧ x ∈ r.list swap) (pays : weightOf r inside ≤ r.weight swap)
    (covers : ∀ x, S x → x ∈ r.list swap → x ∈ inside ∨ x ∈ outside) : ∃ x ∈ outside, S x := by
  refine Classical.byContradiction fun misses => ?_
  obtain ⟨u, hu⟩ := List.exists_mem_of_ne_nil _ nonempty
  have ⟨member, near⟩ := within u hu
  have lacks : ¬ S swap := fun h => heavy.1.2 swap u h (forced S heavy u member) near
  have independent := independent_insert (independent_without heavy.1 inside) has (by grind [without_iff])
  have le := weigh_le_of_list (new := r.weight) (S := S) (T := insert (without S inside) swap) has (r.weight swap)
    inside (by clear misses covers within; grind [share, insert_iff, without_iff])
  have := forced _ ⟨independent, by have := heavy.2; unfold RawRemainder.weigh at *; omega⟩ u member
  grind [insert_iff, without_iff, r.list_irrefl swap]

/-- Checks one swap, and gives its neighbours outside. -/
def checkSwap (r : @& Remainder) (members : @& List Nat) (swap : Nat) : Except String
    { outside : List Nat // ∀ bound S, Forced r bound members → Heavy r bound S → ∃ x ∈ outside, S x } := do
  let ⟨has⟩ ← ensureLeft r swap
  let around := neighbours r swap
  let inside := around.filter fun x => members.any (x == ·)
  let ⟨nonempty⟩ ← ensure (inside ≠ []) "a swap is not adjacent to the set"
  let ⟨pays⟩ ← ensure (weightOf r inside ≤ r.weight swap) "a swap loses weight"
  pure ⟨beyond r (around.filter fun x => !members.any (x == ·)) members, fun bound S forced heavy => by
    refine meets_outside forced heavy has nonempty (by grind [mem_neighbours]) pays fun x hx near => ?_
    have mem : x ∈ around := mem_neighbours.mpr ⟨near, heavy.1.1 x hx⟩
    by_cases member : x ∈ members
    · exact .inl (by grind)
    · exact .inr (mem_beyond heavy.1 (forced S heavy) hx (by grind))⟩

/-- The `members` are those that the earlier swaps have found from `v`. -/
def checkSwaps (r : @& Remainder) (v : Nat) (members : List Nat)
    (found : ∀ bound, Forced r bound [v] → Forced r bound members) (swap : Nat) (later : List Nat) :
    Except String (PLift (∀ bound S, Forced r bound [v] → ¬ Heavy r bound S)) :=
  match checkSwap r members swap, later with
  | .error reason, _ => .error reason
  | .ok ⟨[], meets⟩, [] => .ok ⟨fun bound S forced heavy => by simpa using meets bound S (found bound forced) heavy⟩
  | .ok ⟨[x], meets⟩, next :: rest =>
    have grows (bound : Nat) (forced : Forced r bound [v]) : Forced r bound (x :: members) := fun S heavy =>
      List.forall_mem_cons.mpr ⟨by simpa using meets bound S (found bound forced) heavy, found bound forced S heavy⟩
    checkSwaps r v (x :: members) grows next rest
  | _, _ => .error "a swap has the wrong number of neighbours outside"

theorem reduces_unconfined {r : Remainder} {v : Nat} (light : ∀ bound S, Forced r bound [v] → ¬ Heavy r bound S) :
    Reduces r (remove r [v] 0) := by
  intro bound atMost S hS
  refine Nat.le_of_not_lt fun lt => light bound S (fun T heavy => ?_) ⟨hS, lt⟩
  refine List.forall_mem_singleton.mpr (Classical.byContradiction fun lacks => ?_)
  have le : r.gained + r.weigh (without T [v]) ≤ bound := atMost _ (independent_remove heavy.1 ..)
  have : r.weigh T ≤ r.weigh (without T [v]) := weigh_mono (by grind [without_iff])
  have := heavy.2
  omega

def drop (r : Remainder) (v : Nat) (swaps : List Nat) : Outcome r := do
  let _ ← ensureLeft r v
  match swaps with
  | [] =>
    let ⟨weightless⟩ ← ensure (r.weight v = 0) "the vertex has a weight"
    pure ⟨remove r [v] 0, reduces_weightless weightless⟩
  | swap :: later =>
    let ⟨light⟩ ← checkSwaps r v [v] (fun _ h => h) swap later
    pure ⟨remove r [v] 0, reduces_unconfined light⟩

end Certiclique.Steps
