// Paints the keys from the bytes of /frame. One canvas lies over all the keys, because a browser
// without a GPU cannot keep up with hundreds of canvases. A pane is the record of one key's glass.

// Each key's pixels follow a header: the upper colour, the lower colour, and whether the key is
// held.
const HEADER_BYTES = 7;
// Wider than any key, so that smoothing does not blend in the edge of the next cell.
const CELL_SIZE = 66;
const CELLS_PER_ROW = 16;
const LONGEST_SIDE = 2560;
const MOST_KEYS_WITH_GLOW = 64;
const DARK = new Uint32Array(Uint8Array.of(0, 0, 0, 237).buffer)[0];

const canvas = document.getElementById("glass");
const context = canvas.getContext("2d");
// An off-screen canvas that holds the dark pixels of all keys, with a cell for each key.
const sheet = document.createElement("canvas");

let panes = [];
let image = null;

// Returns an element for each key, which marks where its pixels go.
export function makePanes(keys) {
  panes = keys.map((key, i) => {
    const element = document.createElement("div");
    const shape = (key.width * key.pixel_width_mm) / (key.height * key.pixel_height_mm);
    element.className = "pixels";
    element.style.setProperty("--shape", shape);
    const corner = [CELL_SIZE * (i % CELLS_PER_ROW), CELL_SIZE * Math.floor(i / CELLS_PER_ROW)];
    const cell = [...corner, key.width, key.height];
    const size = HEADER_BYTES + (key.width * key.height) / 8;
    return { element, cell, size, bytes: [], repaints: 0 };
  });
  sheet.width = CELL_SIZE * CELLS_PER_ROW;
  sheet.height = CELL_SIZE * Math.ceil(keys.length / CELLS_PER_ROW);
  image = new ImageData(sheet.width, sheet.height);
  return panes.map((pane) => pane.element);
}

function paintPane({ bytes, cell, box: [x, y, width, height] }) {
  const upper = `rgb(${bytes.subarray(0, 3)})`;
  const lower = `rgb(${bytes.subarray(3, 6)})`;
  const rim = 0.06 * Math.max(width, height);
  context.fillStyle = upper;
  if (lower !== upper) {
    const blend = context.createLinearGradient(0, y + 0.38 * height, 0, y + 0.62 * height);
    blend.addColorStop(0, upper);
    blend.addColorStop(1, lower);
    context.fillStyle = blend;
  }
  context.shadowColor = panes.length <= MOST_KEYS_WITH_GLOW ? upper : "transparent";
  context.shadowBlur = rim;
  context.beginPath();
  context.roundRect(x - rim, y - rim, width + 2 * rim, height + 2 * rim, rim);
  context.fill();
  context.shadowColor = "transparent";
  // Without smoothing, a key that is drawn small would lose rows of pixels.
  context.imageSmoothingEnabled = width < 2 * cell[2];
  context.drawImage(sheet, ...cell, x, y, width, height);
}

function paint() {
  context.clearRect(0, 0, canvas.width, canvas.height);
  panes.filter((pane) => pane.box && pane.bytes.length === pane.size).forEach(paintPane);
}

// Finds where each pane is on the page, and repaints. Call it when the keys have moved.
export function measurePanes() {
  const whole = canvas.getBoundingClientRect();
  const scale = Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(whole.width, whole.height));
  canvas.width = Math.round(scale * whole.width);
  canvas.height = Math.round(scale * whole.height);
  for (const pane of panes) {
    const { x, y, width, height } = pane.element.getBoundingClientRect();
    pane.box = [x - whole.x, y - whole.y, width, height].map((length) => scale * length);
  }
  paint();
}

function unpack({ bytes, cell: [left, top, width, height] }) {
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0, bit = 8 * HEADER_BYTES; y < height; y++) {
    const start = (top + y) * image.width + left;
    for (let x = 0; x < width; x++, bit++) {
      pixels[start + x] = bytes[bit >> 3] & (128 >> (bit & 7)) ? DARK : 0;
    }
  }
}

function areSame(one, other) {
  for (let i = 0; i < one.length; i++) {
    if (one[i] !== other[i]) return false;
  }
  return true;
}

export const countRepaints = () => panes.map((pane) => pane.repaints);

// Returns whether any key has changed.
export function showFrame(frame) {
  let start = 0;
  let isNew = false;
  for (const pane of panes) {
    const bytes = frame.subarray(start, (start += pane.size));
    if (areSame(bytes, pane.bytes)) continue;
    isNew = true;
    pane.bytes = bytes;
    pane.repaints++;
    pane.element.parentNode.classList.toggle("held", bytes[HEADER_BYTES - 1] === 1);
    unpack(pane);
  }
  if (isNew) {
    sheet.getContext("2d").putImageData(image, 0, 0);
    paint();
  }
  return isNew;
}
