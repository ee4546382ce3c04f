// Puts a pin on each object that has an error or a warning.

const MOST_PINS = 300; // in view at once

// PINS has one entry for each point. Findings are listed worst first, so the first gives a pin its look.
const PINS = Array.from(DATA.findings.filter((f) => f.at && ["error", "warning"].includes(f.class)).reduce((pins, finding) => {
  const key = String(finding.at);
  if (!pins.has(key)) pins.set(key, { finding, count: 0 });
  pins.get(key).count++;
  return pins;
}, new Map()).values());

function drawPins() {
  const box = visibleBox();
  const inView = PINS.filter(({ finding: { at } }) => holds(box, [...at, ...at])).slice(0, MOST_PINS).reverse();
  fill(byId("pins"), inView.map(({ finding, count }) => {
    const pin = pinned(...finding.at, `pin ${finding.class}`,
      svg("title", {}, say(finding.message)),
      svg("line", { y2: -36 }), svg("circle", { r: 3 }),
      finding.class === "error" ? svg("circle", { cy: -45, r: 10 }) : svg("polygon", { points: "0 -58 12 -36 -12 -36" }),
      svg("text", { y: finding.class === "error" ? -41 : -39 }, count > 1 ? count : "!"));
    pin.dataset.object = finding.object || LINE;
    return pin;
  }));
}
