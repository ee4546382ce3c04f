// Pan and zoom. Only what is in or near the window is drawn, so a long line is as quick as a short one.

// x and y are at the window's centre. refit repeats the last move for a new size of window, until the reader moves.
const view = { x: 0, y: 0, scale: 1, drawn: null, detail: null, landmarks: [], pending: false, refit: null };
const WIDEST_VIEW = 120000;
const MAX_SCALE = 4;
const NAMES_FROM = 0.58; // below this scale only landmarks are named
const SYMBOLS_FROM = 0.15;

const stageSize = () => [byId("stage").clientWidth || 1, byId("stage").clientHeight || 1];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function visibleBox() {
  const [width, height] = stageSize();
  return grow([view.x, view.y, view.x, view.y], width / 2 / view.scale, height / 2 / view.scale);
}

function scaleToFit(box) {
  const [width, height] = stageSize();
  return Math.min(width / (box[2] - box[0]), height / (box[3] - box[1]));
}

function moveTo(x, y, scale = view.scale) {
  const [left, top, right, bottom] = DATA.bounds;
  view.scale = clamp(scale, Math.max(Math.min(scaleToFit(DATA.bounds) / 2, 0.5), stageSize()[0] / WIDEST_VIEW), MAX_SCALE);
  view.refit = null;
  view.x = clamp(x, left, right);
  view.y = clamp(y, top, bottom);
  if (!view.pending) requestAnimationFrame(drawView);
  view.pending = true;
}

function fit(box, largest = 1.3) {
  moveTo((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, Math.min(scaleToFit(box), largest));
  view.refit = () => fit(box, largest);
}

const fitAll = () => fit(grow(DATA.bounds, 16));

// reveal leaves the view alone when the box can be read already.
function reveal(box) {
  const inView = holds(visibleBox(), box) || holds(visibleBox(), DATA.bounds);
  if (!inView || view.scale < Math.min(0.7, scaleToFit(box) * 0.99)) fit(box, Math.max(view.scale, 1));
}

// showStart shows the whole line, or after a reload what the reader was looking at.
function showStart() {
  const [{ type } = {}] = performance.getEntriesByType("navigation");
  const kept = type === "reload" && withStorage((storage) => JSON.parse(storage.getItem("view")));
  if (kept) moveTo(...kept);
  else fitAll();
  return Boolean(kept);
}

const keepView = () => withStorage((storage) => storage.setItem("view", JSON.stringify(view.refit ? null : [view.x, view.y, view.scale])));

// withStorage does nothing in a browser that gives a file from the disk no storage.
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

// zoom keeps still the point that is dx and dy from the window's centre.
function zoom(factor, dx = 0, dy = 0) {
  const before = view.scale;
  moveTo(view.x, view.y, before * factor);
  const shift = 1 / before - 1 / view.scale;
  moveTo(view.x + dx * shift, view.y + dy * shift);
}

function drawView() {
  view.pending = false;
  const box = visibleBox();
  byId("world").setAttribute("transform", `translate(${-box[0] * view.scale} ${-box[1] * view.scale}) scale(${view.scale})`);
  const detail = view.scale >= NAMES_FROM ? "names" : view.scale >= SYMBOLS_FROM ? "symbols" : "far";
  if (detail !== view.detail || !holds(view.drawn, box)) {
    Object.assign(view, { detail, drawn: grow(box, (box[2] - box[0]) / 2, box[3] - box[1]) });
    byId("marks").setAttribute("class", detail);
    const near = DATA.marks.filter(isNear);
    fill(byId("marks"), near.filter(isWorthDrawing).map(detail === "far" ? drawMark : drawTarget));
    view.landmarks = detail === "names" ? [] : near.filter(isLandmark);
  }
  byId("under").classList.toggle("small", view.scale < 1);
  drawLandmarks();
  drawTrains();
  drawPins();
  drawFlags();
  drawProfiles();
  placeOverview(box);
}

function isNear([stamp, x, y]) {
  const { box } = DATA.stamps[stamp];
  const [left, top, right, bottom] = view.drawn;
  return x + box[2] >= left && x + box[0] <= right && y + box[3] >= top && y + box[1] <= bottom;
}

function isWorthDrawing([stamp, , , object]) {
  if (view.detail === "names") return true;
  const { key } = tableOf(object);
  return DATA.stamps[stamp].form !== "text" && (view.detail === "far" ? key === "sections" : key !== "detections");
}

// A station's name is drawn as a part of its platform's section.
const isStationName = ([, , , object, text]) => tableOf(object).key === "sections" && text !== DATA.objects[object].name;

function isLandmark(mark) {
  if (DATA.stamps[mark[0]].form !== "text") return false;
  return isStationName(mark) || (view.detail === "symbols" && ["signals", "switches"].includes(tableOf(mark[3]).key));
}

// drawLandmarks writes at full size as many as have room, stations first.
function drawLandmarks() {
  const taken = [];
  const inOrder = [...view.landmarks.filter(isStationName), ...view.landmarks.filter((mark) => !isStationName(mark))];
  fill(byId("landmarks"), inOrder.map((mark) => {
    const [stamp, x, ownY, object, text] = mark;
    const y = view.detail === "far" ? DATA.bounds[1] - 12 / view.scale : ownY; // far out, a platform has no room for its name
    const box = grow([x, y, x, y], roughWidth(say(text)) / 2 / view.scale, 8 / view.scale);
    if (taken.some((other) => meets(box, other))) return null;
    taken.push(box);
    const awayFromTrack = y > (DATA.objects[object].lane || 0) ? 6 : -2;
    return pinned(x, y, "landmark", svg("text", { y: isStationName(mark) ? 2 : awayFromTrack, fill: DATA.stamps[stamp].ink }, say(text)));
  }));
}

function listenToPointer() {
  const plan = byId("schematic");
  let grip = null;
  plan.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    grip = { clientX: event.clientX, clientY: event.clientY, x: view.x, y: view.y, target: event.target.closest("[data-object]") };
    plan.setPointerCapture(event.pointerId);
  });
  plan.addEventListener("pointermove", (event) => {
    if (!grip) return;
    const [dx, dy] = [event.clientX - grip.clientX, event.clientY - grip.clientY];
    if (Math.hypot(dx, dy) > 4) plan.classList.add("dragged");
    if (plan.classList.contains("dragged")) moveTo(grip.x - dx / view.scale, grip.y - dy / view.scale);
  });
  const release = (event) => {
    const clicked = event.type === "pointerup" && grip && grip.target && !plan.classList.contains("dragged");
    if (clicked) choose({ object: Number(grip.target.dataset.object) });
    plan.classList.remove("dragged");
    grip = null;
  };
  plan.addEventListener("pointerup", release);
  plan.addEventListener("pointercancel", release);
  plan.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const { left, top, width, height } = plan.getBoundingClientRect();
    const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) moveTo(view.x + (sideways * pixels) / view.scale, view.y);
    else zoom(Math.exp((-event.deltaY * pixels) / 600), event.clientX - left - width / 2, event.clientY - top - height / 2);
  }, { passive: false });
}

function listenToView() {
  const pan = (dx, dy) => () => moveTo(view.x + dx / view.scale, view.y + dy / view.scale);
  const keys = {
    ArrowLeft: pan(-160, 0), ArrowRight: pan(160, 0), ArrowUp: pan(0, -80), ArrowDown: pan(0, 80),
    "+": () => zoom(1.3), "=": () => zoom(1.3), "-": () => zoom(1 / 1.3), 0: fitAll,
  };
  byId("schematic").addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  byId("zoom-in").addEventListener("click", keys["+"]);
  byId("zoom-out").addEventListener("click", keys["-"]);
  byId("zoom-fit").addEventListener("click", keys[0]);
  new ResizeObserver(() => (view.refit ? view.refit() : moveTo(view.x, view.y))).observe(byId("stage"));
  addEventListener("resize", drawOverview);
  addEventListener("pagehide", keepView);
  listenToPointer();
  listenToOverview();
}
