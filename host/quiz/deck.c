// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/deck.h"

#include "host/util/memory.h"

size_t* aus_shuffled(size_t count, AusRandom* random)
{
    size_t* order = aus_allocate(count, sizeof(size_t));
    for (size_t i = 0; i < count; ++i) {
        const size_t other = aus_random_bits(random) % (i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

size_t* aus_deal(size_t total, const size_t* room, size_t count, AusRandom* random)
{
    size_t* shares = aus_allocate(count, sizeof(size_t));
    size_t* order = aus_shuffled(count, random);
    for (size_t before = 0; total != before;) {
        before = total;
        for (size_t i = 0; i < count && total > 0; ++i) {
            if (!room || shares[order[i]] < room[order[i]]) {
                ++shares[order[i]];
                --total;
            }
        }
    }
    free(order);
    return shares;
}
