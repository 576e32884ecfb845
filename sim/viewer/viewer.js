// Builds the panel, and keeps it up to date.

import { makePlug, request, wireContact, wireDrop } from "./controls.js";
import { chooseScaling, isHeld, makeGlass, paint } from "./glass.js";

const LAYOUT_MS = 1000;
const FRAME_MS = 16;
// A still panel is asked less often.
const STILL_FRAME_MS = 50;
const STILL_AFTER_MS = 1000;

const SOURCES = {
  model: "virtual keys on a behavioural model, in real time",
  gateware: "virtual keys on the gateware, in simulated time",
  hardware: "real keys, as they were told to look",
};

const element = (id) => document.getElementById(id);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

let shape = "";
let caps = [];
let before = null;
let repaints = 0;

function showTrouble(text) {
  element("trouble").textContent = text || "";
  element("trouble").hidden = !text;
}

function makeCap(key, isVirtual) {
  const button = document.createElement("button");
  const glass = makeGlass(key);
  const caption = document.createElement("span");
  button.id = `key-${key.key}`;
  button.className = "key";
  button.title = `Key ${key.key}, ${key.family}`;
  button.style.gridArea = `${key.row + 1} / ${key.column + 1}`;
  button.disabled = !isVirtual;
  caption.textContent = key.name || key.key;
  button.append(glass.canvas, caption);
  wireContact(button, key.key);
  wireDrop(button, key.key);
  return { button, glass };
}

const rescale = () => chooseScaling(caps.map((cap) => cap.glass.canvas));

function buildPanel({ keys, columns, rows, boards, source }) {
  const isVirtual = source !== "hardware";
  caps = keys.map((key) => makeCap(key, isVirtual));
  before = null;
  element("panel").style.setProperty("--columns", columns);
  element("panel").style.setProperty("--rows", rows);
  element("panel").replaceChildren(...caps.map((cap) => cap.button));
  element("plugs").replaceChildren(...boards.map((_, i) => makePlug(i, boards.length)));
  element("plugs").disabled = !isVirtual;
  const families = [...new Set(keys.map((key) => key.family))];
  element("summary").textContent = `${keys.length} ${SOURCES[source]}: ${families.join(", ")}`;
  rescale();
}

function showRates(keys) {
  const now = { at: performance.now(), keys, repaints };
  const last = before || now;
  const atPins = Math.max(
    ...keys.map((key, i) => {
      const seconds = (key.last_picture_us - last.keys[i].last_picture_us) / 1e6;
      return seconds > 0 ? (key.pictures - last.keys[i].pictures) / seconds : 0;
    }),
  );
  const here = (1000 * (now.repaints - last.repaints)) / (now.at - last.at || 1);
  element("rate").textContent =
    atPins > 0 ? `${atPins.toFixed(1)} frames/s at the pins, ${here.toFixed(0)} on this page` : "";
  before = now;
}

function showLayout(layout) {
  const places = layout.keys.map((key) => [key.name, key.family, key.column, key.row, key.rotation]);
  const newShape = JSON.stringify([layout.source, layout.boards.length, places]);
  if (newShape !== shape) buildPanel(layout);
  shape = newShape;
  layout.boards.forEach((board, i) => (element(`plug-${i}`).checked = board.plugged));
  showRates(layout.keys);
  showTrouble(layout.violation && `Violation: ${layout.violation}`);
}

// Returns whether any picture is new.
function showFrame(bytes) {
  let start = 0;
  let isNew = false;
  for (const { button, glass } of caps) {
    const own = bytes.subarray(start, (start += glass.size));
    if (paint(glass, own)) isNew = true;
    button.classList.toggle("held", isHeld(own));
  }
  return isNew;
}

async function followLayout() {
  for (;;) {
    try {
      showLayout(await (await request("layout")).json());
    } catch {
      showTrouble("The panel has stopped: start icekeys again.");
    }
    await sleep(LAYOUT_MS);
  }
}

const fetchFrame = async () => new Uint8Array(await (await request("frame")).arrayBuffer());

async function followFrames() {
  let changedAt = 0;
  for (;;) {
    const isStill = performance.now() - changedAt > STILL_AFTER_MS;
    try {
      const [bytes] = await Promise.all([fetchFrame(), sleep(isStill ? STILL_FRAME_MS : FRAME_MS)]);
      // This waits for as long as the page is hidden.
      await new Promise(requestAnimationFrame);
      if (showFrame(bytes)) {
        changedAt = performance.now();
        element("panel").dataset.repaints = ++repaints;
      }
    } catch {
      await sleep(LAYOUT_MS);
    }
  }
}

element("zoom").addEventListener("input", (event) => {
  element("panel").style.setProperty("--zoom", event.target.value);
});
new ResizeObserver(rescale).observe(element("panel"));
followLayout();
followFrames();
