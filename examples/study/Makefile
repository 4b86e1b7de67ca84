# The study of Li, Thompson, Henselman-Petrusek, Giusti and Ziegelmeier: twelve programs on each
# data set, and tables of the results. It needs the mincycle commands on PATH, and Python 3.
#
#   make -j4                                  the paper's random families, freshly drawn
#   make SAMPLES=1 DIMENSIONS='2 5'           a small part of them
#   make DATA='clouds matrices' OUT=mine      folders of your own, or single files
#
# Data sets are grouped by the name of their folder. Names must have no spaces. An interrupted
# study goes on where it stopped; after changing POINTS, SEED, READ or TIME_LIMIT, use a new OUT.

OUT ?= results
DATA ?=
# Options of rips-build: READ for all data sets, and READ_name for the group of that name.
READ ?=
# Seconds for each bar.
TIME_LIMIT ?= 120

FAMILIES ?= normal gamma logistic exponential
DIMENSIONS ?= 2 3 4 5 6 7 8 9 10
SAMPLES ?= 10
MATRICES ?= $(SAMPLES)
POINTS ?= 100
SEED ?= 1
PYTHON ?= python3

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
SHELL := bash
.SHELLFLAGS := -e -o pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-builtin-rules

# A program's name is its options of lp-emit: LOSS-WEIGHT[-filtered][-integer]. All are the paper's linear programs.
LINEAR := edge-uniform edge-length edge-uniform-filtered edge-length-filtered triangle-uniform triangle-area
PROGRAMS := $(LINEAR) $(LINEAR:=-integer)
options = --loss $(word 1,$1) --weight $(word 2,$1) \
	--basis $(if $(filter filtered,$1),filtered,persistent) $(if $(filter integer,$1),--coefficients integer)

upto = $(shell for ((i = 1; i <= $1; i++)); do echo $$i; done)
ifeq ($(DATA),)
numbers := $(call upto,$(SAMPLES))
FILES := $(foreach f,$(FAMILIES),$(foreach d,$(DIMENSIONS),$(numbers:%=$(OUT)/data/clouds/$f-$d-%.csv)))
FILES += $(patsubst %,$(OUT)/data/dissimilarities/uniform-0-%.csv,$(call upto,$(MATRICES)))
else
FILES := $(foreach path,$(DATA),$(or $(sort $(wildcard $(path:/=)/*)),$(path)))
endif

group = $(notdir $(patsubst %/,%,$(dir $(abspath $1))))
folder = $(OUT)/runs/$(call group,$1)/$(notdir $1)
FOLDERS := $(foreach file,$(FILES),$(call folder,$(file)))
ifneq ($(words $(FOLDERS)),$(words $(sort $(FOLDERS))))
$(error two data sets have the same name, in folders of the same name)
endif

.PHONY: tables
tables: $(foreach program,$(PROGRAMS),$(FOLDERS:=/$(program).csv))
	$(shell mkdir -p $(OUT)/runs)$(file >$(OUT)/runs/index,$(FOLDERS))
	@$(PYTHON) $(HERE)tables.py $(OUT) $$(<$(OUT)/runs/index)

$(OUT)/data/%.csv:
	@mkdir -p $(@D)
	@$(PYTHON) $(HERE)generate.py $(subst -, ,$(notdir $*)) --points $(POINTS) --seed $(SEED) >$@

define barcode_rule
$(call folder,$1)/barcode: $1
	@mkdir -p $$(@D)
	@trap "sed 's|^|$1: |' $$(@D)/notes >&2" EXIT; \
		rips-build $(READ) $(READ_$(call group,$1)) $$< 2>$$(@D)/notes | persist -q -o $$@
endef
$(foreach file,$(FILES),$(eval $(call barcode_rule,$(file))))

# As in the paper, area is minimised only where there are coordinates; elsewhere the report is empty.
has_coordinates = grep -q 'read .*point cloud' $(@D)/notes
solve = lp-emit -q $< $(call options,$(subst -, ,$(basename $(@F)))) \
	| lp-solve -q --time-limit $(TIME_LIMIT) | cycle-stats -q -o $@
define program_rule
%/$1.csv: %/barcode
	@$(if $(findstring area,$1),if $$(has_coordinates); then $$(solve); else : >$$@; fi,$$(solve))
endef
$(foreach program,$(PROGRAMS),$(eval $(call program_rule,$(program))))
