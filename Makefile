# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# The one build. Each file in mk/ adds the rules of one subject; `make help` lists the targets.

VERSION := 0.2.0
BUILD ?= build
PYTHON ?= /usr/bin/python3
DATA ?= ../shared/data
CFLAGS ?= -O3 -g

# Contraction is off so that a loop's vector body and its scalar tail round alike: the output
# must not depend on the block size.
AUS_CFLAGS = -std=c11 -D_GNU_SOURCE -DAUS_VERSION='"$(VERSION)"' -I. -fPIC -ffp-contract=off \
    -fno-math-errno -fno-trapping-math -ffunction-sections -fdata-sections \
    -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla $(if $(WERROR),-Werror)

sources = $(sort $(shell find $(1) -name '*.c' $(2) 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
test_helpers = $(call objects,$(wildcard $(patsubst %.h,%.c,$(wildcard $(addsuffix /*.h,$(1:/=))))))
has_packages = $(shell pkg-config --exists $(1) 2>/dev/null && echo yes || echo no)
package_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
package_libs = $(shell pkg-config --libs $(1) 2>/dev/null)

# Prints a short line for a step, or with V=1 the command.
say = $(if $(V),,@printf '  %-5s %s\n' $(1) $@;) mkdir -p $(@D);

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean help always have-plugins-packages have-command-packages

all: ## Build the plugins and the auscult command

have-plugins-packages have-command-packages:
	@scripts/packages.sh check $(@:have-%-packages=%)

# This file changes when the variable of its name does, so that what depends on it is made again.
$(BUILD)/choices/%: always
	@mkdir -p $(@D); echo '$($*)' | cmp -s - $@ || echo '$($*)' >$@

$(BUILD)/obj/%.o: %.c | have-plugins-packages
	$(call say,CC) $(CC) $(AUS_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

clean: ## Remove what was built
	rm -rf $(BUILD)

help: ## List the targets
	@scripts/help.sh Makefile mk/*.mk

# These three define the names that the others use.
FIRST := mk/core.mk mk/host.mk mk/plugins.mk
include $(FIRST) $(filter-out $(FIRST),$(sort $(wildcard mk/*.mk)))

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
