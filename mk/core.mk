# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

CORE_OBJECTS := $(call objects,$(call sources,dsp,-not -path 'dsp/test/*'))
CORE := $(BUILD)/libcore.a
PLUGINS := $(BUILD)/libplugins.a

# FFTW's planner belongs to the process and is not thread-safe, so every binary has its own copy.
CORE_LIBS := -l:libfftw3f.a -lm -pthread

$(CORE): $(CORE_OBJECTS)
	$(call say,AR) rm -f $@; $(AR) qcs $@ $^

# The core as Python sees it (harness/core.py), with the loops that drive it.
# harness/simulate.c sets the simulated patient up through the plugin's port table.
CORE_SHARED := $(BUILD)/libcore.so

$(CORE_SHARED): $(CORE_OBJECTS) $(call objects,$(call sources,harness train) plugins/heart.c)
	$(call say,LINK) $(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,--exclude-libs,ALL -Wl,-Bsymbolic \
	    -Wl,-z,defs $^ $(CORE_LIBS) -o $@
