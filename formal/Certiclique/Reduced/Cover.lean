import Certiclique.Reduced.Marks

/-!
The cover that closes a node. A class takes its share off the weights of its vertices, of which an independent set has
at most one. A group takes its share off the shares of its classes, of which an independent set misses at least one.
-/

namespace Certiclique.Reduced

/-- A class of vertices, or a group of classes. -/
structure Sharing where
  members : List Nat
  share : Nat

/-- Puts `count` ids before `earlier`, in reverse. -/
def readIds (size : Nat) (earlier : List Nat) : (count : Nat) → Parser (List Nat)
  | 0 => pure earlier
  | count + 1 => do readIds size ((← Parser.id size).val :: earlier) count

@[inline] def readSharing (size most : Nat) : Parser Sharing := do
  let length ← Parser.number
  if length = 0 ∨ most < length then throw "a class or a group has no members, or too many"
  return ⟨(← readIds size [] length).reverse, ← Parser.number⟩

def takeOff (share : Nat) (weights : Array Nat) : (members : @& List Nat) → Option (Array Nat)
  | [] => some weights
  | v :: rest =>
    let weight := weights.getD v 0
    if share ≤ weight then takeOff share (weights.setIfInBounds v (weight - share)) rest else none

def takeAllOff (weights : Array Nat) : @& List Sharing → Option (Array Nat)
  | [] => some weights
  | sharing :: rest =>
    match takeOff sharing.share weights sharing.members with
    | some weights => takeAllOff weights rest
    | none => none

theorem weigh_takeOff (n : Nat) (S : VSet) {share : Nat} {weights after : Array Nat} {members : List Nat}
    (h : takeOff share weights members = some after) :
    weigh n (weights.getD · 0) S ≤ weigh n (after.getD · 0) S + share * members.countP S := by
  fun_induction takeOff share weights members with
  | case1 => cases h; omega
  | case2 weights v rest weight _ ih =>
    have step : weigh n (weights.getD · 0) S ≤ weigh n ((weights.setIfInBounds v (weight - share)).getD · 0) S +
        sumTo n fun u => if u = v then (if S v then share else 0) else 0 := by
      simp only [weigh, ← sumTo_add]
      refine sumTo_le fun u _ => ?_
      rw [getD_set]
      by_cases same : u = v
      · subst same
        by_cases hu : S u <;> simp only [hu, if_true, if_false, Bool.false_eq_true] <;> (try split) <;> omega
      · simp [same, Ne.symm same]
    rw [sumTo_single n v fun _ => if S v then share else 0] at step
    have := ih h
    rw [List.countP_cons, Nat.mul_add]
    have : (if v < n then if S v then share else 0 else 0) ≤ share * if S v then 1 else 0 := by
      split <;> split <;> omega
    omega
  | case3 => contradiction

/-- `most` bounds how many members of each are in the set. -/
theorem weigh_takeAllOff (n : Nat) (S : VSet) (most : Sharing → Nat) {weights after : Array Nat} {list : List Sharing}
    (h : takeAllOff weights list = some after) (few : ∀ sharing ∈ list, sharing.members.countP S ≤ most sharing) :
    weigh n (weights.getD · 0) S ≤
      weigh n (after.getD · 0) S + (list.map fun sharing => sharing.share * most sharing).sum := by
  fun_induction takeAllOff weights list with
  | case1 => cases h; omega
  | case2 weights sharing rest next taken ih =>
    have := ih h fun other mem => few other (.tail _ mem)
    have := weigh_takeOff n S taken
    have := Nat.mul_le_mul_left sharing.share (few sharing (.head _))
    rw [List.map_cons, List.sum_cons]
    omega
  | case3 => contradiction

/-- Passes the marks through a test of each entry. -/
@[specialize] def checkEach {α : Type} (check : Marks → α → Option Marks) (marks : Marks) : List α → Option Marks
  | [] => some marks
  | entry :: rest =>
    match check marks entry with
    | some marks => checkEach check marks rest
    | none => none

theorem of_checkEach {α : Type} {check : Marks → α → Option Marks} {marks : Marks} {list : List α}
    (h : (checkEach check marks list).isSome) : ∀ entry ∈ list, ∃ marks, (check marks entry).isSome := by
  fun_induction checkEach check marks list with
  | case1 => simp
  | case2 marks _ _ _ passed ih => exact List.forall_mem_cons.mpr ⟨⟨marks, by simp [passed]⟩, ih h⟩
  | case3 => contradiction

def checkClass (r : @& Remainder) (marks : Marks) (sharing : @& Sharing) : Option Marks :=
  if sharing.members.all r.has then checkClique r marks sharing.members else none

@[inline] def classAt (classes : Array Sharing) (number : Nat) : Sharing := classes.getD number ⟨[], 0⟩

def checkGroup (r : @& Remainder) (classes : @& Array Sharing) (marks : Marks) (group : @& Sharing) : Option Marks :=
  match group.members with
  | [] => none
  | first :: others =>
    let waiting := others.map fun number => (classAt classes number).members
    checkEach (fun marks v => propagate r marks.clear v waiting 256) marks (classAt classes first).members

variable {r : Remainder} {S : VSet} {marks : Marks}

theorem countP_of_checkClass (hS : r.Independent S) {sharing : Sharing} (h : (checkClass r marks sharing).isSome) :
    sharing.members.countP S ≤ if sharing.members.any S then 1 else 0 := by
  split
  · unfold checkClass at h
    split at h
    · exact countP_of_checkClique hS h
    · contradiction
  next missed => simpa using missed

theorem countP_of_checkGroup (hS : r.Independent S) {classes : Array Sharing} {group : Sharing}
    (h : (checkGroup r classes marks group).isSome) :
    group.members.countP (fun number => (classAt classes number).members.any S) ≤ group.members.length - 1 := by
  refine Nat.le_sub_one_of_lt (Nat.lt_of_le_of_ne List.countP_le_length fun same => ?_)
  have met := List.countP_eq_length.mp same
  unfold checkGroup at h
  split at h
  · contradiction
  next first others members =>
  rw [members, List.forall_mem_cons] at met
  obtain ⟨v, mem, hv⟩ := List.any_eq_true.mp met.1
  obtain ⟨marks, refuted⟩ := of_checkEach h v mem
  rw [propagate_eq_none hS _ _ _ _ hv (fun v h => (marks.not_has_clear v h).elim) (List.forall_mem_map.mpr met.2)]
    at refuted
  contradiction

/-- What is gained, what is left of the weights and of the classes' shares, and all shares but one of each group. -/
def coverBound (r : @& Remainder) (weights shares : @& Array Nat) (classes : Nat) (groups : List Sharing) : Nat :=
  addUp (fun v => if r.has v then weights.getD v 0 else 0) r.size r.gained + addUp (shares.getD · 0) classes 0 +
    (groups.map fun group => group.share * (group.members.length - 1)).sum

theorem atMost_coverBound {classes : Array Sharing} {groups : List Sharing} {weights shares : Array Nat} {later : Marks}
    (cliques : (checkEach (checkClass r) marks classes.toList).isSome)
    (refuted : (checkEach (checkGroup r classes) later groups).isSome)
    (byClasses : takeAllOff r.weights classes.toList = some weights)
    (byGroups : takeAllOff (classes.map (·.share)) groups = some shares) :
    r.AtMost (coverBound r weights shares classes.size groups) := by
  intro S hS
  let met : VSet := fun number => (classAt classes number).members.any S
  have first : r.weigh S ≤ _ := weigh_takeAllOff r.size S _ byClasses fun sharing mem =>
    (of_checkEach cliques sharing mem).elim fun _ => countP_of_checkClass hS
  have second := weigh_takeAllOff classes.size met _ byGroups fun group mem =>
    (of_checkEach refuted group mem).elim fun _ => countP_of_checkGroup hS
  have same : (classes.toList.map fun sharing => sharing.share * if sharing.members.any S then 1 else 0).sum =
      weigh classes.size ((classes.map (·.share)).getD · 0) met := by
    rw [← sumTo_getD classes ⟨[], 0⟩]
    refine sumTo_congr fun i hi => ?_
    have : (classes.map (·.share)).getD i 0 = (classes.getD i ⟨[], 0⟩).share := by simp [hi]
    simp only [met, classAt, this]
    by_cases h : (classes.getD i ⟨[], 0⟩).members.any S
    · rw [if_pos h, if_pos h, Nat.mul_one]
    · rw [if_neg h, if_neg h, Nat.mul_zero]
  have : weigh r.size (weights.getD · 0) S ≤ sumTo r.size fun v => if r.has v then weights.getD v 0 else 0 :=
    weigh_mono fun v _ => hS.1 v
  have : weigh classes.size (shares.getD · 0) met ≤ sumTo classes.size (shares.getD · 0) :=
    sumTo_le fun v _ => by split <;> simp
  simp only [coverBound, addUp_eq]
  omega

/-- Reads and checks a cover. -/
def readCover (r : @& Remainder) : Parser { bound : Nat // r.AtMost bound } := do
  let classes ← Parser.counted (readSharing r.size r.size)
  let groups := (← Parser.counted (readSharing classes.size 256)).toList
  let list := classes.toList
  match cliques : checkEach (checkClass r) (.new r.size) list with
  | none => throw "a class is no clique of the node"
  | some marks =>
    let ⟨refuted⟩ ← ensure (checkEach (checkGroup r classes) marks groups).isSome "propagation does not refute a group"
    match byClasses : takeAllOff r.weights list, byGroups : takeAllOff (classes.map (·.share)) groups with
    | none, _ => throw "the classes take more than a vertex weighs"
    | _, none => throw "the groups take more than the share of a class"
    | some weights, some shares =>
      pure ⟨coverBound r weights shares classes.size groups,
        atMost_coverBound (Option.isSome_of_eq_some cliques) refuted byClasses byGroups⟩

end Certiclique.Reduced
