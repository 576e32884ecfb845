# libFuzzer targets for the parsers. They run briefly from a fixed seed; RUNS makes it longer.

RUNS ?= 30000
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
FUZZ_FLAGS := -O1 -g -fno-sanitize-recover=all

build/fuzz/obj/%.o: %.c | build/generated/protocol.h build/generated/paths.h
	@mkdir -p $(@D)
	@echo "CLANG $< (fuzzed)"
	@clang $(LANGUAGE) $(INCLUDES) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link,address,undefined -MMD -MP -c $< -o $@

FUZZED := $(LIB_SOURCES) $(call sources_in,host/media/panel_file) $(call sources_in,host/style) \
          host/media/decode/background.c host/media/decode/file.c \
          host/fronts/common/line_reader.c host/cli/call/options.c host/cli/call/option_table.c \
          host/console/figure.c \
          $(addprefix host/fronts/companion/,message.c bitmap.c) \
          $(addprefix host/fronts/raw_panel/,request.c readout.c parts.c) \
          $(addprefix host/fronts/osc/,packet.c request.c pattern.c scene.c)

$(FUZZERS:%=build/fuzz/%): build/fuzz/%: build/fuzz/obj/tests/fuzz/%.o $(FUZZED:%.c=build/fuzz/obj/%.o)
	@echo "LD $@"
	@clang -fsanitize=fuzzer,address,undefined $^ $(MEDIA_LIBS) $(call libraries_of,liblo) $(LIB_LIBS) -o $@

.PHONY: run-fuzzers
run-fuzzers: $(FUZZERS:%=fuzz-%)
fuzz-%: build/fuzz/%
	@rm -rf $<.corpus && mkdir $<.corpus && cp host/examples/*.ini tests/fuzz/*.txt tests/fuzz/*.osc $<.corpus
	@$< -seed=1 -runs=$(RUNS) -max_len=1024 -artifact_prefix=$<. $<.corpus 2>$<.log || \
	    { tail -40 $<.log; false; }
	@echo "$*: $$(tail -1 $<.log)"
