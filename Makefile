# make               build/icekeys, the libraries and the virtual board
# make demo          play an animation on a virtual panel
# make test          run the tests; docs/verification.md lists the further checks
# make lint          check format, warnings and static analysis
# make bitstreams    synthesise every board, and fail if timing is missed
# make seeds         the same with five placer seeds each
# make bench         write the tables of docs/performance.md, or ONLY=video and so on
# make gallery       draw typical labels and icons on three sizes of key, in build/gallery
# make docs          render the manual's diagrams, and write its Python reference
# make compile_commands.json    the compiler's flags for each file, for editors
# make pcb           write the circuit boards' Gerbers, parts lists and schematics to build/pcb
# make flash         program a board: BOARD=icebreaker, DEVICE=serial if there are several
# make udev          let users open boards (asks for root)
# make install       with PREFIX and DESTDIR; uninstall undoes it
# make deb           Debian packages, in build/deb
# make lib           only libicekeys, which needs just a C compiler and libftdi; install-lib
#
# All but `lib` and `install-lib` first install the Debian packages that they lack.

ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

BOARDS := icebreaker icebreaker-wall hx8k head
# A tile has no flash, so its bitstream is part of the head's.
DESIGNS := $(BOARDS) tile
BOARD ?= icebreaker

.PHONY: all demo test test-long test-arm64 test-browser test-compat test-debian13 test-install \
        test-figures test-netlists test-pcb pcb mutants formal fuzz soak install deb lint bitstreams seeds bench \
        gallery docs flash udev lib clean
all:
	@scripts/install-packages build
	@$(MAKE) programs

demo:
	@scripts/install-packages build
	@$(MAKE) programs
	build/icekeys --sim icebreaker --keys sb6432:4x4 --snapshot build/demo.png demo
	@echo "The last frame is in build/demo.png."

test:
	@scripts/install-packages build test
	@$(MAKE) run-tests

test-browser:
	@scripts/install-packages build browser
	@$(MAKE) programs build/tests/browser/live-panel
	@scripts/run-tests build/tests/browser/live-panel

test-compat:
	@scripts/install-packages build test compat
	@$(MAKE) run-compat

test-long:
	@scripts/install-packages build test
	@$(MAKE) run-tests ONLY= TESTS='$(LONG_TESTS)'
	@$(MAKE) run-tests ONLY= TESTS='$(LONE_TEST)'
	@$(MAKE) run-tests ONLY= TESTS=build/tests/soak/run

test-arm64:
	@scripts/install-packages build test arm64
	@$(MAKE) run-arm64

test-debian13:
	@scripts/install-packages build debian
	@$(MAKE) programs
	@$(AS_ROOT) env WERROR=$(WERROR) tests/debian/newcomer trixie

test-figures:
	@scripts/install-packages build test
	@$(MAKE) programs
	@scripts/bench --check

test-netlists:
	@scripts/install-packages fpga test
	@$(MAKE) $(DESIGNS:%=build/fpga/%.json) build/tests/netlist/boards
	@scripts/run-tests build/tests/netlist/boards

test-pcb:
	@scripts/install-packages build test pcb pcb-test
	@$(MAKE) run-pcb-tests

mutants:
	@scripts/install-packages build test fpga compat
	@$(MAKE) $(COMPAT_CHECKS) build/san/icekeys build/tests/host/lib/link/test_framing
	@tests/mutants/plant

formal:
	@scripts/install-packages fpga
	@$(MAKE) build/tests/formal/prove
	@scripts/run-tests build/tests/formal/prove

fuzz:
	@scripts/install-packages build fuzz
	@$(MAKE) run-fuzzers

soak:
	@scripts/install-packages build test
	@$(MAKE) run-soak

lint:
	@scripts/install-packages build lint
	@$(MAKE) run-linters

compile_commands.json: FORCE
	@scripts/install-packages build test
	@$(MAKE) build/$@
	ln -sf build/$@ $@

bitstreams:
	@scripts/install-packages fpga
	@$(MAKE) $(BOARDS:%=build/%.bin)

seeds:
	@scripts/install-packages fpga
	@$(MAKE) $(DESIGNS:%=seeds-%)

bench:
	@scripts/install-packages build bench
	@$(MAKE) programs $(BENCHMARKS) build/clips/1080p.mp4 >&2
	@scripts/bench $(ONLY)

gallery:
	@scripts/install-packages build gallery
	@$(MAKE) programs
	@scripts/gallery build/gallery

docs:
	@scripts/install-packages docs
	scripts/diagrams
	@mkdir -p build
	scripts/python-reference.py >build/python-reference.md
	mv build/python-reference.md docs/

pcb:
	@scripts/install-packages pcb
	@$(MAKE) circuit-boards

flash:
	$(if $(filter $(BOARD),$(BOARDS)),,$(error unknown BOARD $(BOARD): choose from $(BOARDS)))
	@scripts/install-packages build fpga
	@$(MAKE) programs build/$(BOARD).bin
	build/icekeys flash $(BOARD) $(if $(DEVICE),--device '$(DEVICE)')

install:
	@scripts/install-packages build
	@$(MAKE) install-all

deb:
	@scripts/install-packages build deb $(if $(PREBUILT),,fpga)
	@$(if $(PREBUILT),,$(MAKE) $(BOARDS:%=build/%.bin))
	+@scripts/make-deb $(VERSION) $(BOARDS:%=$(or $(PREBUILT),build)/%.bin)

test-install: bitstreams
	@scripts/install-packages build test deb install-test
	@$(MAKE) programs $(PRELOADED_MOCK) build/tests/system/usb/test_flash build/tests/install/from-clone
	@scripts/run-tests build/tests/install/from-clone

AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)
udev:
	$(AS_ROOT) install -m 644 host/system/70-icekeys.rules /etc/udev/rules.d/
	$(AS_ROOT) udevadm control --reload

clean:
	rm -rf build compile_commands.json

include hdl/rules.mk hdl/pcb/rules.mk host/rules.mk scripts/install.mk sim/rules.mk tests/rules.mk
include tests/arm64/rules.mk tests/compat/rules.mk tests/fuzz/rules.mk tests/pcb/rules.mk
include scripts/lint.mk
-include $(shell find build -name '*.d' -not -path 'build/verilated/*' 2>/dev/null)
