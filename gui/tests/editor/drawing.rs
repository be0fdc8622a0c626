//! Editing by dragging on the pictures, and in the table and steps dialogs.

use std::f32::consts::TAU;

use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;
use wavedock_dsp::assets::Length;
use wavedock_dsp::param::{Division, Feel};

use crate::harness::{Harness, param};
use crate::mock_host::Call;

/// The positions of the playheads in the last frame, which are the only white dots.
fn playheads(harness: &Harness) -> Vec<egui::Pos2> {
    let heads = harness.kittest.output().shapes.iter().filter_map(|clipped| match clipped.shape {
        egui::Shape::Circle(dot) if dot.fill == egui::Color32::WHITE => Some(dot.center),
        _ => None,
    });
    heads.collect()
}

#[test]
fn the_filters_point_sets_cutoff_and_q_in_one_gesture() {
    let mut harness = Harness::new();
    harness.click("+ Filter");
    harness.host_mut().calls.clear();
    harness.drag_by("Filter 1 Point", vec2(-130.0, -40.0));
    // The picture is about 390 points wide, and spans three decades.
    assert!((harness.value("filter1.cutoff") - 100.0).abs() < 4.0 && harness.value("filter1.q") > 2.0);
    let [cutoff, q] = ["filter1.cutoff", "filter1.q"].map(param);
    harness.host_mut().calls.retain(|call| !matches!(call, Call::Set(_)));
    assert_eq!(harness.host().calls, [Call::Begin(cutoff), Call::Begin(q), Call::End(cutoff), Call::End(q)]);
}

#[test]
fn an_adsr_is_dragged_and_snaps_to_its_grid() {
    let mut harness = Harness::new();
    let height =
        harness.rect("Envelope 1 Point 5").center().y - harness.rect("Envelope 1 Point 4").center().y;
    harness.drag_by("Envelope 1 Point 4", vec2(-150.0, height / 2.0 + 2.0));
    assert!(harness.value("env1.sustain") == 0.5 && harness.value("env1.decay") < 0.8);
    harness.drag_by("Envelope 1 Curve 4", vec2(0.0, -70.0));
    assert!((harness.value("env1.decay_curve") + 0.3).abs() < 0.01, "{}", harness.value("env1.decay_curve"));
}

#[test]
fn an_envelope_is_drawn_looped_saved_and_recalled() {
    let mut harness = Harness::new();
    harness.pick("Envelope 1 Type", "Drawn");
    // The middle of the grid, which is above the axis labels.
    harness.double_click(harness.rect("Envelope 1 Graph").center() - vec2(0.0, 4.0));
    harness.context_menu("Envelope 1 Point 1", "Loop from here");
    let shape = harness.host().preset.envelope_shape(0).unwrap().clone();
    assert_eq!(shape.segments.iter().map(|segment| segment.level).collect::<Vec<_>>(), [1.0, 0.5, 1.0, 0.0]);
    assert_eq!((shape.sustain, shape.repeat.map(|repeat| repeat.first)), (Some(2), Some(1)));
    assert!((shape.segments.iter().map(|segment| segment.time).sum::<f32>() - 1.105).abs() < 1e-5);

    harness.click("Save");
    harness.type_text("Mine", Key::Enter);
    harness.double_click(harness.rect("Envelope 1 Point 2").center());
    assert_eq!(harness.host().preset.envelope_shape(0).unwrap().sustain, Some(1));
    harness.click("Preset");
    harness.type_text("mine", Key::ArrowDown);
    harness.click("Mine");
    assert_eq!(harness.host().preset.envelope_shape(0), Some(&shape));
}

#[test]
fn lfo_steps_are_painted_with_one_drag() {
    let mut harness = Harness::new();
    harness.pick("LFO 1 Shape", "Steps");
    let graph = harness.rect("LFO 1 Graph").shrink(9.0);
    harness.drag_between(graph.left_bottom(), graph.right_bottom());
    assert!(harness.host().preset.lfo_steps(0).iter().all(|step| (step.from, step.to) == (-1.0, -1.0)));
    harness.click("Edit LFO 1 steps");
    harness.click("Remove Step 3");
    assert_eq!(harness.host().preset.lfo_steps(0).len(), 7);
}

#[test]
fn a_wave_sequence_is_listed_step_by_step() {
    let mut harness = Harness::new();
    harness.pick("Oscillator 1 Source", "Sequence");
    harness.click_all(&["Edit Oscillator 1 steps", "Add a step"]);
    harness.pick("Step 5 Table", "Noise");
    harness.pick("Step 5 Length", "Time");
    harness.click("Move Step 5 earlier");
    let steps = harness.host().preset.sequence(0).to_vec();
    assert!(steps[4].table.is_some() && steps[3].table.is_none() && steps[3].length == Length::Seconds(0.25));
}

#[test]
fn a_sequence_is_dragged_to_note_values_and_has_a_playhead() {
    let mut harness = Harness::new();
    harness.pick("Oscillator 1 Source", "Sequence");
    let [first, second] = [1, 2].map(|step| harness.rect(&format!("Oscillator 1 Step {step}")).center());
    harness.host_mut().activity.source_places[0] = Some(1.5);
    harness.kittest.step();
    assert!((playheads(&harness)[0].x - first.lerp(second, 0.5).x).abs() < 0.1);

    harness.drag_between(first, second + vec2(3.0, 40.0));
    let steps = harness.host().preset.sequence(0).to_vec();
    assert_eq!(steps[0].length, Length::Synced(Division::Eighth, Feel::Straight));
    assert!(steps[0].level < 0.9 && steps[1].level == 1.0);
    harness.double_click(first + vec2(0.0, 70.0));
    assert_eq!(harness.host().preset.sequence(0)[..2], [steps[0].clone(), steps[0].clone()]);
    harness.double_click(harness.rect("Oscillator 1 Step 1").center());
    assert_eq!(harness.host().preset.sequence(0), steps);
}

#[test]
fn a_warp_changes_the_picture_of_the_wave() {
    let mut harness = Harness::new();
    // Counts the peaks of the wave in the oscillator's picture: the last long line left of the filters.
    let mut peaks = |settings: &[(&str, &str)]| {
        harness.host_mut().preset.set_all(settings.iter().copied()).unwrap();
        harness.kittest.run();
        let picture = harness.rect("Oscillator 1 Table").bottom()..harness.rect("Oscillator 1 Level").top();
        let mut lines = harness.kittest.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            egui::Shape::Path(line) if line.points.len() > 12 && picture.contains(&line.points[0].y) => {
                Some(&line.points)
            }
            _ => None,
        });
        let wave = lines.rfind(|line| line[0].x < harness.rect("+ Filter").left()).unwrap();
        wave.array_windows().filter(|[a, b, c]| b.y < a.y && b.y <= c.y).count()
    };
    assert_eq!(peaks(&[("osc1.table", "sine")]), 1);
    // At half its amount, the sync warp fits four cycles into one.
    assert_eq!(peaks(&[("osc1.warp", "sync"), ("osc1.warp_amount", "0.5")]), 4);
}

#[test]
fn a_high_partial_is_drawn_and_given_a_phase() {
    let mut harness = Harness::new();
    harness.click_all(&["Edit Oscillator 1 table", "Clear"]);
    harness.pick("Partials shown", "65 to 128");
    for (tab, presses) in [("Levels", 16), ("Phases", 4)] {
        harness.click(tab);
        harness.focus("Partials");
        harness.press(&vec![Key::ArrowUp; presses]);
    }
    let frames = harness.host().preset.table(0).to_frames().unwrap();
    let cosine = |index: usize| (TAU * 65.0 * index as f32 / 2048.0).cos();
    assert!(frames.samples().iter().enumerate().all(|(index, sample)| (sample - cosine(index)).abs() < 1e-2));
}

#[test]
fn a_frame_is_drawn_and_the_table_morphs_to_it() {
    let mut harness = Harness::new();
    harness.click_all(&["Edit Oscillator 1 table", "Clear", "Duplicate", "Duplicate"]);
    let wave = harness.rect("Wave");
    harness.drag_between(wave.left_top() + vec2(1.0, 10.0), wave.center_top() + vec2(0.0, 10.0));
    harness.click("Morph between key frames");
    let frames = harness.host().preset.table(0).to_frames().unwrap();
    let at = |sample: usize| frames.samples().chunks(2048).map(|frame| frame[sample]).collect::<Vec<_>>();
    assert_eq!([at(500), at(1500)], [[0.0, 0.5, 1.0], [0.0; 3]]);
}

#[test]
fn the_playheads_follow_the_newest_note() {
    let mut harness = Harness::new();
    harness.pick("LFO 1 Shape", "Steps");
    harness.host_mut().activity.envelope_places[0] = Some(4.0);
    harness.host_mut().activity.lfo_phases[0] = Some(0.5);
    harness.kittest.step();
    let [sustain, middle] = ["Envelope 1 Point 4", "LFO 1 Graph"].map(|label| harness.rect(label).center());
    let heads = playheads(&harness);
    assert!(heads.len() == 2 && heads[0].distance(sustain) < 0.1);
    assert!((heads[1].x - middle.x).abs() < 0.1);
}

#[test]
fn an_envelope_is_enlarged_for_fine_work() {
    let mut harness = Harness::new();
    harness.click("Enlarge Envelope 1");
    let [top, bottom] = [4, 5].map(|point| {
        harness
            .kittest
            .get_all_by_label(&format!("Envelope 1 Point {point}"))
            .map(|node| node.rect().center())
            .max_by(|a, b| a.x.total_cmp(&b.x))
            .unwrap()
    });
    assert!(bottom.y - top.y > 300.0);
    harness.drag_between(top, egui::pos2(top.x, top.lerp(bottom, 0.1).y));
    harness.click("Done");
    assert!((harness.value("env1.sustain") - 0.9).abs() < 0.005 && !harness.shows("Done"));
}
