# libicekeys and the pixel code, built for a Raspberry Pi and tested under qemu-user. The system
# tests drive this machine's own icekeys-sim.

ARM64_CC := aarch64-linux-gnu-gcc
ARM64_ROOT := build/arm64/root
ARM64_PACKAGES := libcmocka0 libftdi1-2 libusb-1.0-0 libudev1
ARM64_LIBS := $(ARM64_ROOT)/usr/lib/aarch64-linux-gnu
ARM64_SOURCES := $(LIB_SOURCES) $(addprefix host/media/picture/,canvas.c dither.c resampler.c) host/style/color.c \
                 $(addprefix tests/support/,pictures.c testing.c)
ARM64_TESTS := $(addprefix build/arm64/tests/,host/lib/link/test_encoder host/lib/link/test_framing \
    host/lib/family/test_families host/style/test_color host/media/picture/test_dither \
    host/lib/link/test_patch host/media/picture/test_resampler system/lib/test_pictures)

$(ARM64_ROOT)/unpacked:
	@scripts/unpack-packages arm64 $(@D) $(ARM64_PACKAGES)
	@touch $@

# The headers of cmocka, libftdi and libusb are the same on every machine.
ARM64_INCLUDES := -Ihost/include -Ihost -I. -Ibuild $(call headers_of,libftdi1) -idirafter /usr/include
build/arm64/tests/%.o: WARNINGS := $(TEST_WARNINGS)
build/arm64/tests/%.o: ARM64_INCLUDES += $(TEST_DEFINES)
build/arm64/%.o: %.c | build/generated/protocol.h build/generated/paths.h
	@mkdir -p $(@D)
	@echo "CC $< (arm64)"
	@$(ARM64_CC) $(LANGUAGE) $(ARM64_INCLUDES) $(WARNINGS) $(FATAL_WARNINGS) -O2 -MMD -MP -c $< -o $@

build/arm64/everything.a: $(ARM64_SOURCES:%.c=build/arm64/%.o)
	@rm -f $@
	@aarch64-linux-gnu-ar rcsT $@ $^

build/arm64/%.arm64: build/arm64/%.o build/arm64/everything.a $(ARM64_ROOT)/unpacked
	@echo "LD $@"
	@$(ARM64_CC) $(filter %.o %.a,$^) -L$(ARM64_LIBS) -l:libcmocka.so.0 -l:libftdi1.so.2 \
	    -l:libusb-1.0.so.0 -pthread -lm -Wl,--disable-new-dtags,-rpath,$(abspath $(ARM64_LIBS)) -o $@

.PHONY: run-arm64
run-arm64: build/icekeys-sim $(ARM64_TESTS:%=%.arm64)
	@scripts/run-tests $(filter %.arm64,$^)
