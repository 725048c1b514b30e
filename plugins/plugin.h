// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What a plugin is: a table of ports and a few calls into the core. A file plugins/NAME.c that
// defines `const AusPlugin aus_plugin_NAME` is found by the build and served in both formats, with
// its Turtle, its options in `auscult` and its entry in the port reference.

#pragma once

#include "dsp/base/quantity.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define AUS_URI_PREFIX "urn:auscult:"

/// The first of a hundred LADSPA IDs that are ours by custom: the block is not registered.
#define AUS_LADSPA_BLOCK 10509300

#define AUS_MAX_PORTS 96

/// The longest block that `process` is given.
#define AUS_MAX_BLOCK 256

typedef enum {
    AUS_CONTROL,
    AUS_METER,
    AUS_AUDIO_IN,
    AUS_AUDIO_OUT,
    AUS_FROM_WINDOW, ///< an optional LV2 atom port, which only a plugin with a window has
    AUS_TO_WINDOW,   ///< likewise
} AusPortKind;

enum {
    AUS_INTEGER = 1U << 0,
    AUS_TOGGLE = 1U << 1,
    AUS_TRIGGER = 1U << 2, ///< a button: 1 in one call of `configure` for each press, and then 0
    AUS_LOGARITHMIC = 1U << 3,
    AUS_IDLES = 1U << 4, ///< on this meter, `initial` means "don't know"
};

/// A released port keeps its index, symbol, range and choices; new ones go at the end.
typedef struct {
    AusPortKind kind;
    const char* symbol;
    const char* name;
    const char* comment;
    const char* group; ///< a heading in a host's panel, or NULL
    AusUnit unit;
    unsigned flags;
    float minimum;
    float maximum;

    /// A control's default, which must be one that LADSPA can state: an end of the range, its
    /// quarter, half or three-quarter point, 0, 1, 100 or 440. A meter's idle value.
    float initial;

    const AusChoice* choices; ///< one for each value from 0 to `maximum`, or NULL

    /// A host's generic panel shows higher numbers first, whatever their index. 0 for most ports.
    unsigned priority;
} AusPort;

/// The fields of a port that takes its values from an array of AusChoice.
#define AUS_CHOICES(list)                                                                          \
    .choices = (list), .maximum = (float)((int)(sizeof(list) / sizeof((list)[0])) - 1)

/// Every table starts with AUS_COMMON_PORTS, and numbers its own ports from AUS_FIRST_PORT.
enum { AUS_PORT_IN, AUS_PORT_OUT, AUS_PORT_ENABLED, AUS_PORT_LATENCY, AUS_FIRST_PORT };

// clang-format off
#define AUS_COMMON_PORTS                                                                           \
    {AUS_AUDIO_IN, "in", "In", .comment = "Audio input."},                                         \
    {AUS_AUDIO_OUT, "out", "Out", .comment = "Audio output."},                                     \
    {AUS_CONTROL, "enabled", "Enabled", "Off passes the input, with the same latency.",            \
     .flags = AUS_TOGGLE, .maximum = 1, .initial = 1},                                             \
    {AUS_METER, "latency", "Latency", "How far the output lags the input.",                        \
     .unit = AUS_UNIT_FRAMES, .flags = AUS_INTEGER, .maximum = 192000}

/// A stereo plugin's table goes on with these, and its `in` and `out` are the left side.
#define AUS_RIGHT_PORTS                                                                            \
    {AUS_AUDIO_IN, "in_right", "In right", .comment = "The right side of the input."},             \
    {AUS_AUDIO_OUT, "out_right", "Out right", .comment = "The right side of the output."}
// clang-format on

enum { AUS_PORT_IN_RIGHT = AUS_FIRST_PORT, AUS_PORT_OUT_RIGHT, AUS_FIRST_STEREO_PORT };

struct AusTape;

/// plugins/adapter/instance.c stands between the host and these calls: samples and controls arrive
/// finite and in range, choices as whole numbers, denormals flushed, and bypass is taken care of.
/// `values` is indexed like `ports`.
typedef struct {
    const char* name;  ///< the end of the URI and of the LADSPA label
    const char* title; ///< as a host lists it
    const char* comment;
    const char* lv2_class; ///< such as "FilterPlugin"
    unsigned ladspa_id;    ///< 0 for a plugin that is LV2 only
    const AusPort* ports;
    uint32_t port_count;
    double longest_latency_s; ///< at most 0.5

    void* (*create)(double rate_hz); ///< NULL when out of memory
    void (*destroy)(void* self);

    /// Forgets all input. Called after `create` too, and followed by `configure` with `at_once`.
    void (*reset)(void* self);

    /// Called when a control has changed. With `at_once` no audio has passed yet, so nothing needs
    /// to be faded. Returns the latency in frames.
    uint32_t (*configure)(void* self, const float* values, bool at_once);

    /// `in` and `out` do not overlap.
    void (*process)(void* self, const float* in, float* out, size_t count);

    /// A stereo plugin has this in place of `process`. `out` goes to both ears.
    void (*process_stereo)(void* self, const float* left, const float* right, float* out,
                           size_t count);

    /// Writes the meters, with NaN for "don't know". NULL for a plugin that has none.
    void (*read)(const void* self, float* values);

    /// What its window shows (dsp/scope/tape.h). NULL for a plugin that has no window.
    const struct AusTape* (*tape)(const void* self);
} AusPlugin;

/// The plugins in order of name; NULL past the last.
const AusPlugin* aus_plugin_at(size_t index);

/// By name or URI; NULL if it is not ours.
const AusPlugin* aus_plugin_find(const char* name);

/// The index of the port with that symbol, or -1.
int aus_plugin_port(const AusPlugin* plugin, const char* symbol);

/// The build defines AUS_EACH_PLUGIN from the names of the files in plugins/.
#define AUS_DECLARE_PLUGIN(name) extern const AusPlugin aus_plugin_##name;
AUS_EACH_PLUGIN(AUS_DECLARE_PLUGIN)
