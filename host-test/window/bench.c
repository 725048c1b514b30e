// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The window's frame rate and CPU time on the X display, in real time, beside the same host with
// the window closed. The host calls `idle` 60 times a second.

#include "host-test/window/rig.h"

#include <X11/Xlib.h>
#include <sys/socket.h>
#include <time.h>

#define IDLE_HZ 62.5 // three blocks
#define SECONDS 8
#define PATIENT "heart systolic=mid noise=2 scope"

// The linker puts this in the way of the window's calls, to count the frames that reach the screen.
void __wrap_aus_window_present(void* window, const AusBox* boxes, int count);
void __real_aus_window_present(void* window, const AusBox* boxes, int count);
static long presented;

void __wrap_aus_window_present(void* window, const AusBox* boxes, int count)
{
    ++presented;
    __real_aus_window_present(window, boxes, count);
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    return clock_gettime(clock, &now) == 0 ? (double)now.tv_sec + 1e-9 * (double)now.tv_nsec : NAN;
}

// NaN for a server on another machine.
static double server_seconds(Display* display)
{
    struct ucred peer = {0};
    socklen_t size = sizeof(peer);
    clockid_t clock = 0;
    return getsockopt(ConnectionNumber(display), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
                   peer.pid > 0 && clock_getcpuclockid(peer.pid, &clock) == 0
               ? seconds_on(clock)
               : NAN;
}

// Like a host's timer, it skips the calls that it is too late for.
static void run(AusRig* rig, double seconds)
{
    const double start_s = seconds_on(CLOCK_MONOTONIC);
    for (long tick = 1; (double)tick <= seconds * IDLE_HZ; ++tick) {
        const double early_s = start_s + (double)tick / IDLE_HZ - seconds_on(CLOCK_MONOTONIC);
        aus_rig_play(rig, 1.0 / IDLE_HZ);
        if (early_s > 0.0) {
            nanosleep(&(struct timespec){0, (long)(early_s * 1e9)}, NULL);
        }
        if (rig->ui && early_s > -1.0 / IDLE_HZ) {
            aus_rig_idle(rig);
        }
    }
}

static void measure(AusRig* rig, Display* display, const char* name)
{
    run(rig, 1.0);
    presented = 0;
    const double wall_s = seconds_on(CLOCK_MONOTONIC);
    const double own_s = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    const double server_s = server_seconds(display);
    run(rig, SECONDS);
    const double elapsed_s = seconds_on(CLOCK_MONOTONIC) - wall_s;
    printf("| %s | %.1f | %.1f%% | %.1f%% |\n", name, (double)presented / elapsed_s,
           100.0 * (seconds_on(CLOCK_PROCESS_CPUTIME_ID) - own_s) / elapsed_s,
           100.0 * (server_seconds(display) - server_s) / elapsed_s);
}

int main(void)
{
    static const struct {
        int width, height;
        float span_s;
    } cases[] = {{AUS_RIG_WIDTH, AUS_RIG_HEIGHT, AUS_SCOPE_SPAN_S},
                 {AUS_RIG_WIDTH, AUS_RIG_HEIGHT, AUS_SCOPE_MOST_SPAN_S},
                 {1920, 1080, AUS_SCOPE_SPAN_S},
                 {2 * AUS_RIG_WIDTH, 2 * AUS_RIG_HEIGHT, AUS_SCOPE_SPAN_S}};
    Display* display = XOpenDisplay(NULL);
    if (!display) {
        aus_complain("there is no X display");
        return AUS_EXIT_FAILED;
    }
    AusRig* rig = aus_rig_new(PATIENT);
    aus_rig_play(rig, AUS_TAPE_FRAMES * AUS_FRAME_S);
    puts("| Window | Frames a second | Host, plugins and window | X server |\n|---|---|---|---|");
    measure(rig, display, "Closed");
    if (!aus_rig_open(rig, lv2ui_descriptor(0), 0, 1.0F)) {
        return AUS_EXIT_FAILED;
    }
    run(rig, 5.0); // for the frames from before it opened
    for (size_t i = 0; i < AUS_COUNT(cases); ++i) {
        char name[64];
        snprintf(name, sizeof(name), "%d × %d, %g s", cases[i].width, cases[i].height,
                 cases[i].span_s);
        XResizeWindow(display, rig->window, (unsigned)cases[i].width, (unsigned)cases[i].height);
        XSync(display, False);
        rig->ui->port_event(rig->handle, AUS_SCOPE_SPAN, sizeof(float), 0, &cases[i].span_s);
        measure(rig, display, name);
    }
    aus_rig_close(rig);
    aus_rig_free(rig);
    XCloseDisplay(display);
    return AUS_EXIT_DONE;
}
