import Certiclique.Base.Rules

namespace Certiclique

def checkTree : TreeRule :=
  fun _ _ _ _ _ _ => throw "a tree is not proved yet"

end Certiclique
