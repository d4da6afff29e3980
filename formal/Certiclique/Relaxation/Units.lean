import Certiclique.Relaxation.Bound

/-! The weights of a node, in units of the greatest common divisor of those that are left. -/

namespace Certiclique.Relaxation

@[inline] def commonDivisor (n : Nat) (f : Nat → Nat) : Nat :=
  n.fold (fun v _ divisor => if f v % divisor = 0 then divisor else (f v).gcd divisor) 0

theorem commonDivisor_dvd {n v : Nat} (f : Nat → Nat) (h : v < n) : commonDivisor n f ∣ f v := by
  induction n with
  | zero => omega
  | succ n ih =>
    have step : commonDivisor (n + 1) f =
        if f n % commonDivisor n f = 0 then commonDivisor n f else (f n).gcd (commonDivisor n f) := Nat.fold_succ ..
    rw [step]
    rcases Nat.lt_succ_iff_lt_or_eq.mp h with below | rfl <;> split
    · exact ih below
    · exact Nat.dvd_trans (Nat.gcd_dvd_right ..) (ih below)
    · exact Nat.dvd_of_mod_eq_zero ‹_›
    · exact Nat.gcd_dvd_left ..

structure Units (r : Remainder) where
  unit : Nat
  weights : Array Nat
  /-- All the weights together. -/
  whole : Nat
  heavy : ∀ floor S, r.Independent S → floor * unit < r.weigh S → Heavy r weights floor S

def Units.new (r : Remainder) : Units r :=
  let weight v := if r.has v then r.weight v else 0
  let unit := commonDivisor r.size weight
  let weights := Array.ofFn (n := r.size) fun v => weight v / unit
  ⟨unit, weights, weights.foldl (· + ·) 0, fun floor S independent above => ⟨independent, by
    have same : r.weigh S = unit * weigh r.size (entry weights) S := by
      rw [weigh, ← sumTo_mul]
      refine sumTo_congr fun v below => ?_
      split
      · next chosen =>
        rw [show entry weights v = weight v / unit by simp [entry, weights, below],
          Nat.mul_div_cancel' (commonDivisor_dvd weight below)]
        simp [weight, independent.1 v chosen]
      · rfl
    rw [same, Nat.mul_comm] at above
    exact Nat.lt_of_mul_lt_mul_left above⟩⟩

end Certiclique.Relaxation
