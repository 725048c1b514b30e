// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/interrupt.h"

#include <signal.h>
#include <time.h>

#define GRACE_S 2

// When the first signal came, or 0.
static _Atomic time_t interrupted;

// A later signal kills, in case a hung server keeps the first from working. One that follows at
// once does not: timeout(1) sends two.
static void interrupt(int signal_number)
{
    const time_t now = time(NULL);
    if (!interrupted) {
        interrupted = now;
    } else if (now - interrupted > GRACE_S) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

void aus_catch_signals(void)
{
    const struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) { // not under nohup
        sigaction(SIGHUP, &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool aus_interrupted(void)
{
    return interrupted != 0;
}
