-- SPDX-FileCopyrightText: The Auscult authors
-- SPDX-License-Identifier: GPL-2.0-or-later

ardour {
    ["type"] = "SessionInit",
    name = "Auscult in One Window",
    license = "GPL-2.0-or-later",
    author = "The Auscult authors",
    description = [[One stereo track with the Auscult Lesson plugin, playing a simulated patient.
Double-click the plugin in the mixer for its window.]],
}

-- Ardour stores this function alone, so it holds all that it needs.
function factory()
    -- "No group" is an empty object from Ardour 9 on, and nil before.
    local has_object, object = pcall(ARDOUR.RouteGroup)
    local no_group = has_object and object or nil

    return function()
        local uri = "urn:auscult:lesson"
        local plugin =
            ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, "Simulated patient")
        if plugin:isnil() then
            error("Ardour has not found " .. uri .. ": install Auscult, then restart Ardour.")
        end
        local track = Session:new_audio_track(2, 2, no_group, 1, "Lesson",
            ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true):front()
        track:set_strict_io(true)
        track:add_processor_by_index(plugin, 0, nil, true)
        Session:save_state("", false, false, false, false, false)
    end
end
