# Builds both versions of the circuit board. Yosys flattens the netlist, and scripts/pcb then lays
# it out through KiCad's Python module, which needs Debian's own /usr/bin/python3.

PCB_VERSIONS := e3 nkk
PCB_CIRCUIT := $(filter-out hdl/pcb/parts.v,$(wildcard hdl/pcb/*.v))
PCB_SCRIPTS := $(wildcard scripts/pcb/*.py)
PCB_PYTHON := PYTHONPATH=scripts PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3

build/pcb/%/netlist.json: $(PCB_CIRCUIT) hdl/pcb/parts.v
	@mkdir -p $(@D)
	@echo "YOSYS $* panel"
	@yosys -q -p 'read_verilog -lib hdl/pcb/parts.v; read_verilog $(PCB_CIRCUIT)' \
	    -p 'hierarchy -check -top panel -chparam IS_NKK $(if $(filter nkk,$*),1,0)' \
	    -p 'flatten; write_json $@'

build/pcb/%/report.txt: build/pcb/%/netlist.json $(PCB_SCRIPTS)
	@echo "KICAD $* panel"
	@$(PCB_PYTHON) -m pcb $* $(@D) >$@ || { cat $@; false; }

.PHONY: circuit-boards
circuit-boards: $(PCB_VERSIONS:%=build/pcb/%/report.txt)
	@cat $^
