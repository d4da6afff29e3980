//! One piece of the search: from a position of the tree up to another, or until the piece is full.

use certiclique_check::enumeration::Header;

use crate::bits;
use crate::compact::enumeration::{MOST_NODES, Position};
use crate::compact::record::MARK;
use crate::graph::{Census, Cliques, Neighbourhood, Vertex};
use crate::proof::Pivots;
use crate::search::Isa;

/// What all threads go by.
pub(super) struct Terms<'t> {
    pub(super) header: &'t Header<'t>,
    /// A checked count leaves the arithmetic to the checker.
    pub(super) keeps_census: bool,
    pub(super) keeps_cliques: bool,
    pub(super) keeps_steps: bool,
    /// The work after which a piece is full, roughly in nanoseconds.
    pub(super) piece_work: u64,
}

/// The nodes from `start` up to `end`.
#[derive(Clone)]
pub(super) struct Span {
    pub(super) start: Position,
    pub(super) end: Position,
}

#[derive(Default)]
pub(super) struct Piece {
    pub(super) start: Position,
    pub(super) end: Position,
    pub(super) nodes: u64,
    pub(super) steps: Pivots,
    pub(super) cliques: Cliques,
    pub(super) census: Census,
    /// The maximal cliques that it has found, and the greatest of their weights.
    pub(super) found: u64,
    pub(super) heaviest: u128,
    pub(super) work: u64,
}

/// The node at one depth.
#[derive(Clone, Copy, Default)]
struct Level {
    /// That of the chosen vertices.
    weight: u128,
    /// In a count, how many of them are optional.
    optional: usize,
    /// The work at which it was opened.
    opened: u64,
}

pub(super) struct Search<'t> {
    terms: &'t Terms<'t>,
    isa: Isa,
    around: Neighbourhood,
    at: Position,
    chosen: Vec<Vertex>,
    levels: Vec<Level>,
    /// By depth: the candidates, the excluded members, the branches not yet taken, and the excluded outsiders.
    sets: Vec<u64>,
    colouring: Vec<u32>,
    uncoloured: Vec<u64>,
    piece: Piece,
    work: u64,
    wanted: u64,
}

impl<'t> Search<'t> {
    pub(super) fn new(terms: &'t Terms<'t>) -> Self {
        Search {
            terms,
            isa: Isa::best(),
            around: Neighbourhood::default(),
            at: Position::default(),
            chosen: Vec::new(),
            levels: Vec::new(),
            sets: Vec::new(),
            colouring: Vec::new(),
            uncoloured: Vec::new(),
            piece: Piece::default(),
            work: 0,
            wanted: 0,
        }
    }

    /// Searches the start of `span`, for at most this many cliques.
    pub(super) fn run(&mut self, span: &Span, wanted: u64) -> Piece {
        (self.work, self.wanted, self.at) = (0, wanted, Position::at_root(span.start.root));
        self.isa.run(
            #[inline(always)]
            || {
                let mut resumed = &span.start.path[..];
                while self.at.path.is_empty() && (!resumed.is_empty() || self.goes_on(&span.end)) {
                    let path = std::mem::take(&mut resumed);
                    match self.start_root(!path.is_empty()) {
                        None => self.at.root += 1,
                        Some(1) => self.search_root(1, path, &span.end),
                        Some(2) => self.search_root(2, path, &span.end),
                        Some(3) => self.search_root(3, path, &span.end),
                        Some(width) => self.search_root(width, path, &span.end),
                    }
                }
            },
        );
        Piece {
            start: span.start.clone(),
            end: self.at.clone(),
            work: self.work,
            ..std::mem::take(&mut self.piece)
        }
    }

    /// Positions between the end of the last piece and `end`, at which to cut the rest into spans worth a thread.
    pub(super) fn cuts(&self, end: &Position) -> Vec<Position> {
        let (width, mut cuts) = (self.around.width, Vec::new());
        for (depth, &(pivot, _)) in self.at.path.iter().enumerate().rev() {
            let branches = &self.sets[depth * (3 * width + self.around.outer_width)..][2 * width..3 * width];
            let is_large = self.work - self.levels[depth].opened >= self.terms.piece_work / 4;
            if let Some(next) = bits::ones(branches).next().filter(|_| is_large) {
                cuts.push(Position {
                    root: self.at.root,
                    path: [&self.at.path[..depth], &[(pivot, next as u32)]].concat(),
                });
            }
        }
        cuts.push(Position::at_root(self.at.root + 1));
        cuts.retain(|cut| cut < end);
        cuts
    }

    #[inline(always)]
    fn goes_on(&self, end: &Position) -> bool {
        let is_at_end = self.at.root == end.root
            && self.at.path.len() == end.path.len()
            && self.at.path.last() == end.path.last()
            && self.at.path == end.path;
        let is_full =
            self.piece.nodes > 0 && self.work >= self.terms.piece_work || self.piece.nodes == MOST_NODES;
        !is_at_end && !is_full && self.wanted > 0
    }

    /// Gives the width of the root's sets, unless it is a node with nothing below it.
    #[inline(always)]
    fn start_root(&mut self, is_resumed: bool) -> Option<usize> {
        let (Header { ranked, filter, least, .. }, root) = (self.terms.header, self.at.root);
        self.chosen.clone_from(&filter.containing);
        self.chosen.push(ranked.order[root]);
        let (weight, most) = ranked.weights(&self.chosen, root);
        let is_light = most < *least;
        if !is_light {
            self.around.build(ranked, root);
        }
        // A large root would otherwise fill each of its pieces.
        if !is_light && !is_resumed {
            self.work += (self.around.vertices.len() * (20 + self.around.members())) as u64;
        }
        if is_light || self.around.cover.is_some() {
            self.piece.nodes += 1;
            self.work += 50;
            return None;
        }
        let (members, width) = (self.around.members(), self.around.width);
        let stride = 3 * width + self.around.outer_width;
        self.levels.resize(self.levels.len().max(members + 1), Level::default());
        self.levels[0].weight = weight;
        self.sets.resize(self.sets.len().max((members + 1) * stride), 0);
        bits::fill(&mut self.sets[..width], members);
        self.sets[width..2 * width].fill(0);
        bits::fill(&mut self.sets[3 * width..stride], self.around.vertices.len() - members);
        Some(width)
    }

    #[inline(always)]
    fn search_root(&mut self, width: usize, path: &[(u32, u32)], end: &Position) {
        let (stride, above) = (3 * width + self.around.outer_width, self.chosen.len());
        for &(pivot, branch) in path {
            self.open(width, stride, pivot as usize);
            self.levels[self.at.path.len() - 1].opened = 0;
            while self.descend(width, stride, above).is_some_and(|taken| taken != branch as usize) {}
        }
        loop {
            self.visit(width, stride);
            while !self.at.path.is_empty() && self.descend(width, stride, above).is_none() {
                self.at.path.pop();
            }
            if self.at.path.is_empty() {
                self.at.root += 1;
                return;
            }
            if !self.goes_on(end) {
                return;
            }
        }
    }

    /// Lists, counts, prunes or opens the current node.
    #[inline(always)]
    fn visit(&mut self, width: usize, stride: usize) {
        let (depth, Header { ranked, filter, least, .. }) = (self.at.path.len(), self.terms.header);
        let (sets, Level { weight, optional, .. }) =
            (&self.sets[depth * stride..][..stride], self.levels[depth]);
        self.piece.nodes += 1;
        self.work += 8 + 2 * width as u64;
        let (count, required) = (bits::count(&sets[..width]), self.chosen.len() - optional);
        if ranked.is_count && (count <= 2 || filter.size.is_some_and(|size| size <= required + 2)) {
            self.work += (count * (1 + width)) as u64;
            if count > 2 && self.terms.keeps_steps {
                self.piece.steps.counting();
            }
            if self.terms.keeps_census {
                self.piece.census.add(optional, required, &self.around.small_cliques(&sets[..width]));
            }
        } else if count == 0 {
            if weight >= *least
                && bits::is_empty(&sets[width..2 * width])
                && bits::is_empty(&sets[3 * width..])
            {
                self.piece.census.add(0, required, &[1]);
                self.piece.found += 1;
                self.piece.heaviest = self.piece.heaviest.max(weight);
                self.wanted -= 1;
                if self.terms.keeps_cliques {
                    self.piece.cliques.push(&self.chosen);
                    self.work += 10 * self.chosen.len() as u64;
                }
            }
        } else if weight >= *least || !self.is_too_light(width, depth * stride, least - weight) {
            let pivot = self.pivot(width, depth * stride, count);
            if self.terms.keeps_steps {
                self.piece.steps.pivot(pivot);
            }
            self.open(width, stride, pivot);
        }
    }

    /// The excluded vertex or the candidate with the most neighbours among the `count` candidates.
    #[inline(always)]
    fn pivot(&mut self, width: usize, start: usize, count: usize) -> usize {
        let (around, sets) = (&self.around, &self.sets[start..][..3 * width + self.around.outer_width]);
        // Above its id, so that one comparison keeps both.
        let key = |id: usize| {
            (bits::count_common(&around.rows[id * width..][..width], &sets[..width]) as u64 + 1) << 32
                | id as u64
        };
        let (mut best, mut tried) = (0, 0);
        for (first, excluded) in [(0, &sets[width..2 * width]), (around.members(), &sets[3 * width..])] {
            for id in bits::ones(excluded) {
                best = best.max(key(first + id));
                tried += 1;
                if (best >> 32) as usize > count {
                    return best as u32 as usize;
                }
            }
        }
        for id in bits::ones(&sets[..width]) {
            if (best >> 32) as usize == count {
                break;
            }
            best = best.max(key(id));
            tried += 1;
        }
        self.work += (tried * (1 + width)) as u64;
        best as u32 as usize
    }

    /// Whether counting or a greedy colouring shows that no clique of the candidates weighs as much as is `needed`.
    #[inline(always)]
    fn is_too_light(&mut self, width: usize, start: usize, needed: u128) -> bool {
        let (around, candidates) = (&self.around, &self.sets[start..][..width]);
        let mut most: u128 = match self.terms.header.ranked.is_count {
            true => bits::count(candidates) as u128,
            false => bits::ones(candidates).map(|id| u128::from(around.weights[id])).sum(),
        };
        if most < needed {
            self.piece.steps.counting();
            return true;
        }
        self.colouring.clear();
        self.uncoloured.resize(2 * width, 0);
        let (left, open) = self.uncoloured.split_at_mut(width);
        left.copy_from_slice(candidates);
        let mut coloured = 0;
        while most >= needed && coloured < needed {
            open.copy_from_slice(left);
            let mut heaviest = 0;
            while let Some(id) = { bits::ones(open).next() } {
                for (open, row) in open.iter_mut().zip(&around.rows[id * width..]) {
                    *open &= !row;
                }
                bits::remove(open, id);
                bits::remove(left, id);
                self.colouring.push(id as u32);
                heaviest = heaviest.max(around.weights[id]);
                most -= u128::from(around.weights[id]);
            }
            self.colouring.push(MARK);
            most += u128::from(heaviest);
            coloured += u128::from(heaviest);
        }
        self.work += (self.colouring.len() * (4 + width)) as u64;
        if most < needed && self.terms.keeps_steps {
            self.piece.steps.colours(&self.colouring, around.members());
        }
        most < needed
    }

    #[inline(always)]
    fn open(&mut self, width: usize, stride: usize, pivot: usize) {
        let depth = self.at.path.len();
        let (candidates, rest) = self.sets[depth * stride..][..3 * width].split_at_mut(2 * width);
        for ((branches, candidates), row) in
            rest.iter_mut().zip(candidates).zip(&self.around.rows[pivot * width..])
        {
            *branches = *candidates & !row;
        }
        self.levels[depth].opened = self.work;
        self.at.path.push((pivot as u32, 0));
    }

    /// Goes to the next branch of the last open node, if it has one. The root has this many vertices `above` it.
    #[inline(always)]
    fn descend(&mut self, width: usize, stride: usize, above: usize) -> Option<usize> {
        let (around, depth) = (&self.around, self.at.path.len() - 1);
        let (node, below) = self.sets[depth * stride..].split_at_mut(stride);
        let v = bits::ones(&node[2 * width..3 * width]).next()?;
        let row = &around.rows[v * width..][..width];
        bits::intersection(&mut below[..width], &node[..width], row);
        bits::intersection(&mut below[width..2 * width], &node[width..2 * width], row);
        bits::intersection(
            &mut below[3 * width..stride],
            &node[3 * width..],
            &around.outer_rows[v * around.outer_width..],
        );
        bits::remove(&mut node[..width], v);
        let is_count = self.terms.header.ranked.is_count;
        // A count excludes nothing, so its pivots are candidates.
        if !is_count {
            bits::insert(&mut node[width..2 * width], v);
        }
        bits::remove(&mut node[2 * width..3 * width], v);
        self.at.path[depth].1 = v as u32;
        self.chosen.truncate(above + depth);
        self.chosen.push(around.vertices[v]);
        let Level { weight, optional, .. } = self.levels[depth];
        self.levels[depth + 1].weight = weight + u128::from(around.weights[v]);
        self.levels[depth + 1].optional =
            optional + usize::from(is_count && self.at.path[depth].0 == v as u32);
        Some(v)
    }
}
