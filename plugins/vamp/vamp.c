// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The Vamp plugin auscult:heart. It needs the whole recording, so all its results come at the end.

#include "dsp/base/denormal.h"
#include "dsp/base/units.h"
#include "plugins/vamp/audition.h"

#include <stdio.h>
#include <stdlib.h>

#define PREFERRED_BLOCK 1024

enum { CHANNEL, ECG, PARAMETER_COUNT };

#define CHANNEL_NUMBER .maxValue = AUS_VAMP_MOST_CHANNELS, .isQuantized = 1, .quantizeStep = 1

static const VampParameterDescriptor* const parameters[PARAMETER_COUNT] = {
    [CHANNEL] =
        &(const VampParameterDescriptor){
            "channel", "Stethoscope's channel",
            "Counts from 1. With 0, the channel with the heart is found.", "", CHANNEL_NUMBER},
    [ECG] =
        &(const VampParameterDescriptor){
            "ecg", "ECG's channel",
            "Counts from 1: an ECG that shows where each beat starts. With 0 there is none.", "",
            CHANNEL_NUMBER},
};

typedef struct {
    double rate_hz;
    int values[PARAMETER_COUNT];
    int channel_count; // 0 until it is initialised
    int heart, ecg;    // the channels as it was initialised, from 0; or -1
    size_t step, block;
    AusAudition* audition; // NULL until the first block
    double start_s;
    bool finished;
    VampFeatureList lists[AUS_VAMP_OUTPUT_COUNT];
} Plugin;

// The API has no way to give a reason, so plugins give theirs on standard error.
static int refuse(const char* reason)
{
    fprintf(stderr, "auscult:heart: %s\n", reason);
    return 0;
}

// Hosts make an instance at any rate to read its outputs, so the rate is checked later.
static VampPluginHandle instantiate(const VampPluginDescriptor* descriptor, float rate_hz)
{
    (void)descriptor;
    Plugin* plugin = calloc(1, sizeof(Plugin));
    if (plugin) {
        plugin->rate_hz = rate_hz;
    }
    return plugin;
}

static void reset(VampPluginHandle handle)
{
    Plugin* plugin = handle;
    aus_audition_free(plugin->audition);
    plugin->audition = NULL;
    plugin->finished = false;
}

static void cleanup(VampPluginHandle handle)
{
    reset(handle);
    free(handle);
}

static int initialise(VampPluginHandle handle, unsigned channel_count, unsigned step,
                      unsigned block)
{
    Plugin* plugin = handle;
    const int* values = plugin->values;
    reset(plugin);
    plugin->channel_count = 0;
    if (!(plugin->rate_hz >= AUS_MIN_RATE_HZ && plugin->rate_hz <= AUS_MAX_RATE_HZ)) {
        return refuse("the sample rate must be from 1 to 384 kHz");
    }
    if (channel_count < 1 || channel_count > AUS_VAMP_MOST_CHANNELS) {
        return refuse("there must be from 1 to 16 channels");
    }
    if (step < 1 || step > block) {
        return refuse("the step must be from 1 to the size of a block, or sound would be lost");
    }
    if (values[CHANNEL] > (int)channel_count || values[ECG] > (int)channel_count) {
        return refuse("the recording has no channel of that number");
    }
    if (values[ECG] > 0 && (values[ECG] == values[CHANNEL] || channel_count == 1)) {
        return refuse("the ECG needs a channel of its own");
    }
    plugin->channel_count = (int)channel_count;
    plugin->heart = values[CHANNEL] - 1;
    plugin->ecg = values[ECG] - 1;
    plugin->step = step;
    plugin->block = block;
    return 1;
}

static float get_parameter(VampPluginHandle handle, int index)
{
    const Plugin* plugin = handle;
    return index >= 0 && index < PARAMETER_COUNT ? (float)plugin->values[index] : 0.0F;
}

static void set_parameter(VampPluginHandle handle, int index, float value)
{
    Plugin* plugin = handle;
    if (index >= 0 && index < PARAMETER_COUNT) {
        plugin->values[index] = (int)lroundf(aus_clamp(value, 0, AUS_VAMP_MOST_CHANNELS));
    }
}

static unsigned get_program(VampPluginHandle handle)
{
    (void)handle;
    return 0;
}

static void select_program(VampPluginHandle handle, unsigned program)
{
    (void)handle;
    (void)program;
}

static unsigned preferred_block(VampPluginHandle handle)
{
    (void)handle;
    return PREFERRED_BLOCK;
}

static unsigned fewest_channels(VampPluginHandle handle)
{
    (void)handle;
    return 1;
}

static unsigned most_channels(VampPluginHandle handle)
{
    (void)handle;
    return AUS_VAMP_MOST_CHANNELS;
}

static unsigned output_count(VampPluginHandle handle)
{
    (void)handle;
    return AUS_VAMP_OUTPUT_COUNT;
}

static VampOutputDescriptor* get_output(VampPluginHandle handle, unsigned index)
{
    (void)handle;
    VampOutputDescriptor* copy = index < AUS_VAMP_OUTPUT_COUNT ? malloc(sizeof(*copy)) : NULL;
    if (copy) {
        *copy = *aus_vamp_output((AusVampOutput)index);
    }
    return copy;
}

static void release_output(VampOutputDescriptor* output)
{
    free(output);
}

static VampFeatureList* no_features(Plugin* plugin)
{
    for (size_t k = 0; k < AUS_VAMP_OUTPUT_COUNT; ++k) {
        plugin->lists[k] = (VampFeatureList){0};
    }
    return plugin->lists;
}

// Where blocks overlap, only the last `step` samples of each are new, but all of the first.
static VampFeatureList* process(VampPluginHandle handle, const float* const* buffers, int sec,
                                int nsec)
{
    Plugin* plugin = handle;
    if (plugin->channel_count == 0 || plugin->finished) {
        return no_features(plugin);
    }
    const size_t first = plugin->audition ? plugin->block - plugin->step : 0;
    if (!plugin->audition) {
        plugin->start_s = sec + nsec * 1e-9;
        plugin->audition =
            aus_audition_new(plugin->rate_hz, plugin->channel_count, plugin->heart, plugin->ecg);
    }
    if (plugin->audition) {
        aus_audition_feed(plugin->audition, buffers, first, plugin->block);
    } else {
        plugin->finished = true;
        refuse("out of memory");
    }
    return no_features(plugin);
}

static VampFeatureList* remaining_features(VampPluginHandle handle)
{
    Plugin* plugin = handle;
    VampFeatureList* lists = no_features(plugin);
    if (plugin->audition && !plugin->finished) {
        const uint64_t mode = aus_denormal_flush();
        if (!aus_hearing_finish(aus_audition_chosen(plugin->audition), plugin->start_s, lists)) {
            refuse("out of memory");
        }
        aus_denormal_restore(mode);
        plugin->finished = true;
    }
    return lists;
}

// The features belong to the instance, until it is reset.
static void release_features(VampFeatureList* lists)
{
    (void)lists;
}

const VampPluginDescriptor* vampGetPluginDescriptor(unsigned hostApiVersion, unsigned index)
{
    static const VampPluginDescriptor descriptor = {
        .vampApiVersion = VAMP_API_VERSION,
        .identifier = "heart",
        .name = "Auscult Heart Sounds",
        .description = "Marks S1 and S2 in a recording of a heart, and measures what is heard. For "
                       "teaching and research, not diagnosis.",
        .maker = "The Auscult authors",
        .pluginVersion = 1,
        .copyright = "GPL-2.0-or-later",
        .parameterCount = PARAMETER_COUNT,
        .parameters = (const VampParameterDescriptor**)parameters,
        .inputDomain = vampTimeDomain,
        .instantiate = instantiate,
        .cleanup = cleanup,
        .initialise = initialise,
        .reset = reset,
        .getParameter = get_parameter,
        .setParameter = set_parameter,
        .getCurrentProgram = get_program,
        .selectProgram = select_program,
        .getPreferredStepSize = preferred_block,
        .getPreferredBlockSize = preferred_block,
        .getMinChannelCount = fewest_channels,
        .getMaxChannelCount = most_channels,
        .getOutputCount = output_count,
        .getOutputDescriptor = get_output,
        .releaseOutputDescriptor = release_output,
        .process = process,
        .getRemainingFeatures = remaining_features,
        .releaseFeatureSet = release_features,
    };
    // Version 1 of the API has no durations.
    return hostApiVersion >= 2 && index == 0 ? &descriptor : NULL;
}
