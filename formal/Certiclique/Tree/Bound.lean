import Certiclique.Tree.Colours
import Certiclique.Tree.Weights

/-! Partitions, and the choice among the five kinds of bound. -/

namespace Certiclique.Tree

variable {possible : Array Nat}

/-- Adds the vertices of `count` ids from `first` on to an independent set. -/
def extendRun (g : @& Stored) (vertices : @& Array Nat) (count first : Nat) (run : Array Nat) (h : Independent g run) :
    Except String { run : Array Nat // Independent g run } :=
  match count with
  | 0 => pure ⟨run, h⟩
  | count + 1 =>
    if apart : isApart g (vertices.getD first 0) run then extendRun g vertices count (first + 1) _ (h.add apart)
    else throw notIndependent

/-- Reads the sizes of `count` more runs, the first of which starts at the id `first`. -/
def readRuns (g : @& Stored) (payload : @& ByteArray) (vertices : @& Array Nat) (count position first : Nat)
    (runs : Classes g) : Except String (Classes g) :=
  match count with
  | 0 => if first == vertices.size then pure runs else throw "a partition is not of all"
  | count + 1 => do
    let length := (payload.get! position).toNat
    if length == 0 || vertices.size < first + length then throw "a partition has an empty class, or is not of all"
    let ⟨run, independent⟩ ← extendRun g vertices length first (.emptyWithCapacity length) .empty
    readRuns g payload vertices count (position + 1) (first + length) (runs.push run independent)

/-- A partition, and the position after it. -/
def readPartition (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (position : Nat) :
    Except String (Classes g × Nat) := do
  let sizes ← spanAt payload 1 position
  return (← readRuns g payload numbering.vertices sizes.count sizes.start 0 .empty, sizes.stop)

/-- Each of the last `count` runs pays 1, unless it is next in the list from `position` to `stop`. -/
def payRuns (g : @& Stored) (payload : @& ByteArray) (runs : @& Classes g) (width stop : @& Nat)
    (count position paid : Nat) (owed : Table g.size) (h : Covers g possible paid owed) :
    Except String (Cover g possible) :=
  match count with
  | 0 =>
    if position == stop then pure ⟨paid, owed, stop, h⟩
    else throw "the classes that a bound leaves out are out of range, or not in increasing order"
  | count + 1 =>
    let c := runs.size - count - 1
    if position < stop && idAt payload width position == c then
      payRuns g payload runs width stop count (position + width) paid owed h
    else payRuns g payload runs width stop count position _ _ (h.pay (runs.members_independent c) 1)

def readBound (g : @& Stored) (payload : @& ByteArray) (numbering : @& Numbering) (partition : @& Option (Classes g))
    (possible : @& Array Nat) (position : Nat) (table : Table g.size) : Except String (Cover g possible) := do
  let kind ← byteAt payload position
  let position := position + 1
  let owed := charge g possible table
  have all : OwesAll g possible owed := owesAll_charge table
  if kind == 0 then pure ⟨0, owed, position, all.covers⟩
  else if kind == 1 && numbering.isUnweighted then byColours g payload numbering position owed all
  else if kind == 2 || kind == 4 then byWeights g payload numbering (kind == 4) position owed all.covers
  else if kind == 3 && numbering.isUnweighted then
    let some runs := partition | throw "the numbering has no partition"
    let omitted ← spanAt payload numbering.width position
    payRuns g payload runs numbering.width omitted.stop runs.size omitted.start 0 owed all.covers
  else throw "a bound is of an unknown kind for such a graph"

end Certiclique.Tree
