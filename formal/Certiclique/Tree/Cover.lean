import Certiclique.Tree.Near
import Certiclique.Tree.Table

/-!
What all bounds share. At first each possible vertex *owes* its weight, and classes and chains then pay some of that.
The invariant: no clique of possible vertices weighs more than what is paid, plus what its members still owe.
-/

namespace Certiclique.Tree

variable {g : Stored} {possible : Array Nat}

structure Within (g : Stored) (possible : Array Nat) (K : VSet) : Prop where
  close : Close g K
  mem : ∀ v, K v → v ∈ possible

def Covers (g : Stored) (possible : Array Nat) (paid : Nat) (owed : Table g.size) : Prop :=
  ∀ K, Within g possible K → weigh g.size g.weight K ≤ paid + weigh g.size owed.get K

/-- A bound that has been read up to the position `next`. -/
structure Cover (g : Stored) (possible : Array Nat) where
  paid : Nat
  owed : Table g.size
  next : Nat
  covers : Covers g possible paid owed

def OwesAll (g : Stored) (possible : Array Nat) (owed : Table g.size) : Prop :=
  ∀ v < g.size, v ∈ possible → owed.get v = g.weight v

def charge (g : @& Stored) (possible : @& Array Nat) (table : Table g.size) : Table g.size :=
  table.fill (fun v => g.weight v) possible

theorem owesAll_charge (table : Table g.size) : OwesAll g possible (charge g possible table) := by
  intro v hv mem
  simp [charge, Table.get_fill _ _ _ hv, mem]

theorem OwesAll.covers {owed : Table g.size} (h : OwesAll g possible owed) : Covers g possible 0 owed := by
  intro K within
  rw [Nat.zero_add]
  exact sumTo_le fun v hv => by have := h v hv; have := within.mem v; grind

theorem sumTo_add_le {n c gap : Nat} {f h : Nat → Nat} (le : ∀ v < n, f v ≤ h v) (hc : c < n) (more : f c + gap ≤ h c) :
    sumTo n f + gap ≤ sumTo n h := by
  have : sumTo n (fun v => f v + if v = c then gap else 0) ≤ sumTo n h := sumTo_le (by grind)
  rwa [sumTo_add, sumTo_single n c fun _ => gap, if_pos hc] at this

theorem sumTo_le_add {n c gap : Nat} {f h : Nat → Nat} (le : ∀ v < n, f v ≤ h v + if v = c then gap else 0) :
    sumTo n f ≤ sumTo n h + gap := by
  have := sumTo_le le
  rw [sumTo_add, sumTo_single n c fun _ => gap] at this
  grind

/-- A clique has at most one member of an independent set. -/
theorem Independent.sum_le {l : Array Nat} {K : VSet} (h : Independent g l) (close : Close g K) (n share : Nat) :
    sumTo n (fun v => if K v ∧ v ∈ l then share else 0) ≤ if l.any K then share else 0 := by
  split
  next meets =>
    obtain ⟨u, hu, ku⟩ := Array.any_eq_true'.mp meets
    have := @sumTo_le_add n u share (fun v => if K v ∧ v ∈ l then share else 0) (fun _ => 0) fun v _ => by
      have := @h.unique _ _ _ close u v
      grind
    simpa using this
  next misses =>
    rw [Array.any_eq_true'] at misses
    exact Nat.le_trans (sumTo_le (g := fun _ => 0) (by grind)) (by simp)

theorem Independent.weigh_pay {l : Array Nat} {K : VSet} (h : Independent g l) (close : Close g K) {n : Nat}
    (owed : Table n) (share : Nat) :
    weigh n owed.get K ≤ weigh n (owed.pay share l).get K + if l.any K then share else 0 := by
  refine Nat.le_trans ?_ (Nat.add_le_add_left (h.sum_le close n share) _)
  rw [weigh, weigh, ← sumTo_add]
  exact sumTo_le fun v hv => by rw [Table.get_pay_of_nodup _ _ h.nodup hv]; grind

theorem Covers.pay {paid : Nat} {owed : Table g.size} {l : Array Nat} (h : Covers g possible paid owed)
    (independent : Independent g l) (share : Nat) : Covers g possible (paid + share) (owed.pay share l) := by
  intro K within
  have := h K within
  have := independent.weigh_pay within.close owed share
  grind

/-- The sum of `f` over the vertices. -/
@[inline] def total (f : Nat → Nat) (vertices : @& Array Nat) : Nat := vertices.foldl (fun sum v => sum + f v) 0

theorem total_eq (f : Nat → Nat) (vertices : Array Nat) : total f vertices = (vertices.toList.map f).sum := by
  rw [total, ← Array.foldl_toList, List.sum_eq_foldl, List.foldl_map]

theorem weigh_le_total {n : Nat} {weight f : Nat → Nat} {K : VSet} {vertices : Array Nat}
    (h : ∀ v < n, K v → v ∈ vertices ∧ weight v ≤ f v) : weigh n weight K ≤ total f vertices := by
  rw [total_eq]
  exact Nat.le_trans (sumTo_le (by grind)) (weigh_le_list (n := n) (K := K) (by grind))

/-- What the possible vertices owe. With a `leaf`, only those count that are near it. -/
def debt (g : @& Stored) (owed : @& Table g.size) (possible : @& Array Nat) : (leaf : @& Option Nat) → Nat
  | none => total (fun v => owed.get v) possible
  | some leaf => total (fun v => if (owed.get v == 0).toUInt8 < nearBit g leaf v then owed.get v else 0) possible

theorem weigh_le_debt {K : VSet} {leaf : Option Nat} (owed : Table g.size) (mem : ∀ v, K v → v ∈ possible)
    (close : ∀ u, leaf = some u → ∀ v, K v → near g u v) : weigh g.size owed.get K ≤ debt g owed possible leaf := by
  cases leaf with
  | none => exact weigh_le_total (by grind)
  | some leaf =>
    refine weigh_le_total fun v _ has => ⟨mem v has, ?_⟩
    have bit := UInt8.pos_iff_ne_zero.mpr (nearBit_ne_zero (close leaf rfl v has))
    cases zero : owed.get v == 0 <;> simp_all [Bool.toUInt8]

end Certiclique.Tree
