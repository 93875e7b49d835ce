//! The limits that the system sets on this process's memory.
//!
//! Past one of them an allocation aborts the program, or the kernel kills it. So whatever may grow
//! large [`claim`]s its memory first. Without a limit every claim is granted, and only the methods'
//! counted limits apply, which are the same on every machine.

use std::cell::Cell;
use std::fmt;
use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

use graph_shuffle::Error;

use super::error::out_of_reach;
use super::words::number;

pub const MIB: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryLimit {
    bytes: usize,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    AddressSpace,
    Data,
    ControlGroup,
}

static LIMITS: LazyLock<Vec<MemoryLimit>> = LazyLock::new(|| {
    let of_group = || {
        let read = |file| read_to_string(file).ok();
        control_group_limit(&read("/proc/self/cgroup")?, &read("/proc/self/mountinfo")?)
    };
    let [address_space, data] = resource_limits();
    [(address_space, Kind::AddressSpace), (data, Kind::Data), (of_group(), Kind::ControlGroup)]
        .into_iter()
        .filter_map(|(bytes, kind)| Some(MemoryLimit { bytes: bytes?, kind }))
        .collect()
});

impl MemoryLimit {
    /// What is kept free: for all that makes no claim, and to write a result.
    pub fn margin(self) -> usize {
        16 * MIB + self.bytes / 32
    }

    /// `other_remedy` follows an "or".
    pub fn refusal(self, subject: &str, other_remedy: &str) -> Error {
        out_of_reach(format!(
            "{subject} needs more memory than {self}. Raise that limit, or {other_remedy}."
        ))
    }

    /// The bytes that are left. `status` is the text of `/proc/self/status`.
    fn room(self, status: &str) -> usize {
        let field = match self.kind {
            Kind::AddressSpace => "VmSize:",
            Kind::Data => "VmData:",
            Kind::ControlGroup => "VmRSS:",
        };
        let line = status.lines().find_map(|line| line.strip_prefix(field));
        let kibibytes = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
        self.bytes.saturating_sub(kibibytes.unwrap_or(0usize) << 10)
    }
}

impl fmt::Display for MemoryLimit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let source = match self.kind {
            Kind::AddressSpace => "`ulimit -v`",
            Kind::Data => "`ulimit -d`",
            Kind::ControlGroup => "the cgroup of this job or container",
        };
        write!(out, "the {} MiB that {source} allows", number(self.bytes / MIB))
    }
}

impl From<MemoryLimit> for Error {
    fn from(limit: MemoryLimit) -> Self {
        limit.refusal("this job", "give it a smaller input or fewer `--threads`")
    }
}

/// The limit that is nearest, and the bytes that are left under it, its margin included.
pub fn nearest_limit() -> Option<(MemoryLimit, usize)> {
    nearest(LIMITS.iter())
}

/// The same, among the limits that count memory when it is reserved, like that of a thread's stack.
pub fn nearest_limit_on_reserving() -> Option<(MemoryLimit, usize)> {
    nearest(LIMITS.iter().filter(|limit| limit.kind != Kind::ControlGroup))
}

fn nearest<'a>(limits: impl Iterator<Item = &'a MemoryLimit>) -> Option<(MemoryLimit, usize)> {
    let status = LazyLock::new(|| read_to_string("/proc/self/status").unwrap_or_default());
    limits.map(|&limit| (limit, limit.room(&status))).min_by_key(|&(_, room)| room)
}

/// Asks whether about so many more bytes fit. Nothing is given back, since what is in use is measured.
pub fn claim(bytes: usize) -> Result<(), MemoryLimit> {
    thread_local! {
        static UNMEASURED: Cell<usize> = const { Cell::new(0) };
    }
    // A measurement takes some microseconds, so small claims are added up first.
    let unmeasured = UNMEASURED.take().saturating_add(bytes);
    if unmeasured < MIB {
        UNMEASURED.set(unmeasured);
        return Ok(());
    }
    match nearest_limit() {
        Some((limit, room)) if room.saturating_sub(limit.margin()) < unmeasured => Err(limit),
        _ => Ok(()),
    }
}

/// The bytes to claim for one more entry of a table. One that is full moves to one of twice its size.
pub fn for_entry(len: usize, capacity: usize, entry_bytes: usize) -> usize {
    if len == capacity { 2 * capacity * entry_bytes } else { entry_bytes }
}

#[cfg(target_os = "linux")]
fn resource_limits() -> [Option<usize>; 2] {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current?.try_into().ok())
}

/// Other systems do not tell what is in use in the same way.
#[cfg(not(target_os = "linux"))]
fn resource_limits() -> [Option<usize>; 2] {
    [None, None]
}

/// The least limit of the process's cgroup and of those above it, in either version. The texts are
/// those of `/proc/self/cgroup` and `/proc/self/mountinfo`.
fn control_group_limit(groups: &str, mounts: &str) -> Option<usize> {
    // Version 1 writes "no limit" as a number near 2⁶³.
    const UNLIMITED: u64 = 1 << 62;
    let of_mount = |line: &str| {
        let (place, system) = line.split_once(" - ")?;
        let mut fields = place.split(' ').skip(3);
        let (root, mount_point) = (fields.next()?, Path::new(fields.next()?));
        let (controller, file) = match system.split(' ').next()? {
            "cgroup2" => ("", "memory.max"),
            "cgroup" if system.split([' ', ',']).any(|option| option == "memory") => {
                ("memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let group = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == controller).then_some(Path::new(path))
        })?;
        // A container sees only its part of the tree, which begins at `root`.
        let limits = group.strip_prefix(root).ok()?.ancestors().filter_map(|folder| {
            read_to_string(mount_point.join(folder).join(file)).ok()?.trim().parse::<u64>().ok()
        });
        limits.filter(|&bytes| bytes < UNLIMITED).min()
    };
    mounts.lines().filter_map(of_mount).min()?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_above_a_cgroup_is_found_in_both_versions() {
        let tree = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("job/step/memory.max", "max\n"),
            ("job/memory.max", "3000\n"),
            ("job/step/memory.limit_in_bytes", "2000\n"),
            ("free/memory.limit_in_bytes", "9223372036854771712\n"),
        ] {
            let path = tree.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let (v1, v2) = ("cgroup cgroup rw,memory", "cgroup2 cgroup2 rw");
        for (groups, root, system, limit) in [
            ("0::/job/step", "/", v2, Some(3000)),
            ("0::/free", "/", v2, None),
            ("5:cpu:/free\n4:memory:/job/step\n0::/", "/", v1, Some(2000)),
            ("4:memory:/host/job/step", "/host", v1, Some(2000)),
            ("4:memory:/free", "/", v1, None),
            ("4:memory:/job/step", "/", "cgroup cgroup rw,cpu", None),
        ] {
            let mounts =
                format!("36 32 0:33 {root} {} rw shared:9 - {system}", tree.path().display());
            assert_eq!(control_group_limit(groups, &mounts), limit, "{groups}");
        }
    }

    #[test]
    fn each_limit_counts_what_the_kernel_counts_for_it() {
        let status = "VmSize:\t  3072 kB\nVmRSS:\t  1024 kB\nVmData:\t  2048 kB\n";
        let rooms = [Kind::AddressSpace, Kind::Data, Kind::ControlGroup]
            .map(|kind| MemoryLimit { bytes: 10 * MIB, kind }.room(status) / MIB);
        assert_eq!(rooms, [7, 8, 9]);
    }
}
