/-!
The table of what the leaves have found. Its entry in row `p` and column `h` counts the polynomial `x^h (1 + x)^p`, in
which the coefficient of `x^k` is a number of cliques of `k` vertices. The sum is multiplied out once, at the end.
-/

namespace Certiclique.Enumeration.Count

/-- The coefficient of `x^k` in `x^h (1 + x)^p`. Only proofs speak of it. -/
def term (k : Nat) : (p h : Nat) → Nat
  | 0, h => if h = k then 1 else 0
  | p + 1, h => term k p h + term k p (h + 1)

theorem term_eq_zero {k p h : Nat} (outside : k < h ∨ h + p < k) : term k p h = 0 := by
  fun_induction term <;> grind

variable {α : Type}

/-- The sum of `f` over the entries of a list and their places, which count from `i`. -/
def total (f : Nat → α → Nat) (i : Nat) : List α → Nat
  | [] => 0
  | entry :: rest => f i entry + total f (i + 1) rest

theorem total_padded {f : Nat → α → Nat} {blank : α} (zero : ∀ i, f i blank = 0) (list : List α) (n i : Nat) :
    total f i (list ++ .replicate n blank) = total f i list := by
  induction list generalizing i with
  | nil => induction n generalizing i <;> simp_all [total, List.replicate_succ]
  | cons entry rest ih => simp [total, ih]

theorem total_modify {f : Nat → α → Nat} {change : α → α} {gain : Nat} {list : List α} {i j : Nat}
    (inside : j < list.length) (gains : ∀ entry, f (i + j) (change entry) = f (i + j) entry + gain) :
    total f i (list.modify j change) = total f i list + gain := by
  induction list generalizing i j with
  | nil => simp at inside
  | cons entry rest ih =>
    cases j with
    | zero => have := gains entry; simp only [List.modify_zero_cons, total, Nat.add_zero] at *; omega
    | succ j =>
      have := @ih (i + 1) j (by simpa using inside) (by rwa [Nat.add_right_comm])
      simp only [List.modify_succ_cons, total]
      omega

/-- Changes entry `j`, after adding `blank` ones if the array is too short. -/
@[inline] def update (array : Array α) (j : Nat) (blank : α) (change : α → α) : Array α :=
  (if j < array.size then array else array ++ Array.replicate (j + 1 - array.size) blank).modify j change

theorem total_update {f : Nat → α → Nat} {blank : α} {change : α → α} {gain j : Nat} (array : Array α)
    (zero : ∀ i, f i blank = 0) (gains : ∀ entry, f j (change entry) = f j entry + gain) :
    total f 0 (update array j blank change).toList = total f 0 array.toList + gain := by
  rw [update, Array.toList_modify, total_modify (gain := gain) (by grind) (by simpa using gains)]
  split <;> simp [total_padded zero]

/-- The coefficient of `x^k` in `x^h (1 + x)^p` times the polynomial with the coefficients `row`. -/
def rowValue (k p h : Nat) (row : List Nat) : Nat := total (fun h count => count * term k p h) h row

theorem rowValue_nil (k p h : Nat) : rowValue k p h [] = 0 := rfl

theorem rowValue_cons (k p h count : Nat) (row : List Nat) :
    rowValue k p h (count :: row) = count * term k p h + rowValue k p (h + 1) row := rfl

theorem rowValue_succ (k p h : Nat) (row : List Nat) :
    rowValue k (p + 1) h row = rowValue k p h row + rowValue k p (h + 1) row := by
  induction row generalizing h with
  | nil => rfl
  | cons count row ih => rw [rowValue_cons, rowValue_cons, rowValue_cons, ih, term, Nat.mul_add]; omega

theorem rowValue_zero (k h : Nat) (row : List Nat) : rowValue k 0 h row = if h ≤ k then row.getD (k - h) 0 else 0 := by
  induction row generalizing h <;> grind [rowValue_nil, rowValue_cons, term]

/-- The sum of two polynomials. -/
def plus : List Nat → List Nat → List Nat
  | a :: left, b :: right => (a + b) :: plus left right
  | [], row | row, [] => row

theorem rowValue_plus (k p h : Nat) (left right : List Nat) :
    rowValue k p h (plus left right) = rowValue k p h left + rowValue k p h right := by
  fun_induction plus left right generalizing h <;> grind [rowValue_nil, rowValue_cons]

abbrev Census := Array (Array Nat)

namespace Census

/-- The cliques of `k` vertices that it stands for. -/
def value (census : Census) (k : Nat) : Nat :=
  total (fun p (row : Array Nat) => rowValue k p 0 row.toList) 0 census.toList

def add (census : Census) (p h count : @& Nat) : Census :=
  if count = 0 then census else update census p #[] fun row => update row h 0 (· + count)

@[simp] theorem value_add (census : Census) (k p h count : Nat) :
    (census.add p h count).value k = census.value k + count * term k p h := by
  unfold add
  split
  · simp [*]
  · exact total_update census (fun _ => rfl) fun row => total_update row (by simp) fun _ => Nat.add_mul ..

/-- The counts by size, by Horner's rule in `1 + x`. -/
def bySize (census : Census) : List Nat :=
  census.toList.foldr (fun row sum => plus row.toList (plus sum (0 :: sum))) []

theorem getD_bySize (census : Census) (k : Nat) : census.bySize.getD k 0 = census.value k := by
  have horner (p) : rowValue k p 0 census.bySize =
      total (fun p (row : Array Nat) => rowValue k p 0 row.toList) p census.toList := by
    unfold bySize
    induction census.toList generalizing p with
    | nil => rfl
    | cons row rows ih =>
      rw [total, ← ih, rowValue_succ, List.foldr_cons, rowValue_plus, rowValue_plus]
      simp [rowValue, total]
  rw [value, ← horner, rowValue_zero]
  rfl

end Census
end Certiclique.Enumeration.Count
