// The bar of stations above a long line, which shows where the window is and moves it.

const shareOfLine = (x) => (x - DATA.bounds[0]) / (DATA.bounds[2] - DATA.bounds[0]);

// drawOverview makes a bar for a long line, with as many stations' names as have room.
function drawOverview() {
  const bar = fill(byId("overview"), html("div"));
  const width = byId("plan").clientWidth;
  bar.hidden = DATA.bounds[2] - DATA.bounds[0] < 2 * width;
  let taken = 0;
  for (const station of indexes(DATA.objects).filter((i) => tableOf(i).key === "stations")) {
    const [left, , right] = boxOfObject(station);
    const half = nameOf(station).length * 6 + 4;
    const x = clamp(shareOfLine((left + right) / 2) * width, half, width - half);
    if (x - half < taken) continue;
    taken = x + half;
    bar.appendChild(html("span", {}, nameOf(station))).style.left = `${x}px`;
  }
}

function placeOverview(box) {
  const { style } = byId("overview").firstChild;
  style.left = `${100 * shareOfLine(box[0])}%`;
  style.width = `${100 * (shareOfLine(box[2]) - shareOfLine(box[0]))}%`;
}

function listenToOverview() {
  const bar = byId("overview");
  const jump = (event) => {
    if (event.buttons !== 1) return;
    bar.setPointerCapture(event.pointerId);
    moveTo(DATA.bounds[0] + (event.clientX / bar.clientWidth) * (DATA.bounds[2] - DATA.bounds[0]), view.y);
  };
  bar.addEventListener("pointerdown", jump);
  bar.addEventListener("pointermove", jump);
}
