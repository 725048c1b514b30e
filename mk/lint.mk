# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# FILES narrows a run to some files. Generated weights (*.inc) are not linted.
FILES ?= $(shell find .ci dsp harness host host-test plugins presets scripts train ttl -type f)
LINT_C = $(filter %.c %.h,$(FILES))
LINT_PYTHON = $(filter %.py,$(FILES))
LINT_TYPED = $(filter-out dsp/test/% %/conftest.py $(wildcard host-test/*/test_*),$(LINT_PYTHON))
LINT_SHELL = $(filter %.sh %.bash .ci/run,$(FILES))
LINT_SCRIPTS = $(filter %.js,$(FILES))

# Debian's ESLint finds its modules under a Node from elsewhere only if it is told where they are.
ESLINT ?= NODE_PATH=/usr/share/nodejs eslint

.PHONY: lint format

lint: ## Run clang-format, clang-tidy, shellcheck, flake8, mypy and ESLint, on all or on FILES=
	$(if $(LINT_C),@clang-format --dry-run -Werror $(LINT_C))
	$(if $(LINT_SHELL),@shellcheck -x $(LINT_SHELL))
	$(if $(LINT_PYTHON),@$(PYTHON) -m flake8 $(LINT_PYTHON))
	$(if $(LINT_TYPED),@$(PYTHON) -m mypy --explicit-package-bases --namespace-packages $(LINT_TYPED))
	$(if $(LINT_SCRIPTS),@$(ESLINT) --format unix $(LINT_SCRIPTS))
	@printf '%s\n' $(filter %.c,$(FILES)) | xargs -r -P "$$(nproc)" -I{} clang-tidy --quiet {} -- \
	    $(AUS_CFLAGS) -fno-caret-diagnostics $(HOST_CFLAGS) $(call package_flags,cairo x11 sdl2)

format: ## Reformat the C sources, or FILES=
	$(if $(LINT_C),@clang-format -i $(LINT_C))
