//! Tests that a long session leaks no memory, threads or files. It is a single test, because it measures the
//! whole process.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

#[path = "common/abuse.rs"]
#[allow(dead_code, reason = "shared with the other tests of abuse")]
mod abuse;
mod common;

use fastrand::Rng;
use wavedock_tests::Message::{On, Value};

use abuse::*;
use common::*;

/// The growth that is tolerated, in bytes. The smallest leak per block, note or preset would add up to far
/// more.
const SLACK: usize = 4 << 10;

/// The allocated bytes, and the numbers of threads and open files. The plugin uses this process's `malloc`.
fn resources_in_use() -> (usize, [usize; 2]) {
    // glibc counts the small freed chunks in its thread cache as allocated, so fill that cache first to keep
    // the count steady.
    let pieces = (24..=1032).step_by(16).flat_map(|size| [size; 32]).map(Vec::<u8>::with_capacity);
    drop(std::hint::black_box(pieces.collect::<Vec<_>>()));
    // SAFETY: `mallinfo2` takes no arguments and returns plain numbers.
    #[expect(unsafe_code)]
    let heap = unsafe { libc::mallinfo2() };
    let count = |folder| std::fs::read_dir(folder).unwrap().count();
    (heap.uordblks + heap.hblkhd, ["/proc/self/task", "/proc/self/fd"].map(count))
}

/// Asserts that `rounds` calls of `round` leak nothing. One more call comes first, to fill the caches.
fn assert_no_growth(what: &str, rounds: u64, mut round: impl FnMut()) {
    round();
    let (bytes, handles) = resources_in_use();
    for _ in 0..rounds {
        round();
    }
    let after = resources_in_use();
    println!("{what}: from {bytes} bytes to {}", after.0);
    assert!(
        after.0 <= bytes + SLACK && after.1.iter().zip(handles).all(|(&now, then)| now <= then),
        "{what}: from {bytes} and {handles:?} to {after:?}"
    );
}

#[test]
fn neither_time_nor_instances_grow_memory() {
    let everything = sine_with(
        "osc1.table=basic osc1.unison=3 osc2.on=true osc2.source=string filter1.type=lp24 mod1.from=lfo1 \
         mod1.to=filter1.cutoff mod1.depth=12 chorus.on=true delay.on=true reverb.on=true",
    );
    let mut host = fresh();
    let mut random = Rng::with_seed(0);
    assert_no_growth(&format!("{} minutes of audio", 2 * scale()), 2 * scale(), || {
        for preset in [any_preset(&mut Rng::with_seed(1)), &everything, &everything] {
            host.load(preset).unwrap();
            let mut messages = performance(&mut random, 100, 20 * SECOND);
            messages.extend((0..2000).map(|turn| (turn * 480, Value(param("osc1.position"), random.f64()))));
            assert!(peak(&finite(host.play(&in_order(messages), 20 * SECOND).unwrap()).left) > 0.0);
            host.save().unwrap();
        }
    });
    assert_nothing_sticks(&mut host);
    drop(host);

    assert_no_growth("a hundred instances", scale().div_ceil(10), || {
        let mut hosts: Vec<_> = FACTORY.iter().cycle().take(100).map(playing).collect();
        random.shuffle(&mut hosts);
        for mut host in hosts {
            finite(host.play(&[(0, On(1, 60))], 512).unwrap());
        }
    });
}
