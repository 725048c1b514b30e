# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LV2DIR ?= $(PREFIX)/lib/lv2
LADSPADIR ?= $(PREFIX)/lib/ladspa
VAMPDIR ?= $(PREFIX)/lib/vamp
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
SETUPDIR ?= $(DATADIR)

MAN_PAGE := $(BUILD)/auscult.1

# The bundle is installed whole. Other subjects build their files as part of `all`, and add words
# SOURCE=PATH to one of these lists, where SOURCE is a file or a folder:
#   INSTALL_SHARE  goes to PREFIX/share/PATH, or for one user to ~/.local/share/PATH;
#   INSTALL_SETUP  goes to PREFIX/share/PATH, or for one user to ~/.config/PATH, as Ardour expects.
INSTALL_SHARE += $(LADSPA_RDF)=ladspa/rdf/auscult.rdf \
    scripts/completion.bash=bash-completion/completions/auscult \
    $(foreach file,README.md CHANGELOG.md CONTRIBUTING.md CITATION.cff docs,$(file)=doc/auscult/$(file))

$(MAN_PAGE): $(COMMAND) scripts/manpage.sh | plugins
	$(call say,GEN) scripts/manpage.sh $(COMMAND) >$@

all: $(MAN_PAGE)

# `auscult lesson` starts a program of its own, so that no other command loads these libraries.

LESSON_PACKAGES := sdl2 rubberband cairo x11
LESSON_PROGRAM := $(BUILD)/auscult-lesson
MENU_ENTRY := applications/auscult.desktop
DESKTOP ?= $(if $(filter yes,$(WINDOWS)),$(call has_packages,$(LESSON_PACKAGES)),no)

$(BUILD)/obj/host/lesson/%.o: AUS_CFLAGS += $(call package_flags,$(LESSON_PACKAGES))

$(LESSON_PROGRAM): $(call objects,$(call sources,host/lesson)) $(WINDOW) $(HOST) $(PLUGINS) $(CORE)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed $^ \
	    $(call package_libs,$(LESSON_PACKAGES)) $(HOST_LIBS) -o $@

ifeq ($(DESKTOP),yes)
all: $(LESSON_PROGRAM)
INSTALL_BIN += $(LESSON_PROGRAM)=auscult-lesson
INSTALL_SHARE += presets/desktop/auscult.desktop=$(MENU_ENTRY) \
    presets/desktop/auscult.svg=icons/hicolor/scalable/apps/auscult.svg

# A desktop's PATH may lack BINDIR, so the menu entry gets it, unless it would need escapes there.
point_menu_entry = case "$(BINDIR)" in /usr/bin | *[\\\&\|%\$$\`\"]*) ;; *) \
    sed -i "s|^Exec=auscult|Exec=\"$(BINDIR)/auscult\"|" "$(DESTDIR)$(DATADIR)/$(MENU_ENTRY)" ;; esac
else
.PHONY: no-desktop
all: no-desktop
no-desktop:
	@echo "'auscult lesson' is left out. It needs the windows, SDL2 and Rubber Band" \
	    "(libsdl2-dev, librubberband-dev)."
endif

# $(call place,ACTION,FOLDER,SOURCE=PATH...)
place = scripts/place.sh $(1) "$(DESTDIR)$(2)" $(3)

define place_all
@$(call place,$(1),$(BINDIR),$(COMMAND)=auscult $(INSTALL_BIN))
@$(call place,$(1),$(LADSPADIR),$(LADSPA_BINARY)=auscult.so)
@$(call place,$(1),$(VAMPDIR),$(foreach file,$(VAMP_FILES),$(file)=$(notdir $(file))))
@$(call place,$(1),$(MANDIR),$(MAN_PAGE)=man1/auscult.1)
@$(call place,$(1),$(DATADIR),$(INSTALL_SHARE))
@$(call place,$(1),$(SETUPDIR),$(INSTALL_SETUP))
@$(call place,$(1),$(LV2DIR),$(BUNDLE)=auscult.lv2)
endef

.PHONY: install uninstall install-user uninstall-user deb

install: all ## Install under PREFIX (/usr/local), staged in DESTDIR if that is set
	$(call place_all,install)
	@$(point_menu_entry)

uninstall: ## Remove what install put there
	$(call place_all,uninstall)

install-user: ## Install for this user alone: ~/.lv2, ~/.ladspa, ~/.vamp, ~/.local
uninstall-user: ## Remove what install-user put there
install-user uninstall-user:
	@$(MAKE) --no-print-directory $(@:-user=) PREFIX="$(HOME)/.local" LV2DIR="$(HOME)/.lv2" \
	    LADSPADIR="$(HOME)/.ladspa" VAMPDIR="$(HOME)/.vamp" \
	    DATADIR="$${XDG_DATA_HOME:-$(HOME)/.local/share}" \
	    SETUPDIR="$${XDG_CONFIG_HOME:-$(HOME)/.config}"
	@[ $@ = uninstall-user ] || case ":$$PATH:" in *":$(HOME)/.local/bin:"*) ;; \
	    *) echo "To run auscult by name, add $(HOME)/.local/bin to PATH." ;; esac

DEB_FOLDER ?= $(BUILD)

deb: ## Build a Debian package in build/
	@scripts/packages.sh install build deb
	@rm -rf "$(DEB_FOLDER)/deb"
	@$(MAKE) --no-print-directory install PREFIX=/usr DESTDIR="$(DEB_FOLDER)/deb/debian/auscult"
	@scripts/deb.sh "$(DEB_FOLDER)" $(VERSION)

# The set-ups for other hosts.

ARDOUR_SCRIPTS := $(notdir $(wildcard presets/ardour/*.lua))

INSTALL_SETUP += $(foreach version,7 8 9,$(foreach name,$(ARDOUR_SCRIPTS), \
    presets/ardour/$(name)=ardour$(version)/scripts/$(name))) \
    presets/pipewire/auscult-microphone.conf=pipewire/auscult-microphone.conf
INSTALL_SHARE += presets/carla=auscult/carla

# The distribution's Ardour and PipeWire look in /usr/share, but not in /usr/local/share. Whoever
# names a PREFIX or a DESTDIR gets nothing outside it.
ifeq ($(origin SETUPDIR) $(origin PREFIX)$(DESTDIR),file file)
SETUPDIR = /usr/share
endif

.PHONY: demo lesson

lesson: all ## Build, and open the lesson's window
	$(COMMAND) lesson

# The name travels in the environment, so that no character in it means anything to the shell.
demo: export DEMO_FILE := $(if $(filter command line,$(origin FILE)),$(value FILE))
unexport FILE

demo: ## Install what is missing, build, and measure a simulated patient, or FILE=recording.wav
	@scripts/packages.sh install build
	@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j"$$(nproc)") FILE= all
	@scripts/demo.sh $(COMMAND) $(BUILD)/demo "$$DEMO_FILE"
