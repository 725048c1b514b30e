// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/page/page.h"

#include <assert.h>
#include <stdbool.h>
#include <string.h>

AUS_EMBED(aus_page_head, "host/page/head.html");
AUS_EMBED(aus_page_style, "host/page/page.css");
AUS_EMBED(aus_page_controls, "host/page/controls.css");
AUS_EMBED(aus_page_signal_js, "host/page/script/signal.js");
AUS_EMBED(aus_page_recording_js, "host/page/script/recording.js");
AUS_EMBED(aus_page_sound_js, "host/page/script/sound.js");
AUS_EMBED(aus_page_player_js, "host/page/script/player.js");
AUS_EMBED(aus_page_canvas_js, "host/page/script/canvas.js");
AUS_EMBED(aus_page_waveform_js, "host/page/script/waveform.js");
AUS_EMBED(aus_page_events_js, "host/page/script/events.js");

static bool starts_with(const char* text, const char* start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

void aus_page_scripts(FILE* file, const char* const* modules)
{
    for (; *modules; ++modules) {
        for (const char* line = *modules; *line;) {
            if (starts_with(line, "import ")) {
                line += strcspn(line, ";");
                line += strspn(line, ";\n");
                continue;
            }
            line += starts_with(line, "export ") ? strlen("export ") : 0;
            const size_t length = strcspn(line, "\n");
            fprintf(file, "%.*s\n", (int)length, line);
            line += length + (line[length] != '\0');
        }
    }
}

static void write_player(FILE* file, const void* context)
{
    (void)context;
    fputs("'use strict';\n", file);
    aus_page_scripts(file, (const char* const[]){aus_page_signal_js, aus_page_recording_js,
                                                 aus_page_sound_js, aus_page_player_js,
                                                 aus_page_canvas_js, aus_page_waveform_js,
                                                 aus_page_events_js, NULL});
}

static void write_head(FILE* file, const void* context)
{
    (void)context;
    fprintf(file, "%s<style>\n%s</style>", aus_page_head, aus_page_style);
}

static const AusSlot shared_slots[] = {
    {"head", .write = write_head},
    {"controls.css", .text = aus_page_controls},
    {"player", .write = write_player},
    {"footer", .text = "<footer>Made by Auscult " AUS_VERSION ", a tool for teaching and research. "
                       "It describes sounds; it is not a diagnosis.</footer>"},
    {0},
};

static const AusSlot* find_slot(const AusSlot* slots, const char* name, size_t length)
{
    for (const AusSlot* slot = slots; slot->name; ++slot) {
        if (strlen(slot->name) == length && memcmp(slot->name, name, length) == 0) {
            return slot;
        }
    }
    return NULL;
}

void aus_page_write(FILE* file, const char* page, const AusSlot* slots, const void* context)
{
    for (const char* open = NULL; (open = strstr(page, "{{"));) {
        fwrite(page, 1, (size_t)(open - page), file);
        const char* name = open + 2;
        const size_t length = strcspn(name, "}");
        const AusSlot* slot = find_slot(slots, name, length);
        slot = slot ? slot : find_slot(shared_slots, name, length);
        assert(slot);
        if (slot->text) {
            fputs(slot->text, file);
        } else {
            slot->write(file, context);
        }
        page = name + length + 2;
    }
    fputs(page, file);
}

void aus_html_text(FILE* file, const char* text)
{
    for (; *text; ++text) {
        switch (*text) {
        case '<':
            fputs("&lt;", file);
            break;
        case '>':
            fputs("&gt;", file);
            break;
        case '&':
            fputs("&amp;", file);
            break;
        case '"':
            fputs("&quot;", file);
            break;
        case '\'':
            fputs("&#39;", file);
            break;
        default:
            fputc(*text, file);
        }
    }
}

void aus_html_element(FILE* file, const char* tag, const char* text)
{
    fprintf(file, "<%s>", tag);
    aus_html_text(file, text);
    fprintf(file, "</%s>", tag);
}

void aus_html_json(FILE* file, const char* json)
{
    for (size_t length = 0; json[length = strcspn(json, "<")]; json += length + 1) {
        fwrite(json, 1, length, file);
        fputs("\\u003c", file);
    }
    fputs(json, file);
}
