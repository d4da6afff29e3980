import Certiclique.Check
import Lean

/-! Prints the axioms of the theorem and of the function that the program runs, and fails on any but Lean's standard three. -/

example : Certiclique.Sound Certiclique.check := Certiclique.sound

open Lean in
#eval show CoreM Unit from do
  for name in [``Certiclique.sound, ``Certiclique.checkStream] do
    let found ← collectAxioms name
    IO.println s!"{name} rests on {found.toList}"
    unless found.all [``propext, ``Classical.choice, ``Quot.sound].contains do
      throwError "that is more than the standard axioms"
