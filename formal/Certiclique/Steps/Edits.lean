import Certiclique.Steps.Arrays
import Certiclique.Steps.Neighbours

/-! Changing the vertices and weights of a remainder in place, and what holds of it afterwards. -/

namespace Certiclique.Steps

/-- The vertices go, their lists are freed, and `gain` is gained. -/
def remove (r : Remainder) (gone : List Nat) (gain : Nat) : Remainder where
  toRawRemainder :=
    { r.toRawRemainder with
      lists := setAll r.lists #[] gone, left := setAll r.left false gone, gained := r.gained + gain }
  lists_size := by simp [r.lists_size]
  weights_size := r.weights_size
  left_size := by simp [r.left_size]
  list_lt u v := by
    have := r.list_lt u v
    simp only [RawRemainder.list, getD_setAll] at *
    simp only [Array.getD_eq_getD_getElem?] at *
    grind
  list_nodup u := by
    simp only [RawRemainder.list, getD_setAll]
    split
    · simp
    · exact r.list_nodup u
  list_irrefl v := by
    simp only [RawRemainder.list, getD_setAll]
    split
    · simp
    · exact r.list_irrefl v
  list_symm u v := by
    have := r.list_symm u v
    simp only [RawRemainder.list, RawRemainder.has, getD_setAll] at *
    simp only [Array.getD_eq_getD_getElem?] at *
    grind

section
variable (r : Remainder) (gone : List Nat) (gain : Nat)
@[simp] theorem size_remove : (remove r gone gain).size = r.size := rfl
@[simp] theorem weight_remove : (remove r gone gain).weight = r.weight := rfl
@[simp] theorem gained_remove : (remove r gone gain).gained = r.gained + gain := rfl
end

def without (S : VSet) (gone : List Nat) : VSet := fun x => S x && !gone.contains x

theorem without_iff {S : VSet} {gone : List Nat} {x : Nat} : without S gone x ↔ S x ∧ x ∉ gone := by
  simp [without]

theorem independent_without {r : Remainder} {S : VSet} (hS : r.Independent S) (gone : List Nat) :
    r.Independent (without S gone) :=
  ⟨fun v hv => hS.1 v (without_iff.mp hv).1, fun u v hu hv => hS.2 u v (without_iff.mp hu).1 (without_iff.mp hv).1⟩

theorem independent_remove {r : Remainder} {S : VSet} (hS : r.Independent S) (gone : List Nat) (gain : Nat) :
    (remove r gone gain).Independent (without S gone) := by
  simp only [RawRemainder.Independent, RawRemainder.has, RawRemainder.list, remove, getD_setAll, without_iff]
  refine ⟨fun v hv => ?_, fun u v hu hv => ?_⟩
  · rw [if_neg hv.2]
    exact hS.1 v hv.1
  · rw [if_neg hu.2]
    exact hS.2 u v hu.1 hv.1

/-- Applies `f` to the weight of each of some distinct `vertices`. -/
@[inline] def reweigh (r : Remainder) (vertices : List Nat) (f : Nat → Nat) : Remainder :=
  { r with weights := modifyAll r.weights f vertices, weights_size := by simp [r.weights_size] }

section
variable (r : Remainder) (vertices : List Nat) (f : Nat → Nat)
@[simp] theorem size_reweigh : (reweigh r vertices f).size = r.size := rfl
@[simp] theorem gained_reweigh : (reweigh r vertices f).gained = r.gained := rfl
end

theorem weight_reweigh (r : Remainder) {vertices : List Nat} (f : Nat → Nat) (distinct : vertices.Nodup) (x : Nat) :
    (reweigh r vertices f).weight x = if x ∈ vertices ∧ x < r.size then f (r.weight x) else r.weight x := by
  simp only [RawRemainder.weight, reweigh, getD_modifyAll _ _ distinct, r.weights_size]

theorem independent_reweigh {r : Remainder} {S : VSet} (hS : r.Independent S) (vertices : List Nat) (f : Nat → Nat) :
    (reweigh r vertices f).Independent S := hS

/-- Takes the vertices that are gone out of the list of `v`. -/
def prune (r : Remainder) (v : Nat) : Remainder :=
  let kept := (r.list v).filter r.has
  have described (x : Nat) : (r.lists.modify v fun _ => kept).getD x #[] =
      if x = v ∧ x < r.lists.size then kept else r.list x := getD_modify ..
  have mem (x y : Nat) : y ∈ (r.lists.modify v fun _ => kept).getD x #[] ↔
      y ∈ r.list x ∧ (x = v ∧ x < r.lists.size → r.has y) := by
    rw [described]
    have : y ∈ kept ↔ y ∈ r.list v ∧ r.has y := Array.mem_filter
    grind
  { r with
    lists := r.lists.modify v fun _ => kept
    lists_size := by simp [r.lists_size]
    list_lt := fun x y h => r.list_lt x y ((mem x y).mp h).1
    list_nodup := fun x => by
      simp only [RawRemainder.list, described]
      split
      · rw [Array.toList_filter]
        exact (r.list_nodup v).filter _
      · exact r.list_nodup x
    list_irrefl := fun x h => r.list_irrefl x ((mem x x).mp h).1
    list_symm := fun x y hx hy h => (mem y x).mpr ⟨r.list_symm x y hx hy ((mem x y).mp h).1, fun _ => hx⟩ }

theorem independent_prune {r : Remainder} {S : VSet} (hS : r.Independent S) (v : Nat) : (prune r v).Independent S := by
  refine ⟨hS.1, fun x y hx hy h => hS.2 x y hx hy ?_⟩
  simp only [RawRemainder.list, prune, getD_modify] at h
  split at h
  · next same => exact same.1 ▸ (Array.mem_filter.mp h).1
  · exact h

end Certiclique.Steps
