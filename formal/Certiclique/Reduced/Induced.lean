import Certiclique.Reduced.Within

/-! The remainder on some vertices of another, in which each is known by its place. Its bounds hold within those. -/

namespace Certiclique.Reduced

/-- Vertices that are left, in increasing order. -/
structure Members (r : Remainder) where
  array : Array Nat
  sorted : array.toList.Pairwise (· < ·)
  has : ∀ v ∈ array, r.has v

def isIncreasing : List Nat → Bool
  | u :: v :: rest => u < v && isIncreasing (v :: rest)
  | _ => true

theorem pairwise_of_isIncreasing {list : List Nat} (h : isIncreasing list) : list.Pairwise (· < ·) := by
  fun_induction isIncreasing list with
  | case1 u v rest ih =>
    rw [Bool.and_eq_true, decide_eq_true_eq] at h
    have later := ih h.2
    refine .cons (List.forall_mem_cons.mpr ⟨h.1, fun _ mem => ?_⟩) later
    exact Nat.lt_trans h.1 (List.rel_of_pairwise_cons later mem)
  | case2 list short =>
    match list with
    | [] | [_] => simp
    | u :: v :: rest => exact (short u v rest rfl).elim

def readMembers (r : @& Remainder) : Parser (Members r) := do
  let ⟨list, _⟩ ← Parser.vertices r.size
  if h : isIncreasing list ∧ list.all r.has then
    pure ⟨list.toArray, pairwise_of_isIncreasing h.1, by simpa using h.2⟩
  else throw "the vertices named are out of order, or not all there"

/-- The vertices that are left besides `v` and its neighbours. -/
def compatible (r : @& Remainder) (v : Nat) : Members r :=
  let flags := strike r.left (r.list v)
  { array := (Array.range r.size).filter fun u => u != v && flags.getD u false
    sorted := by
      rw [Array.toList_filter, Array.toList_range]
      exact List.pairwise_lt_range.filter _
    has := fun u hu => ((strike_getD _ _ _).mp (Bool.and_eq_true_iff.mp (Array.mem_filter.mp hu).2).2).1 }

theorem mem_compatible {r : Remainder} {v : Nat} (u : Nat) (hu : r.has u) (ne : u ≠ v) (apart : u ∉ r.list v) :
    u ∈ (compatible r v).array :=
  Array.mem_filter.mpr ⟨Array.mem_range.mpr (r.lt_of_has hu),
    Bool.and_eq_true_iff.mpr ⟨by simpa using ne, (strike_getD _ _ _).mpr ⟨hu, apart⟩⟩⟩

theorem Members.lt {r : Remainder} (members : Members r) (i j : Nat) (lt : i < j) (hj : j < members.array.size) :
    members.array.getD i 0 < members.array.getD j 0 := by
  have hi : i < members.array.size := by omega
  simpa [hi, hj] using List.pairwise_iff_getElem.mp members.sorted i j hi hj lt

theorem Members.has_getD {r : Remainder} (members : Members r) {i : Nat} (hi : i < members.array.size) :
    r.has (members.array.getD i 0) := members.has _ (by simp [hi])

/-- `place` finds the entries of `array`, and gives its size or more for other numbers. -/
def Places (array : Array Nat) (place : Nat → Nat) : Prop :=
  ∀ v, ∀ i < array.size, place v = i ↔ array.getD i 0 = v

def placeByHalves (array : @& Array Nat) (v low high : Nat) : Nat :=
  if low < high then
    let middle := (low + high) / 2
    let found := array.getD middle 0
    if found = v then middle
    else if found < v then placeByHalves array v (middle + 1) high else placeByHalves array v low middle
  else array.size
termination_by high - low

theorem placeByHalves_eq {r : Remainder} (members : Members r) {v low high i : Nat} (hi : i < members.array.size)
    (le : high ≤ members.array.size) :
    placeByHalves members.array v low high = i ↔ low ≤ i ∧ i < high ∧ members.array.getD i 0 = v := by
  have order (j : Nat) (hj : j < members.array.size) :=
    And.intro (fun h => members.lt i j h hj) (And.intro (fun h => members.lt j i h hi)
      fun h : i = j => congrArg (members.array.getD · 0) h)
  fun_induction placeByHalves members.array v low high with
  | case1 low high _ middle found => have := order middle (by omega); omega
  | case2 low high _ middle found _ _ ih => have := order middle (by omega); exact (ih le).trans (by omega)
  | case3 low high _ middle found _ _ ih => have := order middle (by omega); exact (ih (by omega)).trans (by omega)
  | case4 => omega

/-- Enters the places of the first `count` entries in a table. -/
def enter (array : @& Array Nat) : (count : Nat) → (table : Array Nat) → Array Nat
  | 0, table => table
  | count + 1, table => enter array count (table.setIfInBounds (array.getD count 0) count)

theorem enter_eq {r : Remainder} (members : Members r) {v i : Nat} (count : Nat) (table : Array Nat)
    (hi : i < members.array.size) (le : count ≤ members.array.size) (size : table.size = r.size)
    (h : table.getD v members.array.size = i ↔ count ≤ i ∧ members.array.getD i 0 = v) :
    (enter members.array count table).getD v members.array.size = i ↔ members.array.getD i 0 = v := by
  induction count generalizing table with
  | zero => simpa [enter] using h
  | succ count ih =>
    refine ih _ (by omega) (by simpa using size) ?_
    have := r.lt_of_has (members.has_getD le)
    have := fun h => members.lt count i h hi
    have := fun h : count = i => congrArg (members.array.getD · 0) h
    rw [getD_set]
    by_cases same : members.array.getD count 0 = v
    · rw [if_pos ⟨same, by omega⟩]; omega
    · rw [if_neg fun h => same h.1]; omega

@[inline] def placesOf (place : Nat → Nat) (size : Nat) (list : Array Nat) : Array Nat :=
  list.foldl (init := .emptyWithCapacity list.size) fun places u =>
    let found := place u
    if found < size then places.push found else places

theorem placesOf_toList (place : Nat → Nat) (size : Nat) (list : Array Nat) :
    (placesOf place size list).toList = (list.toList.filter (place · < size)).map place := by
  have : ∀ (l : List Nat) (start : Array Nat),
      (l.foldl (fun places u => if place u < size then places.push (place u) else places) start).toList =
        start.toList ++ (l.filter (place · < size)).map place := by
    intro l
    induction l with
    | nil => simp
    | cons u l ih => intro start; rw [List.foldl_cons, ih]; by_cases h : place u < size <;> simp [h]
  rw [placesOf, ← Array.foldl_toList, this]
  simp

@[inline] def rawInduced (r : Remainder) (array : Array Nat) (place : Nat → Nat) : RawRemainder where
  size := array.size
  lists := array.map fun v => placesOf place array.size (r.list v)
  weights := array.map r.weight
  left := .replicate array.size true
  gained := 0

section
variable {r : Remainder} {array : Array Nat} {place : Nat → Nat} {i j : Nat}

theorem rawInduced_list : (rawInduced r array place).list i =
    if i < array.size then placesOf place array.size (r.list (array.getD i 0)) else #[] := by
  by_cases h : i < array.size <;> simp [rawInduced, RawRemainder.list, h]

theorem rawInduced_has : (rawInduced r array place).has i ↔ i < array.size := by
  by_cases h : i < array.size <;> simp [rawInduced, RawRemainder.has, h]

theorem rawInduced_weight (h : i < array.size) : (rawInduced r array place).weight i = r.weight (array.getD i 0) := by
  simp [rawInduced, RawRemainder.weight, h]

theorem mem_rawInduced (places : Places array place) : j ∈ (rawInduced r array place).list i ↔
    i < array.size ∧ j < array.size ∧ array.getD j 0 ∈ r.list (array.getD i 0) := by
  rw [rawInduced_list]
  split
  · rw [← Array.mem_toList_iff, placesOf_toList]
    simp only [List.mem_map, List.mem_filter, Array.mem_toList_iff, decide_eq_true_eq]
    constructor
    · rintro ⟨u, ⟨mem, lt⟩, rfl⟩
      exact ⟨‹_›, lt, by rwa [(places u _ lt).mp rfl]⟩
    · rintro ⟨-, lt, mem⟩
      have found := (places _ j lt).mpr rfl
      exact ⟨_, ⟨mem, by omega⟩, found⟩
  · simp [*]

theorem rawInduced_nodup (places : Places array place) : ((rawInduced r array place).list i).toList.Nodup := by
  rw [rawInduced_list]
  split
  · rw [placesOf_toList, List.Nodup, List.pairwise_map, List.pairwise_filter]
    refine (r.list_nodup _).imp fun {u v} ne hu _ same => ne ?_
    have lt := of_decide_eq_true hu
    exact ((places u _ lt).mp rfl).symm.trans ((places v _ lt).mp same.symm)
  · simp

theorem within_of_rawInduced (places : Places array place) {b : Nat} (h : (rawInduced r array place).AtMost b) :
    Within r (· ∈ array) b := by
  intro S hS inside
  have bound := h (fun i => i < array.size && S (array.getD i 0))
    ⟨fun i hi => rawInduced_has.mpr (of_decide_eq_true (Bool.and_eq_true_iff.mp hi).1), fun i j hi hj mem =>
      hS.2 _ _ (Bool.and_eq_true_iff.mp hi).2 (Bool.and_eq_true_iff.mp hj).2 ((mem_rawInduced places).mp mem).2.2⟩
  refine Nat.le_trans ?_ (Nat.le_trans (Nat.le_add_left _ _) bound)
  let f (v : Nat) := if S v then r.weight v else 0
  calc r.weigh S
    _ ≤ sumTo r.size fun v => if v ∈ array.toList then f v else 0 := sumTo_le fun v _ => by
      by_cases hv : S v <;> simp [f, hv, inside v]
    _ ≤ (array.toList.map f).sum := sumTo_mem_le _ _ _
    _ = sumTo array.size fun i => f (array.getD i 0) := (sumTo_getD _ _ _).symm
    _ = _ := sumTo_congr fun i hi => by simp only [f, rawInduced_weight hi, hi, decide_true, Bool.true_and]

end

/-- Nothing is gone, and nothing is gained. -/
def IsWhole (r : Remainder) : Prop := r.gained = 0 ∧ ∀ v < r.size, r.has v

abbrev Induced {r : Remainder} (members : Members r) :=
  { part : Remainder // IsWhole part ∧ ∀ b, part.AtMost b → Within r (· ∈ members.array) b }

@[inline] def inducedBy (r : Remainder) (members : Members r) (place : Nat → Nat)
    (places : Places members.array place) : Induced members :=
  ⟨{ toRawRemainder := rawInduced r members.array place
     lists_size := by simp [rawInduced]
     weights_size := by simp [rawInduced]
     left_size := by simp [rawInduced]
     list_lt := fun _ _ mem => ((mem_rawInduced places).mp mem).2.1
     list_nodup := fun _ => rawInduced_nodup places
     list_irrefl := fun _ mem => r.list_irrefl _ ((mem_rawInduced places).mp mem).2.2
     list_symm := fun _ _ _ _ mem =>
       have ⟨hi, hj, mem⟩ := (mem_rawInduced places).mp mem
       (mem_rawInduced places).mpr ⟨hj, hi, r.list_symm _ _ (members.has_getD hi) (members.has_getD hj) mem⟩ },
    ⟨rfl, fun _ => rawInduced_has.mpr⟩, fun _ => within_of_rawInduced places⟩

/-- A table of places would take time in the whole graph for each of many small parts. -/
def induced (r : @& Remainder) (members : @& Members r) : Induced members :=
  let size := members.array.size
  if size < r.size / 16 then
    inducedBy r members (placeByHalves members.array · 0 size) fun v i hi => by
      rw [placeByHalves_eq members hi (Nat.le_refl _)]; omega
  else
    let table := enter members.array size (.replicate r.size size)
    inducedBy r members (table.getD · size) fun v i hi =>
      enter_eq members _ _ hi (Nat.le_refl _) (by simp) (by rw [getD_replicate]; omega)

end Certiclique.Reduced
