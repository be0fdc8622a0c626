// A Wavedock patch, for `include!`. Its tables take 524 bytes.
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
        -0.008181238, -7.2881576e-9, 0.008181224, 0.016342744, 0.024464896, 0.032528106, 0.040512957, 0.048400205,
        0.056170855, 0.06380618, 0.071287796, 0.07859767, 0.0857182, 0.09263223, 0.099323094, 0.10577468,
        0.111971445, 0.117898464, 0.12354145, 0.12888682, 0.13392168, 0.13863394, 0.14301218, 0.14704591,
        0.1507254, 0.15404177, 0.15698704, 0.15955412, 0.16173682, 0.16352987, 0.16492897, 0.16593075,
        0.16653277, 0.16673361, 0.16653277, 0.16593075, 0.16492897, 0.16352987, 0.16173682, 0.15955412,
        0.15698704, 0.15404178, 0.15072541, 0.14704593, 0.1430122, 0.13863394, 0.1339217, 0.12888683,
        0.12354147, 0.11789847, 0.11197146, 0.10577469, 0.0993231, 0.09263224, 0.085718215, 0.07859769,
        0.07128781, 0.0638062, 0.05617087, 0.04840022, 0.04051297, 0.03252812, 0.024464909, 0.01634276,
        0.008181238, 7.2881576e-9, -0.008181224, -0.016342744, -0.024464896, -0.032528106, -0.040512957, -0.048400205,
        -0.056170855, -0.06380618, -0.071287796, -0.07859767, -0.0857182, -0.09263223, -0.099323094, -0.10577468,
        -0.111971445, -0.117898464, -0.12354145, -0.12888682, -0.13392168, -0.13863394, -0.14301218, -0.14704591,
        -0.1507254, -0.15404177, -0.15698704, -0.15955412, -0.16173682, -0.16352987, -0.16492897, -0.16593075,
        -0.16653277, -0.16673361, -0.16653277, -0.16593075, -0.16492897, -0.16352987, -0.16173682, -0.15955412,
        -0.15698704, -0.15404178, -0.15072541, -0.14704593, -0.1430122, -0.13863394, -0.1339217, -0.12888683,
        -0.12354147, -0.11789847, -0.11197146, -0.10577469, -0.0993231, -0.09263224, -0.085718215, -0.07859769,
        -0.07128781, -0.0638062, -0.05617087, -0.04840022, -0.04051297, -0.03252812, -0.024464909, -0.01634276,
        -0.008181238, -7.2881576e-9, 0.008181224,
    ], &[
        Level { harmonics: 1, bits: 7, offset: 0 },
    ], 1).unwrap();

    PATCH
}
