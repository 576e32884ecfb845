// Gives a name to a signal inside the design. Yosys joins the two when it flattens.
// The path is an escaped name, which only a space can end.
`define PEEK(width, name, path) \
  (* hierconn *) wire [width-1:0] path ; \
  wire [width-1:0] name = path ;

`define AT_MOST_ONE(bits) (((bits) & ((bits) - 1'b1)) == 0)
