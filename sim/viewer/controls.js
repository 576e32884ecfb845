// The page's controls: pressing or latching a key, dropping a picture on it, and unplugging a board.

const NOTICE_MS = 8000;

let noticeTimer = 0;
let pluggedAt = 0;

export async function request(path, options = {}) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function showNotice(text) {
  const notice = document.getElementById("notice");
  notice.textContent = text;
  notice.hidden = !text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MS);
}

// A request without a body outlives the page, so that a closing page can release its keys.
const post = (path, body) =>
  request(path, { method: "POST", body, keepalive: !body }).catch((error) =>
    showNotice(error.message),
  );

// A touch screen has no Shift key, so it has a box to tick, which applies to one press.
function wantsLatch(event) {
  const box = document.getElementById("latch");
  const isWanted = event.shiftKey || box.checked;
  box.checked = false;
  return isWanted;
}

// Each key's requests go one after another, so that a release never overtakes its press.
export function handlePresses(button, number) {
  let queue = Promise.resolve();
  const set = (down) => {
    if (button.classList.contains("down") === down) return;
    button.classList.toggle("down", down);
    queue = queue.then(() => post(`keys/${number}/${down ? "down" : "up"}`));
  };
  const setLatched = (isLatched) => {
    button.classList.toggle("latched", isLatched);
    button.ariaPressed = isLatched ? "true" : null;
  };
  // A latched key stays down until the end of its next press.
  const press = (event) => {
    setLatched(!button.classList.contains("latched") && wantsLatch(event));
    set(true);
  };
  const release = () => button.classList.contains("latched") || set(false);
  const presses = (event) => event.key === " " || event.key === "Enter";
  button.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    press(event);
  });
  button.addEventListener("keydown", (event) => presses(event) && !event.repeat && press(event));
  button.addEventListener("keyup", (event) => presses(event) && release());
  for (const type of ["pointerup", "pointercancel", "blur"]) {
    button.addEventListener(type, release);
  }
  button.addEventListener("abandon", () => {
    setLatched(false);
    set(false);
  });
  // A long touch would open a menu, and end the press.
  button.addEventListener("contextmenu", (event) => event.preventDefault());
}

export function handleDrops(button, number) {
  button.addEventListener("dragover", () => button.classList.add("drop-target"));
  button.addEventListener("dragleave", () => button.classList.remove("drop-target"));
  button.addEventListener("drop", (event) => {
    button.classList.remove("drop-target");
    const [file] = event.dataTransfer.files;
    showNotice(file ? "" : "Only a file can be dropped here. Save the picture first.");
    if (file) post(`keys/${number}/picture`, file);
  });
}

export function makePlug(board, number, boards) {
  const label = document.createElement("label");
  const box = label.appendChild(document.createElement("input"));
  box.type = "checkbox";
  box.id = `plug-${number}`;
  box.addEventListener("change", async () => {
    pluggedAt = Infinity;
    await post(`boards/${number}/${box.checked ? "plug" : "unplug"}`);
    pluggedAt = performance.now();
  });
  const kind = "ribbon" in board ? "Tile" : "Board";
  label.append(boards.length > 1 ? `${kind} ${number}` : "Plugged in");
  return label;
}

// Ignores a reply that was requested before the user's last click took effect, as it would undo
// that click.
export function showPlug(number, isIn, askedAt) {
  if (askedAt > pluggedAt) document.getElementById(`plug-${number}`).checked = isIn;
}

// Without this, the browser would leave the page to open a file that is dropped beside the keys.
for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, (event) => event.preventDefault());
}

// No other page knows of this one's latches, so they must not outlast it.
addEventListener("pagehide", () => {
  for (const button of document.querySelectorAll(".key.down")) {
    button.dispatchEvent(new Event("abandon"));
  }
});
