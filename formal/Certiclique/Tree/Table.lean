import Certiclique.Base.Sets

/-! Working memory: an array of numbers that keeps its size, and the ways in which bounds change it. -/

namespace Certiclique.Tree

structure Table (size : Nat) where
  entries : Array Nat
  entries_size : entries.size = size

namespace Table

variable {n : Nat}

def zeros (n : Nat) : Table n := ⟨Array.replicate n 0, by simp⟩

@[inline] def get (t : @& Table n) (v : Nat) : Nat := t.entries.getD v 0

@[inline] def set (t : Table n) (v value : Nat) : Table n :=
  ⟨t.entries.setIfInBounds v value, by simp [t.entries_size]⟩

theorem get_zeros (v : Nat) : (zeros n).get v = 0 := by
  simp only [zeros, get, Array.getD_eq_getD_getElem?]
  grind

theorem get_set (t : Table n) (u value : Nat) {v : Nat} (hv : v < n) :
    (t.set u value).get v = if v = u then value else t.get v := by
  have := t.entries_size
  simp only [set, get, Array.getD_eq_getD_getElem?]
  grind

/-- Sets the entry of each listed `v` to `f v`. -/
@[inline] def fill (f : Nat → Nat) (t : Table n) (listed : @& Array Nat) : Table n :=
  listed.foldl (fun t v => t.set v (f v)) t

theorem get_fill (f : Nat → Nat) (t : Table n) (listed : Array Nat) {v : Nat} (hv : v < n) :
    (t.fill f listed).get v = if v ∈ listed then f v else t.get v := by
  obtain ⟨l⟩ := listed
  simp only [fill, ← Array.foldl_toList, List.mem_toArray]
  induction l generalizing t with
  | nil => simp
  | cons u l ih => rw [List.foldl_cons, ih, get_set _ _ _ hv]; grind

/-- Takes `share` off each listed entry, down to 0. -/
def pay (t : Table n) (share : @& Nat) (listed : @& Array Nat) : Table n :=
  listed.foldl (fun t v => t.set v (t.get v - share)) t

theorem get_pay (t : Table n) (share : Nat) (listed : Array Nat) {v : Nat} (hv : v < n) :
    (t.pay share listed).get v = t.get v - listed.count v * share := by
  obtain ⟨l⟩ := listed
  simp only [pay, ← Array.foldl_toList, List.count_toArray]
  induction l generalizing t with
  | nil => simp
  | cons u l ih =>
    rw [List.foldl_cons, ih, get_set _ _ _ hv, List.count_cons, Nat.add_mul]
    clear ih
    grind

theorem get_pay_le (t : Table n) (share : Nat) (listed : Array Nat) {v : Nat} (hv : v < n) :
    (t.pay share listed).get v ≤ t.get v - if v ∈ listed then share else 0 := by
  rw [get_pay _ _ _ hv]
  split
  next mem => exact Nat.sub_le_sub_left (Nat.le_mul_of_pos_left _ (Array.count_pos_iff.mpr mem)) _
  next => omega

theorem get_pay_of_nodup (t : Table n) (share : Nat) {listed : Array Nat} (distinct : listed.toList.Nodup) {v : Nat}
    (hv : v < n) : (t.pay share listed).get v = t.get v - if v ∈ listed then share else 0 := by
  rw [get_pay _ _ _ hv, ← Array.count_toList, distinct.count]
  by_cases mem : v ∈ listed <;> simp [mem]

end Table
end Certiclique.Tree
