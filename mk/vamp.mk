# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# The Vamp plugin, which needs only the SDK's C header. VAMP=no leaves it out.

VAMP ?= $(call has_packages,vamp)
VAMP_BINARY := $(BUILD)/vamp/auscult.so
VAMP_CATEGORY := $(BUILD)/vamp/auscult.cat

$(BUILD)/obj/plugins/vamp/%.o: AUS_CFLAGS += $(call package_flags,vamp)

$(VAMP_BINARY): $(call objects,$(call sources,plugins/vamp)) $(CORE)
	$(link_plugin)

# Where a host's menu lists it.
$(VAMP_CATEGORY): mk/vamp.mk
	$(call say,GEN) echo 'vamp:auscult:heart::Heart sounds' >$@

.PHONY: vamp
all: vamp
vamp: ## Build the Vamp plugin alone

ifeq ($(VAMP),yes)
VAMP_FILES := $(VAMP_BINARY) $(VAMP_CATEGORY)
vamp: $(VAMP_FILES)
else
vamp:
	@echo "The Vamp plugin is left out. It needs vamp/vamp.h (vamp-plugin-sdk)."
endif
