// The speed and gradient profiles, in step with the schematic above them.

const PROFILES = [
  { kind: "speed", steps: DATA.speeds },
  { kind: "slope", steps: DATA.slopes },
].filter(({ steps }) => steps.length > 0).map(({ kind, steps }) => ({
  kind,
  steps: steps.map(([from, to, lane, section, height, text]) => ({ from, to, lane, section, height, text })),
  tallest: steps.reduce((most, step) => Math.max(most, Math.abs(step[4])), 1),
}));
const PROFILE_HEIGHT = 34;
const CAPTION_WIDTH = 76;

const hasProfiles = () => PROFILES.length > 0;

function profileLane() {
  const { lane = 0 } = DATA.objects[chosen.object];
  return chosen.object === LINE || tableOf(chosen.object).key === "controllers" ? DATA.mainLane : lane;
}

// shownSteps are those in view along the chosen authority, or else along the chosen object's track, with equal neighbours joined.
function shownSteps(steps) {
  const { found, expected } = chosenDrives();
  const sections = found || expected ? new Set(legsOf(found || expected).map((leg) => leg.section)) : null;
  const [left, , right] = visibleBox();
  const lane = profileLane();
  const shown = [];
  for (const step of steps) {
    if (step.to < left || step.from > right || !(sections ? sections.has(step.section) : step.lane === lane)) continue;
    const last = shown[shown.length - 1];
    if (last && last.text === step.text && last.to === step.from) last.to = step.to;
    else shown.push({ ...step });
  }
  return shown;
}

function drawProfile({ kind, steps, tallest }, row) {
  const top = row * PROFILE_HEIGHT;
  const [width] = stageSize();
  const [base, reach] = kind === "speed" ? [top + PROFILE_HEIGHT - 1, PROFILE_HEIGHT - 6] : [top + PROFILE_HEIGHT / 2, PROFILE_HEIGHT / 2 - 3];
  const drawn = shownSteps(steps).map((step) => {
    const [from, to] = [step.from, step.to].map((x) => clamp((x - view.x) * view.scale + width / 2, 0, width));
    const y = base - (step.height / tallest) * reach;
    const textFrom = Math.max(from, CAPTION_WIDTH);
    const textY = kind === "speed" ? (base - y < 14 ? y : base) - 3 : base + (step.height < 0 ? -4 : 12);
    return [
      rectangle([from, Math.min(y, base), to, Math.max(y, base)], { class: kind }),
      svg("line", { class: "edge", x1: from, x2: to, y1: y, y2: y }),
      to - textFrom > 6 * say(step.text).length && svg("text", { class: "value", x: (textFrom + to) / 2, y: textY }, say(step.text)),
    ];
  });
  return svg("g", { "data-profile": kind }, drawn,
    rectangle([0, top, CAPTION_WIDTH, top + PROFILE_HEIGHT], { class: "backing" }),
    svg("text", { class: "caption", x: 4, y: top + 21 }, word(kind)));
}

function drawProfiles() {
  fill(byId("profiles"), svg("title", {}, word("profiles")), PROFILES.map(drawProfile));
}
