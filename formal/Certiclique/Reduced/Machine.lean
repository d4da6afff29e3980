import Certiclique.Base.Rules

namespace Certiclique

def reducedMachine (_step : StepRule) (_relaxation : RelaxationRule) (_part : PartRule) (_search : SearchMachine) : ReducedMachine :=
  { State := fun _ => Unit, start := fun _ => (), step := fun _ _ => throw "a reduced proof is not proved yet" }

end Certiclique
