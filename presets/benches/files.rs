//! Benchmarks importing, saving and listing presets, at a typical size and at several times that size.
//!
//! `cargo bench -p wavedock-presets`

use std::fs;
use std::hint::black_box;
use std::io::Cursor;
use std::time::Instant;

use wavedock_presets::audio::{Audio, Depth, WavWriter};
use wavedock_presets::{Frames, Library, Preset, Sample, Scale, Table};

/// The shortest of three runs of `work`, in milliseconds.
fn milliseconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let mut once = || {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    once().min(once()).min(once())
}

/// A WAV wavetable of a hard-synced sine. It is the worst case: it has every harmonic, and its float samples
/// compress badly.
fn bright_table(frames: usize) -> Vec<u8> {
    let sample = |index: usize| ((index % 2048) as f32 / 2048.0 * (7.0 + (index / 2048) as f32 / 9.7)).sin();
    Frames::new((0..frames * 2048).map(sample).collect(), 2048, false).unwrap().to_wav()
}

/// A 16-bit stereo tone of twelve harmonics, with noise 60 dB down.
fn recording(seconds: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let harmonic =
        |index: usize, number: u8| (index as f64 * 0.0213 * f64::from(number)).sin() / f64::from(number);
    let tone = |index| 0.3 * (1..=12).map(|number| harmonic(index, number)).sum::<f64>() as f32;
    let mut channel =
        || (0..seconds * 48_000).map(|index| tone(index) + 1e-3 * random.f32()).collect::<Vec<_>>();
    let left = channel();
    let right = channel();
    let mut writer = WavWriter::new(Cursor::new(Vec::new()), 48_000, Depth::Int16).unwrap();
    writer.write(&left, &right).unwrap();
    writer.finish().unwrap().into_inner()
}

/// Times building, saving and loading a preset. `import` must decode the audio again on each call, or the
/// caches would reuse the previous run's work.
fn report(what: &str, file: &[u8], import: impl Fn(&mut Preset)) {
    let fresh = || {
        let mut preset = Preset::default();
        import(&mut preset);
        preset
    };
    let save = milliseconds(|| fresh().to_text()) - milliseconds(fresh);
    let text = fresh().to_text();
    let load = milliseconds(|| Preset::from_embedded(&text).unwrap());
    let ready = milliseconds(|| fresh().sound());
    let percent = 100 * text.len() / file.len();
    println!(
        "{what}: ready in {ready:.0} ms, embedded in {save:.0} ms at {percent}% of the file, read back in {load:.0} ms"
    );
}

fn main() {
    for count in [100, 256, 1_000] {
        let file = bright_table(count);
        let table =
            || Table::Frames { name: String::new(), frames: Frames::from_bytes(&file, None).unwrap() };
        report(&format!("{count} × 2048 table"), &file, |preset| preset.set_table(0, table()));
        println!("    mip levels: {:.1} MB", size_of_val(table().bake().view().coefficients()) as f64 / 1e6);
    }
    for seconds in [6, 60] {
        let file = recording(seconds);
        let sample = || Sample::from_audio("", Audio::from_bytes(&file).unwrap()).unwrap();
        report(&format!("{seconds} s sample"), &file, |preset| preset.set_sample(0, Some(sample())).unwrap());
        println!("    cut into frames: {:.0} ms", milliseconds(|| Frames::from_bytes(&file, None).unwrap()));
    }
    for count in [10_000, 100_000] {
        let text = format!("\n{count}\n{}", "701.955\n".repeat(count));
        println!("{count}-note scale: {:.1} ms", milliseconds(|| Scale::parse("", &text).unwrap()));
    }

    let mut preset = Library::factory().entries()[0].load().unwrap();
    let small = preset.to_text();
    println!("factory preset: read in {:.2} ms", milliseconds(|| Preset::from_embedded(&small).unwrap()));
    preset.set_table(
        0,
        Table::Frames { name: String::new(), frames: Frames::from_bytes(&bright_table(64), None).unwrap() },
    );
    let large = preset.to_text();
    for count in [1_000, 10_000] {
        let folder = tempfile::tempdir().unwrap();
        for index in 0..count {
            let text = if index % 50 == 0 { &large } else { &small };
            fs::write(folder.path().join(format!("{index}.wavedock")), text).unwrap();
        }
        println!("{count} presets: listed in {:.0} ms", milliseconds(|| Library::in_folder(folder.path())));
    }
}
