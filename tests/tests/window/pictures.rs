//! The manual's pictures, taken of the real window while a chord plays.

use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use wavedock_presets::Library;
use wavedock_tests::Message;

use crate::common::*;
use crate::screen::LEFT;
use crate::{Open, start};

/// A file's name, its preset, and the clicks that lead to it.
const PICTURES: [(&str, &str, &[[i16; 2]]); 7] = [
    ("editor", "Slow Glass", &[]),
    ("pipes", "Tone Matrix", &[[624, 23]]),
    ("effects", "Slow Glass", &[[688, 23], [420, 65], [420, 65]]),
    ("docks", "Slow Glass", &[[752, 23]]),
    ("browser", "Slow Glass", &[[270, 23]]),
    ("table", "Slow Glass", &[[362, 299]]),
    ("sequence", "Mosaic", &[]),
];

#[test]
#[ignore = "rewrites docs/images"]
fn take_the_manuals_pictures() {
    let (screen, _presets) = start();
    for (name, preset, clicks) in PICTURES {
        let mut preset = Library::factory().find(preset).unwrap().load().unwrap();
        if name == "editor" {
            preset
                .set_all([
                    ("macro1.value", "0.3"),
                    ("macro2.value", "0.65"),
                    ("macro3.value", "0.5"),
                    ("macro4.value", "0.1"),
                ])
                .unwrap();
        }
        let mut host = playing(&preset);
        let open = Open::new(&mut host, &screen, 0, Duration::ZERO);
        for &place in clicks {
            screen.point_at(place);
            sleep(Duration::from_millis(400));
            screen.click(place, LEFT);
            sleep(Duration::from_millis(600));
        }
        screen.point_at([80, 23]);
        let chord = [48, 55, 64, 71].map(|key| (0, Message::Midi(vec![0x90, key, 100])));
        open.host.play(&chord, SECOND).unwrap();
        for _ in 0..20 {
            open.host.play(&[], 512).unwrap();
            sleep(Duration::from_millis(40));
        }

        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../docs/images/{name}.png"));
        let [width, height] = wavedock_gui::SIZE;
        let mut encoder =
            png::Encoder::new(std::fs::File::create(path).unwrap(), width.into(), height.into());
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::High);
        let pixels = screen
            .pixels(open.frame, [width, height])
            .into_iter()
            .flat_map(|[blue, green, red, _]| [red, green, blue]);
        encoder.write_header().unwrap().write_image_data(&pixels.collect::<Vec<_>>()).unwrap();
    }
}
