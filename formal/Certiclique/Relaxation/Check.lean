import Certiclique.Base.Rules
import Certiclique.Relaxation.Moves
import Certiclique.Relaxation.Sum
import Certiclique.Relaxation.Units
import Certiclique.Relaxation.Window

/-! Making the moves of a relaxation. The sets that matter are the independent ones that are heavier than the floor. -/

namespace Certiclique.Relaxation

structure State (r : Remainder) where
  units : Units r
  floor : Nat
  assumptions : Assumptions (Heavy r units.weights floor)
  rows : Array (Row r)
  blank : Blank

def State.start (r : Remainder) : State r :=
  ⟨.new r, 0, .new r.left fun _ heavy => heavy.1.1, #[], .new r.size⟩

variable {r : Remainder}

/-- With no assumption, what is not free is ruled out for every set that matters. -/
def resume (units : Units r) (floor : Nat) (a : Assumptions (Heavy r units.weights floor))
    (outermost : a.depth = 0) : RuledOut r where
  floor := floor * units.unit
  isRuledOut := .ofFn (n := r.size) fun v => r.has v && !(status a.statuses v).isFree
  sound S independent above v chosen := by
    have allowed := a.allow_of_depth outermost (units.heavy floor S independent above)
    have free : status a.statuses v = .free := by
      cases is : status a.statuses v with
      | free => rfl
      | assumed k => have := a.assumed_le v k is; have := a.assumed_pos v; grind
      | ruledOut k => simp [allowed.ruledOut is] at chosen
    simp [r.lt_of_has (independent.1 v chosen), free, Status.isFree]

def State.make (state : State r) (move : Move r) : Except String (State r ⊕ RuledOut r) := do
  let ⟨units, floor, a, rows, blank⟩ := state
  let add (made : Row r × Blank) : State r ⊕ RuledOut r := .inl ⟨units, floor, a, rows.push made.1, made.2⟩
  match move with
  | .floor asked =>
    let a := a.narrow fun _ heavy => ⟨heavy.1, Nat.lt_of_le_of_lt (Nat.le_max_left ..) heavy.2⟩
    return .inl ⟨units, max floor (min asked units.whole), a, rows, blank⟩
  | .clique members => return add (← cliqueRow r members blank)
  | .sum parts divisor => return add (← sumRow parts divisor blank)
  | .window terms => return add (← windowRow r terms blank)
  | .keep count => return .inl ⟨units, floor, a, rows.shrink count, blank⟩
  | .assume v =>
    let ⟨free⟩ ← ensure (status a.statuses v).isFree "a vertex is assumed or ruled out already"
    let ⟨a, chosen⟩ := a.assume v free
    let a := a.ruleOut (r.list v) fun u near S allowed =>
      Bool.eq_false_iff.mpr fun also => allowed.1.1.2 v u (chosen S allowed) also near
    return .inl ⟨units, floor, a, rows, blank⟩
  | .ruleOut bound vertices =>
    let ⟨absent⟩ ← bound.rulesOut a vertices
    return .inl ⟨units, floor, a.ruleOut vertices absent, rows, blank⟩
  | .refute bound =>
    let ⟨refuted⟩ ← bound.refutes a
    if outermost : a.depth = 0 then
      return .inr ⟨floor * units.unit, r.left, fun S independent above =>
        (refuted S (a.allow_of_depth outermost (units.heavy floor S independent above))).elim⟩
    else return .inl ⟨units, floor, a.withdraw refuted, rows, blank⟩
  | .resume =>
    let ⟨outermost⟩ ← ensure (a.depth = 0) "a relaxation ends under an assumption"
    return .inr (resume units floor a outermost)

end Relaxation

def relaxation : RelaxationRule where
  State := Relaxation.State
  start := .start
  step state payload position := do
    let (move, position) ← (Relaxation.Move.read state.rows).from_ payload position
    return (← state.make move, position)

end Certiclique
