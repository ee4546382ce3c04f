// The right pane of a replay: distance and speed against time, and the controls.

const CHART = { width: 760, left: 52, right: 12, distance: [8, 140], speed: [156, 226], height: 246 };

const xOfTime = (at) => CHART.left + ((at - replay.from) / (replay.to - replay.from)) * (CHART.width - CHART.left - CHART.right);

// ticks are round numbers from low to high, at one of the steps.
function ticks(low, high, most, steps) {
  const step = steps.find((size) => (high - low) / size <= most) || high - low;
  return Array.from({ length: Math.floor(high / step) - Math.ceil(low / step) + 1 }, (_, i) => (Math.ceil(low / step) + i) * step);
}

const ROUND_NUMBERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);
const ROUND_TIMES = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14400, 86400].map((seconds) => seconds * 1000);

// panel draws curves between two heights. A curve's value is null where it has none, and a stepped one holds until it changes.
function panel([top, bottom], samples, curves, fromZero) {
  const values = curves.flatMap(({ value }) => samples.map(value)).filter((n) => n !== null);
  const low = fromZero ? 0 : values.reduce((a, b) => Math.min(a, b), values[0] || 0);
  const high = values.reduce((a, b) => Math.max(a, b), low + 1);
  const y = (n) => (bottom - ((n - low) / (high - low)) * (bottom - top)).toFixed(1);
  const path = ({ kind, value, stepped }) => svg("path", {
    class: `curve ${kind}`,
    d: samples.map((sample, i) => {
      const x = xOfTime(sample.at).toFixed(1);
      if (value(sample) === null) return "";
      if (i === 0 || sample.isBreak || value(samples[i - 1]) === null) return `M${x} ${y(value(sample))}h0`;
      return stepped ? `H${x}V${y(value(sample))}` : `L${x} ${y(value(sample))}`;
    }).join(""),
  });
  const rule = (n) => [svg("line", { class: "grid", x1: CHART.left, x2: CHART.width - CHART.right, y1: y(n), y2: y(n) }),
    svg("text", { x: CHART.left - 5, y: y(n), dy: 4, "text-anchor": "end" }, n)];
  return [ticks(low, high, (bottom - top) / 22, ROUND_NUMBERS).map(rule), curves.map(path)];
}

const DISTANCE_CURVES = [
  { kind: "authorityEnd", stepped: true, value: (s) => (s.end < 0 ? null : (s.travelled + s.end - s.front) / 100) },
  { kind: "front", value: (s) => s.travelled / 100 },
];
const SPEED_CURVES = [
  { kind: "limit", stepped: true, value: (s) => (s.limit < 0 ? null : s.limit) },
  { kind: "trainSpeed", value: (s) => kmh(s.speed) },
];

function drawChart() {
  const samples = replay.train.samples.filter(({ at }) => at >= replay.from && at <= replay.to);
  const start = DATA.replay.start || 0;
  const time = (at) => svg("text", { x: xOfTime(at - start), y: CHART.height - 4, "text-anchor": "middle" }, clock(at - start).slice(0, -2));
  const inChart = ({ moment }) => moment && [0, replay.train.id].includes(moment.train) && moment.at >= replay.from && moment.at <= replay.to;
  const mark = (finding) => svg("a", { href: findingLink(finding).getAttribute("href"), class: `moment ${finding.class}` },
    svg("title", {}, say(finding.message)), svg("path", { d: `M${xOfTime(finding.moment.at)} 14l-6 -13h12z` }));
  fill(byId("chart"),
    panel(CHART.distance, samples, DISTANCE_CURVES, false), panel(CHART.speed, samples, SPEED_CURVES, true),
    ticks(start + replay.from, start + replay.to, 7, ROUND_TIMES).map(time),
    svg("line", { id: "cursor", y1: CHART.distance[0], y2: CHART.speed[1] }),
    DATA.findings.filter(inChart).map(mark));
  Object.assign(byId("slider"), { min: replay.from, max: replay.to });
  drawCursor();
}

function drawCursor() {
  if (!byId("chart")) return;
  const sample = sampleAt(replay.train, replay.at);
  byId("cursor").setAttribute("transform", `translate(${xOfTime(clamp(replay.at, replay.from, replay.to))})`);
  byId("slider").value = replay.at;
  fill(byId("readout"), html("b", {}, clock(replay.at)), " ", sample
    ? `${kmh(sample.speed).toFixed(1)} km/h · ${sample.end < 0 ? word("noEnd") : `${word("end")} ${metres(sample.end - sample.front)} m`}`
    : word("unheard"));
}

// togglePlay runs through the chart in half a minute, but never slower than the run was.
function togglePlay() {
  const FRAME = 50;
  const wasPlaying = replay.timer !== null;
  clearInterval(replay.timer);
  if (!wasPlaying && replay.at >= replay.to) replay.at = replay.from;
  replay.timer = wasPlaying ? null : setInterval(() => {
    replayTo(Math.min(replay.to, replay.at + FRAME * Math.max(1, (replay.to - replay.from) / 30000)));
    if (replay.at >= replay.to || !byId("play")) togglePlay();
  }, FRAME);
  if (byId("play")) fill(byId("play"), word(wasPlaying ? "play" : "pause"));
}

// zoomChart narrows or widens the times shown, about the cursor.
function zoomChart(factor) {
  const { samples } = replay.train;
  const half = Math.max(((replay.to - replay.from) * factor) / 2, 2000);
  const middle = clamp(replay.at, replay.from, replay.to);
  replay.from = Math.round(Math.max(samples[0].at, middle - half));
  replay.to = Math.round(Math.max(Math.min(samples[samples.length - 1].at, middle + half), replay.from + 1000));
  drawChart();
}

function replayPane() {
  const acting = (element, type, act) => {
    element.addEventListener(type, act);
    return element;
  };
  const button = (attributes, label, act) => acting(html("button", { type: "button", ...attributes }, label), "click", act);
  const trains = acting(html("select", { "aria-label": word("train", "") }, TRAINS.map(({ id }) => html("option", {}, word("train", id)))), "change", () => {
    chooseTrain(TRAINS[trains.selectedIndex]);
    drawChart();
    replayTo(replay.at);
  });
  trains.selectedIndex = TRAINS.indexOf(replay.train);
  const slider = acting(html("input", { id: "slider", type: "range", "aria-label": word("time") }), "input", () => replayTo(Number(slider.value)));
  return [
    html("p", { class: "controls" }, trains, button({ id: "play" }, word(replay.timer === null ? "play" : "pause"), togglePlay),
      button({ title: word("zoomIn") }, "+", () => zoomChart(0.5)), button({ title: word("zoomOut") }, "−", () => zoomChart(4)),
      html("span", { id: "readout" })),
    slider,
    svg("svg", { id: "chart", role: "img", "aria-label": word("chart"), viewBox: `0 0 ${CHART.width} ${CHART.height}` }),
    html("p", { class: "chart-key" }, [...DISTANCE_CURVES, ...SPEED_CURVES].map(({ kind }) =>
      html("span", {}, svg("svg", { class: "swatch" }, svg("path", { class: `curve ${kind}`, d: "M0 7H34" })), word(kind)))),
    DATA.replay.step > 0 && html("p", { class: "soft" }, word("thinned", DATA.replay.step / 1000)),
  ];
}
