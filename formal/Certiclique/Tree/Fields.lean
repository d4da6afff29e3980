import Certiclique.Base.Parser

/-! Fields that are read in place, by position. Nothing is proved of them, since any numbers would do. -/

namespace Certiclique.Tree

def cutShort : String := "the record ends before its last field does"

def outOfRange : String := "an id is out of range"

/-- The id or mark of `width` bytes at a position that is known to be in the payload. -/
@[inline] def idAt (payload : @& ByteArray) (width position : Nat) : Nat :=
  let byte (offset : Nat) := (payload.get! (position + offset)).toUInt32
  let first := (payload.get! position).toUInt32
  UInt32.toNat <|
    if width == 1 then first
    else if width == 2 then first ||| byte 1 <<< 8
    else first ||| byte 1 <<< 8 ||| byte 2 <<< 16 ||| byte 3 <<< 24

@[inline] def byteAt (payload : @& ByteArray) (position : Nat) : Except String UInt8 :=
  if h : position < payload.size then pure payload[position] else throw cutShort

/-- A number, and the position after it. -/
@[inline] def numberAt (payload : @& ByteArray) (position : Nat) : Except String (Nat × Nat) :=
  let first := payload.get! position
  if first < 0x80 && position < payload.size then pure (first.toNat, position + 1)
  else Parser.number.from_ payload position

/-- Where the entries of a list start and stop. -/
structure Span where
  count : Nat
  start : Nat
  stop : Nat

@[inline] def spanAt (payload : @& ByteArray) (width position : Nat) : Except String Span := do
  let (count, start) ← numberAt payload position
  let stop := start + count * width
  if stop ≤ payload.size then pure { count, start, stop } else throw "a list is longer than the rest of the record"

/-- An id below `limit` that has to end by `stop`. -/
@[inline] def idBefore (payload : @& ByteArray) (width limit position stop : Nat) : Except String (Fin limit) :=
  if position + width ≤ stop then
    let id := idAt payload width position
    if h : id < limit then pure ⟨id, h⟩ else throw outOfRange
  else throw cutShort

structure Numbering where
  /-- By id: the input's vertex. -/
  vertices : Array Nat
  /-- The bytes of an id. -/
  width : Nat
  mark : Nat
  /-- Whether all its vertices weigh 1. -/
  isUnweighted : Bool

@[inline] def Numbering.vertexBefore (numbering : @& Numbering) (payload : @& ByteArray) (position stop : Nat) :
    Except String Nat := do
  return numbering.vertices[← idBefore payload numbering.width numbering.vertices.size position stop]

end Certiclique.Tree
