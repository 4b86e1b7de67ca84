# make             build the commands
# make demo        print a shortest cycle for each H1 bar of an example
# make wheel       write the Python package, with the commands in it, to dist/
# make test        run the tests that need nothing but this folder and some packages from PyPI
# make test-data   run the others, which need MINCYCLE_DATA and the peers listed in .ci/
# make bench       time the pipelines beside their peers; TABLES=... picks some of the tables
# make install     install commands, manual pages and completions under DESTDIR and PREFIX
# make uninstall   remove them
#
# Everything uses the release profile, so that HiGHS is compiled once. The tests add debug assertions
# and overflow checks to this crate alone, and CHECKED=1 adds them for any other target.

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PREFIX ?= /usr/local
MINCYCLE_DATA ?= ../shared
export CARGO_TARGET_DIR MINCYCLE_DATA

COMMANDS := $(patsubst bin/%.rs,%,$(wildcard bin/*.rs))
ROOT := $(DESTDIR)$(PREFIX)

# What is built with checks has a folder of its own, so that it is never installed or timed by mistake.
# Both kinds of build keep their compiled dependencies in one place.
test test-data: CHECKED = 1
export CARGO_BUILD_BUILD_DIR ?= $(abspath $(CARGO_TARGET_DIR))
OUT = $(abspath $(CARGO_TARGET_DIR))$(if $(CHECKED),/checked)
CHECKS = $(if $(CHECKED),--config .cargo/checked.toml --target-dir "$(OUT)")
BIN = $(OUT)/release
WHEEL_IN = CARGO="$(CARGO)" "$$(sh scripts/python.sh maturin)" python/backend/wheels.py $(1) $(CHECKS)
CARGO_TEST = $(CARGO) test --release --locked --no-fail-fast $(CHECKS)

# The files under share/ for the command in $$command, each after its word for --generate.
EXTRAS := man:man/man1/$$command.1 bash:bash-completion/completions/$$command \
	zsh:zsh/site-functions/_$$command fish:fish/vendor_completions.d/$$command.fish

# Where the wheel is installed for the tests and the benchmark. The crate has no python/, and leaves those out.
MODULE = $(OUT)/python
HAS_PYTHON := $(wildcard python)
PYTEST = python=$$(sh scripts/python.sh $$(cat python/tests/requirements.txt)); \
	PATH="$(MODULE)/bin:$$PATH" PYTHONPATH="$(MODULE)" MINCYCLE_WHEEL=$$(echo "$(MODULE)"/*.whl) \
	"$$python" -m pytest --quiet -p no:cacheprovider

SHELL := bash
.SHELLFLAGS := -e -o pipefail -c
.PHONY: build prerequisites demo wheel module test test-data bench install uninstall

build: prerequisites
	$(CARGO) build --release --locked $(CHECKS)
	@touch "$(BIN)/.built"

prerequisites:
	@CARGO="$(CARGO)" sh scripts/prerequisites.sh

demo: export PATH := $(BIN):$(PATH)
demo: build
	rips-build examples/data/rings.csv | persist | lp-emit | lp-solve --strict | cycle-stats --to table

wheel: prerequisites
	@rm -f dist/mincycle-*.whl
	$(call WHEEL_IN,dist)

module: prerequisites
	@rm -rf "$(MODULE)"
	$(call WHEEL_IN,"$(MODULE)")
	"$$(sh scripts/python.sh)" -m pip install --quiet --disable-pip-version-check --no-deps --target "$(MODULE)" "$(MODULE)"/mincycle-*.whl

# The unit tests are a second copy of the library, which takes longer to optimise than they take to run.
test: prerequisites $(if $(HAS_PYTHON),module)
	$(CARGO_TEST) --test '*'
	$(CARGO_TEST) --doc
	$(CARGO_TEST) --lib --config profile.release.package.mincycle.opt-level=0
	$(if $(HAS_PYTHON),$(PYTEST) -m 'not data')

test-data: prerequisites $(if $(HAS_PYTHON),module)
	@test -d "$(MINCYCLE_DATA)/expected" || { echo "set MINCYCLE_DATA to the folder with data/ and expected/" >&2; exit 1; }
	$(CARGO_TEST) --test '*' -- --ignored
	$(if $(HAS_PYTHON),$(PYTEST) -m data)

bench: export PATH := $(BIN):$(PATH)
bench: build
	$(if $(HAS_PYTHON),$(MAKE) module)
	PYTHONPATH="$(MODULE)" sh scripts/bench.sh $(TABLES)

# After `make`, `sudo make install` has no need of cargo, which root often lacks.
install:
	@if [ ! -e "$(BIN)/.built" ] || [ -n "$$(find Cargo.* bin src -type f -newer "$(BIN)/.built")" ]; then $(MAKE) build; fi
	@mkdir -p "$(ROOT)/bin"
	@umask 022; for command in $(COMMANDS); do \
		install -m 755 "$(BIN)/$$command" "$(ROOT)/bin/$$command"; \
		for extra in $(EXTRAS); do \
			file="$(ROOT)/share/$${extra#*:}"; \
			mkdir -p "$${file%/*}"; \
			"$(BIN)/$$command" --generate "$${extra%%:*}" > "$$file"; \
		done; \
		echo "installed $(ROOT)/bin/$$command"; \
	done

uninstall:
	@for command in $(COMMANDS); do \
		rm -f "$(ROOT)/bin/$$command"; \
		for extra in $(EXTRAS); do rm -f "$(ROOT)/share/$${extra#*:}"; done; \
		echo "removed $(ROOT)/bin/$$command"; \
	done
