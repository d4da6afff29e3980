/-!
# What the checker is proved to do

This file stands alone. It defines graphs, what a DIMACS file denotes, and what a verdict claims. `Sound`, at the end, is
the statement, and `Certiclique.sound` in `Check.lean` proves it of the function that the program runs.
-/

namespace Certiclique

/-- The vertices are the numbers below `size`. -/
structure Graph where
  size : Nat
  Adj : Nat → Nat → Prop
  weight : Nat → Nat

namespace Graph

/-- A clique is written as the increasing list of its vertices. -/
def IsClique (G : Graph) (K : List Nat) : Prop :=
  (∀ v ∈ K, v < G.size) ∧ K.Pairwise fun u v => u < v ∧ G.Adj u v

def IsMaximalClique (G : Graph) (K : List Nat) : Prop :=
  G.IsClique K ∧ ∀ L, G.IsClique L → K ⊆ L → L ⊆ K

def weightOf (G : Graph) (K : List Nat) : Nat := (K.map G.weight).sum

def complement (G : Graph) : Graph := { G with Adj := fun u v => u ≠ v ∧ ¬ G.Adj u v }

/-- There is a walk of at most `k` edges from `u` to `v`. -/
def Within (G : Graph) : Nat → Nat → Nat → Prop
  | 0, u, v => u = v
  | k + 1, u, v => G.Within k u v ∨ ∃ w, G.Within k u w ∧ G.Adj w v

def power (G : Graph) (k : Nat) : Graph := { G with Adj := fun u v => u ≠ v ∧ G.Within k u v }

end Graph

/-! ## DIMACS files -/

/-- The pieces of `text` between separators. -/
def pieces (isSeparator : UInt8 → Bool) : (text : List UInt8) → List (List UInt8)
  | [] => [[]]
  | byte :: rest =>
    match pieces isSeparator rest with
    | first :: others => if isSeparator byte then [] :: first :: others else (byte :: first) :: others
    | [] => []

/-- Spaces, tabs and carriage returns separate words. -/
def words (line : List UInt8) : List (List UInt8) :=
  (pieces (fun byte => byte = 32 || byte = 9 || byte = 13) line).filter (· ≠ [])

/-- The value of a word of decimal digits. -/
def decimal (word : List UInt8) : Option Nat :=
  if word.all fun byte => 48 ≤ byte && byte ≤ 57 then some (word.foldl (fun n byte => 10 * n + (byte.toNat - 48)) 0)
  else none

inductive Line where
  | comment
  | problem (vertices : Nat)
  | edge (u v : Nat)
  | weight (v w : Nat)
  deriving DecidableEq

def ascii (text : String) : List UInt8 := text.toList.map fun c => c.toNat.toUInt8

/-- A line is blank, or starts with `c`, or is `p edge N M`, `p col N M`, `e U V` or `n V W`. -/
def line (text : List UInt8) : Option Line :=
  match words text with
  | [] => some .comment
  | first :: rest =>
    if first.head? = some 99 then some .comment else
    match rest with
    | [kind, n, m] =>
      if first = ascii "p" ∧ (kind = ascii "edge" ∨ kind = ascii "col") ∧ (decimal m).isSome then (decimal n).map .problem
      else none
    | [a, b] =>
      if first = ascii "e" then do return .edge (← decimal a) (← decimal b)
      else if first = ascii "n" then do return .weight (← decimal a) (← decimal b)
      else none
    | _ => none

/-- `file` denotes `G`. The file counts vertices from 1. A vertex weighs 1 unless the file `isWeighted` and has a line for it. -/
def Denotes (file : List UInt8) (isWeighted : Bool) (G : Graph) : Prop :=
  ∃ lines : List Line, (pieces (· = 10) file).map line = lines.map some ∧
    (∀ n, .problem n ∈ lines ↔ n = G.size) ∧
    (∀ u v, G.Adj u v ↔ u ≠ v ∧ (.edge (u + 1) (v + 1) ∈ lines ∨ .edge (v + 1) (u + 1) ∈ lines)) ∧
    (∀ u v, .edge u v ∈ lines → 1 ≤ u ∧ u ≤ G.size ∧ 1 ≤ v ∧ v ≤ G.size) ∧
    (∀ v w, isWeighted → .weight (v + 1) w ∈ lines → G.weight v = w) ∧
    (∀ v, (¬ isWeighted ∨ ∀ w, .weight (v + 1) w ∉ lines) → G.weight v = 1)

/-! ## The statement -/

structure Options where
  isWeighted : Bool := false
  power : Nat := 1
  isComplement : Bool := false
  /-- An enumeration is of the maximal cliques that weigh `atLeast` this much and have all of `containing`. -/
  isEnumeration : Bool := false
  atLeast : Option Nat := none
  containing : List Nat := []
  /-- A count is of all cliques that have all of `containing`, and of this `size` if there is one. -/
  isCount : Bool := false
  size : Option Nat := none

/-- The graph that is asked about: first the power, and then the complement. -/
def Options.apply (options : Options) (G : Graph) : Graph :=
  if options.isComplement then (G.power options.power).complement else G.power options.power

def Options.Wants (options : Options) (G : Graph) (K : List Nat) : Prop :=
  G.IsMaximalClique K ∧ K ≠ [] ∧ options.atLeast.getD 0 ≤ G.weightOf K ∧ options.containing ⊆ K

/-- `count` different lists are `Wanted`, and if that `isComplete`, no other is. -/
def Counts (Wanted : List Nat → Prop) (count : Nat) (isComplete : Bool) : Prop :=
  ∃ list : List (List Nat), list.Nodup ∧ list.length = count ∧
    (∀ K ∈ list, Wanted K) ∧ (isComplete → ∀ K, Wanted K → K ∈ list)

inductive Verdict where
  | bounds (lower upper : Nat)
  | cliques (count : Nat) (isComplete : Bool)
  | counts (size : Option Nat) (bySize : List Nat) (isComplete : Bool)

def Verdict.Holds (options : Options) (G : Graph) : Verdict → Prop
  | .bounds lower upper =>
    (∃ K, G.IsClique K ∧ lower ≤ G.weightOf K) ∧ ∀ K, G.IsClique K → G.weightOf K ≤ upper
  | .cliques count isComplete => Counts (options.Wants G) count isComplete
  | .counts size bySize isComplete => ∀ k ≥ 1, size = none ∨ size = some k →
    Counts (fun K => G.IsClique K ∧ K.length = k ∧ options.containing ⊆ K) (bySize.getD k 0) isComplete

/-- Whatever the bytes of the proof are, and however they arrive in pieces, a verdict is true of the graph in the file. -/
def Sound (check : (file : ByteArray) → Options → (proof : List ByteArray) → Option Verdict) : Prop :=
  ∀ file options proof verdict, check file options proof = some verdict →
    ∃ G, Denotes file.data.toList options.isWeighted G ∧ verdict.Holds options (options.apply G)

end Certiclique
