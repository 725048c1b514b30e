# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# A test_*.c is a cmocka program and a test_*.py a pytest module. A program is linked with the
# helpers of its folder: the C files there that have a header of the same name.

test_programs = $(patsubst %.c,$(BUILD)/%,$(wildcard $(1)/test_*.c))
CORE_TESTS := $(call test_programs,dsp/test)
HOST_TESTS := $(filter-out $(BUILD)/host-test/window/%,$(call test_programs,host-test/*))
TEST_ENV = AUSCULT_BUILD='$(abspath $(BUILD))' AUSCULT_DATA='$(abspath $(DATA))' \
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH='$(abspath host-test/support)'

$(BUILD)/dsp/test/%: $(BUILD)/obj/dsp/test/%.o $(call test_helpers,dsp/test) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka $(CORE_LIBS) -o $@

define host_test_rule
$(BUILD)/$(1)%: $(BUILD)/obj/$(1)%.o $(call test_helpers,$(1) host-test/support dsp/test) \
    $(HOST) $(PLUGINS) $(CORE)
	$$(call say,LINK) $$(CC) $$(CFLAGS) $$(LDFLAGS) -Wl,--as-needed $$^ -lcmocka $$(HOST_LIBS) -o $$@
endef

# mk/plugins.mk links the window's programs, and test_window.py runs them on an X server.
$(foreach folder,$(filter-out %/window/,$(wildcard host-test/*/)), \
    $(eval $(call host_test_rule,$(folder))))

# $(call run_each,PROGRAMS,EMULATOR)
run_each = @failed=; for t in $(1); do echo "$$t"; $(TEST_ENV) $(2) $$t || failed="$$failed $$t"; \
    done; [ -z "$$failed" ] || { echo "Failed:$$failed"; exit 1; }

.PHONY: test test-c test-python test-needs

test: ## Install what the tests need, build, and run them all
	@scripts/packages.sh install build test
	@$(MAKE) --no-print-directory test-c test-python

# Whatever else a test runs is named as a prerequisite of this target.
test-needs: all

test-c: test-needs $(CORE_TESTS) $(HOST_TESTS) ## Run the cmocka programs
	$(call run_each,$(CORE_TESTS) $(HOST_TESTS))

test-python: test-needs $(CORE_SHARED) ## Run the pytest modules, or those in ONLY=
	$(TEST_ENV) $(PYTHON) -m pytest $(ONLY)

# What guards hosts and users' sessions beyond `make test`: sanitizers, a day-long run, and the list
# of what may not change.

INTERFACE := host-test/release/interface.txt
INTERFACE_LISTER := $(BUILD)/host-test/release/list_ports
ENDURANCE := $(BUILD)/host-test/safety/endurance

.PHONY: interface endurance sanitize sanitized-run

test-needs: $(INTERFACE_LISTER)

interface: $(INTERFACE_LISTER) all ## Append new ports, options, columns and keys to the frozen list
	@$< >$(BUILD)/interface.now
	@$(TEST_ENV) $(PYTHON) host-test/release/interface.py >>$(BUILD)/interface.now
	@grep -vxFf $(INTERFACE) $(BUILD)/interface.now | tee $(BUILD)/interface.new
	@cat $(BUILD)/interface.new >>$(INTERFACE)

endurance: $(ENDURANCE) plugins ## Run each plugin for 24 hours of audio, at 2,100 Hz or RATE=
	$(TEST_ENV) $(if $(RATE),AUSCULT_RATE=$(RATE)) $< lv2-featured

# The real-time test has an allocator of its own, which cannot stand beside a sanitizer's.
ADDRESS_TESTS += $(filter-out %/test_safety_realtime,$(CORE_TESTS) $(HOST_TESTS))
THREAD_TESTS += $(BUILD)/host-test/safety/test_safety_threads
SANITIZED_CFLAGS := -O2 -g1 -fno-omit-frame-pointer -fno-sanitize-recover=all

sanitize: ## Run the C tests and the command under the address, undefined and thread sanitizers
	@scripts/packages.sh install build test
	@$(MAKE) --no-print-directory sanitized-run BUILD=$(BUILD)/asan 'SANITIZED=$$(ADDRESS_TESTS)' \
	    CFLAGS='$(SANITIZED_CFLAGS) -fsanitize=address,undefined,float-cast-overflow'
	@$(MAKE) --no-print-directory sanitized-run BUILD=$(BUILD)/tsan 'SANITIZED=$$(THREAD_TESTS)' \
	    CFLAGS='$(SANITIZED_CFLAGS) -fsanitize=thread'

sanitized-run: all
	@$(MAKE) --no-print-directory $(SANITIZED)
	$(TEST_ENV) host-test/safety/sanitized.sh $(SANITIZED)

# The C tests on 64-bit ARM, under emulation: all of the core's, and the blocks and rates of the
# plugins in ARM_PLUGINS, since all plugins would take many minutes. The other tests need the
# command's libraries.

ARM := $(BUILD)/aarch64
ARM_LIBS := $(abspath $(ARM))/root/usr/lib/aarch64-linux-gnu
ARM_PLUGINS ?= filter gate
BLOCK_TEST = $(BUILD)/host-test/safety/test_safety_blocks
EMULATOR := qemu-aarch64 -L /usr/aarch64-linux-gnu

.PHONY: test-aarch64 emulated-run test-shared-fftw threaded-run

test-aarch64: ## Build the plugins for 64-bit ARM, and run the C tests under qemu
	@scripts/packages.sh install plugins aarch64
	@[ -e $(ARM_LIBS)/libcmocka.so ] || \
	    scripts/sysroot.sh arm64 $(ARM)/root libfftw3-dev libcmocka-dev libcmocka0
	@$(MAKE) --no-print-directory emulated-run BUILD=$(ARM) FFTW=static HOST= HOST_CFLAGS= \
	    'HOST_LIBS=$$(CORE_LIBS)' CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
	    LDFLAGS='-L$(ARM_LIBS) -Wl,-rpath,$(ARM_LIBS)'

# GCC 12 for ARM can crash when it vectorises a test's own counting loop.
$(BUILD)/obj/dsp/test/%.o: AUS_CFLAGS += -fno-tree-vectorize

emulated-run: $(CORE_TESTS) $(BLOCK_TEST) $(LV2_BINARY) $(LADSPA_BINARY)
	$(call run_each,$(CORE_TESTS),$(EMULATOR))
	$(call run_each,$(ARM_PLUGINS:%=%/lv2-bare),$(EMULATOR) $(BLOCK_TEST))

test-shared-fftw: ## Build the plugins on FFTW's shared library, and test them on several threads
	@scripts/packages.sh install build test
	@$(MAKE) --no-print-directory threaded-run BUILD=$(BUILD)/shared-fftw FFTW=shared

threaded-run: $(BUILD)/host-test/safety/test_safety_threads $(LV2_BINARY) $(LADSPA_BINARY)
	$(TEST_ENV) $<

# Each host-test/fuzz/NAME.c is a libFuzzer target, which starts from the files in seeds/NAME/. Only
# the parsers are built with the sanitizers; the rest comes from the ordinary archives.

FUZZ_CC ?= clang
FUZZ_RUNS ?= 20000
FUZZ_SEED ?= 1
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
FUZZ_NAMES := $(basename $(notdir $(wildcard host-test/fuzz/*.c)))
FUZZ_SOURCES := $(call sources,host/files host/score host/study host/util) \
    host/chain/setting.c host/chain/settings.c host/quiz/key.c

$(BUILD)/obj/fuzz/%.o: %.c
	$(call say,CC) $(FUZZ_CC) $(AUS_CFLAGS) $(HOST_CFLAGS) $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/fuzz/%: $(BUILD)/obj/fuzz/host-test/fuzz/%.o $(FUZZ_SOURCES:%.c=$(BUILD)/obj/fuzz/%.o) \
    $(HOST) $(PLUGINS) $(CORE)
	$(call say,LINK) $(FUZZ_CC) $(FUZZ_FLAGS) -Wl,--as-needed $^ $(HOST_LIBS) -o $@

.PHONY: fuzz run-fuzzers

fuzz: ## Fuzz our parsers for FUZZ_RUNS inputs each, from FUZZ_SEED
	@scripts/packages.sh install build fuzz
	@$(MAKE) --no-print-directory run-fuzzers

run-fuzzers: $(FUZZ_NAMES:%=$(BUILD)/fuzz/%)
	@for name in $(FUZZ_NAMES); do \
	    fuzzer=$(BUILD)/fuzz/$$name; rm -rf $$fuzzer.corpus; mkdir $$fuzzer.corpus; \
	    $$fuzzer -seed=$(FUZZ_SEED) -runs=$(FUZZ_RUNS) -max_len=1024 -close_fd_mask=3 \
	        -artifact_prefix=$$fuzzer- $$fuzzer.corpus host-test/fuzz/seeds/$$name \
	        >$$fuzzer.log 2>&1 || { tail -n 60 $$fuzzer.log; exit 1; }; \
	    echo "  $$name: $$(tail -n 1 $$fuzzer.log)"; \
	done
