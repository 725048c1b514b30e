# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

CORE_OBJECTS := $(call objects,$(call sources,dsp,-not -path 'dsp/test/*'))
CORE := $(BUILD)/libcore.a
PLUGINS := $(BUILD)/libplugins.a

# FFTW's planner belongs to the process and is not thread-safe, so every binary has its own copy
# where there is a static library to take it from.
FFTW ?= $(if $(wildcard $(shell $(CC) $(LDFLAGS) -print-file-name=libfftw3f.a)),static,shared)

ifeq ($(FFTW),static)
CORE_LIBS := -l:libfftw3f.a -lm -pthread
else ifeq ($(FFTW),shared)
# The planner goes on calling the lock in libfftw3f_threads, which therefore must stay loaded.
CORE_LIBS := -lfftw3f_threads -lfftw3f -Wl,-z,nodelete -lm -pthread
$(call objects,dsp/base/fft.c): AUS_CFLAGS += -DAUS_SHARED_FFTW
else
$(error FFTW is static or shared, not '$(FFTW)')
endif

$(call objects,dsp/base/fft.c): $(BUILD)/choices/FFTW

$(CORE): $(CORE_OBJECTS)
	$(call say,AR) rm -f $@; $(AR) qcs $@ $^

# The core as Python sees it (harness/core.py), with the loops that drive it.
# harness/simulate.c sets the simulated patient up through the plugin's port table.
CORE_SHARED := $(BUILD)/libcore.so

$(CORE_SHARED): $(CORE_OBJECTS) $(call objects,$(call sources,harness train) plugins/heart.c)
	$(call say,LINK) $(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,--exclude-libs,ALL -Wl,-Bsymbolic \
	    -Wl,-z,defs $^ $(CORE_LIBS) -o $@
