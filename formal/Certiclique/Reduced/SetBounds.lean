import Certiclique.Reduced.Within

/-! Bounds within sets of vertices of a part, each from earlier ones by a case split. A set is the bits of a number. -/

namespace Certiclique.Reduced

structure SetBound (r : Remainder) where
  set : Nat
  bound : Nat
  sound : Within r (set.testBit ·) bound

/-- `v` and its neighbours. -/
def closedSet (r : Remainder) (v : Nat) : Nat := (r.list v).foldl (fun set u => set ||| 1 <<< u) (1 <<< v)

theorem testBit_single (v u : Nat) : (1 <<< v).testBit u ↔ u = v := by
  rw [Nat.one_shiftLeft, Nat.testBit_two_pow]
  grind

theorem testBit_closedSet (r : Remainder) (v u : Nat) : (closedSet r v).testBit u ↔ u = v ∨ u ∈ r.list v := by
  rw [closedSet, ← Array.foldl_toList, ← Array.mem_toList_iff, ← testBit_single v u]
  generalize 1 <<< v = set
  induction (r.list v).toList generalizing set with
  | nil => simp
  | cons w list ih => rw [List.foldl_cons, ih, Nat.testBit_or, Bool.or_eq_true, testBit_single, List.mem_cons, or_assoc]

structure SetBounds (r : Remainder) where
  earlier : Array (SetBound r)
  /-- By vertex, once it is needed: its `closedSet`. -/
  closed : Array (Thunk Nat)
  closed_eq : ∀ v (h : v < closed.size), closed[v].get = closedSet r v
  /-- No bound need be larger than the weight of the whole part. -/
  most : Nat
  within_most : Within r (fun _ => True) most

namespace SetBounds

variable {r : Remainder}

def start (r : Remainder) : SetBounds r where
  earlier := #[]
  closed := (Array.range r.size).map fun v => .mk fun _ => closedSet r v
  closed_eq := by simp [Thunk.get]
  most := total r
  within_most S hS _ := Nat.le_trans (Nat.le_add_left _ _) (atMost_total r S hS)

/-- Reads how far back each of `count` bounds is, and adds those to `sum`. -/
def addEarlier (earlier : @& Array (SetBound r)) (sum : SetBound r) : (count : Nat) → Parser (SetBound r)
  | 0 => pure sum
  | count + 1 => do
    let back ← Parser.number
    if h : 1 ≤ back ∧ back ≤ earlier.size then
      let more := earlier[earlier.size - back]
      addEarlier earlier ⟨sum.set ||| more.set, sum.bound + more.bound,
        (sum.sound.union more.sound).mono (by simp) (Nat.le_refl _)⟩ count
    else throw "a set bound rests on one that is not there"

def readSum (earlier : @& Array (SetBound r)) : Parser (SetBound r) := do
  let count ← Parser.number
  if r.size < count then throw "a set bound rests on more bounds than there are vertices"
  addEarlier earlier ⟨0, 0, (within_empty r).mono (by simp) (Nat.le_refl _)⟩ count

theorem within_split (v : Nat) (lacking having : SetBound r)
    (covered : lacking.set &&& (having.set ||| closedSet r v) = lacking.set) :
    Within r ((lacking.set ||| 1 <<< v).testBit ·) (max lacking.bound (r.weight v + having.bound)) := by
  have other (u : Nat) (h : (lacking.set ||| 1 <<< v).testBit u) (ne : u ≠ v) : lacking.set.testBit u := by
    rw [Nat.testBit_or, Bool.or_eq_true, testBit_single] at h
    exact h.resolve_right ne
  refine Within.split v lacking.sound having.sound (fun u _ => other u) fun u _ h ne apart => ?_
  have := other u h ne
  rw [← covered, Nat.testBit_and, Nat.testBit_or, Bool.and_eq_true, Bool.or_eq_true, testBit_closedSet] at this
  grind

/-- Reads and checks one more. -/
def read : SetBounds r → Parser (SetBounds r)
  | ⟨earlier, closed, closed_eq, most, within_most⟩ => do
    let ⟨v, hv⟩ ← Parser.id closed.size
    let lacking ← readSum earlier
    let having ← readSum earlier
    if covered : lacking.set &&& (having.set ||| closed[v].get) = lacking.set then
      let bound := min most (max lacking.bound (r.weight v + having.bound))
      let next : SetBound r := ⟨lacking.set ||| 1 <<< v, bound, fun S hS inside => Nat.le_min.mpr
        ⟨within_most S hS (by simp), within_split v lacking having (closed_eq v hv ▸ covered) S hS inside⟩⟩
      pure ⟨earlier.push next, closed, closed_eq, most, within_most⟩
    else throw "a set bound leaves out a neighbour of its vertex"

/-- The last bound, which must be about all the vertices. -/
def ofAll (bounds : SetBounds r) : Except String { bound : Nat // r.AtMost bound } := do
  let some last := bounds.earlier.back? | throw "a part has no set bound"
  let ⟨whole⟩ ← ensure (last.set = 2 ^ r.size - 1) "the last set bound is not about the whole part"
  pure ⟨r.gained + last.bound,
    (last.sound.mono (fun v hv _ => by simpa [whole] using r.lt_of_has hv) (Nat.le_refl _)).atMost (Nat.le_refl _)⟩

end SetBounds
end Certiclique.Reduced
