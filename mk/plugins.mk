# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

BUNDLE := $(BUILD)/lv2/auscult.lv2
LV2_BINARY := $(BUNDLE)/auscult.so
LADSPA_BINARY := $(BUILD)/ladspa/auscult.so
LADSPA_RDF := $(BUILD)/ladspa/auscult.rdf
DESCRIBE := $(BUILD)/describe

FORMAT_SOURCES := plugins/adapter/lv2.c plugins/adapter/ladspa.c

PLUGIN_NAMES := $(sort $(basename $(notdir $(wildcard plugins/*.c))))
AUS_CFLAGS += '-DAUS_EACH_PLUGIN(X)=$(foreach name,$(PLUGIN_NAMES),X($(name)))'

# The folder changes when a plugin is added to it.
$(call objects,plugins/adapter/registry.c $(FORMAT_SOURCES)): plugins/.

$(PLUGINS): $(call objects,$(filter-out $(FORMAT_SOURCES), \
    $(call sources,plugins,-not -path 'plugins/ui/*' -not -path 'plugins/vamp/*')))
	$(call say,AR) rm -f $@; $(AR) qcs $@ $^

# Only the descriptor function is exported, and no symbol is left to be looked up in run().
link_plugin = $(call say,LINK) $(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,--exclude-libs,ALL \
    -Wl,--version-script=plugins/exports.map -Wl,-z,now \
    -Wl,--gc-sections $(if $(findstring -fsanitize,$(CFLAGS)),,-Wl,-z,defs) $^ $(CORE_LIBS) -o $@

$(LV2_BINARY): $(call objects,plugins/adapter/lv2.c) $(PLUGINS) $(CORE)
	$(link_plugin)

$(LADSPA_BINARY): $(call objects,plugins/adapter/ladspa.c) $(PLUGINS) $(CORE)
	$(link_plugin)

$(DESCRIBE): $(call objects,$(call sources,ttl)) $(PLUGINS) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(CORE_LIBS) -o $@

# Other rules add to the manifest by naming a fragment as a further prerequisite.
$(BUNDLE)/manifest.ttl: $(BUILD)/manifest-plugins.ttl
	$(call say,GEN) cat $^ >$@

$(BUILD)/manifest-plugins.ttl: $(DESCRIBE)
	$(call say,GEN) $(DESCRIBE) manifest >$@

$(BUNDLE)/auscult.ttl: ttl/project.ttl $(DESCRIBE)
	$(call say,GEN) { cat $< && $(DESCRIBE) turtle; } >$@

$(LADSPA_RDF): $(DESCRIBE)
	$(call say,GEN) $(DESCRIBE) rdf >$@

.PHONY: plugins port-reference
all: plugins
plugins: ## Build the plugins alone, which need only a compiler, the LV2 and LADSPA headers and FFTW
plugins: $(LV2_BINARY) $(BUNDLE)/manifest.ttl $(BUNDLE)/auscult.ttl $(LADSPA_BINARY) $(LADSPA_RDF)

port-reference: $(DESCRIBE) ## Rewrite docs/reference/ports.md from the port tables
	$(DESCRIBE) markdown >docs/reference/ports.md

# The factory presets.

DESCRIBE_PRESETS := $(BUILD)/describe-presets

$(BUILD)/obj/presets/%.o: AUS_CFLAGS += $(HOST_CFLAGS)

$(DESCRIBE_PRESETS): $(call objects,$(call sources,presets) $(SETTING_SOURCES)) $(PLUGINS) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(CORE_LIBS) -o $@

$(BUILD)/manifest-presets.ttl: $(DESCRIBE_PRESETS)
	$(call say,GEN) $(DESCRIBE_PRESETS) manifest >$@

$(BUNDLE)/presets.ttl: $(DESCRIBE_PRESETS)
	$(call say,GEN) $(DESCRIBE_PRESETS) turtle >$@

$(BUNDLE)/manifest.ttl: $(BUILD)/manifest-presets.ttl
plugins: $(BUNDLE)/presets.ttl

# The windows are a binary of their own, so that no audio host has to load cairo or Xlib.

WINDOW_BINARY := $(BUNDLE)/auscult_ui.so
WINDOW := $(BUILD)/libwindow.a
WINDOW_LIBS := $(call package_libs,cairo x11)

$(BUILD)/obj/plugins/ui/%.o: AUS_CFLAGS += $(call package_flags,cairo x11)

$(WINDOW): $(call objects,$(filter-out plugins/ui/lv2ui.c,$(call sources,plugins/ui)))
	$(call say,AR) rm -f $@; $(AR) qcs $@ $^

# It stays loaded, because cairo and fontconfig would leak their caches each time they were unloaded.
$(WINDOW_BINARY): private CORE_LIBS += $(WINDOW_LIBS) -Wl,-z,nodelete
$(WINDOW_BINARY): $(call objects,plugins/ui/lv2ui.c) $(WINDOW) $(CORE)
	$(link_plugin)

WINDOWS ?= $(call has_packages,cairo x11)

$(BUNDLE)/manifest.ttl: $(BUILD)/manifest-windows.ttl

$(BUILD)/manifest-windows.ttl: $(DESCRIBE) $(BUILD)/choices/WINDOWS
	$(call say,GEN) $(if $(filter yes,$(WINDOWS)),$(DESCRIBE) windows,true) >$@

ifeq ($(WINDOWS),yes)
plugins: $(WINDOW_BINARY)
else
.PHONY: no-windows
plugins: no-windows
no-windows:
	@echo "The plugins' windows are left out. They need cairo and Xlib (libcairo2-dev, libx11-dev)."
	@rm -f $(WINDOW_BINARY)
endif

# Programs that host the window. host-test/window/test_window.py runs the tests among them.

SCOPE_TOOLS := $(BUILD)/host-test/window

$(BUILD)/obj/host-test/window/%.o: AUS_CFLAGS += $(call package_flags,cairo x11)

$(SCOPE_TOOLS)/%: $(BUILD)/obj/host-test/window/%.o \
    $(call test_helpers,host-test/window) $(call objects,plugins/ui/lv2ui.c) $(WINDOW) $(HOST) \
    $(PLUGINS) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed $^ -lcmocka $(WINDOW_LIBS) \
	    $(HOST_LIBS) -o $@

$(SCOPE_TOOLS)/bench: private WINDOW_LIBS += -Wl,--wrap=aus_window_present

test-needs: $(patsubst %.c,$(BUILD)/%,$(wildcard host-test/window/test_*.c))
ADDRESS_TESTS += $(addprefix $(SCOPE_TOOLS)/test_,link view controls findings inline)
THREAD_TESTS += $(SCOPE_TOOLS)/test_inline

.PHONY: bench-scope scope-picture lesson-picture

bench-scope: $(SCOPE_TOOLS)/bench plugins ## Measure the window's frame rate and CPU time
	$(TEST_ENV) xvfb-run -a -s '-screen 0 2560x1440x24' $<

scope-picture: $(SCOPE_TOOLS)/picture plugins ## Redraw docs/images/scope.png
	$(TEST_ENV) $< docs/images/scope.png 1600 1000 27.7 'heart systolic=mid scope span=3'

lesson-picture: $(SCOPE_TOOLS)/picture plugins ## Redraw docs/images/lesson.png
	$(TEST_ENV) $< docs/images/lesson.png 1600 800 21 \
	    'lesson source=patient patient=mitral-valve-prolapse site=mitral'
