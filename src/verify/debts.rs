//! The records whose lemmas are in use but not yet checked, and the threads that check them.
//!
//! Every record that comes before a fault is checked, and the earliest fault is the one reported. So
//! the outcome does not depend on the number of threads, or on which of them is faster.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard};

use super::records::{Adjacency, Premises, RecordChecker};
use crate::compact::Frame;
use crate::error::Rejection;
use crate::graph::Graph;
use crate::threads::{Helpers, with_helpers};

/// The memory of the records that may wait for each helper. Past it, the reader checks them itself.
const BACKLOG_PER_HELPER: usize = 1 << 21;

/// A helper is started for every this many bytes of records, so a short proof starts none.
const BYTES_PER_HELPER: usize = 1 << 16;

pub(super) struct Debt {
    pub(super) frame: Frame,
    pub(super) premises: Premises,
}

impl Debt {
    fn bytes(&self) -> usize {
        self.frame.payload.len() + 8 * self.premises.possible.len() + 1024
    }
}

struct Queue<'g> {
    adjacency: Adjacency<'g>,
    waiting: Mutex<Receiver<Debt>>,
    waiting_bytes: AtomicUsize,
    earliest_fault: Mutex<Option<Rejection>>,
    has_fault: AtomicBool,
}

/// A panic of another thread is passed on when the scope ends, so a poisoned lock can be ignored.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

impl Queue<'_> {
    fn pay(&self, debt: &Debt, checker: &mut RecordChecker) {
        let Err(fault) = checker.check(&debt.frame, &debt.premises) else { return };
        let mut earliest = lock(&self.earliest_fault);
        if earliest.as_ref().is_none_or(|earliest| fault.offset < earliest.offset) {
            *earliest = Some(fault);
        }
        self.has_fault.store(true, Relaxed);
    }

    /// Pays debts until none is waiting and none can come.
    fn pay_all(&self, checker: &mut RecordChecker) {
        loop {
            let Ok(debt) = lock(&self.waiting).recv() else { return };
            self.waiting_bytes.fetch_sub(debt.bytes(), Relaxed);
            self.pay(&debt, checker);
        }
    }
}

pub(super) struct Debts<'h, 'scope, 'env> {
    helpers: &'h mut Helpers<'scope, 'env>,
    queue: &'scope Queue<'scope>,
    sender: Sender<Debt>,
    own_checker: RecordChecker<'scope>,
    most_helpers: usize,
    bytes_seen: usize,
}

impl Debts<'_, '_, '_> {
    pub(super) fn add(&mut self, debt: Debt) {
        let queue = self.queue;
        self.bytes_seen = self.bytes_seen.saturating_add(debt.bytes());
        if self.helpers.count() < self.most_helpers.min(self.bytes_seen / BYTES_PER_HELPER) {
            let help = move || queue.pay_all(&mut RecordChecker::new(&queue.adjacency));
            // A thread that cannot be started leaves its share to the others.
            if !self.helpers.start(help) {
                self.most_helpers = self.helpers.count();
            }
        }
        if queue.waiting_bytes.load(Relaxed) >= self.helpers.count() * BACKLOG_PER_HELPER {
            return queue.pay(&debt, &mut self.own_checker);
        }
        queue.waiting_bytes.fetch_add(debt.bytes(), Relaxed);
        self.sender.send(debt).expect("the queue keeps the receiver");
    }

    /// Whether a record has failed, so that there is no point in reading on.
    pub(super) fn has_fault(&self) -> bool {
        self.queue.has_fault.load(Relaxed)
    }
}

/// Runs `read`, and returns what it does only if every debt that it adds is paid.
pub(super) fn with_debts<T>(
    graph: &Graph,
    threads: usize,
    read: impl FnOnce(&mut Debts) -> T,
) -> Result<T, Rejection> {
    let (sender, receiver) = mpsc::channel();
    let queue = Queue {
        adjacency: Adjacency::new(graph),
        waiting: Mutex::new(receiver),
        waiting_bytes: AtomicUsize::new(0),
        earliest_fault: Mutex::new(None),
        has_fault: AtomicBool::new(false),
    };
    let value = with_helpers(|helpers| {
        let mut debts = Debts {
            helpers,
            queue: &queue,
            sender,
            own_checker: RecordChecker::new(&queue.adjacency),
            most_helpers: threads.saturating_sub(1),
            bytes_seen: 0,
        };
        let value = read(&mut debts);
        drop(debts.sender);
        queue.pay_all(&mut debts.own_checker);
        value
    });
    lock(&queue.earliest_fault).take().map_or(Ok(value), Err)
}
