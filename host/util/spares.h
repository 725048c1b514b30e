// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Objects that are kept between jobs because they cost more to make than to reset. Any thread may
// take or leave one.

#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#define AUS_MOST_SPARES 16

/// Starts as all zeros.
typedef struct {
    _Atomic(void*) slots[AUS_MOST_SPARES];
} AusSpares;

/// NULL if there is none.
static inline void* aus_spares_take(AusSpares* spares)
{
    void* object = NULL;
    for (size_t i = 0; i < AUS_MOST_SPARES && !object; ++i) {
        object = atomic_exchange(&spares->slots[i], NULL);
    }
    return object;
}

/// False if there is no room, and the object is still the caller's.
static inline bool aus_spares_leave(AusSpares* spares, void* object)
{
    for (size_t i = 0; i < AUS_MOST_SPARES; ++i) {
        void* empty = NULL;
        if (atomic_compare_exchange_strong(&spares->slots[i], &empty, object)) {
            return true;
        }
    }
    return false;
}
