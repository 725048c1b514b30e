// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/window.h"

#include "dsp/base/units.h"
#include "plugins/ui/keys.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <cairo-xlib.h>
#include <stdlib.h>
#include <string.h>

#define PLAIN_DPI 96.0
#define SCREEN_SHARE 0.92 // the most that a new window takes

struct AusWindow {
    AusWindowKind kind;
    const AusDesk* desk; // or NULL
    Display* display;
    Window id;
    Visual* visual;
    Atom delete_window;
    int width, height;
    cairo_surface_t* image;
    bool exposed;
    bool mapped;
    bool closed;
    bool destroyed; // with its parent, after which any request about it is an error
};

static double desktop_scale(Display* display)
{
    const char* resources = XResourceManagerString(display);
    const char* setting = resources ? strstr(resources, "Xft.dpi:") : NULL;
    const long dpi = setting ? strtol(setting + strlen("Xft.dpi:"), NULL, 10) : 0;
    return dpi > 0 ? (double)dpi / PLAIN_DPI : 1.0;
}

static void set_size(AusWindow* window, double width, double height)
{
    window->width = (int)aus_clamp((float)width, AUS_LEAST_WIDTH, AUS_GREATEST_SIDE);
    window->height = (int)aus_clamp((float)height, AUS_LEAST_HEIGHT, AUS_GREATEST_SIDE);
}

static void describe(AusWindow* window, const char* title)
{
    XSizeHints size = {.flags = PSize | PMinSize | PBaseSize,
                       .width = window->width,
                       .height = window->height,
                       .min_width = AUS_LEAST_WIDTH,
                       .min_height = AUS_LEAST_HEIGHT,
                       .base_width = window->width,
                       .base_height = window->height};
    XSetWMNormalHints(window->display, window->id, &size);
    XSetWMHints(window->display, window->id, &(XWMHints){.flags = InputHint, .input = True});
    XClassHint class = {"auscult", "Auscult"};
    XSetClassHint(window->display, window->id, &class);
    XStoreName(window->display, window->id, title);
    XChangeProperty(window->display, window->id,
                    XInternAtom(window->display, "_NET_WM_NAME", False),
                    XInternAtom(window->display, "UTF8_STRING", False), 8, PropModeReplace,
                    (const unsigned char*)title, (int)strlen(title));
    window->delete_window = XInternAtom(window->display, "WM_DELETE_WINDOW", False);
    XSetWMProtocols(window->display, window->id, &window->delete_window, 1);
}

AusWindow* aus_window_new(AusWindowKind kind, const AusDesk* desk, uintptr_t parent,
                          const char* title, double scale)
{
    AusWindow* window = calloc(1, sizeof(AusWindow));
    Display* display = window ? XOpenDisplay(NULL) : NULL;
    if (!display) {
        free(window);
        return NULL;
    }
    *window = (AusWindow){.kind = kind, .desk = desk, .display = display};
    const AusBox plain = aus_plain_size(kind);
    const int screen = DefaultScreen(display);
    const double fits = SCREEN_SHARE * fmin((double)DisplayWidth(display, screen) / plain.width,
                                            (double)DisplayHeight(display, screen) / plain.height);
    scale = fmin(scale > 0.0 ? scale : desktop_scale(display), fits);
    set_size(window, round(plain.width * scale), round(plain.height * scale));

    XSetWindowAttributes wanted = {.event_mask = ExposureMask | StructureNotifyMask | KeyPressMask |
                                                 ButtonPressMask | ButtonReleaseMask |
                                                 PointerMotionMask};
    window->id = XCreateWindow(display, parent ? parent : RootWindow(display, screen), 0, 0,
                               (unsigned)window->width, (unsigned)window->height, 0, CopyFromParent,
                               InputOutput, CopyFromParent, CWEventMask, &wanted);
    describe(window, title);
    XWindowAttributes given;
    if (!XGetWindowAttributes(display, window->id, &given)) {
        aus_window_free(window);
        return NULL;
    }
    window->visual = given.visual;
    aus_window_show(window, parent != 0);
    return window;
}

// Closing the connection destroys the window, if its parent has not taken it already.
void aus_window_free(AusWindow* window)
{
    if (window) {
        cairo_surface_destroy(window->image);
        XCloseDisplay(window->display);
        free(window);
    }
}

uintptr_t aus_window_id(const AusWindow* window)
{
    return window->id;
}

void aus_window_show(AusWindow* window, bool shown)
{
    if (window->destroyed) {
        return;
    }
    if (shown) {
        XMapRaised(window->display, window->id);
        window->closed = false;
    } else {
        XUnmapWindow(window->display, window->id);
    }
    window->mapped = shown;
    XSync(window->display, False);
}

static bool read_event(AusWindow* window, XEvent* event, AusInput* input)
{
    switch (event->type) {
    case KeyPress:
        return aus_read_key(&event->xkey, input);
    case ButtonPress:
        return aus_read_button(&event->xbutton, input);
    case ButtonRelease:
        *input = (AusInput){AUS_INPUT_RELEASE, event->xbutton.x, event->xbutton.y, 0};
        return event->xbutton.button == Button1;
    case MotionNotify:
        *input = (AusInput){AUS_INPUT_MOVE, event->xmotion.x, event->xmotion.y, 0};
        return true;
    case ConfigureNotify:
        set_size(window, event->xconfigure.width, event->xconfigure.height);
        break;
    case Expose:
        window->exposed = true;
        break;
    case MapNotify:
    case UnmapNotify:
        window->mapped = event->type == MapNotify;
        break;
    case DestroyNotify:
        window->destroyed = window->closed = true;
        break;
    case ClientMessage:
        window->closed |= (Atom)event->xclient.data.l[0] == window->delete_window;
        break;
    default:
        break;
    }
    return false;
}

bool aus_window_poll(AusWindow* window, AusInput* input)
{
    while (XPending(window->display) > 0) {
        XEvent event;
        XNextEvent(window->display, &event);
        const bool taken = window->desk && window->desk->take(window->desk->handle, &event);
        if (!taken && read_event(window, &event, input)) {
            return true;
        }
    }
    return false;
}

bool aus_window_visible(const AusWindow* window)
{
    return window->mapped && !window->closed;
}

bool aus_window_closed(const AusWindow* window)
{
    return window->closed;
}

AusLayout aus_window_layout(const AusWindow* window)
{
    return aus_layout(window->kind, window->width, window->height);
}

// It is not kept, because freeing it after the host has destroyed the window would be an error.
static cairo_surface_t* screen_surface(const AusWindow* window)
{
    return cairo_xlib_surface_create(window->display, window->id, window->visual, window->width,
                                     window->height);
}

cairo_surface_t* aus_window_image(AusWindow* window, bool* blank)
{
    *blank = window->exposed;
    window->exposed = false;
    if (!window->image || cairo_image_surface_get_width(window->image) != window->width ||
        cairo_image_surface_get_height(window->image) != window->height) {
        cairo_surface_destroy(window->image);
        cairo_surface_t* screen = screen_surface(window); // a local server can share this memory
        window->image = cairo_surface_create_similar_image(screen, CAIRO_FORMAT_RGB24,
                                                           window->width, window->height);
        cairo_surface_destroy(screen);
        *blank = true;
    }
    return window->image;
}

void aus_window_present(AusWindow* window, const AusBox* boxes, int count)
{
    cairo_surface_t* screen = screen_surface(window);
    cairo_t* cr = cairo_create(screen);
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
    cairo_set_source_surface(cr, window->image, 0, 0);
    for (int i = 0; i < count; ++i) {
        cairo_rectangle(cr, boxes[i].x, boxes[i].y, boxes[i].width, boxes[i].height);
        cairo_fill(cr);
    }
    cairo_destroy(cr);
    cairo_surface_destroy(screen);
    XSync(window->display, False);
}
