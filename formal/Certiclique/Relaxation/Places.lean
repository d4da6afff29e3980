/-! Sets of the 128 places of a window, in two machine words. -/

namespace Certiclique.Relaxation

structure Places where
  low : UInt64
  high : UInt64
  deriving DecidableEq

namespace Places

instance : Hashable Places where
  hash set :=
    let mixed := (set.low ^^^ set.high * 0xc2b2ae3d27d4eb4f) * 0x9e3779b97f4a7c15
    mixed ^^^ mixed >>> 29

def has (set : Places) (place : Nat) : Bool :=
  if place < 64 then set.low.toBitVec.getLsbD place else set.high.toBitVec.getLsbD (place - 64)

@[inline] def empty : Places := ⟨0, 0⟩

@[inline] def isEmpty (set : Places) : Bool := set.low == 0 && set.high == 0

@[inline] def bit (place : Nat) : UInt64 := if place < 64 then 1 <<< place.toUInt64 else 0

@[inline] def single (place : Nat) : Places :=
  ⟨bit place, if place < 64 then 0 else bit (place - 64)⟩

@[inline] def union (a b : Places) : Places := ⟨a.low ||| b.low, a.high ||| b.high⟩

@[inline] def minus (a b : Places) : Places := ⟨a.low &&& ~~~b.low, a.high &&& ~~~b.high⟩

def below (count : Nat) : Places := count.fold (fun place _ set => set.union (single place)) empty

/-- The powers of two in a word are distinct modulo 67. By that remainder, the exponent. -/
def exponents : ByteArray :=
  (64).fold (fun place _ table => table.set! (2 ^ place % 67) place.toUInt8) ⟨.replicate 67 0⟩

@[inline] def lowestBit (word : UInt64) : Nat := (exponents.get! ((word &&& (0 - word)) % 67).toNat).toNat

/-- The first place of a set that is not empty. Nothing is proved of it, since a search may decide any place. -/
@[inline] def first (set : Places) : Nat := if set.low != 0 then lowestBit set.low else 64 + lowestBit set.high

@[simp] theorem has_empty (place : Nat) : empty.has place = false := by simp [has, empty]

theorem has_of_isEmpty {set : Places} (h : set.isEmpty) (place : Nat) : set.has place = false := by
  simp_all [has, isEmpty]

theorem getLsbD_bit (p q : Nat) : (bit p).toBitVec.getLsbD q = decide (q = p ∧ p < 64) := by
  unfold bit
  split
  · have : p % 64 = p := by omega
    simp [this]
    grind
  · simp; omega

theorem has_single (p q : Nat) : (single p).has q ↔ q = p ∧ p < 128 := by
  by_cases h : p < 64 <;> simp only [has, single, h, if_true, if_false, getLsbD_bit] <;> split <;> simp <;> omega

theorem has_union (a b : Places) (place : Nat) : (a.union b).has place = (a.has place || b.has place) := by
  simp only [has, union, UInt64.toBitVec_or, BitVec.getLsbD_or]
  split <;> rfl

theorem has_minus (a b : Places) (place : Nat) : (a.minus b).has place = (a.has place && !b.has place) := by
  simp only [has, minus, UInt64.toBitVec_and, UInt64.toBitVec_not, BitVec.getLsbD_and, BitVec.getLsbD_not]
  have := @BitVec.lt_of_getLsbD 64 a.high.toBitVec (place - 64)
  grind

theorem has_below {count place : Nat} (small : count ≤ 128) (h : place < count) : (below count).has place := by
  induction count with
  | zero => omega
  | succ count ih =>
    have step : below (count + 1) = (below count).union (single count) := Nat.fold_succ ..
    rw [step, has_union]
    grind [has_single]

end Places
end Certiclique.Relaxation
