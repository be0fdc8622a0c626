//! Property tests that any preset is unchanged by saving and loading.

use crate::common::{KEYMAP, SCALE, assert_fails, sine};
use fastrand::Rng;
use wavedock_dsp::Param;
use wavedock_dsp::assets::{Length, LfoStep, Loop, Segment, Shape, Step};
use wavedock_dsp::bake::Partial;
use wavedock_dsp::param::{Division, Feel, LfoShape};
use wavedock_presets::audio::Audio;
use wavedock_presets::{BuiltIn, Frames, Keymap, Partials, Preset, Sample, Scale, Table};

/// Generates random presets and their parts, with a bias towards awkward values.
struct Generator(Rng);

impl Generator {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.0.usize(..items.len())].clone()
    }

    fn many<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.0.usize(least..=most)).map(|_| make(self)).collect()
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.0.bool().then(|| make(self))
    }

    fn fraction(&mut self) -> f32 {
        let any = self.0.f32();
        self.pick(&[0.0, 1.0, any, any, any * 1e-9, 1e-42])
    }

    fn bipolar(&mut self) -> f32 {
        self.fraction() * self.pick(&[1.0, -1.0])
    }

    fn text(&mut self) -> String {
        let pieces = [
            "a", " ", "\"", "'''", "\"\"\"", "\\", "\n[osc1]", "\r", "\0", "\t", "#", ",", "🎹", "“", "none",
            "\u{feff}",
        ];
        self.many(0, 4, |generator| generator.pick(&pieces)).concat()
    }

    fn audio(&mut self, length: usize) -> Vec<f32> {
        let steps = self.pick(&[1.0, 128.0, 32_768.0, 8_388_608.0, 0.0]);
        let sample = |x: f32| if steps == 0.0 { x * 900.0 } else { (x * steps).round() / steps + 0.0 };
        let smooth = self.0.bool();
        sine(length, 50.3).into_iter().map(|x| sample(if smooth { x } else { self.bipolar() })).collect()
    }

    fn table(&mut self) -> Table {
        let partial = |generator: &mut Self| Partial {
            number: generator.0.u32(1..=1024),
            amplitude: generator.bipolar(),
            phase: generator.bipolar(),
        };
        match self.0.u8(..3) {
            0 => Table::BuiltIn(self.pick(&BuiltIn::all().collect::<Vec<_>>())),
            1 => Table::Partials(
                Partials::new(self.many(1, 3, |generator| generator.many(0, 4, partial)), self.0.bool())
                    .unwrap(),
            ),
            _ => {
                let frames = Frames::new(self.audio(100), self.0.usize(2..=100), self.0.bool()).unwrap();
                let spacing = self.0.usize(1..=3);
                let frames = frames.with_key_frames(|frame| frame % spacing == 0);
                Table::Frames { name: self.text(), frames }
            }
        }
    }

    fn sample(&mut self) -> Sample {
        let mut audio = Audio::default();
        audio.channels = self.0.usize(1..=3);
        audio.rate = self.0.u32(1..400_000);
        audio.samples = self.audio(120);
        audio.root_key = self.maybe(|generator| 127.0 * generator.fraction());
        audio.loop_range = self.maybe(|generator| generator.0.usize(..20)..generator.0.usize(20..=40));
        Sample::from_audio(&self.text(), audio).unwrap()
    }

    fn step(&mut self) -> Step<Table> {
        let lengths = [
            Length::Seconds(0.001 + self.fraction()),
            Length::Synced(self.pick(Division::ALL), self.pick(Feel::ALL)),
        ];
        let mut step = Step::new(self.maybe(Self::table), self.pick(&lengths));
        step.position = self.fraction();
        step.level = self.fraction();
        step.crossfade = self.fraction();
        step.pitch = 72.0 * self.bipolar();
        step
    }

    fn lfo_step(&mut self) -> LfoStep {
        let mut step = LfoStep::new(self.bipolar(), self.bipolar());
        step.curve = self.bipolar();
        step.cycles = 8.0 * self.fraction();
        step.depth = self.fraction();
        step.wave = self.pick(&[LfoShape::Sine, LfoShape::SmoothSaw, LfoShape::Random]);
        step
    }

    fn segments(&mut self, level: fn(&mut Self) -> f32) -> Vec<Segment> {
        self.many(1, 32, |generator| Segment {
            time: generator.fraction(),
            level: level(generator),
            curve: generator.bipolar(),
        })
    }

    fn envelope(&mut self) -> Shape<Vec<Segment>> {
        let mut shape = Shape::new(self.segments(Self::fraction));
        let last = self.0.u8(..shape.segments.len() as u8);
        shape.sustain = self.maybe(|generator| generator.0.u8(..=last));
        shape.repeat = self.maybe(|generator| Loop {
            first: generator.0.u8(..=last),
            last,
            times: generator.maybe(|generator| generator.0.u16(1..)),
        });
        shape
    }

    fn preset(&mut self) -> wavedock_presets::Result<Preset> {
        let mut preset = Preset::default();
        let change_probability = self.pick(&[0.0, 0.05, 1.0]);
        let info = &mut preset.info;
        info.name = self.text();
        info.category = self.text();
        info.author = self.text();
        info.description = self.text();
        info.tags = self.many(0, 3, Self::text);
        for param in Param::all() {
            let usual = param.spec().denormalize(self.0.f32());
            let any = f32::from_bits(self.0.u32(..));
            if self.0.f32() < change_probability {
                preset.set_value(param, self.pick(&[usual, usual, any]));
            }
        }
        for unit in self.many(0, 3, |generator| generator.0.usize(..8)) {
            preset.set_table(unit, self.table());
            preset.set_sample(unit, self.maybe(Self::sample))?;
            preset.set_sequence(unit, self.many(0, 3, Self::step))?;
            preset.set_envelope_shape(unit, self.maybe(Self::envelope))?;
            preset.set_lfo_shape(
                unit,
                self.maybe(|generator| generator.segments(Self::bipolar)).unwrap_or_default(),
            )?;
            preset.set_lfo_steps(unit, self.many(0, 3, Self::lfo_step))?;
            preset.set_macro_name(unit, self.text());
        }
        preset.set_averaged(Param::all().filter(|param| param.has_dock() && self.0.f32() < 0.002))?;
        let tuning = preset.tuning_mut();
        let scale =
            |generator: &mut Self| Scale::parse(&generator.text(), &format!("{SCALE}{}", generator.text()));
        tuning.scale = self.maybe(scale).transpose()?;
        tuning.keymap = self.maybe(|generator| Keymap::parse(&generator.text(), KEYMAP)).transpose()?;
        tuning.set_reference(440.0 + 20.0 * self.bipolar())?;
        Ok(preset)
    }
}

#[test]
fn any_preset_loads_back_equal_and_saves_again_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("any.wavedock");
    for seed in 0..120 {
        let preset = Generator(Rng::with_seed(seed)).preset().unwrap();
        let text = preset.to_text();
        // Half of the files get CRLF, because Git and Windows editors change line endings.
        std::fs::write(&path, text.replace('\n', if seed % 2 == 0 { "\n" } else { "\r\n" })).unwrap();
        let loaded = Preset::open(&path).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert!(loaded == preset && loaded.to_text() == text, "seed {seed}");
    }
}

#[test]
fn what_could_not_be_loaded_cannot_be_set() {
    let mut preset = Preset::default();
    let segment = |level| Segment { time: 1.0, level, curve: 0.0 };
    assert_fails(preset.set_lfo_shape(0, vec![segment(f32::NAN)]), "NaN is outside");
    assert_fails(preset.set_lfo_shape(0, vec![segment(0.0); 33]), "the limit is 32");
    let mut shape = Shape::new(vec![segment(1.0)]);
    shape.sustain = Some(1);
    assert_fails(preset.set_envelope_shape(0, Some(shape)), "no segment 2");
    assert_fails(preset.set_sequence(0, vec![Step::new(None, Length::Seconds(0.0))]), "outside");
    assert_fails(Frames::new(vec![f32::INFINITY; 2], 2, false), "damaged");
    assert_eq!(preset, Preset::default());
}

fn with_table(samples: Vec<f32>) -> String {
    let mut preset = Preset::default();
    preset.set_table(
        0,
        Table::Frames { name: String::new(), frames: Frames::new(samples, 2048, false).unwrap() },
    );
    preset.to_text()
}

#[test]
fn a_sixteen_bit_tone_takes_less_room_as_text_than_as_a_wav() {
    let tone = sine(32_768, 218.18).into_iter().map(|x| (x * 30_000.0).round() / 32_768.0 + 0.0);
    assert!(with_table(tone.collect()).len() < 32_768);
}

#[test]
fn damaged_or_missing_audio_is_refused() {
    let text = with_table(sine(2048, 99.9));
    let middle = text.len() / 2;
    let swapped = format!("{}AAAA{}", &text[..middle], &text[middle + 4..]);
    assert_fails(Preset::from_embedded(&swapped), "damaged or cut short");
    assert_fails(
        Preset::from_embedded(&text.replace("length = 2048", "length = 4096")),
        "damaged or cut short",
    );
    assert_fails(Preset::from_embedded(text.split("[embedded]").next().unwrap()), "[embedded]");
}
