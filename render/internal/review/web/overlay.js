// Shows the selection on the schematic: bands under the track, and flags that keep their size at any zoom.

const FLAG_ROOM = [130, 84]; // kept in view around a selection

const marksOf = (object) => (object === LINE ? [] : DATA.marks.filter((mark) => mark[3] === object));
const trackOf = (object) => (DATA.objects[object].track || []).map((stretch) => DATA.stretches[stretch]);

// boxOfObject is null for an object that is not on the schematic.
function boxOfObject(object) {
  const track = trackOf(object);
  const boxes = track.length ? track.map(({ points }) => boxOfPoints(points)) : marksOf(object).map(boxOfMark);
  return boxes.length ? unite(boxes) : null;
}

function chosenDrives() {
  const telegram = DATA.telegrams[chosen.telegram] || {};
  return { found: driveOf(telegram.found), expected: driveOf(telegram.expected) };
}

function boxOfSelection() {
  const { found, expected } = chosenDrives();
  const boxes = [found, expected].filter(Boolean).flatMap((drive) => [drive.end.at, ...legsOf(drive).map((leg) => leg.points)]).map(boxOfPoints);
  const sender = chosen.telegram === null ? LINE : DATA.telegrams[chosen.telegram].balise;
  boxes.push(boxOfObject(sender || chosen.object));
  return boxes.some(Boolean) ? grow(unite(boxes.filter(Boolean)), ...FLAG_ROOM) : null;
}

// band draws stretches as one path, so that its pattern runs on from one into the next.
function band(stretches, kind) {
  let end = "";
  const path = stretches.map(({ points }) => {
    const pen = points.slice(0, 2).join(" ") === end ? "L" : "M";
    end = points.slice(-2).join(" ");
    return pen + points.join(" ");
  });
  return stretches.length > 0 && svg("path", { class: kind, d: path.join("") });
}

const outline = (stretches) => [band(stretches, "expected"), band(stretches, "expected hollow")];

function swatch(kind) {
  const sample = [{ points: [0, 7, 34, 7] }];
  return svg("svg", { class: "swatch", "aria-hidden": true }, kind === "expected" ? outline(sample) : band(sample, `band ${kind}`));
}

function drawSelection() {
  const { found, expected } = chosenDrives();
  const track = trackOf(chosen.object);
  const symbol = track.length ? [] : marksOf(chosen.object).filter(([stamp]) => DATA.stamps[stamp].form !== "text");
  fill(byId("under"),
    expected && outline(legsOf(expected)),
    !found && !expected && band(track, "halo"),
    symbol.length > 0 && rectangle(grow(unite(symbol.map(boxOfMark)), 4), { class: "ring", rx: 8 }),
    found && PARTS.map((kind, part) => band(legsOf(found).filter((leg) => leg.part === part), `band ${kind}`)));
  const entry = (kind, cm) => html("li", {}, swatch(kind), `${word(kind)} ${metres(cm)} m`);
  fill(byId("key"),
    found && PARTS.map((kind, part) => found.parts[part] > 0 && entry(kind, found.parts[part])),
    expected && entry("expected", expected.end.distance));
}

// Flags do not measure their text, which would make the browser lay the page out at every frame.
const roughWidth = (text) => Array.from(text).reduce((sum, letter) => sum + (letter > "~" ? 12 : 7), 12);

const pinned = (x, y, kind, ...parts) => svg("g", { class: kind, transform: `translate(${x} ${y}) scale(${1 / view.scale})` }, parts);

// flag is at the top of the plan when side is -1 and at its foot when 1, where it hides no name. It leans left or right by lean.
function flag([x, y], side, lean, kind, text) {
  const width = roughWidth(text);
  const [, top, , bottom] = visibleBox();
  const edge = side < 0 ? Math.max(top + 16 / view.scale, DATA.bounds[1]) : Math.min(bottom - 40 / view.scale, DATA.bounds[3]);
  const height = side * Math.max(side * (edge - y) * view.scale, 34);
  const middle = (lean * width) / 2;
  return pinned(x, y, `flag ${kind}`,
    svg("line", { y2: height }),
    svg("line", { class: "post", y1: -11, y2: 11 }),
    svg("rect", { x: middle - width / 2, y: height - 10, width, height: 20, rx: 3 }),
    svg("text", { x: middle, y: height + 4 }, text));
}

function switchBadge({ x, y, reverse }, kind, shift = 0) {
  return pinned(x, y, `flag ${kind} ${reverse ? "" : "light"}`,
    svg("rect", { x: shift - 8, y: -8, width: 16, height: 16, rx: reverse ? 0 : 8 }),
    svg("text", { x: shift, y: 4 }, word(reverse ? "reverseMark" : "normalMark")));
}

function startArrow(drive) {
  const [first] = legsOf(drive);
  if (!first) return null;
  const [x, y, nextX] = first.points;
  const way = (nextX === x ? first.to > first.from : nextX > x) ? 1 : -1;
  return pinned(x, y, "arrow", svg("polygon", { points: `0 -8 ${12 * way} 0 0 8` }));
}

function foundFlags(drive, differs) {
  const { end, overlap } = drive;
  const lean = overlap && Math.abs(end.at[0] - overlap.at[0]) * view.scale < 200 ? Math.sign(end.at[0] - overlap.at[0]) || 1 : 0;
  return [
    startArrow(drive),
    overlap && flag(overlap.at, -1, -lean, "light", `${word("overlapStart")} ${metres(overlap.distance)} m`),
    flag(end.at, -1, lean / 2, differs ? "wrong" : "", `${word(differs ? "foundEnd" : "end")} ${metres(end.distance)} m`),
    switchesOf(drive).map((set) => switchBadge(set, "")),
  ];
}

function expectedFlags(drive, found) {
  const agreed = (set) => found && switchesOf(found).some((other) => other.object === set.object && other.reverse === set.reverse);
  const { end, overlap } = drive;
  const moved = overlap && !(found && found.overlap && found.overlap.distance === overlap.distance);
  const lean = moved ? Math.sign(end.at[0] - overlap.at[0]) || 1 : 0;
  return [
    moved && flag(overlap.at, 1, -lean, "wanted light", `${word("overlapStart")} ${metres(overlap.distance)} m`),
    flag(end.at, 1, lean, "wanted", `${word("expectedEnd")} ${metres(end.distance)} m`),
    switchesOf(drive).filter((set) => !agreed(set)).map((set) => switchBadge(set, "wanted", found ? 18 : 0)),
  ];
}

function drawFlags() {
  const { found, expected } = chosenDrives();
  const otherEnd = found && expected && (found.end.distance !== expected.end.distance || String(found.end.at) !== String(expected.end.at));
  fill(byId("over"),
    hasProfiles() && !found && !expected && pinned(visibleBox()[0], profileLane(), "arrow", svg("polygon", { points: "0 -8 11 0 0 8" })),
    expected && expectedFlags(expected, found),
    found && foundFlags(found, otherEnd));
}
