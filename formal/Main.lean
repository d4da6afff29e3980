import Certiclique.Check

/-! The command: it reads its arguments, opens the two files, runs `checkStream`, and prints the verdict. -/

open Certiclique

def usage : String :=
  "usage: certiclique-formal GRAPH PROOF [--complement] [--weighted] [--power K] [--at-least K]
  [--enumerate] [--count] [--size K] [--containing V,...]
GRAPH is DIMACS text, and PROOF a compact proof of version 2. Either may be - for standard input."

def wholeNumber (option text : String) (least : Nat) : Except String Nat :=
  match text.toNat?.filter (least ≤ ·) with
  | some number => pure number
  | none => throw s!"{option} needs a whole number from {least} on, not {text.quote}"

/-- The options, and the other arguments in order. -/
def parse (options : Options) (paths : List String) : List String → Except String (Options × List String)
  | [] => pure (options, paths)
  | "--complement" :: rest => parse { options with isComplement := true } paths rest
  | "--weighted" :: rest => parse { options with isWeighted := true } paths rest
  | "--enumerate" :: rest => parse { options with isEnumeration := true } paths rest
  | "--count" :: rest => parse { options with isCount := true } paths rest
  | "--size" :: k :: rest => do parse { options with size := some (← wholeNumber "--size" k 1) } paths rest
  | "--power" :: k :: rest => do parse { options with power := ← wholeNumber "--power" k 1 } paths rest
  | "--at-least" :: k :: rest => do parse { options with atLeast := some (← wholeNumber "--at-least" k 0) } paths rest
  | "--containing" :: names :: rest => do
    let vertices ← (names.splitOn ",").mapM fun name => (· - 1) <$> wholeNumber "--containing" name 1
    parse { options with containing := options.containing ++ vertices } paths rest
  | word :: rest =>
    if word.startsWith "--" then throw s!"{word.quote} is no option, or lacks its value" else parse options (paths ++ [word]) rest

/-- Refuses options that do not go together. `--size` asks for a count. -/
def settle (options : Options) : Except String Options := do
  if options.isCount && (options.isEnumeration || options.size.isSome) then
    throw "--count cannot be used with --enumerate or --size"
  let isCount := options.isCount || options.size.isSome
  if isCount && options.atLeast.isSome then throw "--at-least cannot be used with --count or --size"
  if options.size.any (Input.mostVertices < ·) then throw s!"--size may be at most {Input.mostVertices}"
  unless options.containing.isEmpty || options.isEnumeration || isCount do
    throw "--containing needs --enumerate, --count or --size"
  pure { options with isCount }

/-- `--power=2` is `--power 2`. -/
def splitValue (word : String) : List String := if word.startsWith "--" then word.splitOn "=" else [word]

def openInput (path : String) : IO IO.FS.Stream :=
  if path = "-" then IO.getStdin else IO.FS.Stream.ofHandle <$> IO.FS.Handle.mk path .read

/-- The first line is as `certiclique verify` has it, where the objective is the `total` weight less that of the clique. -/
def report (options : Options) (total : Nat) : Verdict → String
  | .cliques count true => s!"s VERIFIED COMPLETE ENUMERATION OF {count} SOLUTIONS\nc there are exactly {count} such maximal cliques"
  | .cliques count false => s!"s VERIFIED PARTIAL ENUMERATION OF {count} SOLUTIONS\nc there are at least {count} such maximal cliques"
  | .counts size bySize isComplete =>
    let shown := bySize.zipIdx.filter fun (count, k) => count ≠ 0 && k ≥ 1 && size.all (· = k)
    let list := if shown.isEmpty then "none" else " ".intercalate (shown.map fun (count, k) => s!"{k}:{count}")
    let (extent, words) := if isComplete then ("", "exactly") else ("AT LEAST ", "at least")
    let ofSize := size.elim "" (s!" OF SIZE {·}")
    s!"s VERIFIED COUNT OF {extent}{(shown.map (·.1)).sum} CLIQUES{ofSize}\nc by size, there are {words}: {list}"
  | .bounds lower upper =>
    let measure := if options.isWeighted then "weight" else "size"
    match options.atLeast with
    | some wanted =>
      if wanted ≤ lower then s!"s VERIFIED SATISFIABLE\nc there is a clique of {measure} {wanted} or more"
      else if upper < wanted then s!"s VERIFIED UNSATISFIABLE\nc there is no clique of {measure} {wanted} or more"
      else "s VERIFIED NO CONCLUSION\nc every step holds, but the proof does not answer the question"
    | none =>
      let range := if lower = upper then toString lower else s!"between {lower} and {upper}"
      s!"s VERIFIED BOUNDS {total - upper} <= obj <= {total - lower}\nc the maximum clique {measure} is {range}"

def run (options : Options) (graphPath proofPath : String) : IO UInt32 := do
  let file ← (← openInput graphPath).readBinToEnd
  let proof ← openInput proofPath
  match started : Checking.start file options with
  | .error reason => throw (.userError s!"{graphPath}: {reason}")
  | .ok checking =>
    if options.containing.any (checking.g.size ≤ ·) then throw (.userError "--containing names no vertex of the graph")
    let total := checking.g.size.fold (fun v _ sum => sum + checking.g.weight v) 0
    match ← checkStream (proof.read 0x100000) checking ⟨[], by rw [Checking.after, started]; rfl⟩ (2 ^ 60) with
    | .ok verdict => IO.println (report options total verdict.val); pure 0
    | .error reason => IO.eprintln s!"error: {proofPath}: {reason}"; IO.println "s NOT VERIFIED"; pure 1

def main (arguments : List String) : IO UInt32 := do
  if arguments.contains "--help" then
    IO.println usage
    return 0
  try
    match parse {} [] (arguments.flatMap splitValue) with
    | .ok (_, ["-", "-"]) => throw (.userError "only one of the files can be standard input")
    | .ok (options, [graphPath, proofPath]) =>
      run (← IO.ofExcept (settle options)) graphPath proofPath
    | .ok _ => throw (.userError usage)
    | .error reason => throw (.userError s!"{reason}\n{usage}")
  catch failure =>
    IO.eprintln s!"error: {failure}"
    pure 2
