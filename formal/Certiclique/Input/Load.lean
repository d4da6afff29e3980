import Certiclique.Base.Rules
import Certiclique.Input.Dimacs
import Certiclique.Input.Power
import Certiclique.Input.Store

/-! From a file to the graph that is asked about. The lists are always those of the power, never of its complement. -/

namespace Certiclique

/-- A matrix is worth having if it is small, or at most eight times as large as the lists, at eight bytes an entry. -/
def Input.wantsMatrix (size : Nat) (rows : @& Rows) : Bool :=
  size ≤ 4096 || size * strideOf size ≤ 64 * rows.foldl (· + ·.size) 0

open Input in
def load : LoadRule := fun file options => do
  let ⟨g, denotes⟩ ← readGraph file options.isWeighted
  let rows := powerRows g.rows g.size options.power
  have undirected u v (h : g.graph.Adj u v) : g.graph.Adj v u := ⟨h.1.symm, g.symm u v h.2⟩
  have lists := powerRows_lists g.lt (fun _ _ => Iff.rfl) undirected options.power
  have symm {u v} : g.graph.Within options.power u v → g.graph.Within options.power v u := within_symm undirected
  pure ⟨store g.size g.weights rows options.isComplement (wantsMatrix g.size rows)
    (Nat.lt_of_le_of_lt g.size_le (by decide)) lists fun _ _ _ _ => symm, g.graph, denotes, by
      refine ⟨?_, fun u hu v hv => (rawGraph_adj lists _ _ _ hu hv).trans ?_, fun v _ => ?_⟩ <;> unfold Options.apply
      · split <;> rfl
      · split <;> simp only [Graph.complement, Graph.power] <;> grind
      · split <;> rfl⟩

end Certiclique
