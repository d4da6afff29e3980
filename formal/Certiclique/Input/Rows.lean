/-! Lists of vertices by vertex, and invariants of loops. -/

namespace Certiclique.Input

abbrev Rows := Array (Array Nat)

@[inline] def row (rows : @& Rows) (v : Nat) : Array Nat := rows.getD v #[]

def add (rows : Rows) (u v : Nat) : Rows := rows.modify u (·.push v)

@[simp] theorem size_add (rows : Rows) (u v : Nat) : (add rows u v).size = rows.size := by simp [add]

theorem row_add {rows : Rows} {u : Nat} (h : u < rows.size) (v w : Nat) :
    row (add rows u v) w = if w = u then (row rows w).push v else row rows w := by
  simp only [row, add, Array.getD_eq_getD_getElem?, Array.getElem?_modify]
  grind

theorem mem_add {rows : Rows} {u : Nat} (h : u < rows.size) (v w x : Nat) :
    x ∈ row (add rows u v) w ↔ x ∈ row rows w ∨ w = u ∧ x = v := by
  rw [row_add h]
  split <;> simp [*]

@[simp] theorem row_replicate (size v : Nat) : row (Array.replicate size #[]) v = #[] := by
  simp only [row, Array.getD_eq_getD_getElem?]
  grind

/-- The rows are the increasing lists of the other vertices that are `Related`. -/
structure Lists (size : Nat) (Related : Nat → Nat → Prop) (rows : Rows) : Prop where
  sorted : ∀ u < size, (row rows u).toList.Pairwise (· < ·)
  mem : ∀ u < size, ∀ v, v ∈ row rows u ↔ v < size ∧ u ≠ v ∧ Related u v

theorem foldl_invariant {α σ : Type} (Holds : List α → σ → Prop) {take : σ → α → σ} {first : σ} (items : Array α)
    (start : Holds [] first)
    (step : ∀ done state, ∀ item ∈ items, Holds done state → Holds (done ++ [item]) (take state item)) :
    Holds items.toList (items.foldl take first) := by
  have := Array.foldl_induction (as := items) (fun i state => Holds (items.toList.take i) state) (f := take) start
    fun i state h => by
      rw [List.take_succ_eq_append_getElem (by simp)]
      exact step _ _ _ (by simp) h
  rwa [List.take_of_length_le (by simp)] at this

/-- Takes the numbers from `next` on and before `stop`. -/
@[specialize] def upTo {σ : Type} (take : σ → Nat → σ) (next stop : Nat) (state : σ) : σ :=
  if next < stop then upTo take (next + 1) stop (take state next) else state
termination_by stop - next

theorem upTo_invariant {σ : Type} (Holds : Nat → σ → Prop) {take : σ → Nat → σ} {next stop : Nat} {first : σ}
    (le : next ≤ stop) (start : Holds next first)
    (step : ∀ i < stop, ∀ state, Holds i state → Holds (i + 1) (take state i)) :
    Holds stop (upTo take next stop first) := by
  fun_induction upTo take next stop first with
  | case1 next state lt ih => exact ih lt (step next lt state start)
  | case2 next state h => rwa [show stop = next by omega]

end Certiclique.Input
