import Certiclique.Base.Rules

namespace Certiclique

def relaxation : RelaxationRule :=
  { State := fun _ => Unit, start := fun _ => (), step := fun _ _ _ => throw "a relaxation is not proved yet" }

end Certiclique
