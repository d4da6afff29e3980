import Certiclique.Search.Dominance
import Certiclique.Search.Join

/-!
What is known at the top level of a search, and the ways in which that grows. Every optimum that weighs what is needed
has only possible vertices, and meets every domination and lemma so far.
-/

namespace Certiclique.Search

def IsSought (g : Stored) (ranks : Array Nat) (needed : Nat) (K : VSet) : Prop :=
  IsOptimum g ranks K ∧ needed ≤ g.graph.weigh K

structure Facts (g : Stored) where
  /-- The weight of the heaviest clique that has been shown. -/
  best : Nat
  needed : Nat
  isRefuted : Bool
  possible : Array Bool
  ranks : Array Nat
  mayOrder : Bool
  /-- The second vertex of each pair comes only together with the first. -/
  dominations : Std.HashSet (Nat × Nat)
  lemmas : Lemmas
  /-- They are found when a domination or a symmetry first needs them. -/
  lists : Thunk (Lists g)
  reached : ∃ K, g.graph.Clique K ∧ best ≤ g.graph.weigh K
  unranked : mayOrder → ranks = #[]
  unrefuted : ∀ K, IsSought g ranks needed K → isRefuted = false
  within : ∀ K, IsSought g ranks needed K → ∀ v, K v → has possible v
  dominated : ∀ K, IsSought g ranks needed K → ∀ pair ∈ dominations, K pair.2 → K pair.1
  hold : ∀ K, IsSought g ranks needed K → lemmas.HoldOf K

namespace Facts

variable {g : Stored}

def start (g : Stored) (needed : Nat) : Facts g where
  best := 0
  needed
  isRefuted := false
  possible := full g.size
  ranks := #[]
  mayOrder := true
  dominations := ∅
  lemmas := ∅
  lists := .mk fun _ => .shorter g
  reached := ⟨_, empty_clique _, Nat.zero_le _⟩
  unranked _ := rfl
  unrefuted _ _ := rfl
  within _ sought v h := has_full.mpr (sought.1.clique.1 v h)
  dominated := by simp
  hold := by simp [Lemmas.HoldOf]

abbrev Seeks (facts : Facts g) (K : VSet) : Prop := IsSought g facts.ranks facts.needed K

/-- The facts stay true of fewer cliques. -/
def narrow (facts : Facts g) (ranks : Array Nat) (needed : Nat) (mayOrder : Bool) (unranked : mayOrder → ranks = #[])
    (fewer : ∀ K, IsSought g ranks needed K → facts.Seeks K) : Facts g :=
  { facts with
    ranks, needed, mayOrder, unranked
    unrefuted := fun K h => facts.unrefuted K (fewer K h)
    within := fun K h => facts.within K (fewer K h)
    dominated := fun K h => facts.dominated K (fewer K h)
    hold := fun K h => facts.hold K (fewer K h) }

def raise (facts : Facts g) (floor : Nat) : Facts g :=
  facts.narrow facts.ranks (max facts.needed (floor + 1)) facts.mayOrder facts.unranked
    fun _ h => ⟨h.1, Nat.le_trans (Nat.le_max_left _ _) h.2⟩

def showClique (facts : Facts g) (members : List Nat) (below : ∀ v ∈ members, v < g.size) :
    Except String (Facts g) := do
  let ⟨clique⟩ ← ensure (isClique g members) "the vertices are no clique"
  let best := max facts.best (weightOfList g members)
  have reached : ∃ K, g.graph.Clique K ∧ best ≤ g.graph.weigh K := by
    obtain ⟨K, hK, _⟩ := exists_of_isClique below clique
    obtain ⟨L, hL, _⟩ := facts.reached
    by_cases facts.best ≤ weightOfList g members
    · exact ⟨K, hK, by omega⟩
    · exact ⟨L, hL, by omega⟩
  pure (raise { facts with best, reached } best)

def order (facts : Facts g) (ranked : List Nat) : Except String (Facts g) := do
  let ⟨may⟩ ← ensure facts.mayOrder "the search has an order already, or a splice"
  let _ ← ensure (isDistinct g.size ranked) "the order has a vertex twice"
  let ranks := (ranked.zipIdx 1).foldl (fun ranks (v, rank) => ranks.setIfInBounds v rank) (Array.replicate g.size 0)
  pure (facts.narrow ranks facts.needed false nofun fun _ h => ⟨facts.unranked may ▸ h.1.unranked, h.2⟩)

def dominate (u : Fin g.size) (facts : Facts g) (v : Nat) : Except String (Facts g) :=
  if h : dominates g facts.lists.get facts.ranks facts.possible u v then
    pure { facts with
      dominations := facts.dominations.insert (u, v)
      dominated := fun K sought pair mem => by
        obtain same | old := Std.HashSet.mem_insert.mp mem
        · exact eq_of_beq same ▸ sought.1.has_dominator (facts.within K sought) u.isLt h
        · exact facts.dominated K sought pair old }
  else throw s!"x{u.val + 1} is not shown to dominate x{v + 1}"

def remove (facts : Facts g) (gone : List Nat) (lacks : ∀ K, facts.Seeks K → ∀ v ∈ gone, K v = false) : Facts g :=
  { facts with
    possible := without facts.possible gone
    within := fun K sought v hv =>
      has_without.mpr ⟨facts.within K sought v hv, fun h => by simp [lacks K sought v h] at hv⟩ }

def peel (facts : Facts g) (v : Nat) : Except String (Facts g) :=
  if light : has facts.possible v → g.weight v + weightAmong g facts.possible (g.neighbours v) < facts.needed then
    pure <| facts.remove [v] fun K sought => List.forall_mem_singleton.mpr <| Bool.eq_false_iff.mpr fun hv => by
      have := weigh_le_around sought.1.clique (facts.within K sought) hv
      have := light (facts.within K sought v hv)
      have := sought.2
      omega
  else throw s!"x{v + 1} and its neighbours weigh enough for a better clique"

/-- A lemma that excludes nothing takes effect at once. -/
def add (facts : Facts g) (number : Nat) (claim : Claim) (holds : ∀ K, facts.Seeks K → claim.HoldsOf K) : Facts g :=
  let facts : Facts g := { facts with
    lemmas := facts.lemmas.insert number claim
    hold := fun K sought other found h => by
      rw [Std.HashMap.getElem?_insert] at h
      split at h
      · exact Option.some.inj h ▸ holds K sought
      · exact facts.hold K sought other found h }
  have sound (K : VSet) (sought : facts.Seeks K) :=
    effect_sound (chosen := []) (set := fun _ => true) (holds K sought) nofun fun _ _ => rfl
  match given : effect claim [] fun _ => true with
  | none => { facts with isRefuted := true, unrefuted := fun K sought => by simpa [given] using sound K sought }
  | some gone => facts.remove gone fun K sought => by simpa [given] using sound K sought

def forget (facts : Facts g) (numbers : List Nat) : Facts g :=
  { facts with
    lemmas := numbers.foldl (·.erase ·) facts.lemmas
    hold := fun K sought => List.foldlRecOn (motive := (Lemmas.HoldOf · K)) numbers _ (facts.hold K sought)
      fun lemmas hold _ _ number claim h => hold number claim (by grind) }

def symmetry (facts : Facts g) (number w : Nat) (alternatives : List Nat) (moves : List (Nat × Nat)) :
    Except String (Facts g) := do
  let ⟨refuted⟩ ← checkSymmetry g facts.lists.get facts.ranks facts.possible w alternatives moves
  pure <| facts.add number ⟨[w], alternatives, none⟩ fun K sought chosen lacks =>
    (refuted K sought.1 (facts.within K sought) (chosen w (.head _)) lacks).elim

/-- Each of the `parts` is twice the number of a lemma, plus 1 if that is then forgotten. -/
def join (facts : Facts g) (number : Nat) (claim : Claim) (parts : List Nat) : Except String (Facts g) := do
  let cited := parts.map (· / 2)
  let _ ← ensure (cited.all facts.lemmas.contains) "a join cites a lemma that there is not"
  let ⟨h⟩ ← ensure (follows g facts.possible facts.lemmas claim cited) "the claim does not follow from its lemmas"
  pure <| (facts.forget ((parts.filter (· % 2 = 1)).map (· / 2))).add number claim fun K sought =>
    holds_of_follows h sought.1.clique (facts.within K sought) (facts.hold K sought)

def keep (facts : Facts g) (old new : Nat) : Except String (Facts g) :=
  match found : facts.lemmas[old]? with
  | none => throw s!"there is no lemma {old}"
  | some claim => pure <| (facts.forget [old]).add new claim fun K sought => facts.hold K sought old claim found

def conclude (facts : Facts g) (lower upper : Nat) : Except String (Bounds g) := do
  let ⟨shown⟩ ← ensure (lower ≤ facts.best) "no clique of the lower bound has been shown"
  let ⟨proven⟩ ← ensure ((facts.isRefuted ∨ weightOfSet g facts.possible < facts.needed) ∧ facts.needed ≤ upper + 1 ∨
    weightOfSet g (full g.size) ≤ upper) "the upper bound has not been proven"
  pure {
    lower, upper
    reached := facts.reached.imp fun _ h => ⟨h.1, Nat.le_trans shown h.2⟩
    bounded := fun L clique => by
      obtain ⟨K, optimum⟩ := exists_optimum g facts.ranks
      refine Nat.le_trans (optimum.heaviest L clique) ?_
      obtain ⟨refuted, close⟩ | all := proven
      · refine Nat.le_of_not_lt fun heavy => ?_
        have sought : facts.Seeks K := ⟨optimum, by omega⟩
        have := weigh_le_weightOfSet (g := g) fun v _ => facts.within K sought v
        have := refuted.resolve_left (by simp [facts.unrefuted K sought])
        omega
      · exact Nat.le_trans (weigh_le_weightOfSet fun _ below _ => has_full.mpr below) all }

end Facts
end Certiclique.Search
