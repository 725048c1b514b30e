-- SPDX-FileCopyrightText: The Auscult authors
-- SPDX-License-Identifier: GPL-2.0-or-later

-- Saves an Ardour session in $HOME/scope whose one track has every plugin with an inline display,
-- and prints the name by which Ardour knows the scope's window.

AudioEngine:set_backend("None (Dummy)", "", "")
local session = create_session(os.getenv("HOME") .. "/scope", "scope", 48000)
local track = session:new_audio_track(1, 1, nil, 1, "Heart", ARDOUR.PresentationInfo.max_order,
    ARDOUR.TrackMode.Normal, true):front()
local plugin
for place, name in ipairs({ "heart", "envelope", "gate", "split", "scope" }) do
    plugin = ARDOUR.LuaAPI.new_plugin(session, "urn:auscult:" .. name, ARDOUR.PluginType.LV2, "")
    track:add_processor_by_index(plugin, place - 1, nil, true)
end
print("window P-" .. track:to_stateful():id():to_s() .. "-" .. plugin:to_stateful():id():to_s())
session:save_state("", false, false, false, false, false)
close_session()
