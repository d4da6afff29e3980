//! How much more memory this process may take, as Linux's files tell it. Elsewhere that is unknown.

use std::fs;
use std::path::Path;

/// Less than this is taken without asking.
const TRIFLE: u64 = 8 << 20;

/// Fails, saying what needs how much, if `bytes` more are not to be had.
pub(crate) fn require(what: &str, bytes: u64) -> Result<(), String> {
    match (bytes >= TRIFLE).then(available).flatten() {
        Some(free) if bytes > free => Err(shortage(what, bytes, free)),
        _ => Ok(()),
    }
}

pub(crate) fn require_for_check(bytes: u64) -> Result<(), String> {
    require("the check", bytes)
}

pub(crate) fn shortage(what: &str, bytes: u64, limit: u64) -> String {
    format!("{what} needs {} MiB of memory or more; the limit is {} MiB", bytes >> 20, limit >> 20)
}

fn read(path: &str) -> String {
    fs::read_to_string(path).unwrap_or_default()
}

/// What a `limit` of `ulimit` leaves beyond what is `used`.
fn left_under(limit: &str, used: &str) -> Option<u64> {
    let limit = number_after(&read("/proc/self/limits"), limit)?;
    Some(limit.saturating_sub(1024 * number_after(&read("/proc/self/status"), used)?))
}

/// What `ulimit -v` leaves. Addresses count against it even if they are never used.
pub(crate) fn addresses_left() -> Option<u64> {
    left_under("Max address space", "VmSize:")
}

/// The least of what the machine has free, and what `ulimit` and the control groups leave.
pub(crate) fn available() -> Option<u64> {
    let machine = number_after(&read("/proc/meminfo"), "MemAvailable:").map(|kibibytes| 1024 * kibibytes);
    let groups = left_in_groups(&read("/proc/self/cgroup"), Path::new("/sys/fs/cgroup"));
    [machine, addresses_left(), left_under("Max data size", "VmData:"), groups].into_iter().flatten().min()
}

/// The number that follows `key` at the start of a line. There is none where a limit is `unlimited` or `max`.
fn number_after(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The least that the process's control group or one above it leaves. Its cache of files can be given up.
fn left_in_groups(memberships: &str, root: &Path) -> Option<u64> {
    let mut left = Vec::new();
    for line in memberships.lines() {
        let (mount, group, [limit, usage, cache]) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("", group, ["memory.max", "memory.current", ""]),
            [_, "memory", group] => {
                ("memory", group, ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_"])
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = root.join(mount).join(group);
            let number =
                |file: &str, key: &str| number_after(&fs::read_to_string(folder.join(file)).ok()?, key);
            let cached = |state: &str| number("memory.stat", &format!("{cache}{state}_file ")).unwrap_or(0);
            let Some(limit) = number(limit, "") else { continue };
            let used = number(usage, "").unwrap_or(0).saturating_sub(cached("inactive") + cached("active"));
            left.push(limit.saturating_sub(used));
        }
    }
    left.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_control_group_counts() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("job/memory.max", "1000\n"),
            ("job/memory.current", "700\n"),
            ("job/memory.stat", "anon 500\ninactive_file 150\nactive_file 50\n"),
            ("job/step/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "90\n"),
            ("memory/memory.usage_in_bytes", "10\n"),
        ];
        for (name, text) in files {
            fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
            fs::write(root.path().join(name), text).unwrap();
        }
        assert_eq!(left_in_groups("0::/job/step\n", root.path()), Some(500));
        assert_eq!(left_in_groups("3:cpu:/a\n4:memory:/elsewhere\n", root.path()), Some(80));
        assert_eq!(left_in_groups("0::/\n", root.path()), None);
    }
}
