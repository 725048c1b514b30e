// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/quality.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/net/layer.h"

#include <string.h>

#include "dsp/features/quality_weights.inc"

#define FRAME_TICKS (AUS_FRAME_SAMPLES * AUS_TICK_HZ / AUS_ANALYSIS_HZ)
#define LOW_BANDS 3  // to 125 Hz
#define WIDE_BANDS 6 // to 380 Hz

// In frames: 230 to 30 beats a minute.
#define SHORTEST_PERIOD 13
#define LONGEST_PERIOD 100
#define SHORTEST_LAG 3

#define QUIET_SHARE 0.25F
#define LOUD_SHARE 0.92F
#define MOST_CONTRAST 3.0F // in bels, which digital silence would otherwise exceed without bound
#define MOST_OUTLIERS 2.0F
#define MOST_RUMBLE 1.0F // so that rumble alone never makes a clear heart poor
#define LEAST_DOUBT 0.02F

#define FULL_SCALE 0.95F
#define OVERLOADED_SHARE 0.08F // of the frames
#define KNOCK_BELS 1.1F
#define NOISY_SHARE 0.35F // of the power lies above the bands of S1 and S2

void aus_quality_reset(AusQuality* quality)
{
    quality->frames = 0;
}

static float last_energy(const AusHistory* history)
{
    const float* samples = aus_history_last(history, AUS_FRAME_SAMPLES);
    return aus_dot(samples, samples, AUS_FRAME_SAMPLES);
}

void aus_quality_add(AusQuality* quality, const AusBands* bands, const AusFrame* frame,
                     float likeness)
{
    const float* power = aus_bands_view(bands, aus_bands_end(bands) - FRAME_TICKS, FRAME_TICKS);
    const size_t at = quality->frames++ % AUS_QUALITY_FRAMES;
    float low = 0.0F;
    float high = 0.0F;
    for (size_t tick = 0; tick < FRAME_TICKS; ++tick, power += AUS_BANDS) {
        for (size_t band = 0; band < WIDE_BANDS; ++band) {
            low += band < LOW_BANDS ? power[band] : 0.0F;
            high += band < LOW_BANDS ? 0.0F : power[band];
        }
    }
    quality->low[at] = low;
    quality->high[at] = high;
    quality->power[at] = low + high;
    quality->whole[at] = last_energy(frame->history);
    quality->heart_band[at] = last_energy(aus_bands_signal(bands));
    quality->overloaded[at] =
        aus_largest_magnitude(aus_history_last(frame->history, AUS_FRAME_SAMPLES),
                              AUS_FRAME_SAMPLES) >= FULL_SCALE;
    quality->confidence[at] = frame->detection.confidence;
    quality->likeness[at] = frame->detection.heart && !isnan(likeness) ? likeness : 0.0F;
}

// The envelope is the fourth root of the power, so that one knock does not outweigh the beats.
static float periodicity(const float* ring, size_t frames)
{
    const size_t count = aus_min_size(frames, AUS_QUALITY_FRAMES);
    const size_t oldest = (frames - count) % AUS_QUALITY_FRAMES;
    float envelope[AUS_QUALITY_FRAMES + LONGEST_PERIOD] = {0};
    memcpy(envelope, ring + oldest, (count - oldest) * sizeof(float));
    memcpy(envelope + count - oldest, ring, oldest * sizeof(float));
    for (size_t i = 0; i < count; ++i) {
        envelope[i] = sqrtf(sqrtf(envelope[i]));
    }
    const float mean = aus_mean(envelope, count);
    for (size_t i = 0; i < count; ++i) {
        envelope[i] -= mean;
    }
    // The rise from the lowest dip before it tells a beat from a slow swell such as a breath.
    float dip = 0.0F;
    float best = 0.0F;
    float sums[LONGEST_PERIOD + 1];
    aus_dots(envelope, envelope, count, 1, sums, AUS_COUNT(sums));
    for (size_t lag = SHORTEST_LAG; lag <= aus_min_size(LONGEST_PERIOD, count / 2); ++lag) {
        const float value = sums[lag] / (float)(count - lag);
        dip = lag == SHORTEST_LAG || value < dip ? value : dip;
        const float rise = value - (dip > 0.0F ? dip : 0.0F);
        best = lag >= SHORTEST_PERIOD && rise > best ? rise : best;
    }
    return aus_clamp(best * (float)count / sums[0], 0.0F, 1.0F);
}

static void describe_levels(const AusQuality* quality, size_t count, float* indices)
{
    float power[AUS_QUALITY_FRAMES];
    float loudest = 0.0F;
    for (size_t i = 0; i < count; ++i) {
        loudest = quality->power[i] > loudest ? quality->power[i] : loudest;
    }
    const float scale = isnormal(loudest) ? 1.0F / loudest : 0.0F;
    for (size_t i = 0; i < count; ++i) {
        power[i] = scale * quality->power[i];
    }
    const float mean = aus_mean(power, count);
    const float kurtosis = aus_dot(power, power, count) / (float)count / (mean * mean);
    const float loud = aus_quantile(power, count, LOUD_SHARE);
    const float quiet = aus_quantile(power, count, QUIET_SHARE);
    indices[AUS_SQI_CONTRAST] = aus_clamp(log10f(loud / quiet), 0.0F, MOST_CONTRAST);
    indices[AUS_SQI_KURTOSIS] = aus_clamp(log10f(kurtosis), 0.0F, MOST_OUTLIERS);
    indices[AUS_SQI_OUTLIERS] = aus_clamp(-log10f(loud), 0.0F, MOST_OUTLIERS);
}

void aus_quality_indices(const AusQuality* quality, float* indices)
{
    const size_t count = aus_min_size(quality->frames, AUS_QUALITY_FRAMES);
    indices[AUS_SQI_PERIODICITY] = periodicity(quality->low, quality->frames);
    indices[AUS_SQI_HIGH_PERIODICITY] = periodicity(quality->high, quality->frames);
    describe_levels(quality, count, indices);
    indices[AUS_SQI_CONFIDENCE] = aus_mean(quality->confidence, count);
    float confidence[AUS_QUALITY_FRAMES];
    memcpy(confidence, quality->confidence, count * sizeof(float));
    indices[AUS_SQI_DOUBT] = log10f(1.0F + LEAST_DOUBT - aus_median(confidence, count));
    indices[AUS_SQI_RUMBLE] =
        aus_clamp(log10f(aus_mean(quality->whole, count) / aus_mean(quality->heart_band, count)),
                  0.0F, MOST_RUMBLE);
    indices[AUS_SQI_LIKENESS] = aus_mean(quality->likeness, count);
    indices[AUS_SQI_SHORTNESS] = 1.0F - (float)count / AUS_QUALITY_FRAMES;
}

float aus_quality_judge(const float* indices)
{
    float units[AUS_COUNT(hidden_layer_biases)];
    aus_layer_apply(&hidden_layer, indices, units);
    aus_tanh(units, AUS_COUNT(units));
    aus_layer_apply(&output_layer, units, units);
    return aus_sigmoid(units[0]);
}

AusTrouble aus_quality_cause(const AusQuality* quality, const float* indices)
{
    const size_t count = aus_min_size(quality->frames, AUS_QUALITY_FRAMES);
    size_t overloaded = 0;
    for (size_t i = 0; i < count; ++i) {
        overloaded += quality->overloaded[i];
    }
    if ((float)overloaded >= OVERLOADED_SHARE * (float)count) {
        return AUS_TROUBLE_OVERLOADED;
    }
    if (aus_mean(quality->low, count) < (1.0F - NOISY_SHARE) * aus_mean(quality->power, count)) {
        return AUS_TROUBLE_NOISY;
    }
    return indices[AUS_SQI_OUTLIERS] > KNOCK_BELS ? AUS_TROUBLE_RUBBING : AUS_TROUBLE_FAINT;
}

AusTrouble aus_quality_usual_cause(const AusCauses* causes)
{
    size_t worst = AUS_TROUBLE_FAINT;
    for (size_t cause = worst + 1; cause < AUS_COUNT(causes->weights); ++cause) {
        worst = causes->weights[cause] > causes->weights[worst] ? cause : worst;
    }
    return (AusTrouble)worst;
}
