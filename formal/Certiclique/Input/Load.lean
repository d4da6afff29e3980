import Certiclique.Base.Rules

namespace Certiclique

def load : LoadRule :=
  fun _ _ => throw "reading is not proved yet"

end Certiclique
