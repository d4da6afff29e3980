import Certiclique.Base.Rules

namespace Certiclique

def partGraph : PartRule :=
  fun _ _ => throw "the search of a part is not proved yet"

end Certiclique
