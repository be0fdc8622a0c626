-- A MIDI processor that plays `events`, which the test defines above: a sample, a key and a velocity each.
ardour { ["type"] = "dsp", name = "Phrase", license = "MIT", author = "Wavedock", description = "Plays a phrase." }

function dsp_ioconfig()
  return { { midi_in = 1, midi_out = 1, audio_in = 0, audio_out = 0 } }
end

function dsp_run(_, _, frames)
  if not Session:transport_rolling() then return end
  for _, event in ipairs(events) do
    local frame = event[1] - Session:transport_sample()
    if frame >= 0 and frame < frames then
      midiout[#midiout + 1] = { time = frame + 1, data = { event[3] > 0 and 0x90 or 0x80, event[2], event[3] } }
    end
  end
end
