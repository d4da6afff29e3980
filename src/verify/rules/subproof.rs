//! Subproofs: `pbc`, `proofgoal`, `scope`, and the `qed` or `end` that closes each.
//!
//! Open subproofs are frames on a stack, so that nesting takes no recursion.

use super::rule::Rule;
use crate::pb::{Checked, Constraint, refuse};
use crate::verify::constraints::Body;
use crate::verify::database::{Place, Usable};
use crate::verify::goals::{Claim, Goals};
use crate::verify::order::Side;
use crate::verify::verifier::{Effect, Frame, GoalName, Kind, Section, Verifier};

/// The most subproofs that may be open at once.
const MAX_NESTING: usize = 10_000;

impl Verifier<'_> {
    #[inline]
    fn open(&mut self, kind: Kind) -> Checked {
        if self.frames.len() == MAX_NESTING {
            refuse!("subproofs are nested deeper than the limit of {MAX_NESTING}");
        }
        let usable = if let Kind::Step(step) = &kind { step.0.usable } else { Usable::Inherited };
        let mark = self.database.open(usable);
        self.frames.push(Frame { mark, line: self.line, rule: self.rule, label: self.label.take(), kind });
        self.parser.allow_auxiliary |=
            self.loaded_order.as_ref().is_some_and(|loaded| !loaded.order.auxiliary.is_empty());
        Ok(())
    }

    #[inline]
    pub(super) fn proof_by_contradiction(&mut self) -> Checked {
        let constraint = self.parser.constraint()?;
        let negation = constraint.negation();
        if self.subproof_follows()? {
            self.open(Kind::Contradiction(constraint))?;
            self.derive(Body::Plain(negation));
        } else if self.database.refutes(&[negation]) || self.database.lookup(&constraint).is_some() {
            self.derive(Body::Plain(constraint));
        } else {
            refuse!(
                "{} has no subproof and does not follow by unit propagation",
                self.parser.names.show(&constraint)
            );
        }
        Ok(())
    }

    /// Starts the subproof of a step. `premises` come first, and then `negation`.
    pub(super) fn open_step(
        &mut self,
        goals: Goals,
        effect: Effect,
        premises: Vec<Constraint>,
        negation: Option<Constraint>,
    ) -> Checked {
        let is_negated = negation.is_some();
        self.open(Kind::Step(Box::new((goals, effect))))?;
        premises.into_iter().chain(negation).for_each(|premise| self.derive(Body::Plain(premise)));
        if let Some(Frame { kind: Kind::Step(step), .. }) = self.frames.last_mut() {
            step.0.negation =
                self.database.store.iter().next_back().map(|newest| newest.0).filter(|_| is_negated);
        }
        Ok(())
    }

    /// Checks a step that has no subproof.
    pub(super) fn autoprove_step(&mut self, mut goals: Goals, negation: Option<Constraint>) -> Checked {
        let mark = self.database.open(goals.usable);
        goals.negation = negation.map(|negation| self.database.add_hidden(negation));
        let outcome = self.autoprove(&goals, mark.first_id);
        self.database.close(mark);
        outcome
    }

    pub(super) fn take_effect(&mut self, effect: Effect) {
        match effect {
            Effect::Nothing => {}
            Effect::Strengthen { constraint, core } => {
                let handle = self.database.add_strengthening(constraint, core);
                self.record(handle);
            }
            Effect::IncreaseObjective(increase) => {
                if let Some(objective) = &mut self.objective {
                    objective.add(increase);
                }
                self.objective_updated = true;
            }
        }
    }

    /// The goals of the innermost step and its open scope, if nothing else is open inside it.
    fn current_goals(&mut self) -> Checked<(&mut Goals, Option<Side>)> {
        match &mut self.frames[..] {
            [.., Frame { kind: Kind::Step(step), .. }] => Ok((&mut step.0, None)),
            [.., Frame { kind: Kind::Step(step), .. }, Frame { kind: Kind::Scope(side), .. }] => {
                Ok((&mut step.0, Some(*side)))
            }
            _ => refuse!("this must stand directly inside the subproof of a step that has goals"),
        }
    }

    fn goal_name(&mut self) -> Checked<GoalName> {
        match self.parser.lexer.eat(b"#") {
            true => self.parser.count().map(GoalName::Numbered),
            false => self.id().map(GoalName::Constraint),
        }
    }

    /// A goal counts as proven from here on: if its proof fails, so does the whole check.
    pub(super) fn open_goal(&mut self) -> Checked {
        let name = self.goal_name()?;
        let (goals, scope) = self.current_goals()?;
        let (claim, needed_scope) = match name {
            GoalName::Numbered(number) => {
                let count = goals.numbered.len();
                match goals.numbered.get_mut((number as usize).wrapping_sub(1)).map(Option::take) {
                    Some(Some(goal)) => (goal.claim, goal.scope),
                    Some(None) => refuse!("goal #{number} has been proven already"),
                    None => refuse!("there is no goal #{number}: this step has {count}"),
                }
            }
            GoalName::Constraint(id) => {
                goals.proven.insert(id);
                let original = self.database.constraint(self.database.find(id)?).into_owned();
                let witness = &self.current_goals()?.0.witness;
                (Claim::Holds(original.substituted(|lit| witness.image(lit))), Some(Side::Leq))
            }
        };
        if scope.is_some() && needed_scope.is_some() && scope != needed_scope {
            refuse!("this goal cannot be proven in this scope");
        }
        self.open(Kind::Goal(name))?;
        match claim {
            Claim::Holds(goal) => self.derive(Body::Plain(goal.negation())),
            Claim::Impossible(premises) => {
                premises.into_iter().for_each(|premise| self.derive(Body::Plain(premise)))
            }
        }
        Ok(())
    }

    /// A scope adds the order's specification for one direction of the comparison.
    pub(super) fn open_scope(&mut self) -> Checked {
        let side = match self.parser.lexer.peek_word() {
            b"leq" => Side::Leq,
            b"geq" => Side::Geq,
            _ => return Err(self.parser.expected("`leq` or `geq`")),
        };
        self.parser.lexer.word();
        // Inside anything else, the auxiliary variables could be constrained already.
        let [Frame { kind: Kind::Step(step), .. }] = &self.frames[..] else {
            refuse!("a scope must stand directly inside the subproof of a top-level step that has goals");
        };
        let premises = self
            .loaded_order
            .iter()
            .flat_map(|loaded| loaded.specification(&step.0.witness, side))
            .collect::<Vec<_>>();
        self.open(Kind::Scope(side))?;
        premises.into_iter().for_each(|premise| self.derive(Body::Plain(premise)));
        Ok(())
    }

    #[inline]
    pub(super) fn close(&mut self, closer: Rule) -> Checked {
        let Some(frame) = self.frames.pop() else {
            refuse!("no subproof is open, and a proof's `end` comes after its `output` and `conclusion`");
        };
        let hint = self.closing_arguments(&frame, closer)?;
        self.check_closed(&frame, hint)
            .map_err(|why| format!("in the `{}` of line {}: {why}", frame.rule, frame.line))?;
        self.database.close(frame.mark);
        self.label = frame.label;
        if self.frames.is_empty() && self.section == Section::Proof {
            self.parser.allow_auxiliary = false;
        }
        match frame.kind {
            Kind::Contradiction(constraint) => self.derive(Body::Plain(constraint)),
            Kind::Step(step) => self.take_effect(step.1),
            Kind::Goal(_) | Kind::Scope(_) => {}
        }
        Ok(())
    }

    /// Reads the optional name of what is closed, and the optional id of a contradiction.
    #[inline]
    fn closing_arguments(&mut self, frame: &Frame, closer: Rule) -> Checked<Option<Place>> {
        let is_scope = matches!(frame.kind, Kind::Scope(_));
        let has_hint = if self.is_version_2() {
            self.at_id()
        } else if is_scope != (closer == Rule::End) {
            refuse!(
                "the `{}` of line {} must be closed by `{}`",
                frame.rule,
                frame.line,
                if is_scope { "end" } else { "qed" }
            );
        } else if self.parser.lexer.peek() == b';' {
            false
        } else {
            match frame.kind {
                Kind::Goal(name) if self.parser.lexer.peek() != b':' => {
                    // A relative id may count from where the goal was opened.
                    let added = self.database.store.next_id() - frame.mark.first_id;
                    let is_relative = self.parser.lexer.peek() == b'-';
                    let given = self.goal_name()?;
                    if given != name
                        && !(is_relative
                            && matches!(name, GoalName::Constraint(id) if given == GoalName::Constraint(id + added)))
                    {
                        refuse!("this names another goal than the `proofgoal` of line {}", frame.line);
                    }
                }
                _ => _ = self.parser.lexer.eat_word(frame.rule),
            }
            !is_scope && self.argument()
        };
        let hint =
            has_hint.then(|| self.place().and_then(|place| self.database.usable(place))).transpose()?;
        self.end_of_statement().map(|()| hint)
    }

    #[inline]
    fn check_closed(&mut self, frame: &Frame, hint: Option<Place>) -> Checked {
        if let Some(place) = hint {
            let constraint = self.database.constraint(place);
            if !constraint.is_contradiction() {
                refuse!(
                    "constraint {}, {}, is no contradiction",
                    self.database.id(place),
                    self.parser.names.show(&constraint)
                );
            }
            return Ok(());
        }
        match &frame.kind {
            Kind::Contradiction(constraint) if !self.database.refutes(&[]) => {
                refuse!(
                    "{} is not proven: unit propagation finds no conflict",
                    self.parser.names.show(constraint)
                )
            }
            Kind::Goal(_) if !self.database.premises().any(|(_, premise)| premise.is_contradiction()) => {
                refuse!("no contradiction has been derived")
            }
            Kind::Step(step) => self.autoprove(&step.0, frame.mark.first_id),
            _ => Ok(()),
        }
    }
}
