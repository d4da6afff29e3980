import Certiclique.Base.Rules

namespace Certiclique

def enumerationMachine : EnumerationMachine :=
  { State := fun _ => Unit, start := fun _ => (), step := fun _ _ => throw "an enumeration is not proved yet" }

end Certiclique
