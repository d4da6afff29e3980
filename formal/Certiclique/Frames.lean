import Certiclique.Base.Parser

/-! Cutting a stream of bytes into frames. No verdict rests on this: the rules are sound for any frames. -/

namespace Certiclique

def signature : ByteArray := ⟨#[0x89, 0x43, 0x51, 0x50, 0x0d, 0x0a, 0x1a, 0x0a, 2, 0, 0, 0]⟩

/-- By 256 times a count and a byte: the CRC-32 remainder of that byte and so many zeros. -/
def crcTable : Array UInt32 :=
  let shift (crc : UInt32) : UInt32 := (crc >>> 1) ^^^ (if crc &&& 1 = 1 then 0xedb88320 else 0)
  (Array.range 1024).map fun entry => Nat.repeat shift (8 + 8 * (entry / 256)) (entry % 256).toUInt32

/-- Takes in `count` bytes from `place` on, four at a time. -/
def crcOf (table : @& Array UInt32) (bytes : @& ByteArray) (place count : Nat) (crc : UInt32) : UInt32 :=
  let entry (zeros : UInt32) (byte : UInt8) := table.getD (256 * zeros + byte.toUInt32).toNat 0
  if count = 0 then crc
  else if count < 4 then crcOf table bytes (place + 1) (count - 1) ((crc >>> 8) ^^^ entry 0 (crc.toUInt8 ^^^ bytes.get! place))
  else crcOf table bytes (place + 4) (count - 4) <|
    entry 3 (crc.toUInt8 ^^^ bytes.get! place) ^^^ entry 2 ((crc >>> 8).toUInt8 ^^^ bytes.get! (place + 1)) ^^^
    entry 1 ((crc >>> 16).toUInt8 ^^^ bytes.get! (place + 2)) ^^^ entry 0 ((crc >>> 24).toUInt8 ^^^ bytes.get! (place + 3))

/-- The frame at `start` and the place after it, or `none` if more bytes have to come. -/
def frameAt (bytes : ByteArray) (start longest : Nat) : Except String (Option (Frame × Nat)) :=
  match (do return (← Parser.byte, ← Parser.number) : Parser _).from_ bytes start with
  | .error reason => if start + 11 ≤ bytes.size then throw reason else pure none
  | .ok ((kind, length), place) =>
    let stop := place + length
    if longest < length then throw s!"a frame of {length} bytes is past this graph's limit of {longest}"
    else if bytes.size < stop + 4 then pure none
    -- The checksum of some bytes followed by their checksum is a constant.
    else if crcOf crcTable bytes start (stop + 4 - start) 0xffffffff != 0xdebb20e3 then
      throw "the proof is damaged: a frame does not match its checksum"
    else pure (some (⟨kind, bytes.extract place stop⟩, stop + 4))

end Certiclique
