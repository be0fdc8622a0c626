//! Dragging on the pictures, and what is made in dialogs.

use std::f32::consts::TAU;

use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;
use wavedock_dsp::assets::Length;
use wavedock_dsp::param::{Division, Feel};

use crate::bench::{Bench, Call, param};

fn playheads(bench: &Bench) -> Vec<egui::Pos2> {
    let heads = bench.screen.output().shapes.iter().filter_map(|clipped| match clipped.shape {
        egui::Shape::Circle(dot) if dot.fill == egui::Color32::WHITE => Some(dot.center),
        _ => None,
    });
    heads.collect()
}

#[test]
fn the_filters_point_sets_cutoff_and_q_in_one_gesture() {
    let mut bench = Bench::new();
    bench.click("+ Filter");
    bench.host_mut().calls.clear();
    bench.drag_by("Filter 1 Point", vec2(-130.0, -40.0));
    // The picture is about 390 points wide, and spans three decades.
    assert!((bench.value("filter1.cutoff") - 100.0).abs() < 4.0 && bench.value("filter1.q") > 2.0);
    let [cutoff, q] = ["filter1.cutoff", "filter1.q"].map(param);
    bench.host_mut().calls.retain(|call| !matches!(call, Call::Set(_)));
    assert_eq!(bench.host().calls, [Call::Begin(cutoff), Call::Begin(q), Call::End(cutoff), Call::End(q)]);
}

#[test]
fn an_adsr_is_dragged_and_snaps_to_its_grid() {
    let mut bench = Bench::new();
    let height = bench.place("Envelope 1 Point 5").center().y - bench.place("Envelope 1 Point 4").center().y;
    bench.drag_by("Envelope 1 Point 4", vec2(-150.0, height / 2.0 + 2.0));
    assert!(bench.value("env1.sustain") == 0.5 && bench.value("env1.decay") < 0.8);
    bench.drag_by("Envelope 1 Curve 4", vec2(0.0, -70.0));
    assert!((bench.value("env1.decay_curve") + 0.3).abs() < 0.01, "{}", bench.value("env1.decay_curve"));
}

#[test]
fn an_envelope_is_drawn_looped_saved_and_recalled() {
    let mut bench = Bench::new();
    bench.pick("Envelope 1 Type", "Drawn");
    // The middle of the grid, which stands above the row of times.
    bench.double_click(bench.place("Envelope 1 Graph").center() - vec2(0.0, 4.0));
    bench.menu("Envelope 1 Point 1", "Loop from here");
    let shape = bench.host().preset.envelope_shape(0).unwrap().clone();
    assert_eq!(shape.segments.iter().map(|segment| segment.level).collect::<Vec<_>>(), [1.0, 0.5, 1.0, 0.0]);
    assert_eq!((shape.sustain, shape.repeat.map(|repeat| repeat.first)), (Some(2), Some(1)));
    assert!((shape.segments.iter().map(|segment| segment.time).sum::<f32>() - 1.105).abs() < 1e-5);

    bench.click("Save");
    bench.write("Mine", Key::Enter);
    bench.double_click(bench.place("Envelope 1 Point 2").center());
    assert_eq!(bench.host().preset.envelope_shape(0).unwrap().sustain, Some(1));
    bench.click("Preset");
    bench.write("mine", Key::ArrowDown);
    bench.click("Mine");
    assert_eq!(bench.host().preset.envelope_shape(0), Some(&shape));
}

#[test]
fn lfo_steps_are_painted_with_one_sweep() {
    let mut bench = Bench::new();
    bench.pick("LFO 1 Shape", "Steps");
    let graph = bench.place("LFO 1 Graph").shrink(9.0);
    bench.sweep(graph.left_bottom(), graph.right_bottom());
    assert!(bench.host().preset.lfo_steps(0).iter().all(|step| (step.from, step.to) == (-1.0, -1.0)));
    bench.click("Edit LFO 1 steps");
    bench.click("Remove Step 3");
    assert_eq!(bench.host().preset.lfo_steps(0).len(), 7);
}

#[test]
fn a_wave_sequence_is_listed_step_by_step() {
    let mut bench = Bench::new();
    bench.pick("Oscillator 1 Source", "Sequence");
    ["Edit Oscillator 1 steps", "Add a step"].into_iter().for_each(|label| bench.click(label));
    bench.pick("Step 5 Table", "Noise");
    bench.pick("Step 5 Length", "Time");
    bench.click("Move Step 5 earlier");
    let steps = bench.host().preset.sequence(0).to_vec();
    assert!(steps[4].table.is_some() && steps[3].table.is_none() && steps[3].length == Length::Seconds(0.25));
}

#[test]
fn a_sequence_is_dragged_to_note_values_and_has_a_playhead() {
    let mut bench = Bench::new();
    bench.pick("Oscillator 1 Source", "Sequence");
    let [first, second] = [1, 2].map(|step| bench.place(&format!("Oscillator 1 Step {step}")).center());
    bench.host_mut().activity.source_places[0] = Some(1.5);
    bench.screen.step();
    assert!((playheads(&bench)[0].x - first.lerp(second, 0.5).x).abs() < 0.1);

    bench.sweep(first, second + vec2(3.0, 40.0));
    let steps = bench.host().preset.sequence(0).to_vec();
    assert_eq!(steps[0].length, Length::Synced(Division::Eighth, Feel::Straight));
    assert!(steps[0].level < 0.9 && steps[1].level == 1.0);
    bench.double_click(first + vec2(0.0, 70.0));
    assert_eq!(bench.host().preset.sequence(0)[..2], [steps[0].clone(), steps[0].clone()]);
    bench.double_click(bench.place("Oscillator 1 Step 1").center());
    assert_eq!(bench.host().preset.sequence(0), steps);
}

#[test]
fn a_warp_changes_the_picture_of_the_wave() {
    let mut bench = Bench::new();
    let mut rises = |settings: &[(&str, &str)]| {
        bench.host_mut().preset.set_all(settings.iter().copied()).unwrap();
        bench.screen.run();
        let well = bench.place("Oscillator 1 Table").bottom()..bench.place("Oscillator 1 Level").top();
        let mut lines = bench.screen.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            egui::Shape::Path(line) if line.points.len() > 12 && well.contains(&line.points[0].y) => {
                Some(&line.points)
            }
            _ => None,
        });
        let wave = lines.rfind(|line| line[0].x < bench.place("+ Filter").left()).unwrap();
        wave.array_windows().filter(|[a, b, c]| b.y < a.y && b.y <= c.y).count()
    };
    assert_eq!(rises(&[("osc1.table", "sine")]), 1);
    // Half of the amount is four cycles in the time of one.
    assert_eq!(rises(&[("osc1.warp", "sync"), ("osc1.warp_amount", "0.5")]), 4);
}

#[test]
fn a_high_partial_is_drawn_and_given_a_phase() {
    let mut bench = Bench::new();
    ["Edit Oscillator 1 table", "Clear"].into_iter().for_each(|label| bench.click(label));
    bench.pick("Partials shown", "65 to 128");
    for (tab, presses) in [("Levels", 16), ("Phases", 4)] {
        bench.click(tab);
        bench.focus("Partials");
        bench.press(&vec![Key::ArrowUp; presses]);
    }
    let frames = bench.host().preset.table(0).to_frames().unwrap();
    let cosine = |index: usize| (TAU * 65.0 * index as f32 / 2048.0).cos();
    assert!(frames.samples().iter().enumerate().all(|(index, sample)| (sample - cosine(index)).abs() < 1e-2));
}

#[test]
fn a_frame_is_drawn_and_the_table_morphs_to_it() {
    let mut bench = Bench::new();
    ["Edit Oscillator 1 table", "Clear", "Duplicate", "Duplicate"]
        .into_iter()
        .for_each(|label| bench.click(label));
    let wave = bench.place("Wave");
    bench.sweep(wave.left_top() + vec2(1.0, 10.0), wave.center_top() + vec2(0.0, 10.0));
    bench.click("Morph between key frames");
    let frames = bench.host().preset.table(0).to_frames().unwrap();
    let at = |sample: usize| frames.samples().chunks(2048).map(|frame| frame[sample]).collect::<Vec<_>>();
    assert_eq!([at(500), at(1500)], [[0.0, 0.5, 1.0], [0.0; 3]]);
}

#[test]
fn the_playheads_follow_the_newest_note() {
    let mut bench = Bench::new();
    bench.pick("LFO 1 Shape", "Steps");
    bench.host_mut().activity.envelope_places[0] = Some(4.0);
    bench.host_mut().activity.lfo_phases[0] = Some(0.5);
    bench.screen.step();
    let [sustain, middle] = ["Envelope 1 Point 4", "LFO 1 Graph"].map(|label| bench.place(label).center());
    let heads = playheads(&bench);
    assert!(heads.len() == 2 && heads[0].distance(sustain) < 0.1);
    assert!((heads[1].x - middle.x).abs() < 0.1);
}

#[test]
fn an_envelope_is_enlarged_for_fine_work() {
    let mut bench = Bench::new();
    bench.click("Enlarge Envelope 1");
    let [top, bottom] = [4, 5].map(|point| {
        bench
            .screen
            .get_all_by_label(&format!("Envelope 1 Point {point}"))
            .map(|node| node.rect().center())
            .max_by(|a, b| a.x.total_cmp(&b.x))
            .unwrap()
    });
    assert!(bottom.y - top.y > 300.0);
    bench.sweep(top, egui::pos2(top.x, top.lerp(bottom, 0.1).y));
    bench.click("Done");
    assert!((bench.value("env1.sustain") - 0.9).abs() < 0.005 && !bench.shows("Done"));
}
