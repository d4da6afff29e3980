//! The small pieces of text that a branching is made of: new variables, and inequalities that follow by cases.

use crate::graph::Vertex;
use crate::proof::text::Text;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variable {
    Input(Vertex),
    New(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Literal(Variable, bool);

impl Literal {
    pub(super) fn of_input(v: u32) -> Literal {
        Literal(Variable::Input(Vertex(v)), true)
    }
}

impl std::ops::Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0, !self.1)
    }
}

pub(super) type Term = (u64, Literal);

/// What a sum can take.
#[derive(Clone, Copy)]
pub(super) enum Fact {
    /// The constraint `@f_N`.
    Labelled(u64),
    /// That a literal is at least 0.
    Axiom(Literal),
}

/// Facts with their multipliers.
pub(super) type Sum = Vec<(Fact, u64)>;

/// How many variables and labels are in use. Those of a closed node are used again.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    variables: u64,
    labels: u64,
}

pub(super) struct Facts<'t> {
    pub(super) text: &'t mut Text,
    pub(super) counts: &'t mut Counts,
}

impl Facts<'_> {
    fn variable(&mut self, variable: Variable) {
        match variable {
            Variable::Input(v) => self.text.vertex("x", v),
            Variable::New(number) => self.text.put("y").number(number),
        };
    }

    fn literal(&mut self, Literal(variable, is_positive): Literal) {
        self.text.put(if is_positive { " " } else { " ~" });
        self.variable(variable);
    }

    fn constraint(&mut self, terms: impl IntoIterator<Item = Term>, degree: u128) {
        for (coefficient, literal) in terms.into_iter().filter(|term| term.0 > 0) {
            self.text.put(" ").number(coefficient);
            self.literal(literal);
        }
        self.text.put(" >= ").show(degree);
    }

    /// Starts the line of a new fact.
    pub(super) fn label(&mut self) -> Fact {
        self.counts.labels += 1;
        self.text.put("@f_").number(self.counts.labels).put(" ");
        Fact::Labelled(self.counts.labels)
    }

    /// Adds facts to the `pol` line that is being written, and ends it.
    pub(super) fn add<N: Into<u128>>(&mut self, sum: impl IntoIterator<Item = (Fact, N)>) {
        self.add_terms(sum);
        self.text.put(";\n");
    }

    fn add_terms<N: Into<u128>>(&mut self, sum: impl IntoIterator<Item = (Fact, N)>) {
        for (fact, multiplier) in
            sum.into_iter().map(|term| (term.0, term.1.into())).filter(|term| term.1 > 0)
        {
            match fact {
                Fact::Labelled(number) => _ = self.text.put(" @f_").number(number),
                Fact::Axiom(literal) => self.literal(literal),
            }
            if multiplier > 1 {
                self.text.put(" ").put(itoa::Buffer::new().format(multiplier)).put(" *");
            }
            self.text.put(" +");
        }
    }

    pub(super) fn sum(&mut self, sum: impl IntoIterator<Item = (Fact, u64)>) -> Fact {
        let fact = self.label();
        self.text.put("pol @zero_");
        self.add(sum);
        fact
    }

    pub(super) fn quotient(&mut self, sum: impl IntoIterator<Item = (Fact, u64)>, divisor: u64) -> Fact {
        let fact = self.label();
        self.text.put("pol @zero_");
        self.add_terms(sum);
        self.text.put(" ").number(divisor).put(" d;\n");
        fact
    }

    /// The constraint that came last.
    pub(super) fn last(&mut self) -> Fact {
        let fact = self.label();
        self.text.put("pol -1;\n");
        fact
    }

    pub(super) fn delete(&mut self, fact: Fact) {
        if let Fact::Labelled(number) = fact {
            self.text.put("del id @f_").number(number).put(";\n");
        }
    }

    pub(super) fn set_level(&mut self, level: usize) {
        self.text.put("setlvl ").number(level as u64).put(";\n");
    }

    pub(super) fn wipe_from(&mut self, level: usize) {
        self.text.put("wiplvl ").number(level as u64).put(";\n");
    }

    /// A new variable that says that `terms` add up to more than `weight`, which is at most all of them. It comes
    /// with what holds if it is true, and what if it is false.
    pub(super) fn exceeds(&mut self, terms: &[Term], weight: u128) -> (Literal, [Fact; 2]) {
        self.counts.variables += 1;
        let new = Literal(Variable::New(self.counts.variables), true);
        let total: u128 = terms.iter().map(|term| u128::from(term.0)).sum();
        let facts = [(false, weight + 1, weight + 1), (true, total + 1, total - weight)].map(
            |(value, most, degree)| {
                let fact = self.label();
                self.text.put("red ").show(most);
                self.literal(if value { new } else { !new });
                self.constraint(terms.iter().map(|&(own, it)| (own, if value { !it } else { it })), degree);
                self.text.put(" :");
                self.literal(new);
                self.text.put(if value { " -> 1;\n" } else { " -> 0;\n" });
                fact
            },
        );
        (new, facts)
    }

    /// A new variable that says that all of `literals` are true.
    pub(super) fn all_of(&mut self, literals: &[Literal]) -> Literal {
        self.counts.variables += 1;
        let (variable, count) = (Variable::New(self.counts.variables), literals.len() as u64);
        let new = Literal(variable, true);
        self.text.put("red");
        self.constraint(literals.iter().map(|&literal| (1, literal)).chain([(count, !new)]), count.into());
        self.text.put(" : ");
        self.variable(variable);
        self.text.put(" -> 0;\nred");
        self.constraint(literals.iter().map(|&literal| (1, !literal)).chain([(1, new)]), 1);
        self.text.put(" : ");
        self.variable(variable);
        self.text.put(" -> 1;\n");
        new
    }

    pub(super) fn either(&mut self, first: Literal, second: Literal) -> Literal {
        !self.all_of(&[!first, !second])
    }

    /// Derives by unit propagation that not all of `literals` are true.
    pub(super) fn refute(&mut self, literals: &[Literal]) {
        self.text.put("rup");
        self.constraint(literals.iter().map(|&literal| (1, !literal)), 1);
        self.text.put(";\n");
    }

    pub(super) fn by_propagation(&mut self, terms: impl IntoIterator<Item = Term>, degree: u128) -> Fact {
        let fact = self.label();
        self.text.put("rup");
        self.constraint(terms, degree);
        self.text.put(";\n");
        fact
    }

    /// After what `cases` derives from its negation, unit propagation refutes that.
    pub(super) fn by_cases(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
        degree: u128,
        cases: impl FnOnce(&mut Self),
    ) -> Fact {
        let fact = self.label();
        self.text.put("pbc");
        self.constraint(terms, degree);
        self.text.put(" : subproof\n");
        cases(self);
        self.text.put("qed;\n");
        fact
    }

    /// Each of `literals` makes the others false.
    pub(super) fn at_most_one(&mut self, literals: &[Literal]) -> Fact {
        let (terms, degree) = (literals.iter().map(|&literal| (1, !literal)), literals.len() as u128 - 1);
        match *literals {
            [only] => Fact::Axiom(!only),
            [_, _] => self.by_propagation(terms, degree),
            _ => self.by_cases(terms, degree, |facts| {
                for &literal in &literals[2..] {
                    facts.refute(&[literal]);
                }
            }),
        }
    }
}
