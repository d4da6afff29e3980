import Std.Data.HashMap
import Std.Data.HashSet
import Certiclique.Base.Rules
import Certiclique.Search.Marks

/-!
Applying lemmas, and joining them. A join keeps the vertices that have left the set under its claim, and never builds
that set. A clique that meets the lemmas and the conditions of the claim has none of those vertices.
-/

namespace Certiclique.Search

abbrev Lemmas := Std.HashMap Nat Claim

def Lemmas.HoldOf (lemmas : Lemmas) (K : VSet) : Prop :=
  ∀ (number : Nat) claim, lemmas[number]? = some claim → claim.HoldsOf K

/-- The vertices that a lemma takes from `set`, given the `chosen` ones, or `none` for a contradiction. -/
@[inline] def effect (lemma : Claim) (chosen : List Nat) (set : VSet) : Option (List Nat) :=
  if lemma.excluded.any set then some [] else
  match lemma.chosen.filter (!chosen.contains ·), lemma.targets with
  | [], targets => targets
  | [v], none => some [v]
  | _, _ => some []

theorem effect_sound {lemma : Claim} {chosen : List Nat} {set K : VSet} (holds : lemma.HoldsOf K)
    (hasChosen : ∀ v ∈ chosen, K v) (within : ∀ v, K v → set v) :
    ∃ gone, effect lemma chosen set = some gone ∧ ∀ v ∈ gone, K v = false := by
  unfold effect
  split
  · simp
  have lacks : ∀ v ∈ lemma.excluded, K v = false := by grind
  have follows (h : ∀ v ∈ lemma.chosen.filter (!chosen.contains ·), K v) := holds (by grind) lacks
  split
  next unknown => exact follows (by rw [unknown]; simp)
  next unknown targets =>
    rw [unknown, targets] at follows
    simpa using follows
  · simp

/-- Whether `v` is possible, has not gone, and is equal or adjacent to each chosen vertex. -/
def remains (g : Stored) (possible : Array Bool) (chosen : List Nat) (gone : Std.HashSet Nat) (v : Nat) : Bool :=
  has possible v && !gone.contains v && chosen.all fun u => u == v || g.adj u v

/-- Applies the lemmas of these numbers in turn. It gives the vertices that have gone, or `none` for a contradiction. -/
def applyAll (g : Stored) (possible : Array Bool) (lemmas : Lemmas) (chosen : List Nat) (gone : Std.HashSet Nat) :
    List Nat → Option (Std.HashSet Nat)
  | [] => some gone
  | number :: rest =>
    match effect (lemmas[number]?.getD ⟨[], [], some []⟩) chosen (remains g possible chosen gone) with
    | none => none
    | some more => applyAll g possible lemmas chosen (gone.insertMany more) rest

variable {g : Stored} {possible : Array Bool} {lemmas : Lemmas} {K : VSet}

theorem applyAll_sound {chosen : List Nat} {gone : Std.HashSet Nat} (parts : List Nat) (hold : lemmas.HoldOf K)
    (hasChosen : ∀ v ∈ chosen, K v) (within : ∀ v, K v → remains g possible chosen gone v) :
    ∃ last, applyAll g possible lemmas chosen gone parts = some last ∧ ∀ v, K v → remains g possible chosen last v := by
  induction parts generalizing gone with
  | nil => exact ⟨gone, rfl, within⟩
  | cons number rest ih =>
    have holds : (lemmas[number]?.getD ⟨[], [], some []⟩).HoldsOf K := by
      cases found : lemmas[number]? with
      | none => simp [Claim.HoldsOf]
      | some claim => exact hold number claim found
    obtain ⟨more, given, lacks⟩ := effect_sound holds hasChosen within
    simp only [applyAll, given]
    refine ih fun v hv => ?_
    have absent : v ∉ more := fun h => by simp [lacks v h] at hv
    simpa [remains, absent] using within v hv

def follows (g : Stored) (possible : Array Bool) (lemmas : Lemmas) (claim : Claim) (parts : List Nat) : Bool :=
  match applyAll g possible lemmas claim.chosen (.ofList claim.excluded) parts with
  | none => true
  | some gone =>
    let isRefuted (v : Nat) := !remains g possible claim.chosen gone v
    claim.targets.any (·.all isRefuted) || claim.chosen.any isRefuted

theorem holds_of_follows {claim : Claim} {parts : List Nat} (h : follows g possible lemmas claim parts)
    (clique : g.graph.Clique K) (within : ∀ v, K v → has possible v) (hold : lemmas.HoldOf K) : claim.HoldsOf K := by
  intro hasChosen lacks
  have edge : ∀ u v, K u → K v → u ≠ v → g.adj u v := clique.2
  obtain ⟨gone, given, remain⟩ := applyAll_sound (g := g) (possible := possible) (gone := .ofList claim.excluded)
    parts hold hasChosen fun v hv => by simp [remains]; grind
  simp only [follows, given, Bool.or_eq_true, Option.any_eq_true, List.all_eq_true, List.any_eq_true] at h
  obtain ⟨targets, stated, refuted⟩ | ⟨v, chosen, refuted⟩ := h
  · exact ⟨targets, stated, by grind⟩
  · simp [remain v (hasChosen v chosen)] at refuted

end Certiclique.Search
