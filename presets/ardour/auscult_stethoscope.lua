-- SPDX-FileCopyrightText: The Auscult authors
-- SPDX-License-Identifier: GPL-2.0-or-later

ardour {
    ["type"] = "EditorAction",
    name = "Auscult Stethoscope",
    license = "GPL-2.0-or-later",
    author = "The Auscult authors",
    description = [[A mono track for a stethoscope, with Auscult's filter, meters, window,
envelope and gate. Put on headphones, then press the track's In button to listen.]],
}

-- Lists the script as a template in the Add Track dialog, with these fields.
function route_setup()
    return { name = "Stethoscope", how_many = 1, insert_at = ARDOUR.PresentationInfo.max_order }
end

-- Ardour stores this function alone, so it holds all that it needs.
function factory(params)
    -- The meters come before the gate, so that they hear the whole beat whatever is played.
    local chain = { "filter", "split", "features", "scope", "envelope", "gate" }
    local wanted = params or {}

    -- "No group" is an empty object from Ardour 9 on, and nil before.
    local has_object, object = pcall(ARDOUR.RouteGroup)
    local no_group = has_object and object or nil

    local function new_chain()
        local plugins = {}
        for i, name in ipairs(chain) do
            local uri = "urn:auscult:" .. name
            plugins[i] = ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, "")
            if plugins[i]:isnil() then
                error("Ardour has not found " .. uri .. ": install Auscult, then restart Ardour.")
            end
        end
        return plugins
    end

    return function()
        for _ = 1, wanted.how_many or 1 do
            local plugins = new_chain()
            local track = Session:new_audio_track(1, 2, no_group, 1, wanted.name or "Stethoscope",
                wanted.insert_at or ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal,
                true):front()
            track:set_strict_io(true)
            for i, plugin in ipairs(plugins) do
                track:add_processor_by_index(plugin, i - 1, nil, true)
            end
        end
    end
end
