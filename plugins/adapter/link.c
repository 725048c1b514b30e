// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/adapter/link.h"

#include <lv2/atom/util.h>
#include <string.h>

// Old frames are paced by the new ones, so that they do not flood the host's queue.
#define OLD_FRAMES_A_NEW_ONE 8

void aus_link_init(AusLink* link, const LV2_URID_Map* map, double rate_hz)
{
    *link = (AusLink){
        .types = aus_message_types(map),
        .sequence = map->map(map->handle, LV2_ATOM__Sequence),
        .rate_hz = rate_hz,
    };
}

// Some hosts connect an optional port of a kind they do not know to a single float of 0. The size
// is an atom's first word, so that is all that is read of such a port.
static bool is_atom_port(const LV2_Atom_Sequence* port)
{
    uint32_t size = 0;
    if (port) {
        memcpy(&size, port, sizeof(size));
    }
    return size >= sizeof(LV2_Atom_Sequence_Body);
}

static void start(AusLink* link, const AusTape* tape)
{
    link->take = tape->take;
    link->next = tape->end;
    link->earlier = tape->end - 1;
    link->credit = OLD_FRAMES_A_NEW_ONE;
    link->serial = -1;
}

static void listen(AusLink* link, const AusTape* tape)
{
    LV2_ATOM_SEQUENCE_FOREACH(link->from_window, event)
    {
        const LV2_URID type = event->body.type;
        if (type == link->types.open || type == link->types.renew) {
            if (type == link->types.open || link->lease_s <= 0.0) {
                start(link, tape);
            }
            link->lease_s = AUS_LEASE_S;
        } else if (type == link->types.close) {
            link->lease_s = 0.0;
        }
    }
}

// False when the port is full.
static bool send(AusLink* link, uint32_t capacity, LV2_Atom atom, const void* body)
{
    LV2_Atom_Sequence* sequence = link->to_window;
    const uint32_t bytes = lv2_atom_pad_size(sizeof(LV2_Atom_Event) + atom.size);
    if (bytes > capacity - sequence->atom.size) {
        return false;
    }
    LV2_Atom_Event* event = lv2_atom_sequence_end(&sequence->body, sequence->atom.size);
    *event = (LV2_Atom_Event){.body = atom};
    memcpy(event + 1, body, atom.size);
    sequence->atom.size += bytes;
    return true;
}

// A frame that the tape no longer holds is passed over.
static bool send_frame(AusLink* link, uint32_t capacity, const AusTapeFrame* frame)
{
    return !frame || send(link, capacity, (LV2_Atom){sizeof(*frame), link->types.frame}, frame);
}

static void send_tape(AusLink* link, const AusTape* tape, uint32_t capacity)
{
    if (tape->take != link->take) {
        start(link, tape);
    }
    while (link->next < tape->end && send_frame(link, capacity, aus_tape_at(tape, link->next))) {
        ++link->next;
        link->credit = OLD_FRAMES_A_NEW_ONE;
    }
    const LV2_Atom portrait = {sizeof(AusPortrait), link->types.portrait};
    if (link->serial != tape->portrait.serial && send(link, capacity, portrait, &tape->portrait)) {
        link->serial = tape->portrait.serial;
    }
    while (link->credit > 0 && link->earlier >= aus_tape_begin(tape) &&
           send_frame(link, capacity, aus_tape_at(tape, link->earlier))) {
        --link->earlier;
        --link->credit;
    }
}

void aus_link_run(AusLink* link, const AusTape* tape, uint32_t count)
{
    if (is_atom_port(link->from_window) && link->from_window->atom.type == link->sequence) {
        listen(link, tape);
    }
    if (is_atom_port(link->to_window)) {
        // Hosts differ in whether the size they announce counts the atom's header.
        const uint32_t capacity = (link->to_window->atom.size - sizeof(LV2_Atom)) & ~7U;
        *link->to_window =
            (LV2_Atom_Sequence){{sizeof(LV2_Atom_Sequence_Body), link->sequence}, {0, 0}};
        if (link->lease_s > 0.0 && capacity >= sizeof(LV2_Atom_Sequence_Body)) {
            send_tape(link, tape, capacity);
        }
    }
    if (link->lease_s > 0.0) {
        link->lease_s -= count / link->rate_hz;
    }
}
