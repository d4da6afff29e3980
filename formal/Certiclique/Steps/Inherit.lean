import Certiclique.Steps.Arrays
import Certiclique.Steps.Neighbours

/-! Giving a vertex the neighbours of another. An independent set stays so if it has the heir only with the giver. -/

namespace Certiclique.Steps

/-- New edges can go from `heir` to all of `fresh`. -/
structure CanJoin (r : Remainder) (heir : Nat) (fresh : List Nat) : Prop where
  has : r.has heir
  distinct : fresh.Nodup
  each : ∀ x ∈ fresh, r.has x ∧ x ≠ heir ∧ x ∉ r.list heir

@[irreducible] def joinLists (lists : Array (Array Nat)) (heir : Nat) (fresh : List Nat) : Array (Array Nat) :=
  (modifyAll lists (·.push heir) fresh).modify heir (· ++ fresh)

section
variable {r : Remainder} {heir : Nat} {fresh : List Nat} (can : CanJoin r heir fresh)
include can

theorem getD_joinLists (x : Nat) : (joinLists r.lists heir fresh).getD x #[] =
    if x = heir then r.list x ++ fresh else if x ∈ fresh then (r.list x).push heir else r.list x := by
  have := r.lt_of_has can.has
  have := can.each x
  have := r.lt_of_has (v := x)
  rw [joinLists, getD_modify, getD_modifyAll _ _ can.distinct, size_modifyAll, r.lists_size, RawRemainder.list]
  generalize r.lists.getD x #[] = list
  by_cases x = heir <;> by_cases x ∈ fresh <;> simp_all

theorem mem_joinLists (x y : Nat) : y ∈ (joinLists r.lists heir fresh).getD x #[] ↔
    y ∈ r.list x ∨ (x = heir ∧ y ∈ fresh) ∨ (y = heir ∧ x ∈ fresh) := by
  have := can.each x
  rw [getD_joinLists can, ← Array.mem_toList_iff]
  by_cases x = heir <;> by_cases x ∈ fresh <;> simp_all

theorem joinLists_nodup (x : Nat) : ((joinLists r.lists heir fresh).getD x #[]).toList.Nodup := by
  have old := r.list_nodup x
  have := can.each
  have := r.list_symm x heir
  have := can.has
  rw [getD_joinLists can]
  split
  · rw [Array.toList_appendList, List.nodup_append]
    exact ⟨old, can.distinct, by grind⟩
  split
  · rw [Array.toList_push, List.nodup_append]
    exact ⟨old, by simp, by grind⟩
  · exact old

end

def join (r : Remainder) (heir : Nat) (fresh : List Nat) (can : CanJoin r heir fresh) : Remainder :=
  { r with
    lists := joinLists r.lists heir fresh
    lists_size := by simp [joinLists, r.lists_size]
    list_lt := fun x y h => by
      rcases (mem_joinLists can x y).mp h with old | ⟨-, new⟩ | ⟨rfl, -⟩
      · exact r.list_lt x y old
      · exact r.lt_of_has (can.each y new).1
      · exact r.lt_of_has can.has
    list_nodup := joinLists_nodup can
    list_irrefl := fun x h => by
      have := (mem_joinLists can x x).mp h
      have := r.list_irrefl x
      have := can.each x
      grind
    list_symm := fun x y hx hy h => (mem_joinLists can y x).mpr <| by
      have := (mem_joinLists can x y).mp h
      have := r.list_symm x y hx hy
      grind }

/-- The neighbours of `giver` that `heir` lacks. -/
@[irreducible] def legacy (r : @& Remainder) (heir giver : Nat) : List Nat := strangers r heir (others r giver heir)

theorem mem_of_mem_legacy {r : Remainder} {heir giver x : Nat} (h : x ∈ legacy r heir giver) :
    x ∈ r.list giver ∧ r.has x ∧ x ≠ heir := by
  rw [legacy] at h
  exact mem_others.mp ((strangers_sublist ..).subset h)

theorem canJoin_legacy {r : Remainder} {heir : Nat} (has : r.has heir) (giver : Nat) :
    CanJoin r heir (legacy r heir giver) := by
  refine ⟨has, ?_, fun x h => ?_⟩
  · rw [legacy]
    exact (strangers_sublist ..).nodup ((neighbours_nodup r giver).filter _)
  · have ⟨_, left, differs⟩ := mem_of_mem_legacy h
    rw [legacy, mem_strangers has left] at h
    exact ⟨left, differs, h.2⟩

/-- In each pair, the first vertex gets the neighbours of the second. -/
def inherit (r : Remainder) : (pairs : List (Nat × Nat)) → Remainder
  | [] => r
  | (heir, giver) :: rest =>
    if has : r.has heir then inherit (join r heir (legacy r heir giver) (canJoin_legacy has giver)) rest
    else inherit r rest

section
variable (r : Remainder) (pairs : List (Nat × Nat))

@[simp] theorem size_inherit : (inherit r pairs).size = r.size := by
  fun_induction inherit r pairs <;> first | assumption | rfl

@[simp] theorem weight_inherit : (inherit r pairs).weight = r.weight := by
  fun_induction inherit r pairs <;> first | assumption | rfl

@[simp] theorem gained_inherit : (inherit r pairs).gained = r.gained := by
  fun_induction inherit r pairs <;> first | assumption | rfl

end

theorem independent_inherit {r : Remainder} {S : VSet} {pairs : List (Nat × Nat)} (hS : r.Independent S)
    (follows : ∀ pair ∈ pairs, S pair.1 → S pair.2) : (inherit r pairs).Independent S := by
  fun_induction inherit r pairs with
  | case1 => exact hS
  | case2 r heir giver rest has ih =>
    have ⟨first, later⟩ := List.forall_mem_cons.mp follows
    refine ih ⟨hS.1, fun x y hx hy h => ?_⟩ later
    rcases (mem_joinLists (canJoin_legacy has giver) x y).mp h with old | ⟨rfl, new⟩ | ⟨rfl, new⟩
    · exact hS.2 x y hx hy old
    · exact hS.2 giver y (first hx) hy (mem_of_mem_legacy new).1
    · exact hS.2 giver x (first hy) hx (mem_of_mem_legacy new).1
  | case3 r heir giver rest _ ih => exact ih hS (List.forall_mem_cons.mp follows).2

end Certiclique.Steps
