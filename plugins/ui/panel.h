// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The parts of the picture, a file each in plugins/ui/panel/.

#pragma once

#include "dsp/features/sentence.h"
#include "plugins/ui/view.h"

/// All that a panel draws from.
typedef struct {
    const AusPen* pen;
    const AusView* view;
    const AusLayout* layout;
} AusEasel;

/// Whether the window has that tile now.
bool aus_tile_shown(const AusEasel* easel, AusTile tile);

/// Heart rate, split, murmur, quality or input level in large type.
void aus_draw_tile(const AusEasel* easel, AusTile which);

#define AUS_CAPTION_BYTES AUS_SENTENCE_SIZE

/// What the sentence's card says now. False if that is a notice and no finding.
bool aus_caption(const AusView* view, char text[AUS_CAPTION_BYTES]);
void aus_draw_sentence(const AusEasel* easel);

/// The typical beat, with each event shaded and named.
void aus_draw_beat(const AusEasel* easel);

/// A card with one remark in place of its plot.
void aus_draw_blank_card(const AusPen* pen, AusBox box, const char* title, const char* remark);

/// The part of the scrolling panel that stands still: its card and its scales.
void aus_draw_strip_frame(const AusEasel* easel);

typedef struct AusSpectrogram AusSpectrogram;

/// All that moves in it, which lies in the layout's `moving`.
void aus_draw_strip(const AusEasel* easel, AusSpectrogram* spectrogram);

/// S1, systole, S2 and diastole, as the ground of the waveform and the envelope, and by name.
void aus_draw_phases(const AusEasel* easel);

#define AUS_SPECTROGRAM_TOP_HZ 500

/// It keeps the columns that it has computed. NULL when out of memory.
AusSpectrogram* aus_spectrogram_new(void);
void aus_spectrogram_free(AusSpectrogram* spectrogram);
void aus_draw_spectrogram(const AusEasel* easel, AusSpectrogram* spectrogram);

/// One S2, with its components and its instantaneous frequency. False if some of its signal has
/// yet to arrive.
bool aus_draw_s2(const AusEasel* easel, AusTfr* tfr);

/// The split, beat by beat.
void aus_draw_splits(const AusEasel* easel);

/// The cursor's two lines and the time between them.
void aus_draw_cursor(const AusEasel* easel, const AusTimeline* line);

void aus_draw_toolbar(const AusEasel* easel);

/// All the lesson's widgets and their cards, or the list of patients.
void aus_draw_controls(const AusEasel* easel);

/// The chest, under its four buttons.
void aus_draw_torso(const AusPen* pen, AusBox box);

/// How far the simulated patient has breathed in.
void aus_draw_breath(const AusEasel* easel);
