//! Tests that the audio thread takes no page faults for delay memory. It is a test program of its own, because it
//! measures the whole process.
#![cfg(target_os = "linux")]

mod common;

use wavedock_tests::Message::On;

use common::*;

/// The minor page faults of this process so far.
fn page_faults() -> i64 {
    // SAFETY: the structure is plain numbers, and `getrusage` only fills it in.
    #[expect(unsafe_code)]
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage.ru_minflt
    }
}

#[test]
fn strings_and_delays_find_their_memory_ready() {
    let strings: String = (1..=8).map(|osc| format!("osc{osc}.on=true osc{osc}.source=string ")).collect();
    let preset = sine_with(&format!("{strings} voice.polyphony=64 delay.on=true reverb.on=true"));
    let chord: Vec<_> = (0..64).map(|index| (0, On(index, 21 + index as u8))).collect();
    // The first instance loads the code and warms the allocator, and stays alive so that its memory is not reused.
    let mut first = playing(&preset);
    first.play(&chord, 4096).unwrap();
    let mut host = playing(&preset);

    let before = page_faults();
    let take = host.play(&chord, 4096).unwrap();
    let faults = page_faults() - before;
    // The 512 strings alone use more than a page each. The host's own thread and buffers take a few.
    assert!(peak(&take.left) > 0.01 && faults < 128, "{faults} page faults");
}
