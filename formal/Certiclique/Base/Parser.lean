/-! Reading the fields of a frame. Nothing is proved of how bytes become numbers, since any numbers would do. -/

namespace Certiclique

structure Frame where
  kind : UInt8
  payload : ByteArray

/-- It reads a payload from a position on. -/
abbrev Parser := ReaderT ByteArray (StateT Nat (Except String))

/-- The bytes of an id in a numbering of `size` vertices. -/
@[inline] def idBytes (size : Nat) : Nat := if size < 0xff then 1 else if size < 0xffff then 2 else 4

/-- Gives the condition's proof, or fails for this reason. -/
@[inline] def ensure {m : Type → Type} [Monad m] [MonadExcept String m] (condition : Prop) [Decidable condition]
    (reason : String) : m (PLift condition) :=
  if h : condition then pure ⟨h⟩ else throw reason

namespace Parser

/-- The value, and the position after it. -/
@[inline] def from_ {α : Type} (parser : Parser α) (payload : ByteArray) (position : Nat) : Except String (α × Nat) :=
  parser payload position

@[inline] def isDone : Parser Bool := fun payload position => .ok (payload.size ≤ position, position)

/-- The parser has to take the whole payload. -/
@[inline] def whole {α : Type} (parser : Parser α) (payload : ByteArray) : Except String α := do
  let (value, position) ← parser payload 0
  if position = payload.size then pure value else throw "bytes follow the end of the record"

@[inline] def byte : Parser UInt8 := fun payload position =>
  if h : position < payload.size then .ok (payload[position], position + 1)
  else .error "the record ends before its last field does"

/-- Seven bits a byte, in at most `bytes` bytes. -/
def groups : (bytes : Nat) → Parser Nat
  | 0 => throw "a number is too long"
  | bytes + 1 => do
    let low ← byte
    if low < 0x80 then pure low.toNat else return low.toNat - 0x80 + 0x80 * (← groups bytes)

def number : Parser Nat := do
  let value ← groups 10
  if value >>> 64 = 0 then pure value else throw "a number has more than 64 bits"

def wideNumber : Parser Nat := groups 18

def question : Parser (Option Nat) := do
  match ← byte with
  | 0 => pure none
  | 1 => return some ((← number) + (← number) <<< 64)
  | _ => throw "a question is of an unknown kind"

/-- An id or a mark in a numbering of `size` vertices. A mark is at least `size`. -/
@[inline] def idOrMark (size : Nat) : Parser Nat := do
  let first := (← byte).toNat
  if size < 0xff then return first
  let low := first + 0x100 * (← byte).toNat
  if size < 0xffff then return low
  return low + 0x10000 * (← byte).toNat + 0x1000000 * (← byte).toNat

@[inline] def id (size : Nat) : Parser (Fin size) := do
  let value ← idOrMark size
  if h : value < size then pure ⟨value, h⟩ else throw "an id is out of range"

/-- `count` entries. Each must take a byte or more, so that a false count ends with the payload. -/
@[specialize] def times {α : Type} (entry : Parser α) (count : Nat) (entries : Array α := #[]) : Parser (Array α) :=
  match count with
  | 0 => pure entries
  | count + 1 => do times entry count (entries.push (← entry))

/-- A number, and then that many entries. -/
@[inline] def counted {α : Type} (entry : Parser α) : Parser (Array α) := do times entry (← number)

/-- A list of vertices, with no more entries than there are vertices. -/
def vertices (size : Nat) : Parser { list : List Nat // ∀ v ∈ list, v < size } := do
  let list ← counted (id size)
  if size < list.size then throw "a list names more vertices than there are"
  pure ⟨list.toList.map (·.val), by simp⟩

/-- A list of vertices, two at a time. -/
def pairs (size : Nat) : Parser { list : List (Nat × Nat) // ∀ pair ∈ list, pair.1 < size ∧ pair.2 < size } := do
  let count ← number
  if count % 2 = 1 then throw "a list of pairs has an odd length"
  let list ← times (do return ((← id size), (← id size))) (count / 2)
  pure ⟨list.toList.map fun pair => (pair.1.val, pair.2.val), by
    intro pair h
    obtain ⟨found, -, rfl⟩ := List.mem_map.mp h
    exact ⟨found.1.isLt, found.2.isLt⟩⟩

end Parser
end Certiclique
