//! What a long session costs the host. One test, because it measures the whole process.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

#[path = "common/abuse.rs"]
#[allow(dead_code, reason = "shared with the other tests of abuse")]
mod abuse;
mod common;

use fastrand::Rng;
use wavedock_tests::Message::{On, Value};

use abuse::*;
use common::*;

/// Far less than the smallest leak in each block, note or change of preset would come to.
const SLACK: usize = 4 << 10;

/// The bytes that are allocated, and the threads and files that are open. The plugin shares our `malloc`.
fn held() -> (usize, [usize; 2]) {
    // It counts the small freed pieces that it keeps at hand, so give it all that it will keep.
    let pieces = (24..=1032).step_by(16).flat_map(|size| [size; 32]).map(Vec::<u8>::with_capacity);
    drop(std::hint::black_box(pieces.collect::<Vec<_>>()));
    // SAFETY: it takes nothing and gives plain numbers.
    #[expect(unsafe_code)]
    let heap = unsafe { libc::mallinfo2() };
    let count = |folder| std::fs::read_dir(folder).unwrap().count();
    (heap.uordblks + heap.hblkhd, ["/proc/self/task", "/proc/self/fd"].map(count))
}

/// The first round fills the caches.
fn assert_no_growth(what: &str, rounds: u64, mut round: impl FnMut()) {
    round();
    let (bytes, handles) = held();
    (0..rounds).for_each(|_| round());
    let after = held();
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
    let (mut host, mut random) = (fresh(), Rng::with_seed(0));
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
