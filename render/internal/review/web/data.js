// Look-ups in the data that Go wrote into the page; data.go describes it.

const DATA = JSON.parse(document.getElementById("data").textContent);
for (const list of ["speeds", "slopes", "telegrams", "findings", "stretches", "verdict", "marks", "stamps"]) DATA[list] = DATA[list] || [];

const LINE = 0; // the object that is chosen when no other is
const PARTS = ["approach", "route", "onward", "overlap"];
const HEX_DIGITS = 208;

const say = (text) => inLanguage(DATA.texts[text || 0]);
const english = (text) => [].concat(DATA.texts[text])[0];
const nameOf = (object) => say(DATA.objects[object].name);
const tableOf = (object) => DATA.tables[DATA.objects[object].table];
const metres = (cm) => (cm / 100).toFixed(2);
const indexes = (list) => Array.from(list.keys());

function dependentsOf(object) {
  const runs = DATA.objects[object].sends || [];
  const telegrams = [];
  for (let i = 0; i < runs.length; i += 2) {
    for (let n = 0; n < runs[i + 1]; n++) telegrams.push(runs[i] + n);
  }
  return telegrams;
}

function titleOf(index, read = say) {
  const { balise, state } = DATA.telegrams[index];
  return balise ? `${nameOf(balise)} ${read(state)}` : read(state);
}

function hexOf({ hex }) {
  return !hex || hex.length === HEX_DIGITS ? hex : hex.padEnd(HEX_DIGITS - 1, "F") + "C";
}

const bitsOf = (telegram) => Array.from(hexOf(telegram), (digit) => parseInt(digit, 16).toString(2).padStart(4, "0")).join("");
const driveOf = (id) => (id ? DATA.drives[id] : null);
const legsOf = (drive) => (drive.legs || []).map(([stretch, part, sum]) => ({ ...DATA.stretches[stretch], part, sum }));
const switchesOf = (drive) => (drive.switches || []).map(([object, x, y, reverse, facing, distance]) => ({ object, x, y, reverse, facing, distance }));
