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

/-- Sets the entry of each `v` in the list to `f v`. -/
@[specialize] def fill (f : Nat → Nat) (t : Table n) : @& List Nat → Table n
  | [] => t
  | v :: rest => fill f (t.set v (f v)) rest

theorem get_fill (f : Nat → Nat) (t : Table n) (l : List Nat) {v : Nat} (hv : v < n) :
    (t.fill f l).get v = if v ∈ l then f v else t.get v := by
  induction l generalizing t with
  | nil => simp [fill]
  | cons u l ih => rw [fill, ih, get_set _ _ _ hv]; grind

@[inline] def fillArray (f : Nat → Nat) (t : Table n) (a : @& Array Nat) : Table n :=
  a.foldl (fun t v => t.set v (f v)) t

theorem fillArray_eq (f : Nat → Nat) (t : Table n) (a : Array Nat) : t.fillArray f a = t.fill f a.toList := by
  rw [fillArray, ← Array.foldl_toList]
  induction a.toList generalizing t with
  | nil => rfl
  | cons u l ih => exact ih _

/-- Takes `share` off each entry in the list, down to 0. -/
def pay (t : Table n) (share : @& Nat) : @& List Nat → Table n
  | [] => t
  | v :: rest => pay (t.set v (t.get v - share)) share rest

theorem get_pay_le (t : Table n) (share : Nat) (l : List Nat) {v : Nat} (hv : v < n) :
    (t.pay share l).get v ≤ t.get v - if v ∈ l then share else 0 := by
  induction l generalizing t with
  | nil => simp [pay]
  | cons u l ih =>
    have := ih (t.set u (t.get u - share))
    rw [get_set _ _ _ hv] at this
    rw [pay]
    clear ih
    grind

theorem get_pay (t : Table n) (share : Nat) {l : List Nat} (distinct : l.Nodup) {v : Nat} (hv : v < n) :
    (t.pay share l).get v = t.get v - if v ∈ l then share else 0 := by
  induction l generalizing t with
  | nil => simp [pay]
  | cons u l ih => rw [pay, ih _ (List.nodup_cons.mp distinct).2, get_set _ _ _ hv]; grind

end Table
end Certiclique.Tree
