"""Makes a circuit board from the netlist of hdl/pcb, checks it, and writes what a factory needs."""
