# Each check leaves a stamp, so that only what has changed is checked again.

C_FILES := $(shell find host sim tests -name '*.c')
FORMATTED := $(C_FILES) $(shell find host sim tests -name '*.h' -o -name '*.cpp')
SHELL_SCRIPTS := .ci/run $(wildcard host/examples/*.sh host/system/*.bash tests/browser/* tests/install/* tests/debian/*) \
                 tests/formal/prove tests/netlist/boards tests/mutants/plant tests/python/run \
                 $(wildcard tests/*/*.bash) $(COMPAT_CHECKS:build/%=%) \
                 tests/pcb/run tests/soak/run $(filter-out %.mk %.py scripts/pcb,$(wildcard scripts/*))

.PHONY: run-linters lint-warnings lint-format lint-layers lint-hdl lint-shell lint-page \
        lint-python lint-docs format
run-linters: lint-format lint-layers lint-hdl lint-shell lint-page lint-python lint-docs \
             lint-warnings $(C_FILES:%.c=build/tidy/%.ok)
	@echo "Lint is clean."

lint-format:
	@echo "CLANG-FORMAT"
	@clang-format --dry-run --Werror $(FORMATTED)

format:
	@clang-format -i $(FORMATTED)

# Lint compiles objects of its own, since those of the build may have been made despite a warning.
lint_objects_of = $(patsubst %.c,build/lint/%.o,$(1))
lint-warnings: $(call lint_objects_of,$(C_FILES)) build/lint/glue.o
build/lint/%.o: FATAL_WARNINGS := -Werror
build/lint/%.o: %.c | build/generated/protocol.h build/generated/paths.h $(FONTS)
	@mkdir -p $(@D)
	@echo "CC $< (lint)"
	@$(COMPILE) -g0 -c $< -o $@

lint-layers: $(call lint_objects_of,$(LIB_SOURCES) $(MEDIA_SOURCES) $(CLI_SOURCES) $(SIM_SOURCES))
	@echo "LAYERS"
	@scripts/check-layers $^

lint-hdl:
	@echo "VERILATOR --lint-only"
	@$(foreach board,$(DESIGNS),$(VERILATOR) --lint-only hdl/boards/$(call module_of,$(board)).v &&) true
	@$(foreach top,$(SIM_TOPS),$(VERILATOR) --lint-only sim/verilog/$(top).v &&) true
	@# Verilator cannot take the circuit board's pins that are tied together.
	@echo "IVERILOG -Wall"
	@$(foreach is_nkk,0 1,! iverilog -g2012 -Wall -Wno-timescale -t null -s bench -Pbench.IS_NKK=$(is_nkk) \
	    tests/pcb/*.v $(PCB_CIRCUIT) 2>&1 | grep . &&) true

lint-shell:
	@echo "SHELLCHECK"
	@shellcheck --external-sources $(SHELL_SCRIPTS)

lint-page:
	@echo "ESLINT"
	@NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint --format unix sim/viewer

lint-python:
	@echo "FLAKE8, MYPY"
	@flake8 host scripts tests
	@MYPYPATH=host/python mypy --strict --no-error-summary --cache-dir build/mypy \
	    host/python/icekeys host/examples/*.py scripts/*.py tests/compat/*.py
	@mypy --strict --no-error-summary --cache-dir build/mypy --ignore-missing-imports scripts/pcb

lint-docs:
	@echo "DIAGRAMS"
	@scripts/diagrams --check

# $(call compile_commands,FILES,COMPILER AND FLAGS) prints an entry for each file.
compile_commands = printf '%s\n' $(2) | jq -Rn --arg directory '$(CURDIR)' \
    '[inputs] as $$flags | $$ARGS.positional[] | {$$directory, file: ., arguments: ($$flags + ["-c", .])}' \
    --args $(1)
C_FLAGS := $(CC) $(LANGUAGE) $(INCLUDES)

# For editors, and for clang-tidy below. It is written each time, since files come and go. It leaves
# out the warning options, which clang applies more widely than GCC does.
build/compile_commands.json: FORCE | build/generated/protocol.h build/generated/paths.h
	@{ $(call compile_commands,$(filter-out tests/%,$(C_FILES)),$(C_FLAGS)) && \
	   $(call compile_commands,$(filter tests/%,$(C_FILES)),$(C_FLAGS) $(TEST_DEFINES)) && \
	   $(call compile_commands,sim/boards/gateware.cpp,$(CXX) $(SIM_CXXFLAGS)); } >$@.entries
	@jq -s . $@.entries >$@

build/tidy/%.ok: %.c $(filter %.h,$(FORMATTED)) .clang-tidy tests/.clang-tidy build/generated/protocol.h \
                 | build/compile_commands.json
	@mkdir -p $(@D)
	@echo "CLANG-TIDY $<"
	@clang-tidy --quiet -p build $< >$@.log 2>&1 || { cat $@.log; false; }
	@touch $@
