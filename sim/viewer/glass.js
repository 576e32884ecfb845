// Paints keys from the bytes of /frame.

const HEAD_BYTES = 7;
const DARK = new Uint32Array(Uint8Array.of(0, 0, 0, 237).buffer)[0];

export function makeGlass(key) {
  const canvas = document.createElement("canvas");
  canvas.width = key.width;
  canvas.height = key.height;
  const shape = (key.width * key.pixel_width_mm) / (key.height * key.pixel_height_mm);
  canvas.style.setProperty("--shape", shape);
  return {
    canvas,
    context: canvas.getContext("2d"),
    image: new ImageData(key.width, key.height),
    size: HEAD_BYTES + (key.width * key.height) / 8,
    shown: null,
  };
}

function differs(glass, bytes, start, end) {
  for (let i = start; i < end; i++) {
    if (!glass.shown || glass.shown[i] !== bytes[i]) return true;
  }
  return false;
}

// The canvas holds only the dark pixels. The backlight is its background.
// Returns whether the picture is a new one.
export function paint(glass, bytes) {
  if (differs(glass, bytes, 0, 6)) {
    glass.canvas.style.setProperty("--upper", `rgb(${bytes.subarray(0, 3)})`);
    glass.canvas.style.setProperty("--lower", `rgb(${bytes.subarray(3, 6)})`);
  }
  const isNew = differs(glass, bytes, HEAD_BYTES, glass.size);
  if (isNew) {
    const pixels = new Uint32Array(glass.image.data.buffer);
    for (let i = 0; i < pixels.length; i++) {
      pixels[i] = bytes[HEAD_BYTES + (i >> 3)] & (128 >> (i & 7)) ? DARK : 0;
    }
    glass.context.putImageData(glass.image, 0, 0);
  }
  glass.shown = bytes;
  return isNew;
}

export const isHeld = (bytes) => bytes[HEAD_BYTES - 1] === 1;

// Sharp pixels would drop rows on a key that is drawn small.
export function chooseScaling(canvases) {
  const enlarged = canvases.map((canvas) => canvas.clientWidth >= 2 * canvas.width);
  canvases.forEach((canvas, i) => canvas.classList.toggle("enlarged", enlarged[i]));
}
