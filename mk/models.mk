# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# Training and the accuracy tables. Each model hangs its own targets on these two; the
# tracker comes first because the others are trained and measured on its segmentation.

.PHONY: train accuracy published-data train-tracker accuracy-tracker accuracy-unseen

# DATA may also hold the data sets as their publishers lay them out (docs/how/data.md).
ifneq ($(filter train accuracy,$(MAKECMDGOALS)),)
ifeq ($(wildcard $(DATA)/*/*/index.csv),)
PUBLISHED := $(DATA)
override DATA := $(BUILD)/data
train accuracy: published-data
endif
endif

train: train-tracker ## Train every model again (two and a half hours)
accuracy: accuracy-tracker ## Print every accuracy table of the docs

published-data:
	@scripts/packages.sh install accuracy
	$(TEST_ENV) $(PYTHON) -m harness.published '$(PUBLISHED)' '$(DATA)'

# $(call python_module,PACKAGE GROUPS,MODULE AND ARGUMENTS) runs it on the product as it is now.
define python_module
@scripts/packages.sh install build accuracy $(1)
@$(MAKE) --no-print-directory all $(CORE_SHARED)
$(TEST_ENV) OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(PYTHON) -m $(2)
endef

train-tracker: ## Train the tracker (75 minutes)
	$(call python_module,sounds train,train.tracker.fit)

accuracy-tracker: ## Print the tracker's and the gate's figures
	$(call python_module,,train.tracker.hindsight)
	$(call python_module,sounds,train.tracker.accuracy)

accuracy-unseen: ## Train a tracker without database UNSEEN=a, b or e, and score it on that
	$(call python_module,sounds train,train.tracker.unseen $(or $(UNSEEN),a))

.PHONY: train-boundary accuracy-boundary

train: train-boundary
accuracy: accuracy-boundary

train-boundary: ## Train the boundary network (4 minutes)
	$(call python_module,train,train.boundary)

accuracy-boundary: ## Print the errors in the start and end of each sound
	$(call python_module,,train.boundary_accuracy)

.PHONY: train-ecg-look

train: train-ecg-look

train-ecg-look: ## Fit the measure that tells an ECG's channel from a sound's (20 s)
	$(call python_module,train,train.ecg_look)

.PHONY: accuracy-teager

accuracy: accuracy-teager

accuracy-teager: ## Print the published detector's scores, at three rates
	$(call python_module,,train.teager_accuracy)

.PHONY: train-features accuracy-folds accuracy-features

train: train-features
accuracy: accuracy-features

train-features: ## Train the quality and the findings, on the tracker's beats (30 minutes)
	$(call python_module,train,train.features.fit_quality)
	$(call python_module,train,train.features.fit_reader)

accuracy-folds: ## Score the findings by cross-validation over the train patients (15 minutes)
	$(call python_module,train,train.features.cross_validate)

accuracy-features: ## Print the feature meter's figures (1 minute)
	$(call python_module,,train.features.accuracy)

.PHONY: accuracy-hum

accuracy: accuracy-hum

accuracy-hum: ## Print how much hum is removed from real recordings (10 s)
	$(call python_module,,train.hum_accuracy)

.PHONY: train-split accuracy-split

train: train-split
accuracy: accuracy-split

train-split: ## Train the split estimator (25 minutes)
	$(call python_module,train,train.split.fit)

accuracy-split: ## Print the split meter's figures, and plot its marks in build/split-marks.png
	$(call python_module,,train.split.accuracy)

.PHONY: accuracy-study

accuracy: accuracy-study

accuracy-study: ## Repeat the two published feature studies on PhysioNet 2016 (1 minute)
	$(call python_module,,train.study_papers)

.PHONY: accuracy-simulator

accuracy: accuracy-simulator

accuracy-simulator: ## Compare the simulator with real recordings, and redraw docs/images/bedside.png
	$(call python_module,,train.bedside)
