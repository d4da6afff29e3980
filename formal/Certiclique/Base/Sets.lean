import Certiclique.Spec

/-! Sets of vertices as predicates, and sums over them. The proofs reason with these, and the statement has lists. -/

namespace Certiclique

abbrev VSet := Nat → Bool

/-- `f 0 + ... + f (n - 1)`. -/
def sumTo : Nat → (Nat → Nat) → Nat
  | 0, _ => 0
  | n + 1, f => sumTo n f + f n

theorem sumTo_le {n : Nat} {f g : Nat → Nat} (h : ∀ v < n, f v ≤ g v) : sumTo n f ≤ sumTo n g := by
  induction n with
  | zero => exact Nat.le_refl _
  | succ n ih => exact Nat.add_le_add (ih fun v hv => h v (by omega)) (h n (by omega))

theorem sumTo_congr {n : Nat} {f g : Nat → Nat} (h : ∀ v < n, f v = g v) : sumTo n f = sumTo n g :=
  Nat.le_antisymm (sumTo_le fun v hv => Nat.le_of_eq (h v hv)) (sumTo_le fun v hv => Nat.le_of_eq (h v hv).symm)

theorem sumTo_add (n : Nat) (f g : Nat → Nat) : sumTo n (fun v => f v + g v) = sumTo n f + sumTo n g := by
  induction n with
  | zero => rfl
  | succ n ih => simp only [sumTo, ih]; omega

theorem sumTo_mul (n c : Nat) (f : Nat → Nat) : sumTo n (fun v => c * f v) = c * sumTo n f := by
  induction n with
  | zero => rfl
  | succ n ih => simp only [sumTo, ih, Nat.mul_add]

@[simp] theorem sumTo_zero (n : Nat) : sumTo n (fun _ => 0) = 0 := by
  induction n with
  | zero => rfl
  | succ n ih => simp [sumTo, ih]

theorem sumTo_single (n u : Nat) (f : Nat → Nat) :
    sumTo n (fun v => if v = u then f v else 0) = if u < n then f u else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => simp only [sumTo, ih]; grind

theorem sumTo_mem_le (n : Nat) (l : List Nat) (f : Nat → Nat) :
    sumTo n (fun v => if v ∈ l then f v else 0) ≤ (l.map f).sum := by
  induction l with
  | nil => simp
  | cons u l ih =>
    have split : sumTo n (fun v => if v ∈ u :: l then f v else 0) ≤
        sumTo n (fun v => (if v = u then f v else 0) + if v ∈ l then f v else 0) := sumTo_le (by grind)
    rw [sumTo_add, sumTo_single] at split
    grind

theorem sumTo_mem {n : Nat} {l : List Nat} (f : Nat → Nat) (distinct : l.Nodup) (below : ∀ v ∈ l, v < n) :
    sumTo n (fun v => if v ∈ l then f v else 0) = (l.map f).sum := by
  induction l with
  | nil => simp
  | cons u l ih =>
    have split : sumTo n (fun v => if v ∈ u :: l then f v else 0) =
        sumTo n (fun v => (if v = u then f v else 0) + if v ∈ l then f v else 0) := sumTo_congr (by grind)
    rw [split, sumTo_add, sumTo_single]
    grind

/-- The weight of the members of `K` below `n`. -/
def weigh (n : Nat) (weight : Nat → Nat) (K : VSet) : Nat := sumTo n fun v => if K v then weight v else 0

theorem weigh_mono {n : Nat} {weight : Nat → Nat} {K L : VSet} (h : ∀ v < n, K v → L v) :
    weigh n weight K ≤ weigh n weight L := sumTo_le (by grind)

theorem weigh_le_list {n : Nat} {weight : Nat → Nat} {K : VSet} {l : List Nat} (h : ∀ v < n, K v → v ∈ l) :
    weigh n weight K ≤ (l.map weight).sum :=
  Nat.le_trans (sumTo_le (by grind)) (sumTo_mem_le n l weight)

theorem weigh_list {n : Nat} {l : List Nat} (weight : Nat → Nat) (distinct : l.Nodup) (below : ∀ v ∈ l, v < n) :
    weigh n weight (fun v => decide (v ∈ l)) = (l.map weight).sum := by
  rw [← sumTo_mem weight distinct below]
  exact sumTo_congr (by simp)

namespace Graph

def Clique (G : Graph) (K : VSet) : Prop :=
  (∀ v, K v → v < G.size) ∧ ∀ u v, K u → K v → u ≠ v → G.Adj u v

def weigh (G : Graph) (K : VSet) : Nat := Certiclique.weigh G.size G.weight K

/-- The two are the same on their vertices. -/
structure Agrees (G H : Graph) : Prop where
  size : G.size = H.size
  adj : ∀ u < G.size, ∀ v < G.size, G.Adj u v ↔ H.Adj u v
  weight : ∀ v < G.size, G.weight v = H.weight v

end Graph
end Certiclique
