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

bench-analyze: all ## Time analyze, and measure its memory on an hour of audio
	@$(TEST_ENV) $(PYTHON) host-test/bench/analyze.py

$(PLUGIN_BENCH): $(call objects,host-test/bench/plugins.c) $(HOST) $(PLUGINS) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed $^ $(HOST_LIBS) -o $@

XRUN_SECONDS ?= 600

.PHONY: bench-live

bench-live: ## Count xruns under JACK for ten minutes, or XRUN_SECONDS=, beside an empty client's
	@scripts/packages.sh install build test
	@$(MAKE) --no-print-directory all
	$(TEST_ENV) $(PYTHON) host-test/bench/live.py --seconds $(XRUN_SECONDS)
