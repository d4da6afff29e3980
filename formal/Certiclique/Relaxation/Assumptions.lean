import Certiclique.Base.Sets

/-!
Assumptions that nest, and the vertices that are ruled out under them. A set that matters, and that has the first `k`
assumed vertices, has no vertex that was ruled out while at most `k` were assumed.
-/

namespace Certiclique.Relaxation

/-- The `depth` is how many vertices were assumed once it had this status. -/
inductive Status where
  | free
  | assumed (depth : Nat)
  | ruledOut (depth : Nat)

@[inline] def Status.isFree : Status → Bool
  | .free => true
  | _ => false

@[inline] def status (statuses : @& Array Status) (v : Nat) : Status :=
  if h : v < statuses.size then statuses[v] else .ruledOut 0

theorem status_set {statuses : Array Status} {v : Nat} (free : (status statuses v).isFree) (new : Status) (u : Nat) :
    status (statuses.setIfInBounds v new) u = if u = v then new else status statuses u := by
  grind [status, Status.isFree]

theorem Status.isFree_iff {status : Status} : status.isFree ↔ status = .free := by cases status <;> simp [isFree]

def Follows (statuses : Array Status) (depth : Nat) (S : VSet) : Prop :=
  ∀ v k, status statuses v = .assumed k → k ≤ depth → S v

structure Assumptions (Matters : VSet → Prop) where
  statuses : Array Status
  depth : Nat
  assumed_le : ∀ v k, status statuses v = .assumed k → k ≤ depth
  assumed_unique : ∀ u v k, status statuses u = .assumed k → status statuses v = .assumed k → u = v
  assumed_pos : ∀ v, status statuses v ≠ .assumed 0
  ruledOut_le : ∀ v k, status statuses v = .ruledOut k → k ≤ depth
  ruledOut : ∀ v k, status statuses v = .ruledOut k → ∀ S, Matters S → Follows statuses k S → S v = false

namespace Assumptions

variable {Matters : VSet → Prop}

/-- The set matters and has all the assumed vertices. -/
def Allow (a : Assumptions Matters) (S : VSet) : Prop := Matters S ∧ Follows a.statuses a.depth S

theorem Allow.assumed {a : Assumptions Matters} {S : VSet} (h : a.Allow S) {v k : Nat}
    (is : status a.statuses v = .assumed k) : S v := h.2 v k is (a.assumed_le v k is)

theorem Allow.ruledOut {a : Assumptions Matters} {S : VSet} (h : a.Allow S) {v k : Nat}
    (is : status a.statuses v = .ruledOut k) : S v = false :=
  a.ruledOut v k is S h.1 fun _ _ assumed _ => h.assumed assumed

theorem allow_of_depth {a : Assumptions Matters} (outermost : a.depth = 0) {S : VSet} (h : Matters S) :
    a.Allow S :=
  ⟨h, fun v k is le => absurd is (by have := a.assumed_pos v; grind)⟩

@[inline] def new (left : Array Bool) (h : ∀ S, Matters S → ∀ v, S v → left.getD v false) : Assumptions Matters :=
  let statuses := left.map fun isLeft => if isLeft then Status.free else .ruledOut 0
  have is (v) : status statuses v = if left.getD v false then .free else .ruledOut 0 := by
    simp only [Array.getD_eq_getD_getElem?]; grind [status]
  ⟨statuses, 0, by grind, by grind, by grind, by grind, by grind⟩

@[inline] def narrow {Fewer : VSet → Prop} (a : Assumptions Matters) (h : ∀ S, Fewer S → Matters S) :
    Assumptions Fewer :=
  { a with ruledOut := fun v k is S fewer => a.ruledOut v k is S (h S fewer) }

@[inline] def mark (new : Status) (vertices : @& Array Nat) (statuses : Array Status) : Array Status :=
  vertices.foldl (fun statuses v => if (status statuses v).isFree then statuses.setIfInBounds v new else statuses)
    statuses

theorem status_mark (new : Status) (vertices : Array Nat) (statuses : Array Status) (v : Nat) :
    status (mark new vertices statuses) v = status statuses v ∨
      (v ∈ vertices ∧ status statuses v = .free ∧ status (mark new vertices statuses) v = new) := by
  refine Array.foldl_induction (motive := fun _ now => status now v = status statuses v ∨
    (v ∈ vertices ∧ status statuses v = .free ∧ status now v = new)) (.inl rfl) fun i now before => ?_
  have : vertices[i] ∈ vertices := by simp
  split
  · next free => rw [status_set free]; grind [Status.isFree_iff]
  · exact before

/-- Rules out those of the vertices that are free. -/
def ruleOut (a : Assumptions Matters) (vertices : @& Array Nat)
    (h : ∀ v ∈ vertices, ∀ S, a.Allow S → S v = false) : Assumptions Matters :=
  let ⟨statuses, depth, assumed_le, unique, pos, ruledOut_le, ruledOut⟩ := a
  let next := mark (.ruledOut depth) vertices statuses
  have is := status_mark (.ruledOut depth) vertices statuses
  have same (v k) : status next v = .assumed k ↔ status statuses v = .assumed k := by have := is v; grind
  ⟨next, depth, by simpa only [same], by simpa only [same], by simpa only [ne_eq, same],
    fun v k => by have := is v; have := ruledOut_le v k; grind,
    fun v k out S matters follows => by
      have follows : Follows statuses k S := by simpa only [Follows, same] using follows
      rcases is v with old | ⟨member, -, new⟩
      · exact ruledOut v k (old ▸ out) S matters follows
      · cases new.symm.trans out
        exact h v member S ⟨matters, follows⟩⟩

def assume (a : Assumptions Matters) (v : Nat) (free : (status a.statuses v).isFree) :
    { next : Assumptions Matters // ∀ S, next.Allow S → S v } :=
  let ⟨statuses, depth, assumed_le, unique, pos, ruledOut_le, ruledOut⟩ := a
  have is := status_set (statuses := statuses) free (.assumed (depth + 1))
  have free : status statuses v = .free := Status.isFree_iff.mp free
  ⟨⟨statuses.setIfInBounds v (.assumed (depth + 1)), depth + 1, by grind, by grind,
    by grind, by grind,
    fun u k out S matters follows => ruledOut u k (by rw [is] at out; grind) S matters fun w j assumed =>
      follows w j (by rw [is, if_neg (by rintro rfl; simp [free] at assumed), assumed])⟩,
    fun _ allowed => allowed.assumed (k := depth + 1) (by simp [is])⟩

/-- What a status becomes when the assumption after the first `depth` is found false. -/
@[inline] def withdrawn (depth : Nat) : Status → Status
  | .free => .free
  | old@(.assumed k) => if k ≤ depth then old else .ruledOut depth
  | old@(.ruledOut k) => if k ≤ depth then old else .free

def withdraw (a : Assumptions Matters) (refuted : ∀ S, ¬ a.Allow S) : Assumptions Matters :=
  let ⟨statuses, depth, assumed_le, unique, pos, _, ruledOut⟩ := a
  let next := statuses.map (withdrawn (depth - 1))
  have is (v) : status next v = withdrawn (depth - 1) (status statuses v) := by
    by_cases h : v < statuses.size <;> simp [status, next, h, withdrawn]
  have assumed (v k) : status next v = .assumed k ↔ status statuses v = .assumed k ∧ k ≤ depth - 1 := by
    rw [is]; cases status statuses v <;> simp only [withdrawn] <;> grind
  have out (v k) : status next v = .ruledOut k → k ≤ depth - 1 ∧
      (status statuses v = .ruledOut k ∨ k = depth - 1 ∧ status statuses v = .assumed depth) := by
    have := assumed_le v
    rw [is]; revert this; cases status statuses v <;> simp only [withdrawn] <;> grind
  ⟨next, depth - 1, fun v k h => ((assumed v k).mp h).2,
    fun u v k hu hv => unique u v k ((assumed u k).mp hu).1 ((assumed v k).mp hv).1,
    fun v h => pos v ((assumed v 0).mp h).1, fun v k h => (out v k h).1,
    fun v k h S matters follows => by
      obtain ⟨le, old | ⟨last, top⟩⟩ := out v k h
      · exact ruledOut v k old S matters fun u j is hj => follows u j ((assumed u j).mpr ⟨is, by omega⟩) hj
      · refine Bool.eq_false_iff.mpr fun chosen => refuted S ⟨matters, fun u j is (hj : j ≤ depth) => ?_⟩
        by_cases same : j = depth
        · exact unique v u j (same ▸ top) is ▸ chosen
        · exact follows u j ((assumed u j).mpr ⟨is, by omega⟩) (by omega)⟩

end Assumptions
end Certiclique.Relaxation
