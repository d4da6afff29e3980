//! Seeded programs, whose optimum is known by its duals: both solutions are feasible, and their objectives meet.

use rand::RngExt;

use super::{Ending, Limits, Program, Workspace};
use crate::graph::generate;

type Row = (Vec<(u32, f64)>, f64);

fn assert_optimal(program: &Program, costs: &[f64], rows: &[Row], fixed: &[Option<bool>]) {
    let (values, mut reduced): (Vec<f64>, _) = (program.values().collect(), costs.to_vec());
    let mut bound = 0.0;
    for (at, (entries, most)) in rows.iter().enumerate() {
        let (sum, dual) =
            (entries.iter().map(|&(v, times)| times * values[v as usize]).sum::<f64>(), program.dual(at));
        assert!(sum <= most + 1e-6 && dual >= -1e-6 && (most - sum - program.slack(at)).abs() < 1e-6);
        entries.iter().for_each(|&(v, times)| reduced[v as usize] -= dual * times);
        bound += dual * most;
    }
    for ((&reduced, &value), fixed) in reduced.iter().zip(&values).zip(fixed) {
        assert!(fixed.is_none_or(|is_one| (value - f64::from(is_one)).abs() < 1e-6));
        bound += fixed.map_or(reduced.max(0.0), |is_one| reduced * f64::from(is_one));
    }
    let objective: f64 = values.iter().zip(costs).map(|(value, cost)| value * cost).sum();
    assert!((objective - bound).abs() < 1e-4 && (objective - program.objective()).abs() < 1e-4);
}

#[test]
fn it_stays_optimal_as_rows_come_and_go_and_columns_are_fixed() {
    let mut workspace = Workspace::default();
    for seed in 0..60 {
        let mut rng = generate::seeded(seed);
        // Long rows make the factors dense, and many short ones make them sparse.
        let (size, length) = [(12, 4), (60, 30), (400, 3)][seed as usize % 3];
        let costs: Vec<f64> = (0..size).map(|_| rng.random_range(1.0..10.0)).collect();
        let (mut program, mut rows, mut fixed) =
            (Program::new(costs.clone(), 1e-9), Vec::new(), vec![None; size]);
        for round in 0..4 {
            let kept: Vec<bool> = (0..rows.len()).map(|at| !program.is_loose(at) || rng.random()).collect();
            let mut is_kept = kept.iter();
            rows.retain(|_| is_kept.next() == Some(&true));
            let mut row = |_| {
                let columns = rand::seq::index::sample(&mut rng, size, length).into_iter();
                (columns.map(|v| (v as u32, f64::from(rng.random_range(1..4)))).collect(), 3.0)
            };
            let added: Vec<Row> = (0..size).map(&mut row).collect();
            program.change_rows(&kept, added.iter().map(|row| (row.0.iter().copied(), row.1)));
            rows.extend(added);
            assert_eq!(program.solve(Limits::NONE, &mut workspace), Ending::Optimal);
            assert_optimal(&program, &costs, &rows, &fixed);
            // With a single column at 1, every row can still be met.
            fixed[round] = Some(round == 0);
            program.fix([(round as u32, round == 0)], &mut workspace);
            assert_eq!(program.solve(Limits::NONE, &mut workspace), Ending::Optimal);
            assert_optimal(&program, &costs, &rows, &fixed);
        }
    }
}

#[test]
fn a_solve_that_is_cut_short_is_still_a_bound() {
    let (mut workspace, mut rng) = (Workspace::default(), generate::seeded(1));
    let mut program = Program::new((0..200).map(|_| rng.random_range(1.0..2.0)).collect(), 1e-9);
    program.change_rows(
        &[],
        (0..200).map(|v| ([v, (v + 1) % 200, (v + 7) % 200].map(|u| (u, 1.0)).into_iter(), 1.0)),
    );
    let mut bounds = Vec::new();
    while program.solve(Limits { pivots: 10, ..Limits::NONE }, &mut workspace) == Ending::Limited {
        bounds.push(program.objective());
    }
    bounds.push(program.objective());
    assert!(bounds.len() > 5 && bounds.is_sorted_by(|a, b| a + 1e-9 >= *b), "{bounds:?}");
}
