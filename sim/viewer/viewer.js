// Builds the page's panel, and keeps it up to date by polling /layout and /frame.

import { makePlug, request, showPlug, handlePresses, handleDrops } from "./controls.js";
import { countRepaints, makePanes, measurePanes, showFrame } from "./glass.js";

const LAYOUT_MS = 1000;
const FRAME_MS = 20;
// A panel that is not changing is polled less often.
const STILL_FRAME_MS = 50;
const STILL_AFTER_MS = 1000;

const SOURCES = {
  model: "virtual keys on a behavioural model, in real time",
  gateware: "virtual keys on the gateware, in simulated time",
  hardware: "real keys, shown with what was last sent to them",
};

const element = (id) => document.getElementById(id);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

let layoutSignature = "";
let lastSample = null;

function showTrouble(text) {
  element("trouble").textContent = text || "";
  element("trouble").hidden = !text;
}

function makeButton(key, pixels, isVirtual) {
  const button = document.createElement("button");
  const caption = document.createElement("span");
  button.id = `key-${key.key}`;
  button.className = "key";
  button.title = `Key ${key.key}, ${key.family}`;
  button.style.gridArea = `${key.row + 1} / ${key.column + 1}`;
  button.disabled = !isVirtual;
  caption.textContent = key.name ? `${key.key} ${key.name}` : key.key;
  button.append(pixels, caption);
  handlePresses(button, key.key);
  handleDrops(button, key.key);
  return button;
}

function buildPanel({ keys, columns, rows, boards, source }) {
  const isVirtual = source !== "hardware";
  const buttons = makePanes(keys).map((pixels, i) => makeButton(keys[i], pixels, isVirtual));
  lastSample = null;
  element("panel").style.setProperty("--columns", columns);
  element("panel").style.setProperty("--rows", rows);
  element("panel").replaceChildren(...buttons, element("glass"));
  element("plugs").replaceChildren(...boards.map(makePlug));
  element("plugs").disabled = element("latch").disabled = !isVirtual;
  const families = [...new Set(keys.map((key) => key.family))];
  element("summary").textContent = `${keys.length} ${SOURCES[source]}: ${families.join(", ")}`;
  measurePanes();
}

function showRates(keys) {
  const now = { at: performance.now(), keys, repaints: countRepaints() };
  const last = lastSample || now;
  const atPins = Math.max(
    ...keys.map((key, i) => {
      const seconds = (key.last_picture_us - last.keys[i].last_picture_us) / 1e6;
      return seconds > 0 ? (key.pictures - last.keys[i].pictures) / seconds : 0;
    }),
  );
  const repaints = Math.max(...now.repaints.map((count, i) => count - last.repaints[i]));
  const here = (1000 * repaints) / (now.at - last.at || 1);
  element("rate").textContent =
    atPins > 0 ? `${atPins.toFixed(1)} frames/s at the pins, ${here.toFixed(0)} on this page` : "";
  lastSample = now;
}

function showLayout(layout, askedAt) {
  const placeOf = (key) => [key.name, key.family, key.column, key.row, key.rotation];
  const places = layout.keys.map(placeOf);
  const newSignature = JSON.stringify([layout.source, layout.boards.length, places]);
  if (newSignature !== layoutSignature) buildPanel(layout);
  layoutSignature = newSignature;
  layout.boards.forEach((board, i) => showPlug(i, board.plugged, askedAt));
  showRates(layout.keys);
  showTrouble(layout.violation && `Violation: ${layout.violation}`);
}

async function followLayout() {
  for (;;) {
    try {
      const askedAt = performance.now();
      showLayout(await (await request("layout")).json(), askedAt);
    } catch {
      showTrouble("The panel has stopped: start icekeys again.");
      // A panel that starts again has no key down, so it gets new buttons, without latches.
      layoutSignature = "";
    }
    await sleep(LAYOUT_MS);
  }
}

const fetchFrame = async () => new Uint8Array(await (await request("frame")).arrayBuffer());

// The next frame is fetched while the last is painted. A hidden page paints and fetches nothing.
async function followFrames() {
  let changedAt = 0;
  let painted = Promise.resolve();
  const paintSoon = async (bytes) => {
    await new Promise(requestAnimationFrame);
    if (showFrame(bytes)) changedAt = performance.now();
  };
  for (;;) {
    const isStill = performance.now() - changedAt > STILL_AFTER_MS;
    const interval = sleep(isStill ? STILL_FRAME_MS : FRAME_MS);
    try {
      const [bytes] = await Promise.all([fetchFrame(), painted]);
      painted = paintSoon(bytes);
      await interval;
    } catch {
      await sleep(LAYOUT_MS);
    }
  }
}

element("zoom").addEventListener("input", (event) => {
  element("panel").style.setProperty("--zoom", event.target.value);
});
new ResizeObserver(measurePanes).observe(element("panel"));
followLayout();
followFrames();
