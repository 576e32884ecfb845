# Synthesis, placement and routing.

HDL := $(wildcard hdl/*/*.v)
HDL_HEADERS := hdl/core/protocol.vh
HDL_SEARCH := -Ihdl/core $(addprefix -y ,$(sort $(dir $(HDL))))

module_of = $(subst -,_,$(1))

CHIP_icebreaker := --up5k --package sg48
SEED_icebreaker := 1

# The core names no vendor cell, so it is here that pictures are sent to the SPRAM.
build/fpga/%.json: $(HDL) $(HDL_HEADERS) hdl/rules.mk
	@mkdir -p $(@D)
	@echo "YOSYS $*"
	@yosys -q -w 'limited support for tri-state' -l build/fpga/$*.yosys.log \
	    -p 'read_verilog -Ihdl/core $(HDL)' \
	    -p 'synth_ice40 -top $(call module_of,$*) -run :coarse' \
	    -p 'setattr -set ram_style "huge" m:*pictures.memory' \
	    -p 'synth_ice40 -spram -run coarse: -json $@'

# nextpnr exits with an error if a clock misses its frequency.
build/fpga/%.asc: build/fpga/%.json constraints/%.pcf
	@echo "NEXTPNR $*"
	@nextpnr-ice40 -q $(CHIP_$*) --freq 48 --seed $(SEED_$*) --pcf constraints/$*.pcf \
	    --json $< --asc $@ -l build/fpga/$*.nextpnr.log
	@scripts/timing-summary build/fpga/$*.nextpnr.log

build/%.bin: build/fpga/%.asc
	icepack $< $@
