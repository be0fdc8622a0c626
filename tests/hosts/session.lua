-- Makes and saves a session with one track, whose Wavedock has loaded a preset and had a knob turned.
local folder, rate, seconds = arg[1], tonumber(arg[2]), tonumber(arg[3])

AudioEngine:set_backend("None (Dummy)", "", "")
local session = assert(create_session(folder, "song", rate))
local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
local info = ARDOUR.LuaAPI.new_plugin_info("Wavedock", ARDOUR.PluginType.VST3)
assert(not info:isnil() and info:is_instrument(), "the scan did not find an instrument")
local track = session:new_midi_track(midi, stereo, true, info, nil, nil, 1, "Synth",
  ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, false):front()

local synth = track:the_instrument():to_insert()
local phrase = ARDOUR.LuaAPI.new_luaproc(session, "Phrase")
assert(track:add_processor_by_index(phrase, 0, nil, true) == 0)
phrase:activate()
local plugin = synth:plugin(0)
assert(plugin:load_preset(plugin:preset_by_label("Frozen")), "the preset was not loaded")

local index = 0
while plugin:parameter_label(index) ~= "Voice Level" do
  index = index + 1
  assert(index < plugin:parameter_count(), "there is no such parameter")
end
assert(ARDOUR.LuaAPI.set_plugin_insert_param(synth, index, 0.5))
-- The value reaches the plugin with the next block.
sleep(1)

-- Lua cannot set the session's range, so the test promotes this one.
session:locations():add_range(Temporal.timepos_t(0), Temporal.timepos_t(seconds * rate))
assert(session:save_state("", false, false, false, false, false) == 0)
close_session()
