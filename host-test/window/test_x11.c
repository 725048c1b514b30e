// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The built window on an X display of at least 2560 by 1600. Run it with
// GLIBC_TUNABLES=glibc.malloc.tcache_count=0, or freed blocks in malloc's cache count as in use.

#include "host-test/window/check.h"

#include "dsp/gate/gate.h"

#include <X11/Xlib.h>
#include <X11/keysym.h>
#include <dirent.h>
#include <malloc.h>
#include <time.h>

static Display* display;

static void* open_window(AusRig* rig, Window parent, float scale)
{
    void* library = aus_load_binary("auscult_ui.so");
    const LV2UI_DescriptorFunction describe =
        (LV2UI_DescriptorFunction)dlsym(library, "lv2ui_descriptor");
    assert_true(aus_rig_open(rig, describe(rig->kind == AUS_LESSON_WINDOW), parent, scale));
    return library;
}

static void close_window(AusRig* rig, void* library)
{
    aus_rig_close(rig);
    dlclose(library);
}

static Window new_parent(void)
{
    const Window parent =
        XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 800, 600, 0, 0, 0);
    XMapWindow(display, parent);
    XSync(display, False);
    return parent;
}

// How many frames are sent in a tenth of a second after the window's next turn.
static size_t turn(AusRig* rig)
{
    XSync(display, False);
    if (rig->ui) {
        aus_rig_idle(rig);
    }
    rig->frames_sent = 0;
    aus_rig_play(rig, 0.1);
    return rig->frames_sent;
}

static int count_entries(const char* folder)
{
    DIR* listing = opendir(folder);
    int count = 0;
    while (listing && readdir(listing)) {
        ++count;
    }
    assert_true(listing && closedir(listing) == 0);
    return count;
}

static int count_mappings(void)
{
    FILE* maps = fopen("/proc/self/maps", "r");
    int count = 0;
    for (char line[4096]; maps && fgets(line, sizeof(line), maps);) {
        count += strstr(line, "SYSV") != NULL; // memory shared with the X server
    }
    assert_true(maps && fclose(maps) == 0);
    return count;
}

static void cycle(AusRig* rig, Window parent, int times)
{
    for (int i = 0; i < times; ++i) {
        void* library = open_window(rig, i % 2 ? parent : 0, 0.5F);
        assert_true(turn(rig) > 0);
        rig->ui->port_event(rig->handle, AUS_SCOPE_THEME, sizeof(float), 0, &(float){1});
        nanosleep(&(struct timespec){0, 20000000}, NULL); // until its next picture is due
        turn(rig);
        close_window(rig, library);
        assert_int_equal(turn(rig), 0);
    }
}

static void it_opens_a_hundred_times_without_a_leak_or_a_changed_control(void** state)
{
    (void)state;
    // In silence every picture has the same words, so the font caches stop growing.
    AusRig* rig = aus_rig_new("scope span=3 theme=dark");
    const Window parent = new_parent();
    aus_rig_play(rig, 8); // until it has stopped saying that it listens
    cycle(rig, parent, 10);
    const struct mallinfo2 before = mallinfo2();
    const int files = count_entries("/proc/self/fd");
    const int threads = count_entries("/proc/self/task");
    cycle(rig, parent, 100);

    const struct mallinfo2 after = mallinfo2();
    const long grown =
        (long)(after.uordblks + after.hblkhd) - (long)(before.uordblks + before.hblkhd);
    print_message("the heap grew by %ld bytes\n", grown);
    assert_true(grown < 1024);
    assert_int_equal(count_entries("/proc/self/fd"), files);
    assert_int_equal(count_entries("/proc/self/task"), threads);
    assert_int_equal(count_mappings(), 0);
    assert_int_equal(rig->controls_written, 0);
    XDestroyWindow(display, parent);
    aus_rig_free(rig);
}

static void press_key(AusRig* rig, KeySym key)
{
    XEvent event = {.xkey = {.type = KeyPress,
                             .window = rig->window,
                             .keycode = XKeysymToKeycode(display, key)}};
    XSendEvent(display, rig->window, False, KeyPressMask, &event);
    turn(rig);
}

static void keys_set_the_controls(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope span=8");
    void* library = open_window(rig, 0, 0.5F);
    press_key(rig, XK_minus);
    press_key(rig, XK_d);
    press_key(rig, XK_space);
    assert_true(rig->scope->values[AUS_SCOPE_SPAN] == 16 &&
                rig->scope->values[AUS_SCOPE_THEME] == 1);
    assert_int_equal(rig->controls_written, 2);
    close_window(rig, library);
    aus_rig_free(rig);
}

static void the_lesson_writes_only_what_its_keys_change(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("lesson source=patient patient=s3 rate=83 volume=-7 band=linear");
    void* library = open_window(rig, 0, 0.5F);
    turn(rig);
    assert_int_equal(rig->controls_written, 0);
    press_key(rig, XK_3);
    press_key(rig, XK_Up);
    press_key(rig, XK_h);
    const float* values = rig->scope->values;
    assert_true(values[AUS_LESSON_LISTEN] == AUS_LISTEN_SYSTOLE &&
                values[AUS_LESSON_VOLUME] == -6 && values[AUS_LESSON_HIDE] == 1);
    assert_int_equal(rig->controls_written, 3);
    close_window(rig, library);
    aus_rig_free(rig);
}

static void hiding_or_closing_it_stops_the_frames(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope");
    void* library = open_window(rig, 0, 0.5F);
    const LV2UI_Show_Interface* showing = rig->ui->extension_data(LV2_UI__showInterface);
    assert_true(turn(rig) > 0);
    showing->hide(rig->handle);
    assert_int_equal(turn(rig), 0);
    showing->show(rig->handle);
    assert_true(turn(rig) > 0 && !aus_rig_idle(rig));

    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = rig->window,
                                .format = 32,
                                .message_type = XInternAtom(display, "WM_PROTOCOLS", False),
                                .data.l = {(long)XInternAtom(display, "WM_DELETE_WINDOW", False)}}};
    XSendEvent(display, rig->window, False, NoEventMask, &event);
    assert_int_equal(turn(rig), 0);
    assert_true(aus_rig_idle(rig));
    close_window(rig, library);
    aus_rig_free(rig);
}

// Any request about the lost window would end this program with an X error.
static void it_survives_a_host_that_destroys_its_parent_first(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope");
    for (int idles = 0; idles < 2; ++idles) {
        const Window parent = new_parent();
        void* library = open_window(rig, parent, 0.5F);
        turn(rig);
        XDestroyWindow(display, parent);
        XSync(display, False);
        assert_true(idles == 0 || aus_rig_idle(rig));
        close_window(rig, library);
    }
    aus_rig_free(rig);
}

static void it_opens_at_the_hosts_scale_but_within_the_screen(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope");
    const float scales[] = {0, 1.5F, 50};
    int widths[AUS_COUNT(scales)];
    for (size_t i = 0; i < AUS_COUNT(scales); ++i) {
        void* library = open_window(rig, 0, scales[i]);
        XWindowAttributes attributes;
        XGetWindowAttributes(display, rig->window, &attributes);
        widths[i] = attributes.width;
        close_window(rig, library);
    }
    assert_int_equal(widths[0], AUS_RIG_WIDTH);
    assert_int_equal(widths[1], 3 * AUS_RIG_WIDTH / 2);
    assert_in_range(widths[2], widths[1], DisplayWidth(display, 0));
    aus_rig_free(rig);
}

int main(void)
{
    display = XOpenDisplay(NULL);
    if (!display) {
        aus_complain("there is no X display");
        return AUS_EXIT_FAILED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_opens_a_hundred_times_without_a_leak_or_a_changed_control),
        cmocka_unit_test(keys_set_the_controls),
        cmocka_unit_test(the_lesson_writes_only_what_its_keys_change),
        cmocka_unit_test(hiding_or_closing_it_stops_the_frames),
        cmocka_unit_test(it_survives_a_host_that_destroys_its_parent_first),
        cmocka_unit_test(it_opens_at_the_hosts_scale_but_within_the_screen),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    XCloseDisplay(display);
    return failed;
}
