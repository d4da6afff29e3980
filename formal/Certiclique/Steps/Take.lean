import Certiclique.Steps.Exchange

/-! Take, crown and simplicial. An independent set loses no more among the vertices concerned than the step gains. -/

namespace Certiclique.Steps

theorem reduces_take {r : Remainder} {v : Nat} (has : r.has v) (pays : weightOf r (neighbours r v) ≤ r.weight v) :
    Reduces r (remove r (v :: neighbours r v) (r.weight v)) := by
  refine reduces_of_exchange _ rfl rfl fun S hS => ⟨_, independent_remove hS .., ?_⟩
  rw [weight_remove]
  by_cases chosen : S v
  · exact weigh_le_of_one v fun x _ => by grind [share, without_iff, mem_neighbours, hS.2 v x]
  · exact Nat.le_trans (weigh_le_of_list has 0 (neighbours r v) (by grind [share, without_iff]))
      (Nat.add_le_add_left pays _)

def take (r : Remainder) (v : Nat) : Outcome r := do
  let ⟨has⟩ ← ensureLeft r v
  let around := neighbours r v
  let ⟨pays⟩ ← ensure (weightOf r around ≤ r.weight v) "the neighbours outweigh the vertex"
  pure ⟨remove r (v :: around) (r.weight v), reduces_take has pays⟩

theorem reduces_pair {r : Remainder} {v head : Nat} (near : head ∈ r.list v) (pays : r.weight head ≤ r.weight v) :
    Reduces r (remove r [v, head] (r.weight v)) := by
  refine reduces_of_exchange _ rfl rfl fun S hS => ⟨_, independent_remove hS .., ?_⟩
  rw [weight_remove]
  by_cases chosen : S v
  · exact weigh_le_of_one v (by grind [share, without_iff, hS.2 v head])
  · exact weigh_le_of_one head (by grind [share, without_iff])

/-- Each pair goes at once, so a vertex that is named twice is found to be gone. -/
def takePairs {start : Remainder} (r : Remainder) (earlier : Reduces start r) : List Nat → Outcome start
  | [] => pure ⟨r, earlier⟩
  | [_] => throw "a crown has an odd number of vertices"
  | v :: head :: rest =>
    if has : r.has v ∧ r.has head then
      if h : adjacent r v head ∧ r.weight head ≤ r.weight v then
        takePairs (remove r [v, head] (r.weight v))
          (earlier.trans (reduces_pair ((adjacent_iff has.1 has.2).mp h.1) h.2)) rest
      else throw "a vertex of a crown does not pay for its pair"
    else throw "a crown names a vertex twice, or one that is gone"

def headsOf (heads : Std.HashSet Nat) : (pairs : List Nat) → Std.HashSet Nat
  | _ :: head :: rest => headsOf (heads.insert head) rest
  | _ => heads

/-- The first vertices have only `heads` as neighbours. -/
def isEnclosed (r : @& Remainder) (heads : @& Std.HashSet Nat) : (pairs : List Nat) → Bool
  | v :: _ :: rest => (r.list v).all (fun u => !r.has u || heads.contains u) && isEnclosed r heads rest
  | _ => true

def crown (r : Remainder) (pairs : List Nat) : Outcome r := do
  let _ ← ensure (pairs ≠ []) "a crown is empty"
  let _ ← ensure (isEnclosed r (headsOf ∅ pairs) pairs) "a crown has a neighbour that nothing pays for"
  takePairs r (fun _ h => h) pairs

theorem reduces_simplicial {r : Remainder} {v : Nat} (clique : isClique r (neighbours r v)) :
    Reduces r (remove (reweigh r (neighbours r v) (· - r.weight v)) [v] (r.weight v)) := by
  refine reduces_of_exchange (r.weight v) rfl rfl fun S hS =>
    ⟨_, independent_remove (independent_reweigh hS ..) .., ?_⟩
  have weight := weight_reweigh r (· - r.weight v) (neighbours_nodup r v)
  rw [weight_remove]
  by_cases meets : ∃ u ∈ neighbours r v, S u
  · obtain ⟨u, mem, hu⟩ := meets
    have lacks : ¬ S v := fun h => hS.2 v u h hu (mem_neighbours.mp mem).1
    refine weigh_le_of_one u fun x _ => ?_
    have := eq_of_isClique clique hS (b := x) mem
    grind [share, without_iff]
  · exact weigh_le_of_one v (by grind [share, without_iff])

def simplicial (r : Remainder) (v : Nat) : Outcome r := do
  let _ ← ensureLeft r v
  let around := neighbours r v
  let own := r.weight v
  let _ ← ensure (around.all (own ≤ r.weight ·)) "a neighbour is lighter"
  let ⟨clique⟩ ← ensure (isClique r around) "the neighbours are no clique"
  pure ⟨remove (reweigh r around (· - own)) [v] own, reduces_simplicial clique⟩

end Certiclique.Steps
