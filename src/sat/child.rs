//! Running another program so that it can be ended along with this one.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

/// A child is here until it has been waited for, so its process id is never another's.
static CHILDREN: Mutex<Vec<Child>> = Mutex::new(Vec::new());

fn children() -> MutexGuard<'static, Vec<Child>> {
    CHILDREN.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// Runs `command` to its end, and gives what it has printed.
pub(super) fn run(command: &mut Command) -> io::Result<(ExitStatus, Vec<u8>)> {
    let (id, out) = {
        let mut children = children();
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
        let taken = (child.id(), child.stdout.take());
        children.push(child);
        taken
    };
    let mut printed = Vec::new();
    let read = out.map_or(Ok(0), |mut out| out.read_to_end(&mut printed));
    loop {
        let mut children = children();
        let at = children.iter().position(|child| child.id() == id).expect("only this call removes it");
        if let Some(status) = children[at].try_wait().transpose() {
            drop(children.remove(at));
            return read.and(status).map(|status| (status, printed));
        }
        drop(children);
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// Kills every child, and lets no other start. The process must end after this.
pub(crate) fn kill_children() {
    let mut children = children();
    for child in children.iter_mut() {
        #[cfg(unix)]
        kill_tree(child.id() as i32);
        _ = child.kill();
        _ = child.wait();
    }
    std::mem::forget(children);
}

/// A solver is often a script around another. Linux lists what a process has started.
#[cfg(unix)]
fn kill_tree(id: i32) {
    use nix::sys::signal::{Signal, kill};

    let process = nix::unistd::Pid::from_raw(id);
    _ = kill(process, Signal::SIGSTOP);
    for thread in std::fs::read_dir(format!("/proc/{id}/task")).into_iter().flatten().flatten() {
        let started = std::fs::read_to_string(thread.path().join("children")).unwrap_or_default();
        for child in started.split_whitespace().flat_map(str::parse) {
            kill_tree(child);
        }
    }
    _ = kill(process, Signal::SIGKILL);
}
