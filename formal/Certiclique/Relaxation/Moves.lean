import Certiclique.Relaxation.Bound

/-! Reading the moves of a relaxation. The rows that a move cites are looked up as it is read. -/

namespace Certiclique.Relaxation

inductive Move (r : Remainder) where
  | floor (floor : Nat)
  | clique (members : Array Nat)
  | sum (parts : Parts r) (divisor : Nat)
  | window (terms : Terms)
  | keep (count : Nat)
  | assume (v : Nat)
  | ruleOut (bound : Bound r) (vertices : Array Nat)
  | refute (bound : Bound r)
  | resume

variable {r : Remainder}

@[inline] def small : Parser Nat := do
  let number ← Parser.number
  if isSmall number then pure number else throw "a number of a row has more than 32 bits"

@[inline] def vertex (size : Nat) : Parser Nat := return (← Parser.id size).val

def vertices (size : Nat) : Parser (Array Nat) := do
  let list ← Parser.counted (vertex size)
  if size < list.size then throw "a list names more vertices than there are" else pure list

@[inline] def cited (rows : Array (Row r)) (number : Nat) : Parser (Row r) :=
  if h : number < rows.size then pure rows[number] else throw s!"there is no row {number}"

/-- Each row is given by how far its number is past the `last` one. -/
def multiples (rows : @& Array (Row r)) (count last : Nat) (parts : Parts r) : Parser (Parts r) :=
  match count with
  | 0 => pure parts
  | count + 1 => do
    let gap ← small
    if gap = 0 && !parts.isEmpty then throw s!"a bound names row {last} twice"
    let row ← cited rows (last + gap)
    let multiplier ← Parser.wideNumber
    if multiplier >>> 95 ≠ 0 then throw "a multiplier has more than 95 bits"
    multiples rows count (last + gap) (parts.push (row, multiplier))

def Bound.read (rows : Array (Row r)) : Parser (Bound r) := do
  let scale ← Parser.number
  unless 0 < scale && isSmall (scale - 1) do throw "the scale of a bound is not from 1 to 2^32"
  return ⟨scale, ← multiples rows (← Parser.number) 0 #[]⟩

def Move.read (rows : Array (Row r)) : Parser (Move r) := do
  match ← Parser.byte with
  | 20 => return .floor (← Parser.wideNumber)
  | 21 => return .clique (← vertices r.size)
  | 22 => return .sum (← Parser.counted do return (← cited rows (← small), ← small)) (← small)
  | 23 => return .window (← Parser.counted do return (← vertex r.size, ← small))
  | 24 => return .keep (← small)
  | 25 => return .assume (← vertex r.size)
  | 26 => return .ruleOut (← Bound.read rows) (← vertices r.size)
  | 27 => return .refute (← Bound.read rows)
  | 28 => return .resume
  | other => throw s!"a move of kind {other} comes before the relaxation has ended"

end Certiclique.Relaxation
