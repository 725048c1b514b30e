// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/drop.h"

#include <X11/Xatom.h>
#include <lilv/lilv.h>
#include <string.h>

#define VERSION 5
#define LONGEST_LIST_WORDS (4L << 20)

static Atom atom(Display* display, const char* name)
{
    return XInternAtom(display, name, False);
}

// `data` is what follows the target's own number.
static void answer(const AusDrop* drop, Display* display, const char* type, const long data[4])
{
    XEvent event = {
        .xclient = {.type = ClientMessage,
                    .window = drop->source,
                    .message_type = atom(display, type),
                    .format = 32,
                    .data.l = {(long)drop->window, data[0], data[1], data[2], data[3]}}};
    XSendEvent(display, drop->source, False, NoEventMask, &event);
    XFlush(display);
}

static bool take_message(AusDrop* drop, const XClientMessageEvent* message)
{
    Display* display = message->display;
    if (message->message_type == atom(display, "XdndPosition")) {
        drop->source = (Window)message->data.l[0];
        answer(drop, display, "XdndStatus",
               (long[]){True, 0, 0, (long)atom(display, "XdndActionCopy")});
        return true;
    }
    if (message->message_type == atom(display, "XdndDrop")) {
        drop->source = (Window)message->data.l[0];
        const Atom selection = atom(display, "XdndSelection");
        XConvertSelection(display, selection, atom(display, "text/uri-list"), selection,
                          drop->window, (Time)message->data.l[2]);
        return true;
    }
    return false;
}

// Returns whether every line was a file's URI or a comment.
static bool read_list(char* list, AusPaths* files)
{
    bool all = true;
    char* rest = NULL;
    for (char* uri = strtok_r(list, "\r\n", &rest); uri; uri = strtok_r(NULL, "\r\n", &rest)) {
        char* path = NULL;
        if (strncmp(uri, "file:/", strlen("file:/")) == 0) { // some write one slash, some three
            path = lilv_file_uri_parse(uri[strlen("file:/")] == '/' ? uri : uri + strlen("file:"),
                                       NULL);
        }
        if (path) {
            aus_paths_add(files, path);
        }
        all &= path || uri[0] == '#';
        lilv_free(path);
    }
    return all;
}

static bool take_list(const AusDrop* drop, const XSelectionEvent* notice, AusPaths* files)
{
    Atom type = None;
    int format = 0;
    unsigned long count = 0;
    unsigned long unread = 0;
    unsigned char* list = NULL;
    if (notice->property != None) {
        XGetWindowProperty(notice->display, drop->window, notice->property, 0, LONGEST_LIST_WORDS,
                           True, AnyPropertyType, &type, &format, &count, &unread, &list);
    }
    const bool taken = list && format == 8 && read_list((char*)list, files);
    if (list) {
        XFree(list);
    }
    const Atom action = taken ? atom(notice->display, "XdndActionCopy") : None;
    answer(drop, notice->display, "XdndFinished", (long[]){taken, (long)action, 0, 0});
    return taken;
}

bool aus_drop_take(AusDrop* drop, const XEvent* event, AusPaths* files, bool* refused)
{
    Display* display = event->xany.display;
    if (!drop->window && (event->type == MapNotify || event->type == Expose)) {
        drop->window = event->xany.window;
        XChangeProperty(display, drop->window, atom(display, "XdndAware"), XA_ATOM, 32,
                        PropModeReplace, (const unsigned char*)&(Atom){VERSION}, 1);
    }
    if (event->type == SelectionNotify && drop->source) {
        *refused = !take_list(drop, &event->xselection, files);
        drop->source = None;
        return true;
    }
    return event->type == ClientMessage && take_message(drop, &event->xclient);
}
