//! Local search for a heavy independent set: simulated annealing over ejection chains (Glover, 1996).
//!
//! A chain forces a vertex in and its chosen neighbours out. It then takes the best vertex that this has loosened,
//! again and again and for a while even at a loss, but never undoes its own choices. Its best prefix is the move.
//!
//! Where two independent sets differ, each connected piece of the difference can be taken from either. The best set
//! takes the better side of each, so on a large graph every region keeps the best that it has had.
//!
//! Chains are slow where degrees are high. So on a dense part with no weights, edge weighting gets most of a long run.

use rand::{Rng, RngExt};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::bits::BitMatrix;
use crate::graph::generate;
use crate::reduce::Part;
use crate::search::{EdgeWeighting, Isa};

/// The weights are scaled to about this many bits in all. A chosen vertex has its gain lowered by far more.
const WEIGHT_BITS: u32 = 52;
const CHOSEN: i64 = 1 << 60;

/// A chain goes on with so many neighbours of a hub, since each step looks at all that are loosened.
const MOST_LOOSENED: usize = 4096;

/// The first cycle of cooling has this many sweeps, and each further one a quarter more.
const FIRST_SWEEPS: u64 = 8;

/// Temperatures are shares of the mean weight of a chosen vertex. Without weights, nothing changes below the last.
const HOT: f64 = 0.2;
const COLD: f64 = 0.015;
const COLD_WITHOUT_WEIGHTS: f64 = 0.08;

/// Each cycle has one of these kinds of chain: how many of its steps may lose, how many mean weights they may, and
/// how many its first step mostly does.
const CHAINS: [(usize, f64, f64); 4] = [(0, 0.0, 0.7), (8, 0.8, 1.0), (30, 0.5, 0.3), (20, 1.2, 0.3)];

/// A cycle whose chains never lose is cheap. It has so many times the sweeps, and starts so hot that the set melts.
const PLAIN_SWEEPS: u64 = 4;
const PLAIN_HEAT: f64 = 1.5;

/// Edge weighting starts after this much work, on a part whose mean degree is at least one in so many of its vertices.
const BEFORE_WEIGHTING: u64 = 50_000_000;
const VERTICES_PER_DEGREE: usize = 32;

/// It holds no reference to its part, which every call must be given.
pub(super) struct LocalSearch {
    rng: Xoshiro256PlusPlus,
    weights: Vec<i64>,
    /// By vertex: its weight less that of its chosen neighbours, and the last chain that has chosen one of those.
    gains: Vec<i64>,
    banned_in: Vec<u64>,
    is_chosen: Vec<bool>,
    weight: i64,
    /// The number of the chain, the vertices that it has changed, and those that it may go on with.
    chain: u64,
    trail: Vec<u32>,
    loosened: Vec<u32>,
    cycle: Cycle,
    /// With the part's complement.
    weighting: Option<Box<(EdgeWeighting, BitMatrix)>>,
    pub(super) is_best: Vec<bool>,
    pub(super) best_weight: u128,
    /// The work that it has done and has been given, in roughly nanoseconds.
    pub(super) work: u64,
    pub(super) granted: u64,
}

#[derive(Default)]
struct Cycle {
    number: usize,
    mean_weight: f64,
    temperature: f64,
    /// What each sweep multiplies the temperature by.
    cooling: f64,
    sweeps: u64,
    sweeps_left: u64,
    draws_left: usize,
}

/// Each vertex in turn that has no neighbour among those taken before.
pub(super) fn greedy(part: &Part, order: impl IntoIterator<Item = u32>) -> Vec<bool> {
    let (mut is_chosen, mut is_blocked) = (vec![false; part.len()], vec![false; part.len()]);
    for v in order {
        if !std::mem::replace(&mut is_blocked[v as usize], true) {
            is_chosen[v as usize] = true;
            part.lists[v as usize].iter().for_each(|&u| is_blocked[u as usize] = true);
        }
    }
    is_chosen
}

/// A greedy set, by weight for each neighbour.
pub(super) fn first_set(part: &Part) -> Vec<bool> {
    let promise = |v: u32| part.weights[v as usize] as f64 / (1 + part.lists[v as usize].len()) as f64;
    let mut order: Vec<(f64, u32)> = (0..part.len() as u32).map(|v| (promise(v), v)).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    greedy(part, order.into_iter().map(|it| it.1))
}

pub(super) fn members(is_chosen: &[bool]) -> Vec<u32> {
    (0..is_chosen.len() as u32).filter(|&v| is_chosen[v as usize]).collect()
}

impl LocalSearch {
    /// Starts from a greedy set.
    pub(super) fn new(part: &Part, seed: u64) -> LocalSearch {
        let bits = part.total_weight().max(1).ilog2();
        let scaled = |&weight: &u64| (u128::from(weight) << WEIGHT_BITS >> bits) as i64;
        let (weights, is_best): (Vec<i64>, _) = (part.weights.iter().map(scaled).collect(), first_set(part));
        LocalSearch {
            rng: generate::seeded(seed),
            gains: weights.clone(),
            weights,
            banned_in: vec![0; part.len()],
            is_chosen: vec![false; part.len()],
            weight: 0,
            chain: 0,
            trail: Vec::new(),
            loosened: Vec::new(),
            cycle: Cycle::default(),
            weighting: None,
            best_weight: part.weight_of(&members(&is_best)),
            is_best,
            work: 0,
            granted: 0,
        }
    }

    /// The places of the best set.
    pub(super) fn best(&self) -> Vec<u32> {
        members(&self.is_best)
    }

    /// Goes on for about this much `work`, or until it reaches `enough`.
    pub(super) fn run(&mut self, part: &Part, work: u64, enough: u128) {
        self.granted = self.granted.saturating_add(work);
        if self.granted > BEFORE_WEIGHTING && self.best_weight < enough {
            self.weight_edges(part, work / 4 * 3);
        }
        while self.work < self.granted && self.best_weight < enough && part.len() > 0 {
            if self.cycle.draws_left == 0 {
                self.start_sweep(part);
            }
            self.cycle.draws_left -= 1;
            self.work += 10;
            // A vertex starts a chain less often the more it loses.
            let v = self.rng.random_range(0..part.len());
            if -self.gains[v] as f64 <= self.chain_kind().2 * self.cycle.mean_weight * self.exponential() {
                let allowed = self.cycle.temperature * self.exponential();
                self.follow_chain(part, v, allowed as i64);
            }
        }
        if work > 100 * part.len() as u64 {
            self.offer_own(part);
        }
    }

    fn weight_edges(&mut self, part: &Part, work: u64) {
        let size = part.len();
        let is_dense = (1..=EdgeWeighting::MOST_VERTICES).contains(&size)
            && part.entries() * VERTICES_PER_DEGREE >= size * size;
        if !is_dense || part.is_weighted() {
            return;
        }
        let target = self.best().len();
        let (search, rows) = &mut **self.weighting.get_or_insert_with(|| {
            let mut rows = BitMatrix::new(size);
            for v in 0..size {
                part.lists[v].iter().for_each(|&u| rows.join(v, u as usize));
            }
            rows.complement();
            Box::new((EdgeWeighting::new(&rows, self.rng.next_u64()), rows))
        });
        self.work += work;
        if let Some(found) = search.run(rows, search.work + work, target, Isa::best()) {
            self.offer(part, &greedy(part, found.into_iter().map(|v| v as u32)));
        }
    }

    /// Takes each piece of an independent set that is no worse than what the best set has there.
    pub(super) fn offer(&mut self, part: &Part, is_chosen: &[bool]) {
        let mut differs: Vec<bool> = is_chosen.iter().zip(&self.is_best).map(|(a, b)| a != b).collect();
        let mut piece = Vec::new();
        for first in members(&differs) {
            piece.clear();
            piece.extend(std::mem::take(&mut differs[first as usize]).then_some(first));
            let (mut at, mut sides) = (0, [0u128; 2]);
            while let Some(&v) = piece.get(at) {
                sides[usize::from(is_chosen[v as usize])] += u128::from(part.weights[v as usize]);
                let list = &part.lists[v as usize];
                piece.extend(list.iter().filter(|&&u| std::mem::take(&mut differs[u as usize])));
                self.work += 20 + 2 * list.len() as u64;
                at += 1;
            }
            if sides[1] >= sides[0] {
                piece.iter().for_each(|&v| self.is_best[v as usize] ^= true);
                self.best_weight += sides[1] - sides[0];
            }
        }
        self.work += 100 + 2 * part.len() as u64;
    }

    pub(super) fn offer_places(&mut self, part: &Part, places: &[u32]) {
        let mut is_chosen = vec![false; part.len()];
        places.iter().for_each(|&place| is_chosen[place as usize] = true);
        self.offer(part, &is_chosen);
    }

    fn chain_kind(&self) -> (usize, f64, f64) {
        CHAINS[self.cycle.number % CHAINS.len()]
    }

    fn offer_own(&mut self, part: &Part) {
        let own = std::mem::take(&mut self.is_chosen);
        self.offer(part, &own);
        self.is_chosen = own;
    }

    /// A sweep draws a quarter of the vertices.
    fn start_sweep(&mut self, part: &Part) {
        self.offer_own(part);
        if self.cycle.sweeps_left == 0 {
            self.start_cycle(part);
        }
        self.cycle.temperature *= self.cycle.cooling;
        self.cycle.sweeps_left -= 1;
        self.cycle.draws_left = part.len() / 4 + 1;
    }

    /// Heats the best set.
    fn start_cycle(&mut self, part: &Part) {
        for v in 0..part.len() {
            if self.is_chosen[v] != self.is_best[v] {
                self.flip(part, v);
            }
        }
        let mean_weight = self.weight as f64 / members(&self.is_best).len().max(1) as f64;
        let sweeps = (self.cycle.sweeps + self.cycle.sweeps / 4).max(FIRST_SWEEPS);
        let (number, cold) =
            (self.cycle.number + 1, if part.is_weighted() { COLD } else { COLD_WITHOUT_WEIGHTS });
        let is_plain = CHAINS[number % CHAINS.len()].0 == 0;
        let (hot, sweeps_left) =
            if is_plain { (PLAIN_HEAT * HOT, PLAIN_SWEEPS * sweeps) } else { (HOT, sweeps) };
        // The first cycle only descends, so that a short run on a large graph gains.
        let hot = if number == 1 { cold } else { hot };
        self.cycle = Cycle {
            number,
            mean_weight,
            temperature: hot * mean_weight * self.rng.random_range(0.7..1.4),
            cooling: (cold / hot).powf(1.0 / sweeps_left as f64),
            sweeps,
            sweeps_left,
            draws_left: 0,
        };
    }

    /// Makes the best move that starts with `v`, unless that loses more than is `allowed`.
    fn follow_chain(&mut self, part: &Part, mut v: usize, allowed: i64) {
        let (mut losing_steps, deficit, _) = self.chain_kind();
        let (start, deficit) = (self.weight, (deficit * self.cycle.mean_weight) as i64);
        let mut best = (i64::MIN, 0);
        self.chain += 1;
        self.trail.clear();
        self.loosened.clear();
        loop {
            self.force(part, v);
            if self.weight > best.0 {
                best = (self.weight, self.trail.len());
            }
            let least =
                if losing_steps == 0 { 1 } else { (start.max(best.0) - deficit - self.weight).min(0) };
            let Some(next) = self.best_loosened(least) else { break };
            losing_steps -= usize::from(self.gains[next] <= 0);
            v = next;
        }
        let kept = if best.0 + allowed >= start { best.1 } else { 0 };
        for at in kept..self.trail.len() {
            self.flip(part, self.trail[at] as usize);
        }
    }

    /// Chooses `v`, in place of its chosen neighbours.
    fn force(&mut self, part: &Part, v: usize) {
        for &u in &part.lists[v] {
            self.banned_in[u as usize] = self.chain;
            if self.is_chosen[u as usize] {
                self.flip(part, u as usize);
                self.trail.push(u);
                let list = &part.lists[u as usize];
                self.loosened.extend_from_slice(&list[..list.len().min(MOST_LOOSENED)]);
            }
        }
        self.flip(part, v);
        self.trail.push(v as u32);
        self.work += 2 * (self.loosened.len() + part.lists[v].len()) as u64;
    }

    /// The loosened vertex that gains the most, give or take a little. It forgets those that gain less than `least`.
    fn best_loosened(&mut self, least: i64) -> Option<usize> {
        self.loosened
            .retain(|&u| self.gains[u as usize] >= least && self.banned_in[u as usize] != self.chain);
        let (salt, step) = (self.rng.next_u64() | 1, (self.cycle.mean_weight / 4096.0) as i64);
        let noise = |u: u32| ((u64::from(u) + 1).wrapping_mul(salt) >> 56) as i64 * step;
        self.loosened.iter().max_by_key(|&&u| self.gains[u as usize] + noise(u)).map(|&u| u as usize)
    }

    #[inline]
    fn flip(&mut self, part: &Part, v: usize) {
        self.is_chosen[v] ^= true;
        let sign = if self.is_chosen[v] { 1 } else { -1 };
        let (change, gains) = (sign * self.weights[v], &mut self.gains[..]);
        self.weight += change;
        gains[v] -= sign * CHOSEN;
        part.lists[v].iter().for_each(|&u| gains[u as usize] -= change);
        self.work += 25 + part.lists[v].len() as u64;
    }

    /// About minus the logarithm of a uniform number. The bits of a float are nearly its logarithm to base 2.
    fn exponential(&mut self) -> f64 {
        let uniform = ((self.rng.next_u32() >> 1) + 1) as f32;
        (158.0 - f64::from(uniform.to_bits()) / f64::from(1 << 23)) * std::f64::consts::LN_2
    }
}
