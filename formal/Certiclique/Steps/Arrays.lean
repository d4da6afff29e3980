/-! Changing an array in place at each place of a list. -/

namespace Certiclique.Steps

variable {α : Type}

def setAll (array : Array α) (value : α) : (places : @& List Nat) → Array α
  | [] => array
  | place :: rest => setAll (array.setIfInBounds place value) value rest

@[simp] theorem size_setAll (array : Array α) (value : α) (places : List Nat) :
    (setAll array value places).size = array.size := by
  induction places generalizing array <;> simp [setAll, *]

theorem getD_setAll (array : Array α) (value : α) (places : List Nat) (x : Nat) :
    (setAll array value places).getD x value = if x ∈ places then value else array.getD x value := by
  induction places generalizing array with
  | nil => simp [setAll]
  | cons place rest ih =>
    rw [setAll, ih]
    simp only [Array.getD_eq_getD_getElem?]
    grind

theorem getD_modify (array : Array α) (f : α → α) (place x : Nat) (default : α) :
    (array.modify place f).getD x default =
      if x = place ∧ x < array.size then f (array.getD x default) else array.getD x default := by
  simp only [Array.getD_eq_getD_getElem?]
  grind

@[specialize] def modifyAll (array : Array α) (f : α → α) : (places : List Nat) → Array α
  | [] => array
  | place :: rest => modifyAll (array.modify place f) f rest

@[simp] theorem size_modifyAll (array : Array α) (f : α → α) (places : List Nat) :
    (modifyAll array f places).size = array.size := by
  induction places generalizing array <;> simp [modifyAll, *]

theorem getD_modifyAll (array : Array α) (f : α → α) {places : List Nat} (distinct : places.Nodup) (x : Nat)
    (default : α) : (modifyAll array f places).getD x default =
      if x ∈ places ∧ x < array.size then f (array.getD x default) else array.getD x default := by
  induction places generalizing array with
  | nil => simp [modifyAll]
  | cons place rest ih =>
    rw [modifyAll, ih _ (List.nodup_cons.mp distinct).2, getD_modify, Array.size_modify]
    simp only [Array.getD_eq_getD_getElem?]
    grind

end Certiclique.Steps
