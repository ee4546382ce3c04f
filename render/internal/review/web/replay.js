// Replays a recorded run on the schematic: each train and its authority, at the time that the slider has.

const SAMPLE_FIELDS = ["at", "isBreak", "path", "rear", "front", "end", "overlap", "travelled", "speed", "limit"];
const TRAINS = (DATA.replay ? DATA.replay.trains : []).map(({ id, samples }) => ({
  id, samples: samples.map((values) => Object.fromEntries(SAMPLE_FIELDS.map((name, i) => [name, values[i]]))),
}));
const HEARD_FOR = DATA.replay ? Math.max(5000, 3 * (DATA.replay.step || 0)) : 0; // ms; a train is not shown for longer after a sample

// The chart shows the times from one to the other.
const replay = { train: TRAINS[0], at: 0, from: 0, to: 0, timer: null };

const kmh = (cmPerSecond) => cmPerSecond * 0.036;

function clock(at) {
  const time = new Date((DATA.replay.start || 0) + at).toISOString().slice(11, 21);
  return DATA.replay.start === undefined ? `+${time}` : time;
}

// sampleAt is the train's last sample at or before a time, unless it has not been heard of since.
function sampleAt({ samples }, at) {
  let [low, high] = [0, samples.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (samples[middle].at <= at) low = middle + 1;
    else high = middle;
  }
  const [sample, next] = [samples[low - 1], samples[low]];
  return sample && (at - sample.at <= HEARD_FOR || (next && !next.isBreak)) ? sample : null;
}

// knotsOf lists [distance, x, y] along a path.
function knotsOf(path) {
  let start = 0;
  return DATA.replay.paths[path].flatMap(([course, up]) => {
    const flat = DATA.replay.courses[course];
    const length = flat[flat.length - 3];
    const knots = flat.flatMap((offset, i) => (i % 3 ? [] : [[start + (up ? offset : length - offset), flat[i + 1], flat[i + 2]]]));
    start += length;
    return up ? knots : knots.reverse();
  });
}

function pointAlong(knots, distance) {
  const next = knots.findIndex(([at]) => at >= distance);
  if (next <= 0) return knots[next < 0 ? knots.length - 1 : 0].slice(1);
  const [[from, x, y], [to, nextX, nextY]] = [knots[next - 1], knots[next]];
  const share = (distance - from) / (to - from);
  return [x + share * (nextX - x), y + share * (nextY - y)];
}

const pointsAlong = (knots, from, to) =>
  [pointAlong(knots, from), ...knots.filter(([at]) => at > from && at < to).map((knot) => knot.slice(1)), pointAlong(knots, to)].flat();

// trainShapes returns what goes under the track, and what goes over it.
function trainShapes(train) {
  const sample = sampleAt(train, replay.at);
  if (!sample) return [];
  const { rear, front, end, overlap } = sample;
  const knots = knotsOf(sample.path);
  const stretch = (from, to, kind) => to > from && band([{ points: pointsAlong(knots, from, to) }], kind);
  return [
    [stretch(front, overlap < 0 ? end : overlap, "band route"), overlap >= 0 && stretch(overlap, end, "band overlap")],
    [
      stretch(rear, front, "train"),
      flag(pointAlong(knots, front), 1, 0, "light", word("train", train.id)),
      end >= 0 && train === replay.train && flag(pointAlong(knots, end), -1, 0, "", `${word("end")} ${metres(end - front)} m`),
    ],
  ];
}

function drawTrains() {
  const shapes = chosen.telegram === null ? TRAINS.map(trainShapes) : [];
  fill(byId("authorities"), shapes.map(([under]) => under));
  fill(byId("trains"), shapes.map(([, over]) => over));
}

// boxOfTrain is null while the chosen train is not heard of.
function boxOfTrain() {
  const sample = sampleAt(replay.train, replay.at);
  return sample && grow(boxOfPoints(pointsAlong(knotsOf(sample.path), sample.rear, Math.max(sample.front, sample.end))), ...FLAG_ROOM);
}

function chooseTrain(train) {
  const { samples } = train;
  Object.assign(replay, { train, from: samples[0].at, to: Math.max(samples[samples.length - 1].at, samples[0].at + 1000) });
  replay.at = clamp(replay.at, replay.from, replay.to);
}

function replayTo(at) {
  replay.at = at;
  drawCursor();
  const box = boxOfTrain();
  if (box) reveal(box);
  drawView();
}

// followMoment goes to the time that the address names.
function followMoment({ at, train }) {
  chooseTrain(TRAINS.find(({ id }) => id === train) || replay.train);
  replay.at = at;
}

if (TRAINS.length > 0) chooseTrain(TRAINS[0]);
