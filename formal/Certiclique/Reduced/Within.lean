import Certiclique.Base.Rules

/-! Bounds on the independent sets within some vertices of a remainder, and how it loses vertices for a bound. -/

namespace Certiclique.Reduced

/-- `sum + sumTo n f`, as a loop. -/
@[specialize] def addUp (f : Nat → Nat) : (n sum : Nat) → Nat
  | 0, sum => sum
  | n + 1, sum => addUp f n (sum + f n)

theorem addUp_eq (f : Nat → Nat) (n sum : Nat) : addUp f n sum = sum + sumTo n f := by
  induction n generalizing sum with
  | zero => rfl
  | succ n ih => simp only [addUp, sumTo, ih]; omega

theorem sumTo_getD {α : Type} (array : Array α) (default : α) (f : α → Nat) :
    sumTo array.size (fun i => f (array.getD i default)) = (array.toList.map f).sum := by
  have : ∀ n ≤ array.size, sumTo n (fun i => f (array.getD i default)) = ((array.toList.take n).map f).sum := by
    intro n hn
    induction n with
    | zero => simp [sumTo]
    | succ n ih =>
      have lt : n < array.size := hn
      rw [sumTo, ih (by omega), List.take_succ_eq_append_getElem (by simpa using lt), List.map_append, List.sum_append]
      simp [lt]
  rw [this _ (Nat.le_refl _), List.take_of_length_le (by simp)]

theorem getD_set (array : Array Nat) (u v entry default : Nat) :
    (array.setIfInBounds u entry).getD v default = if u = v ∧ u < array.size then entry else array.getD v default := by
  simp only [Array.getD_eq_getD_getElem?]
  grind

theorem getD_replicate (size v entry : Nat) : (Array.replicate size entry).getD v entry = entry := by
  by_cases h : v < size <;> simp [h]

/-- Clears the flags of some vertices. -/
def strike (flags : Array Bool) (vertices : @& Array Nat) : Array Bool :=
  vertices.foldl (fun flags v => flags.setIfInBounds v false) flags

theorem strike_size (flags : Array Bool) (vertices : Array Nat) : (strike flags vertices).size = flags.size := by
  obtain ⟨list⟩ := vertices
  rw [strike, ← Array.foldl_toList]
  induction list generalizing flags <;> simp_all

theorem strike_getD (flags : Array Bool) (vertices : Array Nat) (v : Nat) :
    (strike flags vertices).getD v false = true ↔ flags.getD v false = true ∧ v ∉ vertices := by
  rw [strike, ← Array.foldl_toList, ← Array.mem_toList_iff]
  induction vertices.toList generalizing flags with
  | nil => simp
  | cons u list ih =>
    rw [List.foldl_cons, ih]
    clear ih
    simp only [Array.getD_eq_getD_getElem?]
    grind

/-- No independent set that has only vertices of `T` weighs more than `bound`. -/
def Within (r : Remainder) (T : Nat → Prop) (bound : Nat) : Prop :=
  ∀ S, r.Independent S → (∀ v, S v → T v) → r.weigh S ≤ bound

variable {r : Remainder} {T U V : Nat → Prop} {a b : Nat}

theorem independent_and {S : VSet} (h : r.Independent S) (P : VSet) : r.Independent fun v => S v && P v :=
  ⟨fun v hv => h.1 v (by grind), fun u v hu hv => h.2 u v (by grind) (by grind)⟩

theorem Within.mono (h : Within r T a) (sub : ∀ v, r.has v → U v → T v) (le : a ≤ b) : Within r U b :=
  fun S hS inside => Nat.le_trans (h S hS fun v hv => sub v (hS.1 v hv) (inside v hv)) le

theorem within_single (r : Remainder) (v : Nat) : Within r (· = v) (r.weight v) := fun S _ inside => by
  simpa [RawRemainder.weigh] using weigh_le_list (n := r.size) (weight := r.weight) (K := S) (l := [v]) (by grind)

theorem within_empty (r : Remainder) : Within r (fun _ => False) 0 := fun S _ inside => by
  simpa [RawRemainder.weigh] using weigh_le_list (n := r.size) (weight := r.weight) (K := S) (l := []) (by grind)

open Classical in
theorem Within.union (first : Within r T a) (second : Within r U b) : Within r (fun v => T v ∨ U v) (a + b) := by
  intro S hS inside
  refine Nat.le_trans ?_ (Nat.add_le_add (first _ (independent_and hS fun v => decide (T v)) (by simp))
    (second _ (independent_and hS fun v => decide (U v)) (by simp)))
  simp only [RawRemainder.weigh, weigh, ← sumTo_add]
  exact sumTo_le (by grind)

/-- A set lacks `v`, or has it and none of its neighbours. -/
theorem Within.split (v : Nat) (lacking : Within r T a) (having : Within r U b)
    (subT : ∀ u, r.has u → V u → u ≠ v → T u) (subU : ∀ u, r.has u → V u → u ≠ v → u ∉ r.list v → U u) :
    Within r V (max a (r.weight v + b)) := by
  intro S hS inside
  by_cases hv : S v
  · have := (within_single r v).union having S hS fun u hu =>
      Classical.or_iff_not_imp_left.mpr fun ne => subU u (hS.1 u hu) (inside u hu) ne (hS.2 v u hv hu)
    omega
  · have := lacking S hS fun u hu => subT u (hS.1 u hu) (inside u hu) (by grind)
    omega

theorem gained_le (h : r.AtMost b) : r.gained ≤ b :=
  Nat.le_trans (Nat.le_add_right _ _) (h (fun _ => false) ⟨by simp, by simp⟩)

theorem Within.atMost (h : Within r (fun _ => True) a) (le : r.gained + a ≤ b) : r.AtMost b := fun S hS => by
  have := h S hS (by simp)
  omega

theorem atMost_mono (h : r.AtMost a) (le : a ≤ b) : r.AtMost b := fun S hS => Nat.le_trans (h S hS) le

/-- What is gained, and all that is left. -/
def total (r : @& Remainder) : Nat := addUp (fun v => if r.has v then r.weight v else 0) r.size r.gained

theorem atMost_total (r : Remainder) : r.AtMost (total r) := fun S hS => by
  rw [total, addUp_eq]
  exact Nat.add_le_add_left (weigh_mono fun v _ => hS.1 v) _

def gain (r : Remainder) (amount : Nat) : Remainder := { r with gained := r.gained + amount }

def without (r : Remainder) (vertices : @& Array Nat) : Remainder :=
  { r with
    left := strike r.left vertices
    left_size := (strike_size _ _).trans r.left_size
    list_symm := fun u v hu hv => r.list_symm u v ((strike_getD _ _ _).mp hu).1 ((strike_getD _ _ _).mp hv).1 }

theorem independent_without {vertices : Array Nat} {S : VSet} (hS : r.Independent S)
    (outside : ∀ v, S v → v ∉ vertices) : (without r vertices).Independent S :=
  ⟨fun v hv => (strike_getD _ _ _).mpr ⟨hS.1 v hv, outside v hv⟩, hS.2⟩

theorem within_of_without {vertices : Array Nat} (h : (without r vertices).AtMost b) :
    Within r (· ∉ vertices) (b - r.gained) := fun S hS outside =>
  Nat.le_sub_of_add_le' (h S (independent_without hS outside))

/-- Some vertices go, and a bound on them is gained. -/
theorem atMost_of_piece {vertices : Array Nat} (piece : Within r (· ∈ vertices) a)
    (rest : (gain (without r vertices) a).AtMost b) : r.AtMost b := by
  have le : r.gained + a ≤ b := gained_le rest
  have others : Within r (· ∉ vertices) (b - (r.gained + a)) := fun S hS outside =>
    Nat.le_sub_of_add_le' (rest S (independent_without hS outside))
  exact ((piece.union others).mono (fun _ _ _ => Classical.em _) (Nat.le_refl _)).atMost (by omega)

/-- A vertex goes, and the sets that have it are bounded apart. -/
theorem atMost_of_with (v : Nat) (having : Within r U a) (sub : ∀ u, r.has u → u ≠ v → u ∉ r.list v → U u)
    (le : r.gained + r.weight v + a ≤ b) (rest : (without r #[v]).AtMost b) : r.AtMost b :=
  (Within.split v (within_of_without rest) having (by simp) fun u hu _ => sub u hu).atMost (by omega)

/-- The vertices that a relaxation has ruled out go. -/
theorem atMost_of_ruledOut (result : RuledOut r) {vertices : Array Nat}
    (sub : ∀ v ∈ vertices, result.isRuledOut.getD v false) (le : r.gained + result.floor ≤ b)
    (rest : (without r vertices).AtMost b) : r.AtMost b := by
  intro S hS
  by_cases heavy : result.floor < r.weigh S
  · refine rest S (independent_without hS fun v hv mem => ?_)
    exact Bool.false_ne_true ((result.sound S hS heavy v hv).symm.trans (sub v mem))
  · omega

end Certiclique.Reduced
