import Certiclique.Search.Facts

/-! The frames of a search: statements, peelings, and the heads of trees. Each is read, and then adds to the `Facts`. -/

namespace Certiclique
namespace Search

open Parser

/-- The most vertices that the text of an order may compare lexicographically. -/
def mostLeaders : Nat := 4096

def readClaim (size : Nat) : Parser { claim : Claim // claim.Below size } := do
  let chosen ← vertices size
  let excluded ← vertices size
  match ← byte with
  | 0 => pure ⟨⟨chosen, excluded, none⟩, chosen.2, excluded.2, nofun⟩
  | 1 =>
    let targets ← vertices size
    pure ⟨⟨chosen, excluded, some targets⟩, chosen.2, excluded.2, targets.2⟩
  | _ => throw "a claim is of an unknown kind"

inductive Statement (size : Nat) where
  | clique (members : { list : List Nat // ∀ v ∈ list, v < size })
  | floor (weight : Nat)
  | order (ranked : List Nat)
  | domination (u : Fin size) (dominated : List Nat)
  | symmetry (lemma w : Nat) (alternatives : List Nat) (moves : List (Nat × Nat))
  | join (lemma : Nat) (claim : Claim) (parts : List Nat)
  | splice
  | keep (old new : Nat)
  | conclusion (lower upper : Nat)

def readStatement (size : Nat) : Parser (Statement size) := do
  match ← byte with
  | 1 => return .clique (← vertices size)
  | 2 => return .floor (← wideNumber)
  | 3 =>
    let ranked ← vertices size
    if min mostLeaders ranked.val.length + 1 < (← number) then throw "an order has too many leaders"
    return .order ranked
  | 4 =>
    let statement := .domination (← Parser.id size) (← vertices size).val
    let _ ← byte
    return statement
  | 5 => return .symmetry (← number) (← Parser.id size).val (← vertices size).val (← pairs size).val
  | 6 => return .join (← number) (← readClaim size).val (← counted number).toList
  | 7 => return .splice
  | 8 => return .keep (← number) (← number)
  | 9 => return .conclusion (← wideNumber) (← wideNumber)
  | _ => throw "a statement is of an unknown kind"

/-- The head of a tree: the number of its lemma, its claim, and the dominations that it cites. -/
def readHead (size : Nat) : Parser (Nat × { claim : Claim // claim.Below size } × List (Nat × Nat)) := do
  return ((← number), (← readClaim size), (← pairs size).val)

def isSorted : List (Nat × Nat) → Bool
  | a :: b :: rest => (a.1 < b.1 || a.1 == b.1 && a.2 ≤ b.2) && isSorted (b :: rest)
  | _ => true

variable {g : Stored}

def Facts.state (facts : Facts g) : Statement g.size → Except String (Facts g ⊕ Bounds g)
  | .clique members => .inl <$> facts.showClique members.1 members.2
  | .floor weight => pure (.inl (facts.raise weight))
  | .order ranked => .inl <$> facts.order ranked
  | .domination u vertices => .inl <$> vertices.foldlM (Facts.dominate u) facts
  | .symmetry lemma w alternatives moves => .inl <$> facts.symmetry lemma w alternatives moves
  | .join lemma claim parts => .inl <$> facts.join lemma claim parts
  | .splice => pure (.inl { facts with mayOrder := false, unranked := nofun })
  | .keep old new => .inl <$> facts.keep old new
  | .conclusion lower upper => .inr <$> facts.conclude lower upper

def Facts.takeTree (facts : Facts g) (tree : TreeRule) (payload : ByteArray) : Except String (Facts g) := do
  let ((lemma, ⟨claim, below⟩, cited), position) ← (readHead g.size).from_ payload 0
  let _ ← ensure (isSorted cited) "the cited dominations are out of order"
  let ⟨stated⟩ ← ensure (cited.all facts.dominations.contains) "the record cites a domination that has not been shown"
  let ⟨holds⟩ ← tree g ⟨facts.needed, facts.possible, cited⟩ claim below payload position
  pure <| facts.add lemma claim fun K sought => holds K ⟨sought.1.clique, sought.2, facts.within K sought,
    fun pair h => facts.dominated K sought pair (List.all_eq_true.mp stated pair h)⟩

def Facts.step (facts : Facts g) (tree : TreeRule) (frame : Frame) : Except String (Facts g ⊕ Bounds g) := do
  match frame.kind with
  | 2 => .inl <$> facts.takeTree tree frame.payload
  | 3 => .inl <$> (← (vertices g.size).whole frame.payload).val.foldlM Facts.peel facts
  | 13 => facts.state (← (readStatement g.size).whole frame.payload)
  | 14 => throw "this checker takes no receipts"
  | _ => throw "a frame of this kind is no part of a search"

end Search

def searchMachine (tree : TreeRule) : SearchMachine where
  State input := Search.Facts input.1
  start input := .start input.1 input.2
  step facts frame := facts.step tree frame

end Certiclique
