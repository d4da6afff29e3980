import Certiclique.Steps.Exchange
import Certiclique.Steps.Inherit

/-! Funnel, fold and twin, in which one vertex comes to stand for a choice among several. -/

namespace Certiclique.Steps

@[inline] def funnelled (r : Remainder) (v u : Nat) (clique : List Nat) (own : Nat) : Remainder :=
  remove (reweigh (inherit r (clique.map (·, u))) [u] (· - own)) [v] own

theorem reduces_funnel {r : Remainder} {v u : Nat} (near : u ∈ r.list v) (clique : isClique r (others r v u))
    (light : ∀ c ∈ others r v u, r.weight c ≤ r.weight v) :
    Reduces r (funnelled r v u (others r v u) (r.weight v)) := by
  refine reduces_of_exchange (r.weight v) (by simp [funnelled]) (by simp [funnelled]) fun S hS => ?_
  have weight (x : Nat) : (funnelled r v u (others r v u) (r.weight v)).weight x =
      if x = u ∧ x < r.size then r.weight x - r.weight v else r.weight x := by
    simp [funnelled, weight_reweigh]
  have stays {T : VSet} (hT : r.Independent T) (follows : ∀ c ∈ others r v u, T c → T u) :
      (funnelled r v u (others r v u) (r.weight v)).Independent (without T [v]) :=
    independent_remove (independent_reweigh (independent_inherit hT (by simpa using follows)) ..) ..
  generalize funnelled r v u (others r v u) (r.weight v) = next at *
  by_cases chosen : S u
  · have lacks : ¬ S v := fun h => hS.2 v u h chosen near
    exact ⟨_, stays hS fun _ _ _ => chosen, weigh_le_of_one u (by clear stays; grind [share, without_iff])⟩
  by_cases meets : ∃ c ∈ others r v u, S c
  · obtain ⟨c, mem, hc⟩ := meets
    have lacks : ¬ S v := fun h => hS.2 v c h hc (mem_others.mp mem).1
    refine ⟨_, stays (independent_without hS [c]) fun x hx h => ?_, weigh_le_of_one c ?_⟩
    · have ⟨hSx, differs⟩ := without_iff.mp h
      simp [eq_of_isClique clique hS hx mem hSx hc] at differs
    · have := light c mem
      clear stays light
      grind [share, without_iff]
  · exact ⟨_, stays hS fun c mem hc => (meets ⟨c, mem, hc⟩).elim,
      weigh_le_of_one v (by clear stays light meets; grind [share, without_iff])⟩

def funnel (r : Remainder) (v u : Nat) : Outcome r := do
  let ⟨hv⟩ ← ensureLeft r v
  let ⟨hu⟩ ← ensureLeft r u
  let ⟨near⟩ ← ensure (adjacent r v u) "the two are not adjacent"
  let clique := others r v u
  let own := r.weight v
  let ⟨fits⟩ ← ensure (own ≤ r.weight u ∧ clique.all (r.weight · ≤ own)) "the weights make no funnel"
  let ⟨edges⟩ ← ensure (isClique r clique ∧ avoids r u clique) "the edges make no funnel"
  pure ⟨funnelled r v u clique own,
    reduces_funnel ((adjacent_iff hv hu).mp near) edges.1 fun c h => of_decide_eq_true (List.all_eq_true.mp fits.2 c h)⟩

@[inline] def folded (r : Remainder) (v kept : Nat) (gone : List Nat) (own total : Nat) : Remainder :=
  remove (reweigh (inherit r (gone.map (kept, ·))) [kept] fun _ => total - own) (v :: gone) own

theorem reduces_fold {r : Remainder} {v kept total : Nat} {gone : List Nat} (distinct : kept ∉ gone)
    (near : ∀ u ∈ kept :: gone, u ∈ r.list v ∧ r.has u) (sum : weightOf r (kept :: gone) = total)
    (fits : ∀ u ∈ kept :: gone, total ≤ r.weight v + r.weight u) :
    Reduces r (folded r v kept gone (r.weight v) total) := by
  refine reduces_of_exchange (r.weight v) (by simp [folded]) (by simp [folded]) fun S hS => ?_
  have weight (x : Nat) : (folded r v kept gone (r.weight v) total).weight x =
      if x = kept ∧ x < r.size then total - r.weight v else r.weight x := by
    simp [folded, weight_reweigh]
  have stays {T : VSet} (hT : r.Independent T) (follows : ∀ u ∈ gone, T kept → T u) :
      (folded r v kept gone (r.weight v) total).Independent (without T (v :: gone)) :=
    independent_remove (independent_reweigh (independent_inherit hT (by simpa using follows)) ..) ..
  generalize folded r v kept gone (r.weight v) total = next at *
  by_cases all : ∀ u ∈ kept :: gone, S u
  · have ⟨chosen, rest⟩ := List.forall_mem_cons.mp all
    have ⟨edge, has⟩ := near kept (by simp)
    have lacks : ¬ S v := fun h => hS.2 v kept h chosen edge
    refine ⟨_, stays hS fun u h _ => rest u h, ?_⟩
    have := weigh_le_of_list (new := next.weight) (S := S) (T := without S (v :: gone)) has (total - r.weight v)
      (kept :: gone) (by clear stays near fits all rest; grind [share, without_iff])
    omega
  refine ⟨_, stays (independent_without hS [kept]) (by simp [without_iff]), ?_⟩
  clear stays
  by_cases chosen : S v
  · refine weigh_le_of_one v fun x _ => ?_
    have : x ∈ kept :: gone → ¬ S x := fun mem h => hS.2 v x chosen h (near x mem).1
    clear near fits all
    grind [share, without_iff]
  · obtain ⟨u, mem, lacks⟩ : ∃ u ∈ kept :: gone, ¬ S u := by simpa only [Classical.not_forall, exists_prop] using all
    have := weigh_le_of_list (new := next.weight) (S := S) (T := without (without S [kept]) (v :: gone))
      (near u mem).2 (r.weight u) (kept :: gone) (by clear near fits all; grind [share, without_iff])
    have := fits u mem
    omega

def fold (r : Remainder) (v kept : Nat) : Outcome r := do
  let ⟨hv⟩ ← ensureLeft r v
  let ⟨has⟩ ← ensureLeft r kept
  let ⟨near⟩ ← ensure (adjacent r v kept) "the two are not adjacent"
  let gone := others r v kept
  let around := kept :: gone
  let own := r.weight v
  let total := weightOf r around
  let ⟨fits⟩ ← ensure (around.all (total ≤ own + r.weight ·) ∧ own ≤ total ∧ total < 2 ^ 64) "the weights allow no fold"
  let _ ← ensure (isIndependent r around) "two neighbours are adjacent"
  pure ⟨folded r v kept gone own total, reduces_fold (fun h => (mem_others.mp h).2.2 rfl)
    (List.forall_mem_cons.mpr ⟨⟨(adjacent_iff hv has).mp near, has⟩, fun _ h => (mem_others.mp h).imp_right (·.1)⟩) rfl
    fun u h => of_decide_eq_true (List.all_eq_true.mp fits.1 u h)⟩

theorem reduces_twin {r : Remainder} {kept gone : Nat} (hk : r.has kept) (hg : r.has gone) (differ : kept ≠ gone)
    (shared : strangers r gone (neighbours r kept) = []) :
    Reduces r (remove (reweigh r [kept] fun _ => weightOf r [kept, gone]) [gone] 0) := by
  refine reduces_of_exchange 0 rfl rfl fun S hS => ?_
  have weight := weight_reweigh r (vertices := [kept]) (fun _ => weightOf r [kept, gone]) (by simp)
  rw [weight_remove]
  by_cases meets : S kept ∨ S gone
  · have free (x : Nat) (hx : S x) : x ∉ r.list kept := fun near => by
      have := mem_strangers (vertices := neighbours r kept) hg (hS.1 x hx)
      grind [mem_neighbours, hS.1 x, hS.2 kept x, hS.2 gone x]
    refine ⟨_, independent_remove (independent_reweigh (independent_insert hS hk free) ..) .., ?_⟩
    refine Nat.le_of_add_le_add_right (weigh_le_of_list hk (weightOf r [kept, gone]) [kept, gone] ?_)
    grind [share, without_iff, insert_iff]
  · exact ⟨_, independent_remove (independent_reweigh hS ..) .., weigh_le_of_one gone (by grind [share, without_iff])⟩

def twin (r : Remainder) (kept gone : Nat) : Outcome r := do
  let ⟨hk⟩ ← ensureLeft r kept
  let ⟨hg⟩ ← ensureLeft r gone
  let around := neighbours r kept
  let ⟨same⟩ ← ensure (kept ≠ gone ∧ strangers r gone around = [] ∧ around.length = (neighbours r gone).length)
    "the two are no twins"
  let total := weightOf r [kept, gone]
  let _ ← ensure (total < 2 ^ 64) "the two weigh more than 64 bits hold"
  pure ⟨remove (reweigh r [kept] fun _ => total) [gone] 0, reduces_twin hk hg same.1 same.2.1⟩

end Certiclique.Steps
