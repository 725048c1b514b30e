// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

#include <stdio.h>

#define VALUE_TYPE 42.0
#define UNIT_TYPE 18.0
#define REMARK_TYPE 16.0
#define MARGIN 12.0

// Below this the input is silence, whatever a converter's last bit does.
#define SILENCE_DB (-90.0F)

typedef struct {
    const char* title;
    char value[24]; ///< empty for "don't know"
    const char* unit;
    char remark[48];
    bool warns;
} Tile;

#define WRITE(field, ...) snprintf(field, sizeof(field), __VA_ARGS__)

static Tile heart_rate(const AusTapeFrame* frame, bool hidden)
{
    Tile tile = {.title = "Heart rate", .unit = "bpm"};
    if (frame && !frame->detection.heart) {
        WRITE(tile.remark, "No heart sound");
    } else if (frame && !isnan(frame->findings.heart_rate_bpm)) {
        const char* regularity = aus_regularity_name(frame->findings.regularity);
        WRITE(tile.value, "%ld", lroundf(frame->findings.heart_rate_bpm));
        WRITE(tile.remark, "%s", regularity && !hidden ? regularity : "");
    }
    return tile;
}

static Tile split(const AusTapeFrame* frame, const AusSplit* s2)
{
    Tile tile = {.title = "S2 split"};
    if (!frame || !frame->detection.heart) {
        return tile;
    }
    if (s2 && s2->split_ms > 0.0F) {
        WRITE(tile.value, "%ld", lroundf(s2->split_ms));
        tile.unit = "ms";
    } else if (s2 && s2->split_ms == 0.0F) {
        WRITE(tile.value, "Single");
    }
    if (!isnan(frame->split_mean_ms)) {
        const bool named = frame->pattern != AUS_PATTERN_UNKNOWN;
        const char* pattern = frame->pattern == AUS_PATTERN_SINGLE
                                  ? "mostly single"
                                  : aus_pattern_name(frame->pattern);
        WRITE(tile.remark, "%s%smean %ld ms", named ? pattern : "", named ? ", " : "",
              lroundf(frame->split_mean_ms));
    }
    return tile;
}

// Two decimals with a point, whatever the host's locale.
static void write_score(Tile* tile, float score)
{
    const long hundredths = lroundf(100.0F * aus_clamp(score, 0.0F, 1.0F));
    WRITE(tile->value, "%ld.%02ld", hundredths / 100, hundredths % 100);
}

static Tile murmur(const AusTapeFrame* frame, bool hidden)
{
    Tile tile = {.title = "Murmur score", .unit = "of 1"};
    if (hidden) {
        WRITE(tile.remark, "hidden");
    } else if (frame && !isnan(frame->findings.murmur)) {
        const char* timing = aus_murmur_timing_name(frame->findings.murmur_timing);
        write_score(&tile, frame->findings.murmur);
        WRITE(tile.remark, "%s",
              frame->findings.murmur < AUS_HEARD ? "none heard" : (timing ? timing : "heard"));
    }
    return tile;
}

static Tile quality(const AusTapeFrame* frame)
{
    Tile tile = {.title = "Signal quality", .unit = "of 1"};
    if (frame) {
        write_score(&tile, frame->findings.quality);
        WRITE(tile.remark, "%s", frame->findings.quality < AUS_GOOD_QUALITY ? "poor" : "good");
    }
    return tile;
}

static Tile level(const AusTapeFrame* frame, float peak)
{
    Tile tile = {.title = "Input level", .unit = "dB", .warns = peak >= AUS_TAPE_CLIPPING};
    const long db = lroundf(aus_gain_to_db(peak));
    if (frame && (float)db > SILENCE_DB) {
        WRITE(tile.value, "%s%ld", db < 0 ? "−" : (db > 0 ? "+" : ""), db < 0 ? -db : db);
        WRITE(tile.remark, "%s", tile.warns ? "Clipping" : "peak");
    } else if (frame) {
        WRITE(tile.remark, "silence");
    }
    return tile;
}

static void draw_tile(const AusPen* pen, AusBox box, const Tile* tile)
{
    const AusTheme* theme = pen->theme;
    const uint32_t ink = tile->warns ? theme->warning : theme->ink;
    const double x = box.x + MARGIN * pen->unit;
    const double y = box.y + 52 * pen->unit;
    aus_pen_card(pen, box, tile->title);
    AusType type = {VALUE_TYPE, true, *tile->value ? ink : theme->soft_ink, AUS_LEFT};
    const double width = aus_pen_text(pen, x, y, type, *tile->value ? tile->value : "–");
    if (*tile->value && tile->unit) {
        aus_pen_text(pen, x + width + 7 * pen->unit,
                     y + 0.365 * (VALUE_TYPE - UNIT_TYPE) * pen->unit,
                     (AusType){UNIT_TYPE, false, theme->soft_ink, AUS_LEFT}, tile->unit);
    }
    type = (AusType){REMARK_TYPE, tile->warns, ink, AUS_LEFT};
    type = aus_pen_fit(pen, type, box.width - 2 * MARGIN * pen->unit, tile->remark);
    aus_pen_text(pen, x, box.y + 87 * pen->unit, type, tile->remark);
}

bool aus_tile_shown(const AusEasel* easel, AusTile tile)
{
    return easel->layout->tiles[tile].width > 0 &&
           (tile == AUS_TILE_RATE || !aus_view_simulates(easel->view));
}

static Tile read_tile(const AusView* view, AusTile which)
{
    const AusTapeFrame* frame = aus_view_frame(view);
    switch (which) {
    case AUS_TILE_RATE:
        return heart_rate(frame, aus_view_hides(view));
    case AUS_TILE_SPLIT:
        return split(frame, aus_view_s2(view));
    case AUS_TILE_MURMUR:
        return murmur(frame, aus_view_hides(view));
    case AUS_TILE_QUALITY:
        return quality(frame);
    default:
        return level(frame, aus_view_input_peak(view));
    }
}

void aus_draw_tile(const AusEasel* easel, AusTile which)
{
    const Tile tile = read_tile(easel->view, which);
    draw_tile(easel->pen, easel->layout->tiles[which], &tile);
}
