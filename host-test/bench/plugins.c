// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The CPU time of each plugin and of the chain at 48 kHz, beside x42's mono compressor in the same
// run. With arguments, of that chain alone: `plugins filter band=bell`.

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "host/chain/chain.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define DARC "http://gareus.org/oss/lv2/darc#mono"
#define CHAIN "filter envelope gate split features"

enum { RATE = 48000, SECONDS = 16, COUNT = SECONDS * RATE, ROUNDS = 5 };
enum { SHORT = 64, LONGEST = 1024, BLOCKS = 4 * COUNT / SHORT };

typedef enum { HEART, HUMMING, SILENCE, SIGNALS } Signal;

static const struct {
    const char* heading;
    Signal signal;
    size_t block;
} columns[] = {
    {"64", HEART, SHORT},  {"256", HEART, 256},       {"1024", HEART, LONGEST},
    {"hum", HUMMING, 256}, {"silence", SILENCE, 256},
};
enum { COLUMNS = AUS_COUNT(columns), RATIO_COLUMN = 1 };

static const char* const standard_rows[] = {
    DARC,
    CHAIN,
    "filter",
    "filter band=wavelet",
    "envelope",
    "gate",
    "gate listen=s2",
    "split",
    "features",
    "aid",
    "aid shift=200",
    "heart",
    "scope",
    "lesson",
    "lesson source=patient",
};

typedef struct {
    float signals[SIGNALS][COUNT];
    _Alignas(64) float buffers[2][LONGEST];
} Bench;

static double cpu_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e6 * (double)now.tv_sec + 1e-3 * (double)now.tv_nsec;
}

static AusChain* start(const char* line)
{
    char text[1024];
    char* words[64];
    size_t count = 0;
    snprintf(text, sizeof(text), "%s", line);
    for (char* w = strtok(text, " "); w && count < AUS_COUNT(words); w = strtok(NULL, " ")) {
        words[count++] = w;
    }
    AusError error;
    AusChain* chain = aus_chain_new(words, count, &error);
    if (!chain || !aus_chain_start(chain, RATE, false, &error)) {
        fprintf(stderr, "%s\n", error.text);
        exit(EXIT_FAILURE);
    }
    return chain;
}

// Each plugin writes where the next one reads, so that our host's copying is not counted.
static AusChain* start_wired(Bench* bench, const char* line)
{
    AusChain* chain = start(line);
    for (size_t s = 0; s < chain->count; ++s) {
        const AusStage* stage = chain->stages[s];
        for (uint32_t i = 0; i < stage->port_count; ++i) {
            const AusBuffer* port = &stage->buffers[i];
            if (port->kind == AUS_BUFFER_AUDIO || port->kind == AUS_BUFFER_ATOM) {
                float* buffer = bench->buffers[(s + !port->input) % 2];
                lilv_instance_connect_port(stage->instance, i,
                                           port->kind == AUS_BUFFER_AUDIO ? buffer : NULL);
            }
        }
    }
    return chain;
}

static double time_us(Bench* bench, const AusChain* chain, const float* in, size_t count,
                      size_t block)
{
    const double began = cpu_us();
    for (size_t done = 0; done < count; done += block) {
        memcpy(bench->buffers[0], in + done, block * sizeof(float));
        for (size_t s = 0; s < chain->count; ++s) {
            lilv_instance_run(chain->stages[s]->instance, (uint32_t)block);
        }
    }
    return cpu_us() - began;
}

// The rows take turns and each keeps its best round, so that a busy moment favours none.
static void print_costs(Bench* bench, const char* const* rows, size_t count)
{
    AusChain* chains[AUS_COUNT(standard_rows)];
    double costs[AUS_COUNT(standard_rows)][COLUMNS];
    for (size_t r = 0; r < count; ++r) {
        chains[r] = start_wired(bench, rows[r]);
    }
    printf("Microseconds of CPU a second of audio, by block size; hum and silence at 256\n%-36s",
           "");
    for (size_t c = 0; c < COLUMNS; ++c) {
        printf("%8s", columns[c].heading);
        for (int round = 0; round < ROUNDS; ++round) {
            for (size_t r = 0; r < count; ++r) {
                const double cost = time_us(bench, chains[r], bench->signals[columns[c].signal],
                                            COUNT, columns[c].block) /
                                    SECONDS;
                costs[r][c] = round <= 1 ? cost : fmin(cost, costs[r][c]); // round 0 settles
            }
        }
    }
    printf("  times darc (256)\n");
    for (size_t r = 0; r < count; ++r) {
        printf("%-36s", r == 0 ? "darc" : rows[r]);
        for (size_t c = 0; c < COLUMNS; ++c) {
            printf("%8.0f", costs[r][c]);
        }
        printf("%8.2f\n", costs[r][RATIO_COLUMN] / costs[0][RATIO_COLUMN]);
        aus_chain_free(chains[r]);
    }
}

static void print_shares(const char* label, const char* note, float* times_us)
{
    static const float shares[] = {0.5F, 0.99F, 0.999F, 1.0F};
    printf("%-36s", label);
    for (size_t i = 0; i < AUS_COUNT(shares); ++i) {
        printf("%8.2f", 100.0 * aus_quantile(times_us, BLOCKS, shares[i]) / (1e6 * SHORT / RATE));
    }
    printf("  %s\n", note);
}

// The work falls on the same blocks in each run and the machine's interruptions do not, so a
// block's best time is the plugins' own.
static void print_block_times(Bench* bench, const char* row, const char* label)
{
    static float times_us[BLOCKS];
    static float best_us[BLOCKS];
    for (int round = 0; round < 3; ++round) {
        AusChain* chain = start_wired(bench, row);
        for (size_t b = 0; b < BLOCKS; ++b) {
            const float* in = bench->signals[HUMMING] + b * SHORT % COUNT;
            times_us[b] = (float)time_us(bench, chain, in, SHORT, SHORT);
            best_us[b] = round == 0 ? times_us[b] : fminf(best_us[b], times_us[b]);
        }
        aus_chain_free(chain);
    }
    print_shares(label, "one run", times_us);
    print_shares("", "each block's best of three", best_us);
}

// A whole number of beats and of breaths, so that it loops.
static void simulate(float* signal, const char* more)
{
    char line[128];
    snprintf(line, sizeof(line), "heart rate=75 systolic=mid systolic_level=-15 %s", more);
    AusChain* chain = start(line);
    aus_chain_process(chain, signal, signal, COUNT);
    aus_chain_free(chain);
}

int main(int argc, char** argv)
{
    static Bench bench;
    simulate(bench.signals[HEART], "");
    simulate(bench.signals[HUMMING], "hum=10");
    memset(bench.signals[SILENCE], 0, sizeof(bench.signals[SILENCE]));

    char line[1024] = "";
    for (int i = 1; i < argc; ++i) {
        snprintf(line + strlen(line), sizeof(line) - strlen(line), "%s ", argv[i]);
    }
    const char* const chosen_rows[] = {DARC, line};
    const char* const* rows = argc > 1 ? chosen_rows : standard_rows;
    print_costs(&bench, rows, argc > 1 ? AUS_COUNT(chosen_rows) : AUS_COUNT(standard_rows));

    printf("\nPer cent of a 64-frame period, with hum\n%-36s%8s%8s%8s%8s\n", "", "median", "99%",
           "99.9%", "worst");
    print_block_times(&bench, rows[0], "darc");
    print_block_times(&bench, rows[1], rows[1]);
    return 0;
}
