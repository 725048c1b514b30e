# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

HOST_PACKAGES := lilv-0 sndfile jansson gsl jack libmpg123 flac
HOST_CFLAGS := $(call package_flags,$(HOST_PACKAGES))
HOST_LIBS := $(call package_libs,$(HOST_PACKAGES)) -lunistring -ldl $(CORE_LIBS)
HOST := $(BUILD)/libhost.a
COMMAND := $(BUILD)/auscult

$(BUILD)/obj/host/%.o $(BUILD)/obj/host-test/%.o: AUS_CFLAGS += $(HOST_CFLAGS)

COMMAND_NAMES := $(sort $(basename $(notdir $(wildcard host/commands/*.c))))
HOST_CFLAGS += '-DAUS_EACH_COMMAND(X)=$(foreach name,$(COMMAND_NAMES),X($(name)))'

# The folder changes when a command is added to it.
$(call objects,host/main.c): host/commands/.

# host/lesson/ is a program of its own, so that the other commands load no window library.
HOST_SOURCES := $(filter-out host/main.c,$(call sources,host,-not -path 'host/lesson/*'))

# These need no library, and `make plugins` reads the factory presets with them.
SETTING_SOURCES := host/chain/setting.c $(addprefix host/util/,memory.c message.c options.c words.c)

$(call objects,host/main.c $(filter-out $(SETTING_SOURCES),$(HOST_SOURCES))): | have-command-packages

$(HOST): $(call objects,$(HOST_SOURCES))
	$(call say,AR) rm -f $@; $(AR) qcs $@ $^

$(COMMAND): $(call objects,host/main.c) $(HOST) $(PLUGINS) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed $^ $(HOST_LIBS) -o $@

all: $(COMMAND)

# The pages' HTML, CSS and JavaScript are built into the command by AUS_EMBED (host/page/page.h),
# which the compiler's own lists of dependencies do not see.
$(call objects,$(shell grep -rl --include='*.c' AUS_EMBED host)): \
    $(shell find host -type f -not -name '*.[ch]')
