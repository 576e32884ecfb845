// Shows what the key models show, and turns clicks into contacts.

const POLL_MS = 50;
const RETRY_MS = 1000;
const RATE_MS = 1000;
// A tap on a touchpad has no length, and a debouncer would rightly ignore it.
const SHORTEST_PRESS_MS = 80;

const element = (id) => document.getElementById(id);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

let layout = "";
let caps = [];
let lastRate = null;

function showTrouble(text) {
  element("trouble").textContent = text || "";
  element("trouble").hidden = !text;
}

async function request(path, method = "GET") {
  const response = await fetch(path, { method });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

// Each key's requests go one after another, so that a release never overtakes its press.
function wireContact(button, number) {
  let queue = Promise.resolve();
  const set = (down) => {
    if (button.classList.contains("down") === down) return;
    button.classList.toggle("down", down);
    queue = queue
      .then(() => request(`keys/${number}/${down ? "down" : "up"}`, "POST"))
      .then(() => sleep(SHORTEST_PRESS_MS))
      .catch((error) => showTrouble(error.message));
  };
  const presses = (event) => event.key === " " || event.key === "Enter";
  button.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    set(true);
  });
  button.addEventListener("keydown", (event) => presses(event) && set(true));
  button.addEventListener("keyup", (event) => presses(event) && set(false));
  for (const type of ["pointerup", "pointercancel", "blur"]) {
    button.addEventListener(type, () => set(false));
  }
}

function makeCap(key) {
  const button = document.createElement("button");
  const canvas = button.appendChild(document.createElement("canvas"));
  const caption = button.appendChild(document.createElement("span"));
  button.id = `key-${key.key}`;
  button.className = "key";
  button.title = `Key ${key.key}, ${key.family}`;
  button.style.gridArea = `${key.row + 1} / ${key.column + 1}`;
  caption.textContent = key.name || key.key;
  canvas.width = key.width;
  canvas.height = key.height;
  const shape = (key.width * key.pixel_width_mm) / (key.height * key.pixel_height_mm);
  canvas.style.setProperty("--shape", shape);
  wireContact(button, key.key);
  return { button, canvas, pixels: "" };
}

function buildPanel(state) {
  caps = state.keys.map(makeCap);
  lastRate = null;
  element("panel").style.setProperty("--columns", state.columns);
  element("panel").style.setProperty("--rows", state.rows);
  element("panel").replaceChildren(...caps.map((cap) => cap.button));
  const families = [...new Set(state.keys.map((key) => key.family))];
  element("summary").textContent = `${state.keys.length} virtual keys: ${families.join(", ")}`;
  chooseScaling();
}

// Sharp pixels would drop rows on a key that is drawn small.
function chooseScaling() {
  const enlarged = caps.map(({ canvas }) => canvas.clientWidth >= 2 * canvas.width);
  caps.forEach(({ canvas }, i) => canvas.classList.toggle("enlarged", enlarged[i]));
}

// The canvas holds only the dark pixels. The backlight is its background.
function paint(cap, key) {
  cap.canvas.style.setProperty("--upper", key.upper);
  cap.canvas.style.setProperty("--lower", key.lower);
  if (cap.pixels === key.pixels) return;
  cap.pixels = key.pixels;
  const image = new ImageData(key.width, key.height);
  for (let pixel = 0; pixel < key.width * key.height; pixel++) {
    const dark = parseInt(key.pixels[pixel >> 2], 16) & (8 >> pixel % 4);
    image.data[4 * pixel + 3] = dark ? 237 : 0;
  }
  cap.canvas.getContext("2d").putImageData(image, 0, 0);
}

function showRate(keys) {
  if (lastRate && performance.now() - lastRate.at < RATE_MS) return;
  const rates = keys.map((key, i) => {
    const before = lastRate ? lastRate.keys[i] : key;
    const seconds = (key.last_picture_us - before.last_picture_us) / 1e6;
    return seconds > 0 ? (key.pictures - before.pictures) / seconds : 0;
  });
  const fastest = Math.max(...rates);
  element("rate").textContent =
    fastest > 0 ? `${fastest.toFixed(1)} frames/s at the pins, in simulated time` : "Idle";
  lastRate = { at: performance.now(), keys };
}

function show(state) {
  const shape = JSON.stringify(
    state.keys.map((key) => [key.name, key.family, key.column, key.row, key.rotation]),
  );
  if (shape !== layout) buildPanel(state);
  layout = shape;
  state.keys.forEach((key, i) => paint(caps[i], key));
  showRate(state.keys);
  showTrouble(state.violation && `Violation: ${state.violation}`);
}

async function follow() {
  for (;;) {
    try {
      show(await (await request("state")).json());
      await sleep(POLL_MS);
    } catch {
      showTrouble('The virtual board has stopped: start "icekeys sim" again.');
      await sleep(RETRY_MS);
    }
  }
}

element("zoom").addEventListener("input", (event) => {
  element("panel").style.setProperty("--zoom", event.target.value);
});
new ResizeObserver(chooseScaling).observe(element("panel"));
follow();
