-- SPDX-FileCopyrightText: The Auscult authors
-- SPDX-License-Identifier: GPL-2.0-or-later

ardour {
    ["type"] = "EditorAction",
    name = "Auscult: Mark S1 and S2",
    license = "GPL-2.0-or-later",
    author = "The Auscult authors",
    description = [[Puts a range marker on each heart sound of the selected audio regions, as
Auscult's Vamp plugin finds them. Run it again to replace or remove the markers.]],
}

-- Ardour stores this function alone, so it holds all that it needs.
function factory()
    local title = "Mark S1 and S2"
    local key = "auscult:heart"
    local sounds_output, findings_output = 0, 4

    local function tell(text)
        LuaDialog.Message(title, text, LuaDialog.MessageType.Info, LuaDialog.ButtonType.Close):run()
    end

    local function selected_regions()
        local regions = {}
        for region in Editor:get_selection().regions:regionlist():iter() do
            if not region:to_audioregion():isnil() then
                regions[#regions + 1] = region:to_audioregion()
            end
        end
        return regions
    end

    local function has_plugin()
        for found in ARDOUR.LuaAPI.Vamp.list_plugins():iter() do
            if found == key then
                return true
            end
        end
        return false
    end

    local function markers_on(region)
        local first = region:position():samples()
        local last = first + region:length():samples()
        local markers = {}
        for marker in Session:locations():list():iter() do
            local start = marker:start():samples()
            if marker:is_range_marker() and marker:name():find("^S[12]$") and start >= first
                and start < last then
                markers[#markers + 1] = marker
            end
        end
        return markers
    end

    -- Ardour cannot undo what a script does to markers, and a person may have corrected them.
    local function ask_about_markers(regions)
        for _, region in ipairs(regions) do
            if #markers_on(region) > 0 then
                local answer = LuaDialog.Dialog(title, { {
                    type = "radio", key = "action", title = "The selection has markers already",
                    values = { ["Replace them"] = "mark", ["Remove them"] = "remove" },
                    default = "Replace them",
                } }):run()
                return answer and answer.action
            end
        end
        return "mark"
    end

    local function features(outputs, index)
        local list = outputs:table()[index]
        return list and list:table() or {}
    end

    -- Returns the sounds in samples of the session, and their quality; or nil if it cannot be read.
    local function hear(region, channel, window)
        local rate = Session:nominal_sample_rate()
        local audio = region:to_readable()
        local channels, length = audio:n_channels(), audio:readable_length()
        local vamp = ARDOUR.LuaAPI.Vamp(key, rate)
        local status = vamp:analyze(audio, channel, function(_, at)
            return window:progress((channel + at / length) / channels, region:name())
        end)
        if status ~= 0 then
            return nil
        end
        local outputs = vamp:plugin():getRemainingFeatures()
        local sounds, quality, position = {}, 0, region:position():samples()
        for _, sound in ipairs(features(outputs, sounds_output)) do
            local start = Vamp.RealTime.realTime2Frame(sound.timestamp, rate)
            local finish = start + Vamp.RealTime.realTime2Frame(sound.duration, rate)
            sounds[#sounds + 1] = { sound.label, position + start, position + finish }
        end
        for _, finding in ipairs(features(outputs, findings_output)) do
            quality = finding.label == "Quality" and finding.values:at(0) or quality
        end
        return sounds, quality
    end

    -- Ardour gives the plugin one channel at a time, so the clearest is chosen here.
    -- Returns the sounds, and a message if there are none.
    local function find_sounds(region, window)
        local sounds, best = {}, -1
        for channel = 0, region:to_readable():n_channels() - 1 do
            local heard, quality = hear(region, channel, window)
            if not heard then
                return nil, region:name() .. " cannot be read."
            elseif #heard > 0 and quality > best then
                sounds, best = heard, quality
            end
        end
        return sounds, #sounds == 0 and "No heart was found in " .. region:name() .. "." or nil
    end

    local function remove_markers(region)
        for _, marker in ipairs(markers_on(region)) do
            Session:locations():remove(marker)
        end
    end

    -- Nothing changes until every region has been heard, so that Cancel leaves all as it was.
    local function mark(regions)
        local window = LuaDialog.ProgressWindow(title, true)
        local found, messages = {}, {}
        for i, region in ipairs(regions) do
            found[i], messages[#messages + 1] = find_sounds(region, window)
            if window:canceled() then
                return window:done()
            end
        end
        window:done()
        for i, region in ipairs(regions) do
            if found[i] and #found[i] > 0 then
                remove_markers(region)
            end
        end
        for i in ipairs(regions) do
            for _, sound in ipairs(found[i] or {}) do
                Session:locations():add_range(Temporal.timepos_t(sound[2]),
                    Temporal.timepos_t(sound[3])):set_name(sound[1])
            end
        end
        if #messages > 0 then
            tell(table.concat(messages, "\n"))
        end
    end

    return function()
        local regions = selected_regions()
        if #regions == 0 then
            return tell("Select an audio region first.")
        end
        local action = ask_about_markers(regions)
        if action == "remove" then
            for _, region in ipairs(regions) do
                remove_markers(region)
            end
        elseif action == "mark" and has_plugin() then
            mark(regions)
        elseif action == "mark" then
            tell("Ardour has not found Auscult's Vamp plugin. Install Auscult, and start Ardour "
                .. "with the plugin's folder in VAMP_PATH.")
        end
    end
end
