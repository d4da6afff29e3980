import Certiclique.Tree.Classes

/-!
The bound by colours. Each class pays 1. While moves change the classes, a vertex owes less than its weight only if it
is in one. Then each group of chains uses the 1 of a class that the clique misses to pay for its starts.
-/

namespace Certiclique.Tree

variable {g : Stored} {possible : Array Nat}

def Coloured (possible : Array Nat) (classes : Classes g) (owed : Table g.size) : Prop :=
  ∀ v < g.size, v ∈ possible →
    g.weight v ≤ owed.get v ∨ g.weight v ≤ owed.get v + 1 ∧ ∃ c, v ∈ classes.members c

/-- Pays for the members of the first `count` classes. -/
def colour (g : @& Stored) (classes : @& Classes g) (owed : Table g.size) : (count : Nat) → Table g.size
  | 0 => owed
  | c + 1 => colour g classes (owed.fill (fun v => g.weight v - 1) (classes.members c)) c

theorem Coloured.colour {classes : Classes g} {owed : Table g.size} (h : Coloured possible classes owed) (count : Nat) :
    Coloured possible classes (colour g classes owed count) := by
  induction count generalizing owed with
  | zero => exact h
  | succ c ih =>
    refine ih fun v hv mem => ?_
    rw [Table.get_fill _ _ _ hv]
    split
    next member => exact .inr ⟨by omega, c, member⟩
    next => exact h v hv mem

/-! ## Moves -/

@[inline] def Classes.move (classes : Classes g) (v c : Nat) : Classes g where
  lists := classes.lists.setIfInBounds c (((classes.members c).filter (!near g v ·)).push v)
  independent l mem := by
    rcases Array.mem_or_eq_of_mem_setIfInBounds mem with old | rfl
    · exact classes.independent l old
    · exact ((classes.members_independent c).filter _).push (by simp [Array.mem_filter])

theorem Classes.members_move (classes : Classes g) (v : Nat) {c : Nat} (hc : c < classes.size) (d : Nat) :
    (classes.move v c).members d =
      if d = c then ((classes.members c).filter (!near g v ·)).push v else classes.members d := by
  simp only [move, members, size, Array.getD_eq_getD_getElem?] at *
  grind

/-- The vertex `v` is paid for, and the members that it evicts owe again. -/
def evict (g : @& Stored) (v : @& Nat) (members : @& Array Nat) (owed : Table g.size) : Table g.size :=
  (owed.fill (fun u => g.weight u) (members.filter (near g v))).set v (g.weight v - 1)

theorem Coloured.move {classes : Classes g} {owed : Table g.size} (h : Coloured possible classes owed) (v : Nat)
    {c : Nat} (hc : c < classes.size) : Coloured possible (classes.move v c) (evict g v (classes.members c) owed) := by
  intro u hu mem
  simp only [evict, Table.get_set _ _ _ hu, Table.get_fill _ _ _ hu, classes.members_move v hc]
  split
  next same => exact .inr ⟨by subst same; omega, c, by simp [same]⟩
  split
  next => exact .inl (Nat.le_refl _)
  next stays => exact (h u hu mem).imp_right fun ⟨le, d, member⟩ => ⟨le, d, by grind⟩

structure Colouring (g : Stored) (possible : Array Nat) where
  classes : Classes g
  owed : Table g.size
  coloured : Coloured possible classes owed

def applyMoves (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (stop : @& Nat) (fuel position : Nat)
    (classes : Classes g) (owed : Table g.size) (h : Coloured possible classes owed) :
    Except String (Colouring g possible) :=
  if stop ≤ position then pure ⟨classes, owed, h⟩ else
  match fuel with
  | 0 => throw cutShort
  | fuel + 1 => do
    let v ← numbering.vertexBefore payload position stop
    let position := position + numbering.width
    let ⟨c, hc⟩ ← idBefore payload numbering.width classes.size position stop
    let owed := evict g v (classes.members c) owed
    applyMoves g payload numbering stop fuel (position + numbering.width) (classes.move v c) owed (h.move v hc)

/-! ## Chains -/

/-- Only the classes pay that the clique meets, and those that a group has `used`. -/
def Chained (possible : Array Nat) (classes : Classes g) (used : Nat → Nat) (owed : Table g.size) : Prop :=
  ∀ K, Within g possible K → weigh g.size g.weight K ≤
    weigh g.size owed.get K + sumTo classes.size fun c => if classes.meets K c ∨ used c ≠ 0 then 1 else 0

theorem Classes.count_members (classes : Classes g) {K : VSet} (close : Close g K) (n count : Nat) :
    sumTo n (fun v => if K v ∧ ∃ c < count, v ∈ classes.members c then 1 else 0) ≤
      sumTo count fun c => if classes.meets K c then 1 else 0 := by
  induction count with
  | zero => simp
  | succ last ih =>
    refine Nat.le_trans ?_ (Nat.add_le_add ih ((classes.members_independent last).sum_le close n 1))
    rw [← sumTo_add]
    exact sumTo_le fun v _ => by
      simp only [Nat.exists_lt_succ_right]
      by_cases has : K v <;> by_cases early : ∃ c < last, v ∈ classes.members c <;> simp [has, early]

theorem Coloured.chained {classes : Classes g} {owed : Table g.size} (h : Coloured possible classes owed)
    (used : Nat → Nat) : Chained possible classes used owed := by
  intro K within
  have count := Nat.le_trans (classes.count_members within.close g.size classes.size)
    (sumTo_le (g := fun c => if classes.meets K c ∨ used c ≠ 0 then 1 else 0) (by grind))
  refine Nat.le_trans ?_ (Nat.add_le_add_left count _)
  rw [weigh, weigh, ← sumTo_add]
  refine sumTo_le fun v hv => ?_
  by_cases has : K v
  · rcases h v hv (within.mem v has) with le | ⟨le, c, member⟩
    · simp only [has, if_true]; omega
    · have : ∃ c < classes.size, v ∈ classes.members c := ⟨c, Classes.lt_of_mem member, member⟩
      simpa only [has, this, and_self, if_true] using le
  · simp [has]

theorem Chained.covers {classes : Classes g} {used : Nat → Nat} {owed : Table g.size}
    (h : Chained possible classes used owed) : Covers g possible classes.size owed := by
  intro K within
  have ones : ∀ n, sumTo n (fun _ => 1) = n := fun n => by induction n <;> simp_all [sumTo]
  have : (sumTo classes.size fun c => if classes.meets K c ∨ used c ≠ 0 then 1 else 0) ≤
      sumTo classes.size fun _ => 1 :=
    sumTo_le (by grind)
  have := h K within
  have := ones classes.size
  omega

/-- The chains of the open group have these `starts`, and have `taken` these classes. -/
structure Group (classes : Classes g) (used : Table classes.size) (starts taken : Array Nat) : Prop where
  independent : Independent g starts
  misses : ∀ K, Close g K → starts.any K → ∃ c ∈ taken, used.get c = 0 ∧ c < classes.size ∧ classes.meets K c = false

theorem Group.nil {classes : Classes g} {used : Table classes.size} : Group classes used #[] #[] := ⟨.empty, by simp⟩

theorem Group.add {classes : Classes g} {used : Table classes.size} {starts taken : Array Nat} {start : Nat}
    (group : Group classes used starts taken) (apart : isApart g start starts) (chain : Chain classes start)
    (unused : chain.taken.all (used.get · == 0)) : Group classes used (starts.push start) (taken ++ chain.taken) := by
  refine ⟨group.independent.add apart, fun K close has => ?_⟩
  rw [Array.any_push, Bool.or_eq_true] at has
  rcases has.symm with has | has
  · obtain ⟨c, mem, missed⟩ := chain.misses K close has
    exact ⟨c, by simp [mem], by simpa using Array.all_eq_true'.mp unused c mem, missed⟩
  · obtain ⟨c, mem, missed⟩ := group.misses K close has
    exact ⟨c, by simp [mem], missed⟩

theorem Chained.close {classes : Classes g} {used : Table classes.size} {owed : Table g.size} {starts taken : Array Nat}
    (h : Chained possible classes used.get owed) (group : Group classes used starts taken) :
    Chained possible classes (used.fill (fun _ => 1) taken).get (owed.pay 1 starts) := by
  intro K within
  have before := h K within
  have paid := group.independent.weigh_pay within.close owed 1
  have grows : ∀ c < classes.size, (if classes.meets K c ∨ used.get c ≠ 0 then 1 else 0) ≤
      if classes.meets K c ∨ (used.fill (fun _ => 1) taken).get c ≠ 0 then 1 else 0 := fun c hc => by
    rw [Table.get_fill _ _ _ hc]
    grind
  split at paid
  next has =>
    obtain ⟨c, mem, unused, hc, missed⟩ := group.misses K within.close has
    have := sumTo_add_le (gap := 1) grows hc (by simp [Table.get_fill _ _ _ hc, mem, unused, missed])
    omega
  next =>
    have := sumTo_le grows
    omega

def followGroups (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (classes : @& Classes g)
    (stop : @& Nat) (fuel position : Nat) (starts taken : Array Nat) (used : Table classes.size) (owed : Table g.size)
    (h : Chained possible classes used.get owed) (group : Group classes used starts taken) :
    Except String (Cover g possible) :=
  if stop ≤ position then
    if starts.isEmpty then pure ⟨classes.size, owed, stop, h.covers⟩ else throw "a group of chains has no end"
  else match fuel with
  | 0 => throw cutShort
  | fuel + 1 =>
    if idAt payload numbering.width position == numbering.mark then
      followGroups g payload numbering classes stop fuel (position + numbering.width) #[] #[]
        (used.fill (fun _ => 1) taken) (owed.pay 1 starts) (h.close group) .nil
    else do
      let start ← numbering.vertexBefore payload position stop
      let ⟨apart⟩ ← ensure (isApart g start starts) "two starts of a group are adjacent, or the same"
      let chain ← readChain g payload numbering classes start (position + numbering.width) stop
      let ⟨unused⟩ ← ensure (chain.taken.all (used.get · == 0)) "a chain has a class of another group"
      followGroups g payload numbering classes stop fuel chain.next _ _ used owed h (group.add apart chain unused)

def byColours (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (position : Nat) (owed : Table g.size)
    (h : OwesAll g possible owed) : Except String (Cover g possible) := do
  let members ← spanAt payload numbering.width position
  let moves ← spanAt payload numbering.width members.stop
  let chains ← spanAt payload numbering.width moves.stop
  let classes ← readClasses g payload numbering members
  have fresh : Coloured possible classes owed := fun v hv mem => .inl (Nat.le_of_eq (h v hv mem).symm)
  let ⟨classes, owed, coloured⟩ ←
    applyMoves g payload numbering moves.stop moves.count moves.start classes _ (fresh.colour classes.size)
  if chains.count == 0 then pure ⟨classes.size, owed, chains.stop, (coloured.chained id).covers⟩ else
  followGroups g payload numbering classes chains.stop chains.count chains.start #[] #[] (.zeros _) owed
    (coloured.chained _) .nil

end Certiclique.Tree
