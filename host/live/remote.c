// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/remote.h"

#include "host/util/memory.h"

#include <lv2/atom/util.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>

#define RING_BYTES (16 * AUS_ATOM_BYTES)

typedef union {
    float value;
    LV2_Atom atom;
    uint64_t room[AUS_ATOM_BYTES / sizeof(uint64_t)];
} Body;

struct AusRemote {
    AusChain* chain;
    _Atomic float** values; // by stage and port; each has one writer
    atomic_uint latency;
    AusRing* to_chain;
    AusRing* from_chain; // NULL without `events`
    Body taken;          // by the audio thread
    Body received;       // by the main thread
};

AusRemote* aus_remote_new(AusChain* chain, bool events)
{
    AusRemote* remote = aus_allocate(1, sizeof(AusRemote));
    remote->chain = chain;
    remote->values = aus_allocate(chain->count, sizeof(*remote->values));
    for (size_t i = 0; i < chain->count; ++i) {
        const AusStage* stage = chain->stages[i];
        remote->values[i] = aus_allocate(stage->table->port_count, sizeof(**remote->values));
        for (uint32_t port = 0; port < stage->table->port_count; ++port) {
            remote->values[i][port] = stage->values[port];
        }
    }
    remote->latency = aus_chain_latency(chain);
    remote->to_chain = aus_ring_new(RING_BYTES);
    remote->from_chain = events ? aus_ring_new(RING_BYTES) : NULL;
    return remote;
}

void aus_remote_free(AusRemote* remote)
{
    if (remote) {
        for (size_t i = 0; i < remote->chain->count; ++i) {
            free(remote->values[i]);
        }
        free(remote->values);
        aus_ring_free(remote->to_chain);
        aus_ring_free(remote->from_chain);
        free(remote);
    }
}

static void pass_events(AusRemote* remote, uint32_t index, uint32_t port)
{
    const AusStage* stage = remote->chain->stages[index];
    const LV2_Atom_Sequence* sequence = stage->buffers[port].data;
    if (sequence->atom.type != stage->sequence_type) {
        return;
    }
    LV2_ATOM_SEQUENCE_FOREACH(sequence, event)
    {
        const AusMessage message = {index, port, lv2_atom_total_size(&event->body)};
        if (message.bytes <= sizeof(Body)) {
            aus_ring_send(remote->from_chain, message, &event->body);
        }
    }
}

static void publish(AusRemote* remote, uint32_t index)
{
    const AusStage* stage = remote->chain->stages[index];
    for (uint32_t port = 0; port < stage->port_count && port < stage->table->port_count; ++port) {
        const AusBuffer* buffer = &stage->buffers[port];
        if (!buffer->input && buffer->kind == AUS_BUFFER_VALUE) {
            atomic_store_explicit(&remote->values[index][port], stage->values[port],
                                  memory_order_relaxed);
        } else if (!buffer->input && buffer->kind == AUS_BUFFER_ATOM && remote->from_chain) {
            pass_events(remote, index, port);
        }
    }
}

void aus_remote_process(AusRemote* remote, float* signal, size_t count)
{
    for (AusMessage message; aus_ring_receive(remote->to_chain, &message, &remote->taken);) {
        AusStage* stage = remote->chain->stages[message.stage];
        if (message.bytes == sizeof(float)) { // an atom is longer
            stage->values[message.port] = remote->taken.value;
        } else {
            aus_stage_send(stage, message.port, &remote->taken.atom);
        }
    }
    aus_chain_process(remote->chain, signal, signal, count);
    for (uint32_t i = 0; i < remote->chain->count; ++i) {
        publish(remote, i);
    }
    remote->latency = aus_chain_latency(remote->chain);
}

AusAddress aus_remote_find(const AusRemote* remote, const char* plugin, const char* symbol)
{
    for (uint32_t i = 0; i < remote->chain->count; ++i) {
        const AusPlugin* table = remote->chain->stages[i]->table;
        const int port = strcmp(table->name, plugin) == 0 ? aus_plugin_port(table, symbol) : -1;
        if (port >= 0) {
            return (AusAddress){i, (uint32_t)port, &table->ports[port]};
        }
    }
    return strcmp(plugin, "lesson") == 0 ? (AusAddress){0}
                                         : aus_remote_find(remote, "lesson", symbol);
}

float aus_remote_value(const AusRemote* remote, AusAddress address)
{
    return address.facts ? remote->values[address.stage][address.port] : NAN;
}

float aus_remote_reading(const AusRemote* remote, AusAddress address)
{
    const float value = aus_remote_value(remote, address);
    const AusPort* facts = address.facts;
    return facts && (facts->flags & AUS_IDLES) && value == facts->initial ? NAN : value;
}

void aus_remote_set(AusRemote* remote, AusAddress address, float value)
{
    const AusMessage message = {address.stage, address.port, sizeof(value)};
    if (address.facts && address.facts->kind == AUS_CONTROL &&
        aus_ring_send(remote->to_chain, message, &value)) {
        remote->values[address.stage][address.port] = value;
    }
}

void aus_remote_send(AusRemote* remote, AusAddress address, const LV2_Atom* atom)
{
    const AusMessage message = {address.stage, address.port, lv2_atom_total_size(atom)};
    if (message.bytes <= sizeof(Body)) {
        aus_ring_send(remote->to_chain, message, atom);
    }
}

const LV2_Atom* aus_remote_receive(AusRemote* remote, AusMessage* from)
{
    return remote->from_chain && aus_ring_receive(remote->from_chain, from, &remote->received)
               ? &remote->received.atom
               : NULL;
}

uint32_t aus_remote_latency(const AusRemote* remote)
{
    return remote->latency;
}
