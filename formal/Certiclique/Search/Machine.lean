import Certiclique.Base.Rules

namespace Certiclique

def searchMachine (_tree : TreeRule) : SearchMachine :=
  { State := fun _ => Unit, start := fun _ => (), step := fun _ _ => throw "a search is not proved yet" }

end Certiclique
