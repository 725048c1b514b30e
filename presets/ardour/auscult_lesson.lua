-- SPDX-FileCopyrightText: The Auscult authors
-- SPDX-License-Identifier: GPL-2.0-or-later

ardour {
    ["type"] = "SessionInit",
    name = "Auscult Lesson",
    license = "GPL-2.0-or-later",
    author = "The Auscult authors",
    description = [[A ward of simulated patients, heard through one Stethoscope bus with Auscult's
filter, meters, window, gate and listening aid. Unmute one patient at a time.]],
}

-- Ardour stores this function alone, so it holds all that it needs.
function factory()
    -- Presets of the heart plugin, in the order of the lessons.
    local patients = {
        "Normal adult", "Tachycardia", "Physiological split", "Wide split", "Fixed split",
        "Paradoxical split", "S3", "S4", "Aortic stenosis", "Mitral regurgitation",
        "Aortic regurgitation", "Mitral stenosis",
    }

    -- The meters come before the gate, so that they hear the whole beat whatever the class hears.
    local chain = {
        { "filter", "Extended" }, { "split" }, { "features" }, { "scope" }, { "envelope" },
        { "gate" }, { "aid", "Limiter only" },
    }

    local last = ARDOUR.PresentationInfo.max_order

    -- "No group" is an empty object from Ardour 9 on, and nil before.
    local has_object, object = pcall(ARDOUR.RouteGroup)
    local no_group = has_object and object or nil

    local function add_plugin(route, position, name, preset)
        local uri = "urn:auscult:" .. name
        local plugin = ARDOUR.LuaAPI.new_plugin(Session, uri, ARDOUR.PluginType.LV2, preset or "")
        if plugin:isnil() then
            error("Ardour has not found " .. uri .. ": install Auscult, then restart Ardour.")
        end
        route:add_processor_by_index(plugin, position, nil, true)
    end

    local function add_bus(name)
        local bus = Session:new_audio_route(1, 2, no_group, 1, name,
            ARDOUR.PresentationInfo.Flag.AudioBus, last):front()
        bus:set_strict_io(true)
        return bus
    end

    -- Ardour connects each new bus to the master a moment later, in a thread of its own. Rewiring
    -- before that would leave a patient audible past the stethoscope.
    local function await_connection(bus)
        local manual = ARDOUR.AutoConnectOption.ManualConnect
        for _ = 1, ARDOUR.config():get_output_auto_connect() == manual and 0 or 500 do
            if bus:output():audio(0):connected() then
                return
            end
            ARDOUR.LuaAPI.usleep(10000)
        end
    end

    local function add_patient(label, stethoscope, muted)
        local patient = add_bus(label)
        patient:mute_control():set_value(muted and 1 or 0, PBD.GroupControlDisposition.NoGroup)
        patient:panner_shell():set_bypassed(true)
        await_connection(patient)
        patient:output():disconnect_all(nil)
        patient:output():audio(0):connect(stethoscope:input():audio(0):name())
        add_plugin(patient, 0, "heart", label)
    end

    return function()
        local stethoscope = add_bus("Stethoscope")
        for i, stage in ipairs(chain) do
            add_plugin(stethoscope, i - 1, stage[1], stage[2])
        end
        for i, label in ipairs(patients) do
            add_patient(label, stethoscope, i > 1)
        end
        Session:save_state("", false, false, false, false, false)
    end
end
