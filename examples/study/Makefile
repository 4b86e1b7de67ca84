# The study of Li, Thompson, Henselman-Petrusek, Giusti and Ziegelmeier: twelve programs on each
# data set, and tables of the results. It needs the mincycle commands on PATH, and Python 3.
#
#   make -j4                                  the paper's random families, freshly drawn
#   make SAMPLES=1 DIMENSIONS='2 5'           a small part of them
#   make DATA='clouds matrices' OUT=mine      folders of your own, or single files
#
# Data sets are grouped by the name of their folder. Each group is one batch. Names must have no spaces. An
# interrupted study goes on with the programs that are not done; after changing POINTS, SEED, READ or TIME_LIMIT, use a new OUT.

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
GROUPS := $(shell printf '%s\n' $(foreach file,$(FILES),$(call group,$(file))) | awk '!seen[$$0]++')
NAMES := $(foreach file,$(FILES),$(call group,$(file))/$(notdir $(file)))
ifneq ($(words $(NAMES)),$(words $(sort $(NAMES))))
$(error two data sets have the same name, in folders of the same name)
endif

# The programs that tables.py sets against each other bar by bar, as ONE~OTHER, if both are run.
PAIRS := $(foreach program,$(filter-out %-filtered,$(LINEAR)),$(program)-integer~$(program)) edge-length~edge-uniform
PAIRS := $(foreach pair,$(PAIRS),$(if $(filter-out $(PROGRAMS),$(subst ~, ,$(pair))),,$(pair)))
# As in the paper, area is minimised only where there are coordinates. The other programs have the same items.
AREA := $(filter triangle-area%,$(PROGRAMS))
COMPARED := $(filter-out $(AREA),$(PROGRAMS))

RESULTS := verdicts.txt $(PROGRAMS:=.csv) $(PAIRS:=.csv) $(if $(word 2,$(COMPARED)),compared.csv)
FOLDERS := $(GROUPS:%=$(OUT)/runs/%)

.PHONY: tables always
tables: $(foreach folder,$(FOLDERS),$(RESULTS:%=$(folder)/%))
	@$(PYTHON) $(HERE)tables.py $(OUT) $(FOLDERS) --programs $(PROGRAMS) --pairs $(PAIRS)

$(OUT)/data/%.csv:
	@mkdir -p $(@D)
	@$(PYTHON) $(HERE)generate.py $(subst -, ,$(notdir $*)) --points $(POINTS) --seed $(SEED) >$@

# Each group is one batch. The list of its files changes only when they do, and the batch is then built again.
files_of = $(foreach file,$(FILES),$(if $(filter $1,$(call group,$(file))),$(file)))
define group_rules
$(OUT)/runs/$1/files: always
	$$(shell mkdir -p $$(@D))$$(file >$$@.new,$(strip $(call files_of,$1)))
	@if cmp -s $$@.new $$@; then rm $$@.new; else mv $$@.new $$@; fi
$(OUT)/runs/$1/all.barcode: $(call files_of,$1)
endef
$(foreach name,$(GROUPS),$(eval $(call group_rules,$(name))))

# --keep-going makes a batch even of one file. A bad file still fails the recipe.
build = rips-build --keep-going $(READ) $(READ_$(notdir $*))

%/all.barcode: %/files
	@$(build) $$(<$<) | persist -q -o $@

%/points.barcode: %/all.barcode
	@files=$$(cycle-cat --info $< | awk '/^source:/ { file = $$2 } /^coordinate_count:/ && $$2 > 0 { print file }'); \
		if [ -n "$$files" ]; then $(build) -q $$files | persist -q -o $@; else : >$@; fi

# A group without coordinates has no batch of points, and all that is made of that stays empty.
unless_empty = if [ -s $< ]; then $1; else : >$@; fi
solve = lp-emit -q $< $(call options,$(subst -, ,$(basename $(@F)))) | lp-solve -q --time-limit $(TIME_LIMIT) -o $@

define program_rules
%/$1.cycles: %/$(if $(filter $1,$(AREA)),points,all).barcode
	@$$(call unless_empty,$$(solve))
%/$1.csv: %/$1.cycles
	@$$(call unless_empty,cycle-stats -q $$< -o $$@)
endef
$(foreach program,$(PROGRAMS),$(eval $(call program_rules,$(program))))

define pair_rule
%/$1.csv: $(foreach program,$(subst ~, ,$1),%/$(program).cycles)
	@$$(call unless_empty,cycle-stats -q --compare --by-bar $$^ -o $$@)
endef
$(foreach pair,$(PAIRS),$(eval $(call pair_rule,$(pair))))

%/compared.csv: $(addprefix %/,$(COMPARED:=.cycles))
	@cycle-stats -q --compare $^ -o $@

%/verdicts.txt: $(addprefix %/,$(PROGRAMS:=.cycles))
	@files=$$(find $^ -size +0); if [ -n "$$files" ]; then cycle-check $$files -o $@; else : >$@; fi
