# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

PLUGIN_BENCH := $(BUILD)/host-test/bench/plugins

.PHONY: bench bench-plugins bench-analyze

# One after the other, so that they do not disturb each other under -j.
bench: ## Install x42's compressor, then time the plugins beside it, and analyze
	@scripts/packages.sh install build bench
	@$(MAKE) --no-print-directory bench-plugins
	@$(MAKE) --no-print-directory bench-analyze

bench-plugins: $(PLUGIN_BENCH) plugins ## Time the plugins, or only CHAIN='filter band=bell'
	@LV2_PATH='$(abspath $(BUILD))/lv2:/usr/lib/lv2' $< $(CHAIN)

# Release 0.1.0 is built from the repository's history, with the same compiler and flags.
BASELINE_COMMIT := 7d742d9
BASELINE ?= $(if $(shell git cat-file -t $(BASELINE_COMMIT) 2>/dev/null),$(BUILD)/0.1.0/build/auscult)
ROUNDS ?= 3
MINUTES ?= 6 60 600

$(BUILD)/0.1.0/build/auscult:
	mkdir -p $(BUILD)/0.1.0
	git archive $(BASELINE_COMMIT) | tar -x -C $(BUILD)/0.1.0
	$(MAKE) -s -C $(BUILD)/0.1.0 BUILD=build build/auscult

bench-analyze: all ## Time analyze beside release 0.1.0, and on recordings of MINUTES='6 60 600'
	@$(if $(BASELINE),$(MAKE) -s $(BASELINE),echo "Release 0.1.0 is not in reach: set BASELINE=.")
	@$(TEST_ENV) $(PYTHON) host-test/bench/analyze.py $(BASELINE:%=--baseline %) \
	    --rounds $(ROUNDS) --minutes $(MINUTES)

$(PLUGIN_BENCH): $(call objects,host-test/bench/plugins.c) $(HOST) $(PLUGINS) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed $^ $(HOST_LIBS) -o $@

XRUN_SECONDS ?= 600

.PHONY: bench-live

bench-live: ## Count xruns under JACK for ten minutes, or XRUN_SECONDS=, beside an empty client's
	@scripts/packages.sh install build test
	@$(MAKE) --no-print-directory all
	$(TEST_ENV) $(PYTHON) host-test/bench/live.py --seconds $(XRUN_SECONDS)
