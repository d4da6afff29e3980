import Certiclique.Base.Parser
import Certiclique.Steps.Edits

/-! A step is sound if each independent set can be exchanged for one of the result, losing no more than is gained. -/

namespace Certiclique.Steps

def Reduces (r next : Remainder) : Prop := ∀ bound, next.AtMost bound → r.AtMost bound

abbrev Outcome (r : Remainder) := Except String { next : Remainder // Reduces r next }

theorem Reduces.trans {r middle next : Remainder} (first : Reduces r middle) (second : Reduces middle next) :
    Reduces r next := fun bound h => first bound (second bound h)

/-- Goes on from a remainder that `r` reduces to. -/
@[inline] def Reduces.andThen {r middle : Remainder} (first : Reduces r middle) (outcome : Outcome middle) :
    Outcome r := do
  let ⟨next, second⟩ ← outcome
  pure ⟨next, first.trans second⟩

theorem reduces_of_exchange {r next : Remainder} (gain : Nat) (size : next.size = r.size)
    (gained : next.gained = r.gained + gain)
    (exchange : ∀ S, r.Independent S →
      ∃ T, next.Independent T ∧ weigh r.size r.weight S ≤ weigh r.size next.weight T + gain) : Reduces r next := by
  intro bound atMost S hS
  obtain ⟨T, hT, le⟩ := exchange S hS
  have := atMost T hT
  simp only [RawRemainder.weigh, size] at *
  omega

/-- What `x` adds to the weight of `S`. -/
def share (weight : Nat → Nat) (S : VSet) (x : Nat) : Nat := if S x then weight x else 0

/-- Only `u` loses weight. -/
theorem weigh_le_of_one {n : Nat} {old new : Nat → Nat} {S T : VSet} (u : Nat) {loss : Nat}
    (h : ∀ x < n, share old S x ≤ share new T x + if x = u then loss else 0) :
    weigh n old S ≤ weigh n new T + loss := by
  have le := sumTo_le h
  rw [sumTo_add, sumTo_single n u fun _ => loss] at le
  exact Nat.le_trans le (Nat.add_le_add_left (by split <;> omega) _)

/-- Only the `losers` lose weight, and `u` wins some. -/
theorem weigh_le_of_list {r : Remainder} {new : Nat → Nat} {S T : VSet} {u : Nat} (hu : r.has u) (win : Nat)
    (losers : List Nat) (h : ∀ x < r.size,
      share r.weight S x + (if x = u then win else 0) ≤ share new T x + if x ∈ losers then r.weight x else 0) :
    weigh r.size r.weight S + win ≤ weigh r.size new T + weightOf r losers := by
  have le := sumTo_le h
  rw [sumTo_add, sumTo_add, sumTo_single r.size u fun _ => win, if_pos (r.lt_of_has hu)] at le
  exact Nat.le_trans le (Nat.add_le_add_left (weightOf_eq r losers ▸ sumTo_mem_le ..) _)

def insert (S : VSet) (v : Nat) : VSet := fun x => x == v || S x

theorem insert_iff {S : VSet} {v x : Nat} : insert S v x ↔ x = v ∨ S x := by simp [insert]

theorem independent_insert {r : Remainder} {S : VSet} {v : Nat} (hS : r.Independent S) (hv : r.has v)
    (free : ∀ x, S x → x ∉ r.list v) : r.Independent (insert S v) := by
  refine ⟨fun x hx => ?_, fun x y hx hy => ?_⟩
  · grind [insert_iff, hS.1 x]
  · grind [insert_iff, hS.1 x, hS.2 x y, r.list_irrefl v, r.list_symm x v]

theorem reduces_prune (r : Remainder) (v : Nat) : Reduces r (prune r v) :=
  fun _ atMost S hS => atMost S (independent_prune hS v)

/-- Prunes the lists of `vertices` that stay, so that they do not cost again what is gone. -/
def tidy (r : Remainder) : (vertices : List Nat) → Remainder
  | [] => r
  | v :: rest => if (r.list v).size ≤ 8 || (r.list v).all r.has then tidy r rest else tidy (prune r v) rest

theorem reduces_tidy (r : Remainder) (vertices : List Nat) : Reduces r (tidy r vertices) := by
  fun_induction tidy r vertices with
  | case1 => exact fun _ h => h
  | case2 _ _ _ _ ih => exact ih
  | case3 r v _ _ ih => exact (reduces_prune r v).trans ih

/-- Gives the proof that `v` is left. -/
@[inline] def ensureLeft (r : Remainder) (v : Nat) : Except String (PLift (r.has v)) :=
  ensure (r.has v) "the step names a vertex that is gone"

end Certiclique.Steps
