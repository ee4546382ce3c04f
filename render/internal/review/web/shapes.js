// Turns the schematic's marks into SVG. A box is [left, top, right, bottom].

function boxOfMark([stamp, x, y]) {
  const box = DATA.stamps[stamp].box;
  return [x + box[0], y + box[1], x + box[2], y + box[3]];
}

function boxOfPoints(points) {
  const xs = points.filter((_, i) => i % 2 === 0);
  const ys = points.filter((_, i) => i % 2 === 1);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

const unite = (boxes) => boxes.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])]);
const grow = (box, dx, dy = dx) => [box[0] - dx, box[1] - dy, box[2] + dx, box[3] + dy];
const holds = (outer, inner) => outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];
const meets = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
const rectangle = (box, attributes) => svg("rect", { x: box[0], y: box[1], width: box[2] - box[0], height: box[3] - box[1], ...attributes });
const pointsOfMark = ([stamp, x, y]) => DATA.stamps[stamp].points.map((n, i) => n + (i % 2 ? y : x)).join(" ");

function drawMark(mark) {
  const [stamp, x, y, , text] = mark;
  const { form, radius, pen, size, ink, fill: colour } = DATA.stamps[stamp];
  if (form === "text") return svg("text", { x, y, fill: ink, "font-size": size }, say(text));
  const paint = { stroke: ink, "stroke-width": pen, fill: form === "polyline" ? "none" : colour };
  if (form === "circle") return svg("circle", { cx: x, cy: y, r: radius, ...paint });
  return svg(form, { points: pointsOfMark(mark), ...paint });
}

// drawTarget is a mark that can be clicked, with some reach beyond its thin lines.
function drawTarget(mark) {
  const [stamp, , , object] = mark;
  if (object === LINE) return drawMark(mark);
  const reach = DATA.stamps[stamp].form === "polyline"
    ? svg("polyline", { class: "reach", points: pointsOfMark(mark) })
    : rectangle(grow(boxOfMark(mark), 2), { class: "reach" });
  return svg("g", { "data-object": object }, drawMark(mark), reach);
}

function drawLegend() {
  return html("ul", { class: "legend" }, DATA.legend.map(({ name, bounds: [left, top, right, bottom], marks }) =>
    html("li", {}, svg("svg", { class: "symbol", "aria-hidden": true, viewBox: [left, top, right - left, bottom - top].join(" ") }, marks.map(drawMark)), say(name))));
}
