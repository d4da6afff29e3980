import Certiclique.Base.Stored
import Certiclique.Input.Rows

/-! The bit matrix of a graph, a row at a time. A row starts with all bits alike, and the listed ones are changed. -/

namespace Certiclique.Input

theorem get!_eq (bytes : ByteArray) (i : Nat) : bytes.get! i = bytes.data[i]?.getD 0 := by
  simp only [ByteArray.get!, Array.getElem!_eq_getD, Array.getD_eq_getD_getElem?]
  rfl

def bit (bytes : ByteArray) (v : Nat) : Bool := (bytes.get! (v / 8)).toBitVec.getLsbD (v % 8)

@[inline] def put (value : Bool) (bytes : ByteArray) (v : Nat) : ByteArray :=
  let mask : UInt8 := 1 <<< v.toUInt8
  let byte := bytes.get! (v / 8)
  bytes.set! (v / 8) (if value then byte ||| mask else byte &&& ~~~mask)

@[simp] theorem size_put (value : Bool) (bytes : ByteArray) (v : Nat) : (put value bytes v).size = bytes.size := by
  simp [put]

theorem mask_bit (v w : Nat) : ((1 : UInt8) <<< v.toUInt8).toBitVec.getLsbD (w % 8) = decide (w % 8 = v % 8) := by
  have all : ∀ i < 8, ∀ j < 8, (1#8 <<< i).getLsbD j = decide (j = i) := by decide
  rw [← all (v % 8) (by omega) (w % 8) (by omega)]
  congr 1
  simp [-BitVec.getLsbD_shiftLeft]

theorem bit_put (value : Bool) {bytes : ByteArray} {v : Nat} (h : v / 8 < bytes.size) (w : Nat) :
    bit (put value bytes v) w = if w = v then value else bit bytes w := by
  have get (byte : UInt8) :
      (bytes.set! (v / 8) byte).get! (w / 8) = if w / 8 = v / 8 then byte else bytes.get! (w / 8) := by
    have : v / 8 < bytes.data.size := h
    simp only [get!_eq, ByteArray.set!]
    grind
  simp only [bit, put, get]
  by_cases same : w / 8 = v / 8
  · have : w = v ↔ w % 8 = v % 8 := by omega
    have lt : w % 8 < 8 := by omega
    cases value <;>
      simp only [same, this, if_true, if_false, Bool.false_eq_true, UInt8.toBitVec_or, UInt8.toBitVec_and,
        UInt8.toBitVec_not, BitVec.getLsbD_or, BitVec.getLsbD_and, BitVec.getLsbD_not, mask_bit, lt] <;>
      by_cases low : w % 8 = v % 8 <;> simp [low]
  · rw [if_neg same, if_neg (by grind)]

def blankRow (stride : Nat) (value : Bool) : ByteArray := ⟨.replicate stride (if value then 255 else 0)⟩

theorem bit_blankRow {stride v : Nat} (value : Bool) (h : v / 8 < stride) : bit (blankRow stride value) v = value := by
  have all : ∀ value : Bool, ∀ j < 8, (if value then 255 else 0 : UInt8).toBitVec.getLsbD j = value := by decide
  simp only [bit, get!_eq, blankRow, Array.getElem?_replicate, if_pos h, Option.getD_some]
  exact all value _ (by omega)

def bitRow (blank : ByteArray) (isComplement : Bool) (list : @& Array Nat) (u : Nat) : ByteArray :=
  put false (list.foldl (put !isComplement) blank) u

theorem bitRow_spec {stride u : Nat} (isComplement : Bool) {list : Array Nat} (hu : u / 8 < stride)
    (below : ∀ v ∈ list, v / 8 < stride) :
    (bitRow (blankRow stride isComplement) isComplement list u).size = stride ∧ ∀ v, v / 8 < stride →
      bit (bitRow (blankRow stride isComplement) isComplement list u) v =
        (u != v && decide (v ∈ list) != isComplement) := by
  have ⟨size, bits⟩ := foldl_invariant (take := put !isComplement) (first := blankRow stride isComplement)
    (fun done bytes => bytes.size = stride ∧ ∀ v, v / 8 < stride → bit bytes v = (decide (v ∈ done) != isComplement))
    list ⟨by simp [blankRow, ByteArray.size], fun v h => by simp [bit_blankRow _ h]⟩
    fun done bytes w mem ⟨size, bits⟩ => ⟨by simpa using size, fun v h => by
      rw [bit_put _ (size ▸ below w mem), bits v h]
      by_cases same : v = w <;> simp [same]⟩
  refine ⟨by simpa [bitRow] using size, fun v h => ?_⟩
  rw [bitRow, bit_put _ (by omega), bits v h]
  grind

@[inline] def joinRows (size stride : Nat) (rowOf : Nat → ByteArray) : ByteArray :=
  upTo (fun bits u => bits ++ rowOf u) 0 size (.emptyWithCapacity (size * stride))

theorem get_joinRows {size stride : Nat} {rowOf : Nat → ByteArray} (sizes : ∀ u < size, (rowOf u).size = stride) :
    ∀ u < size, ∀ i < stride, (joinRows size stride rowOf).get! (u * stride + i) = (rowOf u).get! i := by
  refine (upTo_invariant (fun done (bits : ByteArray) => bits.size = done * stride ∧
    ∀ u < done, ∀ i < stride, bits.get! (u * stride + i) = (rowOf u).get! i) (Nat.zero_le _) ?_ ?_).2
  · exact ⟨by rw [Nat.zero_mul]; rfl, by simp⟩
  intro done lt bits ⟨size, get⟩
  refine ⟨by rw [ByteArray.size_append, size, sizes done lt, Nat.succ_mul], fun u hu i hi => ?_⟩
  rw [get!_eq, ByteArray.data_append, Array.getElem?_append, ByteArray.size_data, size]
  by_cases last : u = done
  · rw [last, if_neg (by omega), Nat.add_sub_cancel_left, get!_eq]
  · have := Nat.mul_le_mul_right stride (show u + 1 ≤ done by omega)
    rw [Nat.succ_mul] at this
    rw [if_pos (by omega), ← get!_eq, get u (by omega) i hi]

theorem byte_bit (byte shift : UInt8) : ((byte >>> shift) &&& 1 != 0) = byte.toBitVec.getLsbD (shift.toNat % 8) := by
  rw [Bool.eq_iff_iff, bne_iff_ne, Ne, ← UInt8.toNat_inj]
  simp [BitVec.getLsbD, Nat.testBit, Nat.and_comm 1]

theorem bitAt_eq (bits : ByteArray) {stride u v : Nat} (hs : stride ≤ 4096) (hu : u < 32768) (hv : v < 32768) :
    RawGraph.bitAt bits stride.toUInt32 u.toUInt32 v.toUInt32 =
      (bits.get! (u * stride + v / 8)).toBitVec.getLsbD (v % 8) := by
  have := Nat.mul_le_mul (Nat.le_of_lt hu) hs
  have place : (u.toUInt32 * stride.toUInt32 + (v.toUInt32 >>> 3)).toNat = u * stride + v / 8 := by
    simp [Nat.shiftRight_eq_div_pow]
    omega
  have shift : v.toUInt32.toUInt8.toNat % 8 = v % 8 := by simp
  rw [RawGraph.bitAt, byte_bit, place, shift]

def strideOf (size : Nat) : Nat := (size + 7) / 8

def matrix (size : Nat) (rows : @& Rows) (isComplement : Bool) : ByteArray :=
  let blank := blankRow (strideOf size) isComplement
  joinRows size (strideOf size) fun u => bitRow blank isComplement (row rows u) u

theorem bitAt_matrix {size u v : Nat} {rows : Rows} (isComplement : Bool) (small : size ≤ 32768)
    (below : ∀ u < size, ∀ v ∈ row rows u, v < size) (hu : u < size) (hv : v < size) :
    RawGraph.bitAt (matrix size rows isComplement) (strideOf size).toUInt32 u.toUInt32 v.toUInt32 =
      (u != v && decide (v ∈ row rows u) != isComplement) := by
  have fits {v} (h : v < size) : v / 8 < strideOf size := by unfold strideOf; omega
  have spec u (hu : u < size) := bitRow_spec isComplement (fits hu) fun v mem => fits (below u hu v mem)
  rw [bitAt_eq _ (by unfold strideOf; omega) (by omega) (by omega), matrix,
    get_joinRows (fun u hu => (spec u hu).1) u hu _ (fits hv)]
  exact (spec u hu).2 v (fits hv)

end Certiclique.Input
