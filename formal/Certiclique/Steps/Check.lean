import Certiclique.Base.Rules
import Certiclique.Steps.Drop
import Certiclique.Steps.Merge
import Certiclique.Steps.Take

/-! Reading one step of a reduction, and taking it. What is gained plus the heaviest independent set never falls. -/

namespace Certiclique.Steps

inductive Step where
  | drop (v : Nat) (swaps : List Nat)
  | take (v : Nat)
  | crown (pairs : List Nat)
  | simplicial (v : Nat)
  | funnel (v u : Nat)
  | fold (v kept : Nat)
  | twin (kept gone : Nat)

def readStep (size : Nat) : Parser Step := do
  match ← Parser.byte with
  | 1 => return .drop (← Parser.id size) (← Parser.vertices size).val
  | 2 => return .take (← Parser.id size)
  | 3 => return .crown (← Parser.vertices size).val
  | 4 => return .simplicial (← Parser.id size)
  | 5 => return .funnel (← Parser.id size) (← Parser.id size)
  | 6 => return .fold (← Parser.id size) (← Parser.id size)
  | 7 => return .twin (← Parser.id size) (← Parser.id size)
  | _ => throw "a reduction is of an unknown kind"

def applyStep (r : Remainder) : Step → Outcome r
  | .drop v swaps => (reduces_tidy r swaps).andThen (drop (tidy r swaps) v swaps)
  | .take v => take r v
  | .crown pairs => crown r pairs
  | .simplicial v => simplicial r v
  | .funnel v u => (reduces_tidy r [u]).andThen (funnel (tidy r [u]) v u)
  | .fold v kept => fold r v kept
  | .twin kept gone => (reduces_tidy r [kept]).andThen (twin (tidy r [kept]) kept gone)

end Steps

def takeStep : StepRule := fun r payload position => do
  let (step, position) ← (Steps.readStep r.size).from_ payload position
  return (← Steps.applyStep r step, position)

end Certiclique
