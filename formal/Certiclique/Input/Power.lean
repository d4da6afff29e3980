import Certiclique.Spec
import Certiclique.Input.Rows

/-!
Increasing lists for a power of a graph, from unsorted lists. A breadth-first search from each `source` in turn adds it
to the rows of the vertices that it reaches. So the rows come out in order, and the end of a row shows whether the
search was there.
-/

namespace Certiclique.Input

structure Wave where
  rows : Rows
  /-- The vertices that were reached for the first time at this distance. -/
  front : Array Nat

@[inline] def endsWith (list : @& Array Nat) (v : Nat) : Bool :=
  if h : 0 < list.size then list[list.size - 1] = v else false

@[noinline] def isReached (rows : @& Rows) (source v : @& Nat) : Bool := v = source || endsWith (row rows v) source

@[inline] def visit (source : Nat) : Wave → Nat → Wave
  | ⟨rows, front⟩, v => if isReached rows source v then ⟨rows, front⟩ else ⟨add rows v source, front.push v⟩

def expand (edges : @& Rows) (source : Nat) (rows : Rows) (front : @& Array Nat) : Wave :=
  front.foldl (fun wave w => (row edges w).foldl (visit source) wave) ⟨rows, #[]⟩

def spread (edges : @& Rows) (source : Nat) : (steps : Nat) → Wave → Rows
  | 0, wave => wave.rows
  | steps + 1, ⟨rows, front⟩ =>
    if front.size = 0 then rows else spread edges source steps (expand edges source rows front)

def searchedRows (edges : @& Rows) (size k : Nat) : Rows :=
  upTo (fun rows source => spread edges source k ⟨rows, #[source]⟩) 0 size (.replicate size #[])

theorem endsWith_iff {list : Array Nat} {v : Nat} (sorted : list.toList.Pairwise (· < ·)) (le : ∀ x ∈ list, x ≤ v) :
    endsWith list v ↔ v ∈ list := by
  rw [endsWith]
  constructor
  · grind
  · intro mem
    obtain ⟨i, lt, rfl⟩ := Array.getElem_of_mem mem
    have := le (list[list.size - 1]) (by simp)
    have := List.pairwise_iff_getElem.mp sorted i (list.size - 1) lt (by simp; omega)
    grind

/-- The rows have the earlier sources that are `Related`, and this source where it has `Reached`. -/
structure Filled (size : Nat) (Related : Nat → Nat → Prop) (source : Nat) (Reached : Nat → Prop) (rows : Rows) :
    Prop where
  rows_size : rows.size = size
  sorted : ∀ v < size, (row rows v).toList.Pairwise (· < ·)
  mem : ∀ v < size, ∀ x, x ∈ row rows v ↔ v ≠ x ∧ (x < source ∧ Related x v ∨ x = source ∧ Reached v)

variable {size source : Nat} {Related : Nat → Nat → Prop} {Old New Other : Nat → Prop} {rows edges : Rows} {wave : Wave}

theorem Filled.congr (filled : Filled size Related source New rows) (same : ∀ v, New v ↔ Other v) :
    Filled size Related source Other rows := (funext fun v => propext (same v) : New = Other) ▸ filled

/-- The search has reached `New` as well as `Old`. -/
structure Grown (size : Nat) (Related : Nat → Nat → Prop) (source : Nat) (Old New : Nat → Prop) (wave : Wave) :
    Prop where
  filled : Filled size Related source (fun v => Old v ∨ New v) wave.rows
  front : ∀ v, v ∈ wave.front ↔ New v ∧ ¬ Old v

theorem Grown.congr (grown : Grown size Related source Old New wave) (same : ∀ v, New v ↔ Other v) :
    Grown size Related source Old Other wave := (funext fun v => propext (same v) : New = Other) ▸ grown

theorem Grown.visit (grown : Grown size Related source Old New wave) (old : Old source) {v : Nat} (lt : v < size) :
    Grown size Related source Old (fun x => New x ∨ x = v) (visit source wave v) := by
  obtain ⟨rows, front⟩ := wave
  obtain ⟨⟨rows_size, sorted, mem⟩, inFront⟩ := grown
  dsimp only at rows_size sorted mem inFront
  have here := mem v lt
  have seen : isReached rows source v ↔ Old v ∨ New v := by
    rw [isReached, Bool.or_eq_true, endsWith_iff (sorted v lt) (by grind), here]
    grind
  simp only [Input.visit, seen]
  split
  · exact ⟨Filled.congr ⟨rows_size, sorted, mem⟩ (by grind), by grind⟩
  · refine ⟨⟨by simpa using rows_size, fun w hw => ?_, fun w hw x => ?_⟩, by grind⟩
    · rw [row_add (by omega)]
      split
      · simp only [Array.toList_push, List.pairwise_append, sorted w hw]
        grind
      · exact sorted w hw
    · rw [mem_add (by omega), mem w hw]
      grind

theorem expand_grown (below : ∀ u v, v ∈ row edges u → v < size) (filled : Filled size Related source Old rows)
    (old : Old source) (front : Array Nat) :
    Grown size Related source Old (fun v => ∃ w ∈ front.toList, v ∈ row edges w) (expand edges source rows front) := by
  apply foldl_invariant fun done => Grown size Related source Old fun v => ∃ w ∈ done, v ∈ row edges w
  · exact ⟨filled.congr (by simp), by simp⟩
  intro done wave w _ grown
  refine (foldl_invariant (fun seen => Grown size Related source Old fun v => (∃ w ∈ done, v ∈ row edges w) ∨ v ∈ seen)
    (row edges w) (grown.congr (by simp)) ?_).congr (by grind)
  exact fun seen wave v mem grown => (grown.visit old (below w v mem)).congr (by grind)

variable {G : Graph}

theorem within_self (k v : Nat) : G.Within k v v := by
  induction k with
  | zero => rfl
  | succ k ih => exact .inl ih

theorem within_cons {k u w v : Nat} (adj : G.Adj u w) (h : G.Within k w v) : G.Within (k + 1) u v := by
  induction k generalizing v with
  | zero => exact .inr ⟨u, rfl, (show w = v from h) ▸ adj⟩
  | succ k ih =>
    rcases h with h | ⟨x, h, last⟩
    · exact .inl (ih h)
    · exact .inr ⟨x, ih h, last⟩

theorem within_symm (symm : ∀ u v, G.Adj u v → G.Adj v u) {k u v : Nat} (h : G.Within k u v) : G.Within k v u := by
  induction k generalizing v with
  | zero => exact Eq.symm h
  | succ k ih =>
    rcases h with h | ⟨x, h, last⟩
    · exact .inl (ih h)
    · exact within_cons (symm _ _ last) (ih h)

theorem within_closed {k u : Nat} (closed : ∀ w v, G.Within k u w → G.Adj w v → G.Within k u v) (more v : Nat) :
    G.Within k u v ↔ G.Within (k + more) u v := by
  induction more generalizing v with
  | zero => rfl
  | succ more ih =>
    change _ ↔ G.Within (k + more) u v ∨ ∃ w, G.Within (k + more) u w ∧ G.Adj w v
    simp only [← ih]
    grind

theorem spread_filled (below : ∀ u v, v ∈ row edges u → v < size) (adj : ∀ u v, G.Adj u v ↔ u ≠ v ∧ v ∈ row edges u)
    (steps k : Nat) (filled : Filled size Related source (G.Within k source) wave.rows)
    (inside : ∀ w ∈ wave.front, G.Within k source w)
    (border : ∀ w v, G.Within k source w → G.Adj w v → w ∈ wave.front ∨ G.Within k source v) :
    Filled size Related source (G.Within (k + steps) source) (spread edges source steps wave) := by
  induction steps generalizing k wave with
  | zero => exact filled
  | succ steps ih =>
    obtain ⟨rows, front⟩ := wave
    dsimp only at filled inside border
    rw [spread]
    split
    · next empty =>
      exact filled.congr (within_closed (by simpa [Array.eq_empty_of_size_eq_zero empty] using border) _)
    have grown := expand_grown below filled (within_self k source) front
    have same v : (G.Within k source v ∨ ∃ w ∈ front.toList, v ∈ row edges w) ↔ G.Within (k + 1) source v := by
      simp only [Graph.Within, Array.mem_toList_iff]
      constructor
      · rintro (h | ⟨w, mem, edge⟩)
        · exact .inl h
        · by_cases loop : w = v
          · exact .inl (loop ▸ inside w mem)
          · exact .inr ⟨w, inside w mem, (adj w v).mpr ⟨loop, edge⟩⟩
      · rintro (h | ⟨w, near, edge⟩)
        · exact .inl h
        · exact (border w v near edge).symm.imp_right fun mem => ⟨w, mem, ((adj w v).mp edge).2⟩
    rw [show k + (steps + 1) = k + 1 + steps by omega]
    refine ih _ (grown.filled.congr same) (fun w mem => (same w).mp (.inr ((grown.front w).mp mem).1)) ?_
    intro w v near edge
    by_cases old : G.Within k source w
    · exact .inr (.inr ⟨w, old, edge⟩)
    · exact .inl ((grown.front w).mpr ⟨((same w).mpr near).resolve_left old, old⟩)

theorem searchedRows_lists (below : ∀ u v, v ∈ row edges u → v < size)
    (adj : ∀ u v, G.Adj u v ↔ u ≠ v ∧ v ∈ row edges u) (k : Nat) :
    Lists size (fun u v => G.Within k v u) (searchedRows edges size k) := by
  have filled : Filled size (G.Within k) size (G.Within 0 size) (searchedRows edges size k) := by
    apply upTo_invariant (fun source => Filled size (G.Within k) source (G.Within 0 source)) (Nat.zero_le _)
    · exact ⟨by simp, by simp, by simp [Graph.Within]; omega⟩
    intro source _ rows filled
    have next := spread_filled (wave := ⟨rows, #[source]⟩) below adj k 0 filled (by simp [Graph.Within])
      (by simp +contextual [Graph.Within])
    refine ⟨next.rows_size, next.sorted, fun v lt x => ?_⟩
    simp only [next.mem v lt, Graph.Within, Nat.zero_add]
    grind
  refine ⟨filled.sorted, fun u lt v => ?_⟩
  simp only [filled.mem u lt, Graph.Within]
  grind

/-- Whether the list is increasing and without `u` from the place `i` on. -/
def isTidy (list : @& Array Nat) (u i : Nat) : Bool :=
  if h : i < list.size then list[i] != u && (i = 0 || list[i - 1] < list[i]) && isTidy list u (i + 1) else true

theorem isTidy_at {list : Array Nat} {u i : Nat} (tidy : isTidy list u i) (j : Nat) (le : i ≤ j) (h : j < list.size) :
    list[j] ≠ u ∧ (j = 0 ∨ list[j - 1] < list[j]) := by
  fun_induction isTidy list u i <;> grind

theorem isTidy_spec {list : Array Nat} {u : Nat} (tidy : isTidy list u 0) :
    u ∉ list ∧ list.toList.Pairwise (· < ·) := by
  have each j := isTidy_at tidy j (Nat.zero_le _)
  refine ⟨fun mem => ?_, List.pairwise_iff_getElem.mpr fun i j hi hj lt => ?_⟩
  · obtain ⟨j, h, same⟩ := Array.getElem_of_mem mem
    exact (each j h).1 same
  induction j with
  | zero => omega
  | succ j ih =>
    have last := (each (j + 1) hj).2.resolve_left (by omega)
    by_cases same : i = j
    · subst same; exact last
    · exact Nat.lt_trans (ih (by omega) (by omega)) last

/-- Most files have their edges in order, and then the first power needs no search. -/
def powerRows (edges : Rows) (size k : Nat) : Rows :=
  if k = 1 ∧ (Array.range size).all fun u => isTidy (row edges u) u 0 then edges else searchedRows edges size k

theorem powerRows_lists (below : ∀ u v, v ∈ row edges u → v < size)
    (adj : ∀ u v, G.Adj u v ↔ u ≠ v ∧ v ∈ row edges u) (symm : ∀ u v, G.Adj u v → G.Adj v u) (k : Nat) :
    Lists size (G.Within k) (powerRows edges size k) := by
  unfold powerRows
  split
  · next h =>
    have tidy u (lt : u < size) := isTidy_spec (Array.all_eq_true_iff_forall_mem.mp h.2 u (Array.mem_range.mpr lt))
    refine ⟨fun u lt => (tidy u lt).2, fun u lt v => ?_⟩
    have := (tidy u lt).1
    have := below u v
    simp only [h.1, Graph.Within, exists_eq_left', adj]
    grind
  · have same : G.Within k = fun u v => G.Within k v u :=
      funext fun _ => funext fun _ => propext ⟨within_symm symm, within_symm symm⟩
    exact same ▸ searchedRows_lists below adj k

end Certiclique.Input
