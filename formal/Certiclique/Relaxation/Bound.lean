import Certiclique.Base.Parser
import Certiclique.Relaxation.Assumptions
import Certiclique.Relaxation.Rows

/-!
A bound by multiples of rows. A set's scaled weight is what the rows pay for it, plus the surpluses of its vertices.
Every signed number is kept as two natural ones, which fit in a machine word for longer.
-/

namespace Certiclique.Relaxation

/-- The sets that matter. The weights and the floor are in units. -/
def Heavy (r : Remainder) (weights : Array Nat) (floor : Nat) (S : VSet) : Prop :=
  r.Independent S ∧ floor < weigh r.size (entry weights) S

@[inline] def total (n : Nat) (f : Nat → Nat) : Nat := n.fold (fun v _ sum => sum + f v) 0

theorem total_eq (n : Nat) (f : Nat → Nat) : total n f = sumTo n f := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sumTo, ← ih]; exact Nat.fold_succ ..

structure Prices where
  scale : Nat
  weights : Array Nat
  /-- By vertex: the multiples of its coefficients. -/
  paid : Array Nat
  statuses : Array Status

namespace Prices

@[inline] def scaled (p : Prices) (v : Nat) : Nat := p.scale * entry p.weights v

/-- A vertex adds its `credit` to the room, less its `debit`. -/
@[inline] def credit (p : Prices) (v : Nat) : Nat :=
  match status p.statuses v with
  | .free => p.scaled v - entry p.paid v
  | .assumed _ => p.scaled v
  | .ruledOut _ => 0

@[inline] def debit (p : Prices) (v : Nat) : Nat :=
  match status p.statuses v with
  | .assumed _ => entry p.paid v
  | _ => 0

@[inline] def freeSurplus (p : Prices) (v : Nat) : Nat :=
  if (status p.statuses v).isFree then p.scaled v - entry p.paid v else 0

def loss (p : @& Prices) (r : @& Remainder) (v : Nat) : Nat :=
  entry p.paid v - p.scaled v + sumOver (r.list v) fun u => p.freeSurplus u

/-- What the set leaves unused of a free vertex's share in the room. -/
def waste (p : Prices) (S : VSet) (v : Nat) : Nat :=
  if S v then (if (status p.statuses v).isFree then entry p.paid v - p.scaled v else 0) else p.freeSurplus v

theorem loss_le (p : Prices) {r : Remainder} {S : VSet} (independent : r.Independent S) {v : Nat} (chosen : S v)
    (free : (status p.statuses v).isFree) : p.loss r v ≤ sumTo r.size (p.waste S) := by
  have single := sumTo_single r.size v fun u => entry p.paid u - p.scaled u
  rw [if_pos (r.lt_of_has (independent.1 v chosen))] at single
  rw [loss, sumOver_list, ← single, ← sumTo_add]
  have apart := fun u => independent.2 v u chosen
  exact sumTo_le (by grind [waste])

theorem balance (p : Prices) (n : Nat) {S : VSet} (assumed : ∀ v k, status p.statuses v = .assumed k → S v)
    (ruledOut : ∀ v k, status p.statuses v = .ruledOut k → S v = false) :
    p.scale * weigh n (entry p.weights) S + sumTo n p.debit + sumTo n (p.waste S) ≤
      weigh n (entry p.paid) S + sumTo n p.credit := by
  simp only [weigh, ← sumTo_mul, ← sumTo_add]
  refine sumTo_le fun v _ => ?_
  simp only [debit, credit, waste, freeSurplus, scaled]
  cases is : status p.statuses v with
  | free => cases S v <;> simp [Status.isFree] <;> omega
  | assumed k => simp [Status.isFree, assumed v k is]; omega
  | ruledOut k => simp [Status.isFree, ruledOut v k is]

end Prices

/-- The numbers of a bound are signed and have 128 bits, so they are below this. -/
def wideLimit : Nat := 2 ^ 127

/-- Whether the surpluses, and the room as it is summed in the order of the vertices, are all in range. -/
def Prices.areInRange (p : Prices) (size credit debit : Nat) : Bool := Id.run do
  let mut room : Int := credit - debit
  if wideLimit ≤ debit || wideLimit ≤ room then return false
  for v in [:size] do
    room := room + p.credit v - p.debit v
    if p.scaled v + wideLimit < entry p.paid v || wideLimit ≤ room || room < -wideLimit then return false
  return true

/-- The room is `credit` less `debit`. -/
structure Room (r : Remainder) (Allow : VSet → Prop) where
  prices : Prices
  credit : Nat
  debit : Nat
  holds : ∀ S, Allow S → debit + sumTo r.size (prices.waste S) ≤ credit

structure Bound (r : Remainder) where
  scale : Nat
  parts : Parts r

variable {r : Remainder} {weights : Array Nat} {floor : Nat}

def Bound.room (bound : Bound r) (a : Assumptions (Heavy r weights floor)) :
    Except String { room : Room r a.Allow // room.prices.statuses = a.statuses } := do
  let sum := combine bound.parts (.new r.size)
  let p : Prices := ⟨bound.scale, weights, sum.sums, a.statuses⟩
  let least := bound.scale * (floor + 1)
  let credit := sum.bound + total r.size fun v => p.credit v
  let debit := least + total r.size fun v => p.debit v
  -- Coefficients have 32 bits, so with small totals nothing on the way is out of range.
  let isPlain := credit < wideLimit && debit < wideLimit && bound.parts.foldl (· + ·.2) 0 >>> 95 == 0
  unless isPlain || p.areInRange r.size sum.bound least do throw "a bound has a number of more than 127 bits"
  return ⟨⟨p, credit, debit, fun S allowed => by
    have balance : bound.scale * weigh r.size (entry weights) S + _ + _ ≤ weigh r.size (entry sum.sums) S + _ :=
      p.balance r.size (fun _ _ => allowed.assumed) (fun _ _ => allowed.ruledOut)
    have := sum.holds S allowed.1.1
    have : least ≤ _ := Nat.mul_le_mul_left bound.scale allowed.1.2
    show least + total r.size p.debit + _ ≤ sum.bound + total r.size p.credit
    rw [total_eq, total_eq]
    omega⟩, rfl⟩

def Bound.refutes (bound : Bound r) (a : Assumptions (Heavy r weights floor)) :
    Except String (PLift (∀ S, ¬ a.Allow S)) := do
  let ⟨room, _⟩ ← bound.room a
  let ⟨negative⟩ ← ensure (room.credit < room.debit) "a bound is above the floor"
  return ⟨fun S allowed => by have := room.holds S allowed; omega⟩

/-- A loss is cut off at the largest number in range. -/
def Bound.rulesOut (bound : Bound r) (a : Assumptions (Heavy r weights floor)) (vertices : Array Nat) :
    Except String (PLift (∀ v ∈ vertices, ∀ S, a.Allow S → S v = false)) := do
  let ⟨room, same⟩ ← bound.room a
  let ⟨free⟩ ← ensure (vertices.all fun v => (status a.statuses v).isFree) "a vertex is assumed or ruled out already"
  let ⟨lost⟩ ← ensure (vertices.all fun v => room.credit < room.debit + min (room.prices.loss r v) (wideLimit - 1))
    "a bound does not rule a vertex out"
  return ⟨fun v member S allowed => Bool.eq_false_iff.mpr fun chosen => by
    have := room.holds S allowed
    have := room.prices.loss_le allowed.1.1 chosen (same ▸ Array.all_eq_true'.mp free v member)
    have := of_decide_eq_true (Array.all_eq_true'.mp lost v member)
    omega⟩

end Certiclique.Relaxation
