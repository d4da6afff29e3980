import Certiclique.Tree.Classes

/-!
The bounds by weights and by weighted chains. Each class pays its share. The invariant: the shares that are *spare* in
the classes that a clique misses are not needed to cover it. So a chain may take from them, and pay for its start.
-/

namespace Certiclique.Tree

variable {g : Stored} {possible : Array Nat}

def Classes.unspent (classes : Classes g) (spare : Table classes.size) (K : VSet) : Nat :=
  sumTo classes.size fun c => if classes.meets K c then 0 else spare.get c

def Shared (possible : Array Nat) (classes : Classes g) (paid : Nat) (spare : Table classes.size)
    (owed : Table g.size) : Prop :=
  ∀ K, Within g possible K → weigh g.size g.weight K + classes.unspent spare K ≤ paid + weigh g.size owed.get K

section
variable {classes : Classes g} {paid : Nat} {spare : Table classes.size} {owed : Table g.size}

theorem Covers.shared (h : Covers g possible paid owed) : Shared possible classes paid (.zeros _) owed := by
  intro K within
  simpa [Classes.unspent, Table.get_zeros] using h K within

theorem Shared.covers (h : Shared possible classes paid spare owed) : Covers g possible paid owed :=
  fun K within => Nat.le_trans (Nat.le_add_right _ _) (h K within)

theorem Shared.share (h : Shared possible classes paid spare owed) (c share : Nat) :
    Shared possible classes (paid + share) (spare.set c share) (owed.pay share (classes.members c)) := by
  intro K within
  have := h K within
  have : _ ≤ _ + if classes.meets K c then share else 0 :=
    (classes.members_independent c).weigh_pay within.close owed share
  have : classes.unspent (spare.set c share) K ≤ classes.unspent spare K + if classes.meets K c then 0 else share :=
    sumTo_le_add (c := c) fun d hd => by rw [Table.get_set _ _ _ hd]; grind
  grind

theorem Shared.chain (h : Shared possible classes paid spare owed) {start share : Nat} (chain : Chain classes start)
    (enough : chain.taken.all (share ≤ spare.get ·)) :
    Shared possible classes paid (spare.pay share chain.taken) (owed.pay share #[start]) := by
  intro K within
  have before := h K within
  have paid := Independent.weigh_pay (l := #[start]) (List.pairwise_singleton _ _) within.close owed share
  have falls : ∀ c < classes.size, (if classes.meets K c then 0 else (spare.pay share chain.taken).get c) ≤
      if classes.meets K c then 0 else spare.get c := fun c hc => by
    have := spare.get_pay_le share chain.taken hc
    grind
  unfold Classes.unspent at *
  split at paid
  next has =>
    obtain ⟨c, mem, hc, missed⟩ := chain.misses K within.close (by simpa using has)
    have := sumTo_add_le (gap := share) falls hc (by
      have := spare.get_pay_le share chain.taken hc
      have := Array.all_eq_true'.mp enough c mem
      grind)
    omega
  next =>
    have := sumTo_le falls
    omega

end

/-- The chains are from `position` to `stop`, and their shares from `next` on. -/
def followWeighted (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (classes : @& Classes g)
    (stop : @& Nat) (fuel position next paid : Nat) (spare : Table classes.size) (owed : Table g.size)
    (h : Shared possible classes paid spare owed) : Except String (Cover g possible) :=
  if stop ≤ position then pure ⟨paid, owed, next, h.covers⟩ else
  match fuel with
  | 0 => throw cutShort
  | fuel + 1 => do
    let start ← numbering.vertexBefore payload position stop
    let (share, next) ← numberAt payload next
    let chain ← readChain g payload numbering classes start (position + numbering.width) stop
    let ⟨enough⟩ ← ensure (chain.taken.all (share ≤ spare.get ·)) "a chain takes more than a class has"
    followWeighted g payload numbering classes stop fuel chain.next next paid _ _ (h.chain chain enough)

/-- Reads the shares of the last `count` classes from `next` on, and then follows the `chains`. -/
def readShares (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (classes : @& Classes g)
    (chains : @& Span) (count next paid : Nat) (spare : Table classes.size) (owed : Table g.size)
    (h : Shared possible classes paid spare owed) : Except String (Cover g possible) :=
  match count with
  | 0 => followWeighted g payload numbering classes chains.stop chains.count chains.start next paid spare owed h
  | count + 1 => do
    let (share, next) ← numberAt payload next
    readShares g payload numbering classes chains count next _ _ _ (h.share (classes.size - count - 1) share)

def byWeights (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (hasChains : Bool) (position : Nat)
    (owed : Table g.size) (h : Covers g possible 0 owed) : Except String (Cover g possible) := do
  let members ← spanAt payload numbering.width position
  let chains ← if hasChains then spanAt payload numbering.width members.stop else pure ⟨0, members.stop, members.stop⟩
  let classes ← readClasses g payload numbering members
  readShares g payload numbering classes chains classes.size chains.stop 0 _ owed h.shared

end Certiclique.Tree
