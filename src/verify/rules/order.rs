//! `def_order`, `load_order`, `eord_def` and `eord_loaded`.
//!
//! An order is proven to be a preorder in a database of its own, which knows nothing of the formula.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::error::excerpt;
use crate::pb::{Checked, Constraint, Image, Lit, Substitution, Var, refuse};
use crate::verify::goals::{Goal, Goals};
use crate::verify::order::{LoadedOrder, Order};
use crate::verify::verifier::{Effect, Section, Verifier};

/// Maps each list of variables to the one beside it, place by place.
fn renaming<const N: usize>(lists: [(&[Var], &[Var]); N]) -> Substitution {
    lists
        .into_iter()
        .flat_map(|(from, to)| from.iter().zip(to).map(|(&from, to)| (from, Image::Lit(to.lit()))))
        .collect()
}

fn renamed<'c>(
    constraints: &'c [Constraint],
    renaming: &'c Substitution,
) -> impl Iterator<Item = Constraint> {
    constraints.iter().map(|constraint| constraint.substituted(|lit| renaming.image(lit)))
}

/// An order's name, and the literals that it compares.
type Instance = (Box<[u8]>, Vec<Lit>);

impl Verifier<'_> {
    pub(super) fn name(&mut self) -> Checked<Box<[u8]>> {
        match self.parser.lexer.peek() {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Ok(self.parser.lexer.word().into()),
            _ => Err(self.parser.expected("a name")),
        }
    }

    /// Moves past `word` if it opens the next part of a definition.
    fn part(&mut self, word: &'static str) -> bool {
        self.start_statement(self.rule);
        let found = self.parser.lexer.eat_word(word);
        self.rule = if found { word } else { self.rule };
        found
    }

    fn required_part(&mut self, word: &'static str) -> Checked {
        if self.part(word) { Ok(()) } else { self.parser.keyword(word) }
    }

    fn end_part(&mut self, word: &'static str) -> Checked {
        self.start_statement(word);
        if !(self.is_version_2() && self.parser.lexer.eat_word("qed")) {
            self.parser.keyword("end")?;
        }
        self.parser.lexer.eat_word(word);
        self.end_of_statement()
    }

    /// Variables that are new to `declared`, and `count` of them if that is given.
    fn declare(
        &mut self,
        auxiliary: bool,
        count: Option<usize>,
        declared: &mut FxHashSet<Var>,
    ) -> Checked<Vec<Var>> {
        let mut vars = Vec::new();
        while self.parser.at_literal() {
            let var = self.parser.variable()?;
            let name = self.parser.names.show_lit(var.lit());
            if self.parser.names.is_auxiliary(var) != auxiliary {
                refuse!("{name} is in the wrong list: auxiliary variables, and only they, start with `$`");
            }
            if !declared.insert(var) {
                refuse!("{name} is declared twice");
            }
            vars.push(var);
        }
        if let Some(count) = count.filter(|&count| count != vars.len()) {
            refuse!("expected {count} variables but found {}", vars.len());
        }
        self.end_of_statement().map(|()| vars)
    }

    fn order_variables(&mut self, declared: &mut FxHashSet<Var>) -> Checked<Order> {
        self.required_part("vars")?;
        self.required_part("left")?;
        let left = self.declare(false, None, declared)?;
        self.required_part("right")?;
        let right = self.declare(false, Some(left.len()), declared)?;
        let auxiliary = if self.part("aux") { self.declare(true, None, declared)? } else { Vec::new() };
        self.end_part("vars")?;
        Ok(Order { left, right, auxiliary, ..Order::default() })
    }

    fn check_declared(&self, constraint: &Constraint, declared: &FxHashSet<Var>) -> Checked {
        match constraint.lits().iter().find(|lit| !declared.contains(&lit.var())) {
            Some(lit) => {
                refuse!("{} is not a variable of the order", self.parser.names.show_lit(lit.var().lit()))
            }
            None => Ok(()),
        }
    }

    /// The constraints of a part, up to and including its end.
    fn order_constraints(
        &mut self,
        part: &'static str,
        declared: &FxHashSet<Var>,
    ) -> Checked<Vec<Constraint>> {
        let mut constraints = Vec::new();
        loop {
            self.start_statement(part);
            if self.parser.lexer.peek_word() == b"end" {
                return self.end_part(part).map(|()| constraints);
            }
            let constraint = self.parser.constraint()?;
            self.check_declared(&constraint, declared)?;
            self.end_of_statement()?;
            constraints.push(constraint);
        }
    }

    pub(super) fn define_order(&mut self) -> Checked {
        let name = self.name()?;
        let database = self.database.take();
        let (loaded_order, to_core) =
            (self.loaded_order.take(), std::mem::take(&mut self.strengthening_to_core));
        let objective = self.objective.take();
        self.parser.allow_auxiliary = true;
        let order = self.proven_order()?;
        (self.database, self.loaded_order, self.strengthening_to_core) = (database, loaded_order, to_core);
        (self.objective, self.section, self.parser.allow_auxiliary) = (objective, Section::Proof, false);
        self.orders.insert(name, Rc::new(order));
        Ok(())
    }

    fn proven_order(&mut self) -> Checked<Order> {
        let mut declared = FxHashSet::default();
        let mut order = self.order_variables(&mut declared)?;
        if self.part("spec") {
            (self.section, self.order_variables) = (Section::Specification, declared);
            self.statements()?;
            self.end_part("spec")?;
            declared = std::mem::take(&mut self.order_variables);
            let derived = self.database.take();
            order.specification =
                derived.store.iter().map(|(_, entry)| entry.body.constraint().clone()).collect();
            order
                .specification
                .iter()
                .try_for_each(|constraint| self.check_declared(constraint, &declared))?;
        }
        self.required_part("def")?;
        order.definition = self.order_constraints("def", &declared)?;
        self.transitivity(&order, declared)?;
        self.reflexivity(&order)?;
        self.end_part("def_order").map(|()| order)
    }

    /// A specification may only define auxiliary variables, so that it can always be met.
    pub(super) fn check_specification_step(
        &self,
        constraint: &Constraint,
        witness: &Substitution,
    ) -> Checked {
        self.check_declared(constraint, &self.order_variables)?;
        let is_own = |var: &&Var| self.parser.names.is_auxiliary(**var) && self.order_variables.contains(var);
        match witness.support().iter().find(|var| !is_own(var)) {
            Some(var) => {
                refuse!("{} is not an auxiliary variable of the order", self.parser.names.show_lit(var.lit()))
            }
            None => Ok(()),
        }
    }

    fn transitivity(&mut self, order: &Order, mut declared: FxHashSet<Var>) -> Checked {
        if !self.part("transitivity") {
            if order.definition.iter().all(Constraint::is_trivial) {
                return Ok(());
            }
            refuse!("the order has no proof of transitivity");
        }
        self.required_part("vars")?;
        self.required_part("fresh_right")?;
        let third = self.declare(false, Some(order.left.len()), &mut declared)?;
        let mut fresh = [Vec::new(), Vec::new()];
        for (list, word) in fresh.iter_mut().zip(["fresh_aux_1", "fresh_aux_2"]) {
            if self.part(word) {
                *list = self.declare(true, Some(order.auxiliary.len()), &mut declared)?;
            } else if !order.auxiliary.is_empty() {
                self.parser.keyword(word)?;
            }
        }
        self.end_part("vars")?;
        let second_to_third =
            renaming([(&order.left, &order.right), (&order.right, &third), (&order.auxiliary, &fresh[0])]);
        let first_to_third = renaming([(&order.right, &third), (&order.auxiliary, &fresh[1])]);
        let mut premises = order.specification.clone();
        premises.extend(renamed(&order.specification, &second_to_third));
        premises.extend(renamed(&order.specification, &first_to_third));
        premises.extend(order.definition.iter().cloned());
        premises.extend(renamed(&order.definition, &second_to_third));
        self.order_proof(premises, renamed(&order.definition, &first_to_third))?;
        self.end_part("transitivity")
    }

    fn reflexivity(&mut self, order: &Order) -> Checked {
        let diagonal = renaming([(&order.right, &order.left)]);
        if self.part("reflexivity") {
            self.order_proof(
                renamed(&order.specification, &diagonal).collect(),
                renamed(&order.definition, &diagonal),
            )?;
            return self.end_part("reflexivity");
        }
        match renamed(&order.definition, &diagonal).find(|goal| !goal.is_trivial()) {
            Some(goal) => refuse!(
                "the order has no proof of reflexivity, and {} is not trivial",
                self.parser.names.show(&goal)
            ),
            None => Ok(()),
        }
    }

    fn order_proof(&mut self, premises: Vec<Constraint>, goals: impl Iterator<Item = Constraint>) -> Checked {
        self.required_part("proof")?;
        self.section = Section::OrderProof;
        let goals =
            Goals { numbered: goals.map(|goal| Goal::holds(goal, None)).collect(), ..Goals::default() };
        self.open_step(goals, Effect::Nothing, premises, None)?;
        self.statements()
    }

    fn defined_order(&self, name: &[u8]) -> Checked<Rc<Order>> {
        self.orders.get(name).cloned().ok_or_else(|| format!("no order is called {}", excerpt(name)).into())
    }

    fn order_instance(&mut self) -> Checked<Option<Instance>> {
        let instance =
            if self.at_end_of_statement() { None } else { Some((self.name()?, self.parser.literals()?)) };
        self.end_of_statement().map(|()| instance)
    }

    /// Derived constraints are justified by the old order alone, so they move to the core.
    pub(super) fn load_order(&mut self) -> Checked {
        self.loaded_order = None;
        let Some((name, lits)) = self.order_instance()? else { return Ok(()) };
        let order = self.defined_order(&name)?;
        if order.left.len() != lits.len() {
            refuse!("the order is over {} literals, but {} are given", order.left.len(), lits.len());
        }
        self.database.move_all_to_core();
        self.loaded_order = Some(LoadedOrder::new(name, order, lits));
        Ok(())
    }

    pub(super) fn equal_order(&mut self) -> Checked {
        let name = self.name()?;
        let allowed = std::mem::replace(&mut self.parser.allow_auxiliary, true);
        let mut declared = FxHashSet::default();
        let mut order = self.order_variables(&mut declared)?;
        if self.part("spec") {
            order.specification = self.order_constraints("spec", &declared)?;
        }
        self.required_part("def")?;
        order.definition = self.order_constraints("def", &declared)?;
        self.end_part("eord_def")?;
        self.parser.allow_auxiliary = allowed;
        if *self.defined_order(&name)? != order {
            refuse!("the order {} is defined differently", excerpt(&name));
        }
        Ok(())
    }

    pub(super) fn equal_loaded_order(&mut self) -> Checked {
        let claimed = self.order_instance()?;
        if claimed.as_ref().map(|(name, lits)| (name, lits))
            != self.loaded_order.as_ref().map(|loaded| (&loaded.name, &loaded.lits))
        {
            refuse!("that is not the loaded order");
        }
        Ok(())
    }
}
