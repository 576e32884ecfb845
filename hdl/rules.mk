# Synthesis, placement and routing.

HDL := $(filter-out hdl/pcb/%,$(wildcard hdl/*/*.v))
HDL_HEADERS := hdl/core/protocol.vh
HDL_SEARCH := -Ihdl/core $(addprefix -y ,$(sort $(dir $(HDL))))

module_of = $(subst -,_,$(1))

CHIP_icebreaker := --up5k --package sg48
CHIP_icebreaker-wall := $(CHIP_icebreaker)
CHIP_hx8k := --hx8k --package ct256
CHIP_head := $(CHIP_hx8k)
CHIP_tile := $(CHIP_icebreaker)

# The UP5K is short of speed, and the HX8K of room.
MAPPING_icebreaker := -abc9 -device u
MAPPING_icebreaker-wall := $(MAPPING_icebreaker)
MAPPING_hx8k := -dffe_min_ce_use 4
MAPPING_head := $(MAPPING_hx8k)
MAPPING_tile := $(MAPPING_icebreaker)

SEED_icebreaker := 4
SEED_icebreaker-wall := 5
SEED_hx8k := 1
SEED_head := 1
SEED_tile := 1

# The core names no vendor cell, so it is here that its memories are placed.
MEMORIES_icebreaker := setattr -set ram_style "huge" m:*pictures.memory
MEMORIES_icebreaker-wall := $(MEMORIES_icebreaker)
MEMORIES_hx8k := setattr -set ram_style "logic" m:*host.memory
MEMORIES_head := $(MEMORIES_hx8k)
MEMORIES_tile := $(MEMORIES_icebreaker)

build/fpga/%.json: $(HDL) $(HDL_HEADERS) hdl/rules.mk
	@mkdir -p $(@D)
	@echo "YOSYS $*"
	@yosys -q -w 'limited support for tri-state' -l build/fpga/$*.yosys.log \
	    -p 'read_verilog -defer -Ihdl/core $(HDL)' \
	    -p 'synth_ice40 $(MAPPING_$*) -top $(call module_of,$*) -run :coarse' \
	    -p '$(MEMORIES_$*)' \
	    -p 'synth_ice40 $(MAPPING_$*) -spram -run coarse: -json $@'

# The placer leaves wires across the whole chip on critical paths, unless it is told to mind them.
PLACE_AND_ROUTE = --placer-heap-timingweight 40 --placer-heap-critexp 4 \
                  $(CHIP_$*) --freq 48 --pcf constraints/$*.pcf --json $<

build/fpga/%.asc: build/fpga/%.json constraints/%.pcf
	@scripts/place $* $(SEED_$*) $(PLACE_AND_ROUTE)

seeds-%: build/fpga/%.json
	@scripts/seeds $* $(PLACE_AND_ROUTE)

build/%.bin: build/fpga/%.asc
	icepack $< $@

build/head.bin: build/fpga/head.asc build/tile.bin scripts/head-image
	icepack $< build/fpga/head.bin
	scripts/head-image build/fpga/head.bin build/tile.bin >$@
