// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/devices.h"

#include "host/util/memory.h"

#include <SDL.h>

// PulseAudio's protocol is first, because PipeWire speaks it too, and a PipeWire that runs beside
// PulseAudio may have no sound card. SDL's own order would put ALSA before PipeWire.
#define DRIVERS "pulseaudio,pipewire,alsa"

#define FRAME_BYTES (AUS_DECK_CHANNELS * sizeof(float))
#define PERIODS_A_TURN 8

struct AusDevices {
    AusDeck* deck;
    SDL_AudioDeviceID output; // or 0
    SDL_AudioDeviceID input;  // or 0
    uint64_t clock_frames;    // up to which the deck has been run
};

AusDevices* aus_devices_new(AusDeck* deck)
{
    SDL_SetHint(SDL_HINT_AUDIODRIVER, DRIVERS); // SDL_AUDIODRIVER overrides it
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_AUDIO_DEVICE_APP_NAME, "Auscult");
    SDL_SetHint(SDL_HINT_AUDIO_DEVICE_STREAM_NAME, "Lesson");
    SDL_SetHint(SDL_HINT_AUDIO_DEVICE_STREAM_ROLE, "Production");
    AusDevices* devices = aus_allocate(1, sizeof(AusDevices));
    devices->deck = deck;
    return devices;
}

static void close_device(SDL_AudioDeviceID* device)
{
    if (*device) {
        SDL_CloseAudioDevice(*device);
        *device = 0;
    }
}

void aus_devices_free(AusDevices* devices)
{
    if (devices) {
        close_device(&devices->input);
        close_device(&devices->output);
        SDL_Quit();
        free(devices);
    }
}

// SDL holds these locks around every callback in any case. Here they are held for a copy.
void aus_devices_cue(AusDevices* devices, const AusCue* cue)
{
    SDL_LockAudioDevice(devices->output);
    SDL_LockAudioDevice(devices->input);
    aus_deck_cue(devices->deck, cue);
    SDL_UnlockAudioDevice(devices->input);
    SDL_UnlockAudioDevice(devices->output);
}

static void play(void* deck, Uint8* frames, int bytes)
{
    aus_deck_play(deck, (float*)frames, (size_t)bytes / FRAME_BYTES);
}

static void capture(void* deck, Uint8* frames, int bytes)
{
    aus_deck_capture(deck, (const float*)frames, (size_t)bytes / FRAME_BYTES);
}

static SDL_AudioDeviceID open_device(AusDeck* deck, const char* name, SDL_AudioCallback callback)
{
    const SDL_AudioSpec wanted = {.freq = AUS_DECK_RATE_HZ,
                                  .format = AUDIO_F32SYS,
                                  .channels = AUS_DECK_CHANNELS,
                                  .samples = AUS_DECK_PERIOD,
                                  .callback = callback,
                                  .userdata = deck};
    const SDL_AudioDeviceID device =
        SDL_OpenAudioDevice(name, callback == capture, &wanted, NULL, 0);
    if (device) {
        SDL_PauseAudioDevice(device, 0);
    }
    return device;
}

bool aus_devices_open_output(AusDevices* devices, AusError* error)
{
    if (devices->output) {
        return true;
    }
    if (!devices->input) { // the server may have been restarted, or be another now
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
        if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) {
            return aus_fail(error, "no sound system answers (%s)", SDL_GetError());
        }
        SDL_PumpEvents();
        SDL_FlushEvents(SDL_FIRSTEVENT, SDL_LASTEVENT); // these devices are no news
    }
    devices->output = open_device(devices->deck, NULL, play);
    return devices->output || aus_fail(error, "there is no sound output (%s)", SDL_GetError());
}

AusPaths aus_devices_inputs(void)
{
    AusPaths names = {0};
    const int count = SDL_GetNumAudioDevices(true);
    for (int i = 0; i < count; ++i) {
        const char* name = SDL_GetAudioDeviceName(i, true);
        if (name) {
            aus_paths_add(&names, name);
        }
    }
    return names;
}

// An input that is opened by name is not replaced by another microphone when it is unplugged.
bool aus_devices_open_input(AusDevices* devices, const char* name, AusError* error)
{
    close_device(&devices->input);
    devices->input = open_device(devices->deck, name, capture);
    return devices->input || aus_fail(error, "cannot open %s (%s)", name, SDL_GetError());
}

void aus_devices_close_input(AusDevices* devices)
{
    close_device(&devices->input);
}

bool aus_devices_has_input(const AusDevices* devices)
{
    return devices->input != 0;
}

static bool close_if_lost(SDL_AudioDeviceID* device)
{
    const bool lost = *device && SDL_GetAudioDeviceStatus(*device) == SDL_AUDIO_STOPPED;
    if (lost) {
        close_device(device);
    }
    return lost;
}

static void run_by_the_clock(AusDevices* devices)
{
    const uint64_t now = SDL_GetTicks64() * AUS_DECK_RATE_HZ / 1000;
    if (devices->output || now - devices->clock_frames > PERIODS_A_TURN * AUS_DECK_PERIOD) {
        devices->clock_frames = now;
    }
    for (; devices->clock_frames + AUS_DECK_PERIOD <= now;
         devices->clock_frames += AUS_DECK_PERIOD) {
        float unheard[AUS_DECK_PERIOD * AUS_DECK_CHANNELS];
        aus_deck_play(devices->deck, unheard, AUS_DECK_PERIOD);
    }
}

AusDeviceNews aus_devices_serve(AusDevices* devices)
{
    AusDeviceNews news = {.input_lost = close_if_lost(&devices->input),
                          .output_lost = close_if_lost(&devices->output)};
    for (SDL_Event event; SDL_WasInit(SDL_INIT_EVENTS) && SDL_PollEvent(&event);) {
        if (event.type == SDL_AUDIODEVICEADDED || event.type == SDL_AUDIODEVICEREMOVED) {
            news.input_added |= event.adevice.iscapture && event.type == SDL_AUDIODEVICEADDED;
            news.output_added |= !event.adevice.iscapture && event.type == SDL_AUDIODEVICEADDED;
            news.outputs_changed |= !event.adevice.iscapture;
            // Only now does SDL forget a device that has gone. It would come back as "NAME (2)".
            SDL_GetNumAudioDevices(event.adevice.iscapture);
        }
    }
    run_by_the_clock(devices);
    return news;
}
