// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/envelope/follower.h"

#include "dsp/base/delay.h"
#include "dsp/base/ramp.h"
#include "dsp/base/units.h"
#include "dsp/segment/listener.h"

#include <stdlib.h>

#define FADE_S 0.02

// The output is a straight line from knot to knot, one for each value of the envelope. This many
// reach back over the latency.
#define KNOTS 64

typedef struct {
    float amplitude;
    float gain;
} Knot;

typedef struct {
    AusFollowerReading reading;
    int64_t samples; // given out so far
    Knot knots[KNOTS];
    AusRamp envelope_mix;
    AusRamp enhanced_mix;
    AusRamp fraction; // these two move a step a knot
    AusRamp least_gain;
} State;

struct AusFollower {
    double rate_hz;
    uint32_t latency; // of the outputs that have one
    AusListener* listener;
    AusEnvelope* envelope;
    AusDelay* delay;
    State state;
};

AusFollower* aus_follower_new(double rate_hz)
{
    AusFollower* follower = calloc(1, sizeof(AusFollower));
    if (!follower) {
        return NULL;
    }
    follower->rate_hz = rate_hz;
    follower->latency = (uint32_t)(AUS_FOLLOWER_LATENCY_S * rate_hz);
    follower->listener = aus_listener_new(rate_hz);
    follower->envelope = aus_envelope_new(AUS_ENVELOPE_SMOOTH);
    follower->delay = aus_delay_new(rate_hz, follower->latency);
    if (!follower->listener || !follower->envelope || !follower->delay) {
        aus_follower_free(follower);
        return NULL;
    }
    aus_listener_set_detector(follower->listener, AUS_DETECTOR_NONE);
    const AusFollowerSettings settings = {.fraction = AUS_ENVELOPE_THRESHOLD};
    aus_follower_configure(follower, &settings, true);
    aus_follower_reset(follower);
    return follower;
}

void aus_follower_free(AusFollower* follower)
{
    if (follower) {
        aus_listener_free(follower->listener);
        aus_envelope_free(follower->envelope);
        aus_delay_free(follower->delay);
        free(follower);
    }
}

static float energy_to_db(float energy)
{
    return aus_gain_to_db(sqrtf(energy));
}

void aus_follower_reset(AusFollower* follower)
{
    aus_listener_reset(follower->listener);
    aus_envelope_reset(follower->envelope);
    aus_delay_reset(follower->delay);
    State* state = &follower->state;
    *state = (State){.reading = {energy_to_db(0.0F), energy_to_db(0.0F)},
                     .envelope_mix = {.target = state->envelope_mix.target},
                     .enhanced_mix = {.target = state->enhanced_mix.target},
                     .fraction = {.target = state->fraction.target},
                     .least_gain = {.target = state->least_gain.target}};
}

uint32_t aus_follower_configure(AusFollower* follower, const AusFollowerSettings* settings,
                                bool at_once)
{
    State* state = &follower->state;
    const uint32_t samples = at_once ? 0 : (uint32_t)(FADE_S * follower->rate_hz);
    const uint32_t knots = at_once ? 0 : (uint32_t)(FADE_S * AUS_ENVELOPE_HZ);
    aus_ramp_set(&state->envelope_mix, settings->output == AUS_FOLLOW_ENVELOPE, samples);
    aus_ramp_set(&state->enhanced_mix, settings->output == AUS_FOLLOW_ENHANCED, samples);
    aus_ramp_set(&state->fraction, settings->fraction, knots);
    aus_ramp_set(&state->least_gain, aus_db_to_gain(-settings->depth_db), knots);
    const uint32_t latency = settings->output == AUS_FOLLOW_AUDIO ? 0 : follower->latency;
    aus_delay_set(follower->delay, latency);
    return latency;
}

static void take_frame(AusFollower* follower, const AusFrame* frame)
{
    State* state = &follower->state;
    const size_t fresh = aus_envelope_step(follower->envelope, frame->history);
    const int64_t end = aus_envelope_end(follower->envelope);
    const float maximum = aus_envelope_maximum(follower->envelope);
    for (int64_t index = end - (int64_t)fresh; index < end; ++index) {
        const float energy = aus_envelope_value(follower->envelope, index);
        const float threshold = aus_ramp_next(&state->fraction) * maximum;
        const float gain = energy < threshold ? sqrtf(energy / threshold) : 1.0F;
        state->knots[index % KNOTS] =
            (Knot){sqrtf(energy), aus_clamp(gain, aus_ramp_next(&state->least_gain), 1.0F)};
    }
    state->reading.level_db = energy_to_db(aus_envelope_newest(follower->envelope, fresh));
    state->reading.threshold_db = energy_to_db(state->fraction.target * maximum);
}

// Shapes the samples up to the next knot, at most `count`, and returns how many.
static size_t shape_segment(AusFollower* follower, int64_t sample, float* out, size_t count)
{
    State* state = &follower->state;
    const double spacing = follower->rate_hz / AUS_ENVELOPE_HZ;
    int64_t index = (int64_t)floor((double)sample / spacing);
    index += ceil((double)(index + 1) * spacing) <= (double)sample; // whichever way it rounded
    index -= ceil((double)index * spacing) > (double)sample;
    const double first = ceil((double)index * spacing);
    const double end = ceil((double)(index + 1) * spacing);
    const int part = (int)aus_min_size(count, (size_t)((int64_t)end - sample));

    const Knot from = index >= 0 ? state->knots[index % KNOTS] : (Knot){0};
    const Knot to = index >= 0 ? state->knots[(index + 1) % KNOTS] : (Knot){0};
    const float step = (float)(1.0 / spacing);
    const float start = (float)(first / spacing - (double)index);
    const int skipped = (int)(sample - (int64_t)first);
    const AusRamp envelope_mix = state->envelope_mix;
    const AusRamp enhanced_mix = state->enhanced_mix;
    for (int i = 0; i < part; ++i) {
        const float along = start + step * (float)(skipped + i);
        const float envelope = aus_ramp_after(&envelope_mix, i + 1);
        const float enhanced = aus_ramp_after(&enhanced_mix, i + 1);
        const float gain = from.gain + along * (to.gain - from.gain);
        const float amplitude = from.amplitude + along * (to.amplitude - from.amplitude);
        out[i] = out[i] * (1.0F - envelope - enhanced + enhanced * gain) + envelope * amplitude;
    }
    aus_ramp_skip(&state->envelope_mix, (uint32_t)part);
    aus_ramp_skip(&state->enhanced_mix, (uint32_t)part);
    return (size_t)part;
}

static bool is_mixed_in(const AusRamp* mix)
{
    return mix->target > 0.0F || aus_ramp_moving(mix);
}

void aus_follower_process(AusFollower* follower, const float* in, float* out, size_t count)
{
    State* state = &follower->state;
    aus_delay_process(follower->delay, in, out, count);
    for (size_t done = 0; done < count;) {
        const AusFrame* frame = NULL;
        const size_t end =
            done + aus_listener_feed(follower->listener, in + done, count - done, &frame);
        while (done < end &&
               (is_mixed_in(&state->envelope_mix) || is_mixed_in(&state->enhanced_mix))) {
            done += shape_segment(follower, state->samples + (int64_t)done - follower->latency,
                                  out + done, end - done);
        }
        if (frame) {
            take_frame(follower, frame);
        }
        done = end;
    }
    state->samples += (int64_t)count;
}

AusFollowerReading aus_follower_reading(const AusFollower* follower)
{
    return follower->state.reading;
}

const AusEnvelope* aus_follower_envelope(const AusFollower* follower)
{
    return follower->envelope;
}
