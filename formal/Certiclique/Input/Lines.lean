import Certiclique.Spec

/-! The lines of a file, read in place. Each is what the specification's `line` makes of it. -/

namespace Certiclique.Input

/-- The bytes from `start` on and before `stop`. -/
def slice (file : @& ByteArray) (start stop : Nat) : List UInt8 := (List.range' start (stop - start)).map file.get!

variable {file : ByteArray} {start middle stop : Nat}

@[simp] theorem slice_self : slice file start start = [] := by simp [slice]

theorem slice_cons (h : start < stop) : slice file start stop = file.get! start :: slice file (start + 1) stop := by
  rw [slice, show stop - start = stop - (start + 1) + 1 by omega]
  rfl

theorem slice_whole : slice file 0 file.size = file.data.toList := by
  apply List.ext_getElem
  · simp [slice]
  · intro i _ h
    have : i < file.data.size := by simpa using h
    simp [slice, ByteArray.get!, getElem!_pos file.data i this]

/-- The end of the run of bytes from `start` on that pass the test. -/
@[specialize] def skip (test : UInt8 → Bool) (file : @& ByteArray) (start stop : Nat) : Nat :=
  if start < stop then if test (file.get! start) then skip test file (start + 1) stop else start else start
termination_by stop - start

structure Run (test : UInt8 → Bool) (file : ByteArray) (start middle stop : Nat) : Prop where
  start_le : start ≤ middle
  le_stop : middle ≤ stop
  passes : ∀ i, start ≤ i → i < middle → test (file.get! i)
  ends : middle < stop → test (file.get! middle) = false

theorem skip_run (test : UInt8 → Bool) (file : ByteArray) (h : start ≤ stop) :
    Run test file start (skip test file start stop) stop := by
  fun_induction skip test file start stop with
  | case1 start _ _ ih =>
    obtain ⟨_, _, _, _⟩ := ih (by omega)
    constructor <;> grind
  | case2 | case3 => constructor <;> grind

theorem pieces_ne_nil (test : UInt8 → Bool) (text : List UInt8) : pieces test text ≠ [] := by
  fun_induction pieces test text <;> simp_all

theorem pieces_separator {test : UInt8 → Bool} {byte : UInt8} (text : List UInt8) (h : test byte) :
    pieces test (byte :: text) = [] :: pieces test text := by
  have := pieces_ne_nil test text
  rw [pieces]
  split <;> simp_all

theorem pieces_slice {test : UInt8 → Bool} (run : Run (!test ·) file start middle stop) :
    pieces test (slice file start stop) =
      slice file start middle :: if middle < stop then pieces test (slice file (middle + 1) stop) else [] := by
  obtain ⟨low, high, passes, ends⟩ := run
  induction count : middle - start generalizing start with
  | zero =>
    obtain rfl : start = middle := by omega
    split
    · next h => rw [slice_cons h, pieces_separator _ (by simpa using ends h), slice_self]
    · simp [show stop = start by omega, pieces]
  | succ count ih =>
    have first : test (file.get! start) = false := by simpa using passes start (by omega) (by omega)
    rw [slice_cons (show start < stop by omega), slice_cons (show start < middle by omega), pieces,
      ih (by omega) (fun i _ _ => passes i (by omega) (by omega)) (by omega)]
    simp [first]

@[inline] def isBlank (byte : UInt8) : Bool := byte = 32 || byte = 9 || byte = 13

@[inline] def isDigit (byte : UInt8) : Bool := 48 ≤ byte && byte ≤ 57

theorem not_blank {byte : UInt8} (h : isDigit byte) : !isBlank byte := by
  simp [isDigit, isBlank, UInt8.le_iff_toNat_le, ← UInt8.toNat_inj] at *
  omega

theorem words_eq (text : List UInt8) : words text = (pieces isBlank text).filter (· ≠ []) := rfl

@[simp] theorem words_nil : words [] = [] := rfl

theorem words_blank {byte : UInt8} (text : List UInt8) (h : isBlank byte) : words (byte :: text) = words text := by
  simp [words_eq, pieces_separator text h]

theorem words_skip (file : ByteArray) (start stop : Nat) :
    words (slice file start stop) = words (slice file (skip isBlank file start stop) stop) := by
  fun_induction skip isBlank file start stop with
  | case1 start h blank ih => rw [slice_cons h, words_blank _ blank, ih]
  | case2 | case3 => rfl

theorem words_slice (run : Run (!isBlank ·) file start middle stop) (h : start < middle) :
    words (slice file start stop) = slice file start middle :: words (slice file middle stop) := by
  rw [words_eq, pieces_slice run, List.filter_cons_of_pos (by simp [slice_cons h])]
  split
  · next more => rw [slice_cons more, words_blank _ (by simpa using run.ends more), words_eq]
  · simp [show stop = middle by have := run.le_stop; omega]

/-- The value of a run of digits that follow those of `sum`. -/
def value (file : @& ByteArray) (start stop sum : Nat) : Nat :=
  if start < stop then value file (start + 1) stop (10 * sum + ((file.get! start).toNat - 48)) else sum
termination_by stop - start

theorem value_eq (sum : Nat) :
    value file start stop sum = (slice file start stop).foldl (fun n byte => 10 * n + (byte.toNat - 48)) sum := by
  fun_induction value file start stop sum with
  | case1 start sum h ih => rw [ih, slice_cons h, List.foldl_cons]
  | case2 start sum h => simp [slice, show stop - start = 0 by omega]

theorem decimal_slice (run : Run isDigit file start middle stop) :
    decimal (slice file start middle) = some (value file start middle 0) := by
  rw [decimal, value_eq, if_pos]
  simp only [slice, List.all_map, List.all_eq_true, List.mem_range'_1]
  exact fun i h => run.passes i h.1 (by omega)

/-- Whether a word may end before this place. -/
@[inline] def isGap (file : @& ByteArray) (place stop : Nat) : Bool := place = stop || isBlank (file.get! place)

/-- Goes on with the next word's value and end if it is a number. -/
@[inline] def withNumber (file : @& ByteArray) (start stop : Nat) (next : Nat → Nat → Option Line) : Option Line :=
  let first := skip isBlank file start stop
  let after := skip isDigit file first stop
  if first < after ∧ isGap file after stop then next (value file first after 0) after else none

theorem withNumber_some {next : Nat → Nat → Option Line} {result : Line} (le : start ≤ stop)
    (h : withNumber file start stop next = some result) :
    ∃ word number after, after ≤ stop ∧ decimal word = some number ∧ next number after = some result ∧
      words (slice file start stop) = word :: words (slice file after stop) := by
  have run := skip_run isDigit file (skip_run isBlank file le).le_stop
  simp only [withNumber, Option.ite_none_right_eq_some] at h
  refine ⟨_, _, _, run.le_stop, decimal_slice run, h.2, ?_⟩
  rw [words_skip]
  exact words_slice ⟨run.start_le, run.le_stop, fun i a b => not_blank (run.passes i a b), by grind [isGap]⟩ h.1.1

/-- A line `e U V` or `n V W` with the letter at its start. -/
@[inline] def plainLine (file : @& ByteArray) (start stop : Nat) : Option Line :=
  let letter := file.get! start
  if start < stop ∧ (letter = 101 ∨ letter = 110) ∧ isBlank (file.get! (start + 1)) then
    withNumber file (start + 1) stop fun u after => withNumber file after stop fun v after =>
      if skip isBlank file after stop = stop then some (if letter = 101 then .edge u v else .weight u v) else none
  else none

theorem plainLine_some {result : Line} (h : plainLine file start stop = some result) :
    line (slice file start stop) = some result := by
  simp only [plainLine, Option.ite_none_right_eq_some] at h
  obtain ⟨⟨lt, letter, blank⟩, h⟩ := h
  obtain ⟨a, u, _, le, hu, h, first⟩ := withNumber_some lt h
  obtain ⟨b, v, after, -, hv, h, second⟩ := withNumber_some le h
  simp only [Option.ite_none_right_eq_some] at h
  have run : Run (!isBlank ·) file start (start + 1) stop :=
    ⟨by omega, lt, fun i _ _ => by rcases letter with h | h <;> rw [show i = start by omega, h] <;> rfl,
      by simp [blank]⟩
  rw [line, words_slice run (by omega), first, second, words_skip file after, h.1, slice_cons (by omega), ← h.2]
  rcases letter with letter | letter <;>
    simp [show ascii "e" = [101] by decide, show ascii "n" = [110] by decide, hu, hv, letter]

def isComment (file : @& ByteArray) (start stop : Nat) : Bool :=
  let first := skip isBlank file start stop
  first = stop || file.get! first = 99

theorem line_comment (le : start ≤ stop) (h : isComment file start stop) :
    line (slice file start stop) = some .comment := by
  have blanks := skip_run isBlank file le
  rw [line, words_skip]
  simp only [isComment] at h
  generalize skip isBlank file start stop = first at h blanks
  by_cases empty : first = stop
  · simp [empty]
  have letter : file.get! first = 99 := by simpa [empty] using h
  have run := skip_run (!isBlank ·) file blanks.le_stop
  have : first < skip (!isBlank ·) file first stop := by
    have := run.start_le; have := run.ends; have := blanks.le_stop; have := blanks.ends
    grind
  simp [words_slice run this, slice_cons this, letter]

/-- Only comments may be longer, since the specification's functions recurse on each byte. -/
def longestLine : Nat := 10000

def readLine (file : @& ByteArray) (start stop : Nat) : Except String Line :=
  if longestLine < stop - start then
    if isComment file start stop then .ok .comment else .error s!"it has more than {longestLine} bytes"
  else match plainLine file start stop with
    | some result => .ok result
    | none => match line (slice file start stop) with
      | some result => .ok result
      | none => .error "it is none of `c ...`, `p edge N M`, `p col N M`, `e U V` and `n V W`"

theorem readLine_ok {result : Line} (h : readLine file start stop = .ok result) :
    line (slice file start stop) = some result := by
  have := @line_comment file start stop
  have := @plainLine_some file start stop
  unfold readLine at h
  grind

@[inline] def lineEnd (file : @& ByteArray) (start : Nat) : Nat :=
  skip (fun byte => !decide (byte = 10)) file start file.size

theorem lineEnd_run (h : start ≤ file.size) :
    Run (fun byte => !decide (byte = 10)) file start (lineEnd file start) file.size := skip_run _ _ h

def atLine (number : Nat) (reason : String) : String := s!"line {number}: {reason}"

/-- Takes the lines from `start` on, of which the first has this `number`, until the state `isDone`. -/
@[specialize] def foldLines {σ : Type} (take : σ → Line → Except String σ) (isDone : σ → Bool) (file : @& ByteArray)
    (start number : Nat) (state : σ) (le : start ≤ file.size) : Except String σ :=
  let stop := lineEnd file start
  have : start ≤ stop := (lineEnd_run le).start_le
  match readLine file start stop with
  | .error reason => .error (atLine number reason)
  | .ok next => match take state next with
    | .error reason => .error (atLine number reason)
    | .ok state =>
      if h : stop < file.size ∧ isDone state = false then foldLines take isDone file (stop + 1) (number + 1) state h.1
      else .ok state
termination_by file.size - start
decreasing_by omega

theorem foldLines_ok {σ : Type} {take : σ → Line → Except String σ} {Holds : List Line → σ → Prop}
    (step : ∀ lines state next after, Holds lines state → take state next = .ok after → Holds (lines ++ [next]) after)
    {number : Nat} {state last : σ} {le : start ≤ file.size} {before : List Line} (holds : Holds before state)
    (h : foldLines take (fun _ => false) file start number state le = .ok last) :
    ∃ lines : List Line, (pieces (· = 10) (slice file start file.size)).map line = lines.map some ∧
      Holds (before ++ lines) last := by
  fun_induction foldLines take (fun _ => false) file start number state le generalizing before with
  | case1 | case2 => cases h
  | case3 start _ _ le =>
    rename_i next read after took more ih
    obtain ⟨lines, same, holds⟩ := ih (step _ _ _ _ holds took) h
    refine ⟨next :: lines, ?_, by simpa using holds⟩
    rw [pieces_slice (lineEnd_run le), if_pos more.1, List.map_cons, readLine_ok read, same, List.map_cons]
  | case4 start _ _ le =>
    rename_i next read after took more
    cases h
    refine ⟨[next], ?_, step _ _ _ _ holds took⟩
    rw [pieces_slice (lineEnd_run le), if_neg (fun h => more ⟨h, rfl⟩), List.map_cons, readLine_ok read]
    rfl

end Certiclique.Input
