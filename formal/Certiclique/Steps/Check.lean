import Certiclique.Base.Rules

namespace Certiclique

def takeStep : StepRule :=
  fun _ _ _ => throw "a reduction is not proved yet"

end Certiclique
