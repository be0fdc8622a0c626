// A Wavedock patch, for `include!`. Its tables take 268 bytes.
// `wavedock export --to firmware` wrote it: change the preset, not this.
{
    #[allow(unused_imports)]
    use ::wavedock_dsp::{assets::*, firmware::*, param::{Division, Feel, LfoShape}};

    #[allow(clippy::all)]
    const PATCH: Patch = {
        let mut patch = Patch::new(1, "Tines");
        patch.needs = const { &[
            (Room::Oscillators, 2),
            (Room::Unison, 1),
            (Room::Filters, 1),
            (Room::Envelopes, 2),
            (Room::Mods, 2),
            (Room::Pipes, 1),
            (Room::Cubic, 1),
        ] };
        patch.settings = const { &[
            Setting::number("osc2.on", 1.0),
            Setting::choice("osc2.to", "none"),
            Setting::number("env1.attack", 0.002),
            Setting::number("env1.decay", 6.0),
            Setting::number("env1.sustain", 0.0),
            Setting::number("env1.release", 0.25),
            Setting::number("env2.attack", 0.0),
            Setting::number("env2.decay", 1.5),
            Setting::number("env2.sustain", 0.0),
            Setting::number("master.gain", -15.0),
            Setting::choice("pipe1.from", "osc2"),
            Setting::choice("pipe1.to", "osc1.phase"),
            Setting::number("pipe1.amount", 0.3),
            Setting::choice("mod1.from", "env2"),
            Setting::choice("mod1.to", "pipe1.amount"),
            Setting::number("mod1.depth", 2.0),
            Setting::choice("mod2.from", "velocity"),
            Setting::choice("mod2.to", "pipe1.amount"),
            Setting::choice("mod2.mode", "scale"),
            Setting::number("mod2.depth", 0.8),
        ] };
        patch.tables = const { &[
            Some(TABLE_1),
            Some(TABLE_1),
        ] };
        patch
    };

    #[allow(clippy::all)]
    const TABLE_1: Table<'static> = Table::from_parts(&[
        -0.016362462, -7.2969444e-9, 0.016362447, 0.032567326, 0.048458558, 0.06388311, 0.078692436, 0.09274391,
        0.1059022, 0.11804061, 0.12904221, 0.13880107, 0.1472232, 0.1542275, 0.15974648, 0.16372703,
        0.1661308, 0.16693464, 0.1661308, 0.16372703, 0.15974648, 0.1542275, 0.1472232, 0.13880108,
        0.12904222, 0.118040614, 0.10590222, 0.09274392, 0.07869245, 0.063883126, 0.048458572, 0.032567337,
        0.016362462, 7.2969444e-9, -0.016362447, -0.032567326, -0.048458558, -0.06388311, -0.078692436, -0.09274391,
        -0.1059022, -0.11804061, -0.12904221, -0.13880107, -0.1472232, -0.1542275, -0.15974648, -0.16372703,
        -0.1661308, -0.16693464, -0.1661308, -0.16372703, -0.15974648, -0.1542275, -0.1472232, -0.13880108,
        -0.12904222, -0.118040614, -0.10590222, -0.09274392, -0.07869245, -0.063883126, -0.048458572, -0.032567337,
        -0.016362462, -7.2969444e-9, 0.016362447,
    ], &[
        Level { harmonics: 1, bits: 6, offset: 0 },
    ], 1).unwrap();

    PATCH
}
