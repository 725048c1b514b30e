// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/warnings.h"

#include "host/util/memory.h"

#include <stdarg.h>
#include <string.h>

#define CLIPPED_SHARE 0.002
#define LOUD_HUM_SHARE 0.2
#define LOW_RATE_HZ 1000.0

// No interval reaches an end of the recording, so a clean ECG leaves that much unled.
#define UNLED_ENDS_S 3.0
#define WELL_LED_SHARE 0.9

AUS_PRINTF(2, 3) static void warn(AusSummary* summary, const char* format, ...)
{
    AusError cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.text, sizeof(cause.text), format, arguments);
    va_end(arguments);
    aus_error_set(&cause, "%s: %s", aus_path_shown(summary->file), cause.text);
    aus_paths_add(&summary->warnings, cause.text);
}

static void warn_of_sound(AusSummary* summary)
{
    if (summary->clipped_share >= CLIPPED_SHARE) {
        const double percent = 100.0 * summary->clipped_share;
        warn(summary,
             "it is clipped: %.*f%% of its samples are cut off, which adds sounds that were not "
             "there; record with less gain",
             percent < 1.0, percent);
    }
    if (summary->hum.share >= LOUD_HUM_SHARE) {
        warn(summary, "loud mains hum at %.0f Hz, %.0f%% of its power, was taken out",
             summary->hum.mains_hz, 100.0 * summary->hum.share);
    }
    if (summary->sample_rate_hz < LOW_RATE_HZ) {
        warn(summary,
             "its low sample rate of %.6g Hz carries no sound above %.0f Hz; findings that need "
             "higher sounds are unknown or may be missed",
             summary->sample_rate_hz, floor(summary->sample_rate_hz / 2.0));
    }
}

static void warn_of_ecg(AusSummary* summary, const AusAnalysisOptions* options, int like_ecg)
{
    const AusEcgSummary* ecg = &summary->ecg;
    const double unled_s = (1.0 - ecg->share) * summary->duration_s;
    const char* instead = summary->labels ? "" : "; the beats there were found in the sound";
    if (ecg->channel > 0 && ecg->share == 0.0) {
        warn(summary, "the ECG in channel %d is flat or too noisy to read%s", ecg->channel,
             summary->labels ? "" : "; the beats were found in the sound");
    } else if (ecg->channel > 0 && ecg->share < WELL_LED_SHARE && unled_s > UNLED_ENDS_S) {
        warn(summary, "the ECG in channel %d is flat or noisy for %.0f s of %.0f%s", ecg->channel,
             unled_s, summary->duration_s, instead);
    }
    if (like_ecg == summary->channel) {
        warn(summary, "channel %d was read as the sound, but looks like an ECG", like_ecg);
    } else if (like_ecg > 0 && ecg->channel == 0 && !options->input.audio.ecg && !summary->labels &&
               options->detector == AUS_DETECTOR_TRACKER) {
        warn(summary, "channel %d looks like an ECG; --ecg %d takes the beats from it", like_ecg,
             like_ecg);
    }
}

// The recording is named once.
static char* join(const AusSummary* summary)
{
    const char* name = aus_path_shown(summary->file);
    const size_t length = strlen(name);
    char* all = NULL;
    for (size_t i = 0; i < summary->warnings.count; ++i) {
        const char* text = summary->warnings.paths[i];
        const bool named = strncmp(text, name, length) == 0 && strncmp(text + length, ": ", 2) == 0;
        char* longer = all ? aus_format("%s; %s", all, named ? text + length + 2 : text)
                           : aus_format("%s", text);
        free(all);
        all = longer;
    }
    return all;
}

void aus_summary_warn(AusSummary* summary, const AusAnalysisOptions* options, const AusAudioIn* in,
                      const AusCorrected* labels)
{
    for (size_t i = 0; aus_audio_in_warning_at(in, i); ++i) {
        aus_paths_add(&summary->warnings, aus_audio_in_warning_at(in, i));
    }
    warn_of_sound(summary);
    warn_of_ecg(summary, options, aus_audio_in_info(in)->ecg_like_channel);
    for (size_t i = 0; i < labels->warnings.count; ++i) {
        aus_paths_add(&summary->warnings, labels->warnings.paths[i]);
    }
    summary->warning = join(summary);
}
