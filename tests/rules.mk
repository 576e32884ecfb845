# Every test is a program that prints TAP. C tests run under ASan and UBSan.

BENCHES := $(patsubst %.v,build/%.vvp,$(wildcard tests/hdl/*/*_tb.v))
C_TEST_SOURCES := $(call sources_in,tests/system) $(call sources_in,tests/host tests/sim tests/scripts)
C_TESTS := $(C_TEST_SOURCES:%.c=build/%)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
USBFS_SOURCES := $(wildcard tests/usbfs/*.c)

build/tests/hdl/%.vvp: tests/hdl/%.v $(wildcard tests/hdl/support/*) $(HDL) \
                       $(HDL_HEADERS) $(SIM_VERILOG)
	@mkdir -p $(@D)
	@echo "IVERILOG $<"
	@iverilog -g2012 -Itests/hdl/support $(HDL_SEARCH) -y sim/verilog -s $(*F) -o $@ $<

# Scripts run through a link, so that their logs land under build/ too.
build/tests/%: tests/%
	@mkdir -p $(@D)
	@ln -sf $(abspath $<) $@

build/san/tests/%.o build/lint/tests/%.o: INCLUDES += $(TEST_DEFINES)
TEST_DEFINES := -DBUILD='"$(CURDIR)/build"' -DSOURCE='"$(CURDIR)"'

# An archive, so that each test takes only what it uses.
UNDER_TEST := $(LIB_SOURCES) $(MEDIA_SOURCES) $(filter-out %/main.c,$(SIM_SOURCES) $(CLI_SOURCES))
build/san/everything.a: $(call sanitized_objects_of,$(UNDER_TEST) $(SUPPORT_SOURCES))
	@rm -f $@
	@$(AR) rcsT $@ $^

# With the mock linked in, libusb calls it in place of the kernel, and no test can reach a real device.
build/tests/%: build/san/tests/%.o $(call sanitized_objects_of,$(USBFS_SOURCES)) \
               build/san/everything.a
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(SANITIZE) $^ -rdynamic -lcmocka $(CLI_LIBS) -o $@

build/san/icekeys: $(call sanitized_objects_of,host/cli/main.c $(USBFS_SOURCES)) \
                   build/san/everything.a
	@echo "LD $@"
	@$(CC) $(SANITIZE) $^ -rdynamic $(CLI_LIBS) -o $@

# For the programs of others, and for the command as it is shipped.
PRELOADED_MOCK := build/tests/usbfs/mock.so
$(PRELOADED_MOCK): $(call objects_of,$(USBFS_SOURCES)) build/libicekeys.a
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) -shared -Wl,--no-undefined $^ -o $@

# These run under ThreadSanitizer too, which cannot be combined with AddressSanitizer.
THREAD_TESTS := build/tests/system/usb/test_threads.tsan build/tests/system/media/test_requests.tsan
thread_sanitized_objects_of = $(patsubst %.c,build/tsan/%.o,$(1))
build/tsan/%.o: %.c | build/generated/protocol.h build/generated/paths.h $(FONTS)
	@mkdir -p $(@D)
	@echo "CC $< (thread-sanitized)"
	@$(CC) $(LANGUAGE) $(INCLUDES) $(TEST_DEFINES) -g -fsanitize=thread -MMD -MP -c $< -o $@

build/tests/%.tsan: $(call thread_sanitized_objects_of,tests/%.c $(USBFS_SOURCES) $(LIB_SOURCES) \
    $(MEDIA_SOURCES) $(addprefix tests/support/,bus.c pictures.c rig.c shell.c studio.c testing.c))
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) -fsanitize=thread $^ -rdynamic -lcmocka $(CLI_LIBS) -o $@

build/clips/1080p.mp4:
	@scripts/fetch-clips $(@D)

BENCHMARKS := $(patsubst tests/%.c,build/%,$(wildcard tests/bench/*.c))
TEST_WARNINGS := -Wall -Wextra -Wno-unused-parameter
build/obj/tests/%.o build/san/tests/%.o build/lint/tests/%.o: WARNINGS := $(TEST_WARNINGS)
build/bench/%: build/obj/tests/bench/%.o $(call objects_of,$(MEDIA_SOURCES)) build/libicekeys.a
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $^ $(CLI_LIBS) -o $@

# These simulate the most time, and are left to `make test-long`.
LONG_TESTS := $(addprefix build/tests/system/,cli/test_bench cli/test_doctor media/test_recordings media/test_label_styles media/test_urls \
    sim/test_behaviour sim/test_behaviour_sessions sim/test_stopped_board \
    sim/test_idle_host lib/test_boards lib/test_commands lib/test_patches \
    lib/test_late_host lib/test_replaced_keys lib/test_slow_shift lib/test_start_up \
    lib/test_shared_bus lib/test_switches lib/test_lost_tiles usb/test_heads \
    usb/test_killed_host usb/test_libftdi usb/test_lost_boards \
    usb/test_time_outs)
# The library gives a board on USB two seconds of real time to recover. A simulated wall needs a
# whole core for that, so this long test runs by itself.
LONE_TEST := build/tests/system/usb/test_second_lane
ALL_TESTS := $(C_TESTS) build/tests/python/run $(THREAD_TESTS) $(BENCHES)

# `make test ONLY=ftdi` runs the programs whose path holds that word, long ones too.
TESTS = $(if $(ONLY),$(foreach test,$(ALL_TESTS),$(if $(findstring $(ONLY),$(test)),$(test))),\
             $(filter-out $(LONG_TESTS) $(LONE_TEST),$(ALL_TESTS)))

.PHONY: run-tests
run-tests: programs $(BENCHMARKS) build/san/icekeys $(PRELOADED_MOCK) $(TESTS)
	@scripts/run-tests $(TESTS)

SOAKS := soak-service soak-service-on-tiles soak-icebreaker soak-hx8k soak-head soak-tiles soak-killed-host
.PHONY: run-soak $(SOAKS)
run-soak: $(SOAKS)
soak-icebreaker soak-hx8k soak-head: soak-%: programs build/tests/system/usb/test_link_faults
	build/tests/system/usb/test_link_faults 5000 'all_arrives* $*'
soak-tiles: programs build/tests/system/lib/test_lost_tiles
	build/tests/system/lib/test_lost_tiles 40
soak-service-on-tiles: programs
	ON_TILES=1 tests/soak/run build/icekeys 300
soak-service: programs
	tests/soak/run build/icekeys 1800
soak-killed-host: programs build/tests/system/usb/test_killed_host
	build/tests/system/usb/test_killed_host every-byte
