// The right pane: the chosen telegram's authority, fields and bits, or else the legend.

const LONGEST_RUN = 64; // of bits shown in full when they are all alike

function sumTable(drive, totalName) {
  const rows = legsOf(drive).map((leg, i, legs) => [
    (i === 0 || legs[i - 1].part !== leg.part) &&
      html("tr", { class: "group" }, html("th", { colspan: 4 }, swatch(PARTS[leg.part]), word(PARTS[leg.part]))),
    html("tr", { class: "leg" }, cell(objectLink(leg.section)), html("td", { class: "soft" }, `${leg.from / 100} → ${leg.to / 100}`),
      numberCell(metres(leg.length)), numberCell(metres(leg.sum))),
  ]);
  const total = (name, { distance, place }) =>
    html("tr", {}, html("td", { colspan: 3 }, name, " ", html("small", { class: "soft" }, say(place))), numberCell(metres(distance)));
  return table([["section"], ["offsets"], ["length", "number"], ["sum", "number"]], rows,
    total(totalName, drive.end), drive.overlap && total(word("overlapStart"), drive.overlap));
}

function switchTable(drive) {
  const rows = switchesOf(drive).map(({ object, reverse, facing, distance }) => html("tr", {},
    cell(objectLink(object)), cell(word(reverse ? "reverse" : "normal")), cell(word(facing ? "facing" : "trailing")), numberCell(metres(distance))));
  return rows.length > 0 && table([["switch"], ["position"], ["met"], ["distance", "number"]], rows);
}

function authority(telegram, fields) {
  const [found, expected] = [driveOf(telegram.found), driveOf(telegram.expected)];
  const claimed = fields.find(({ name }) => name === "D_DIS");
  const short = found && claimed && claimed.value !== found.end.distance;
  return html("div", {},
    (found || !expected) && html("h3", {}, word(expected ? "foundAuthority" : "authority")),
    !found && !expected && html("p", { class: "soft" }, word("noAuthority")),
    found && html("div", { id: "found" }, sumTable(found, short ? word("total") : "D_DIS"),
      short && html("p", { class: "wrong" }, word("short", metres(claimed.value))), switchTable(found)),
    expected && html("div", { id: "expected" }, html("h3", {}, word("expectedAuthority")), sumTable(expected, "D_DIS"), switchTable(expected)));
}

function fieldsOf(telegram) {
  const all = telegram.hex ? bitsOf(telegram) : "";
  return DATA.layouts[telegram.layout || 0].map((field) => {
    const bits = all.slice(field.first, field.first + field.width);
    const value = field.opaque ? null : parseInt(bits, 2);
    return { ...field, bits, value, meaning: (DATA.meanings[field.name] || {})[value] };
  });
}

// aspects repeats, at the top, what the reader wants first and the picture does not show.
function aspects(fields) {
  const shown = fields.filter(({ name, value }) => name.startsWith("Q_SIGNAL_ASPECT") && value > 0);
  return html("p", { class: "aspects" }, shown.map(({ caption, meaning }) => html("span", {}, say(caption), " ", html("b", {}, say(meaning)))));
}

// leuInputs shows what the LEU must read to send the telegram. A vendor's table seldom names its inputs.
function leuInputs({ inputs, mask }) {
  if (!mask) return null;
  const look = { 1: "on", 0: "off", X: "either" };
  const named = inputs ? say(inputs).split("; ") : [];
  return html("p", { class: "inputs" }, word("inputs"), " ", html("code", {}, say(mask)), " ",
    named.map((name, i) => html("span", { class: look[say(mask)[i]] }, `${name} = ${say(mask)[i]}`)));
}

function fieldRow({ name, caption, first, width, value, meaning }, index) {
  return html("tr", { "data-field": index, tabindex: index ? -1 : 0, title: say(caption) },
    cell(html("code", {}, name)),
    html("td", { class: "number soft" }, width > 1 ? `${first}–${first + width - 1}` : String(first)),
    numberCell(value),
    meaning ? cell(html("b", {}, say(meaning))) : html("td", { class: "soft" }, say(caption)));
}

function fieldTable(fields) {
  const rows = fields.map((field, i) => [
    (i === 0 || fields[i - 1].group !== field.group) && html("tr", { class: "group" }, html("th", { colspan: 4 }, say(field.group))),
    fieldRow(field, i),
  ]);
  const shortened = (bits) => (bits.length > LONGEST_RUN && !bits.includes("0") ? `111…1 (×${bits.length})` : bits);
  return html("div", { class: "fields" },
    html("h3", {}, word("fields")),
    html("p", { class: "bits" }, fields.map(({ name, bits }, i) => html("span", { "data-field": i, title: name }, shortened(bits)))),
    table([["field"], ["bits", "number"], ["value", "number"], ["meaning"]], rows));
}

function guide() {
  const help = (keys, key) => html("li", {}, keys.map((name) => [html("kbd", {}, name), " "]), word(key));
  return [
    html("p", {}, word("start")),
    html("h3", {}, word("legend")), drawLegend(),
    html("h3", {}, word("keyboard")),
    html("ul", { class: "help" },
      help([], "helpMouse"), help(["/"], "helpSearch"), help(["↑", "↓"], "helpList"),
      help(["←", "→", "↑", "↓", "+", "−", "0"], "helpPlan"), help(["Esc"], "helpClear")),
  ];
}

function drawTelegram() {
  const pane = byId("telegram");
  pane.scrollTop = 0;
  if (chosen.telegram === null && DATA.replay) {
    fill(pane, replayPane());
    return drawChart();
  }
  if (chosen.telegram === null) return fill(pane, guide());
  const telegram = DATA.telegrams[chosen.telegram];
  const { verdict = "right", source } = telegram;
  const fields = fieldsOf(telegram);
  return fill(pane,
    html("h2", {}, titleOf(chosen.telegram), " ", html("span", { class: `badge ${verdict}` }, word(verdict)), source && html("small", {}, say(source))),
    aspects(fields),
    leuInputs(telegram),
    DATA.findings.filter((finding) => finding.telegram === chosen.telegram).map(findingText),
    html("div", { class: "columns" },
      authority(telegram, fields),
      telegram.hex ? fieldTable(fields) : verdict === "wrong" && html("p", { class: "soft" }, word("unreadable"))),
    telegram.hex && [html("h3", {}, word("userHex")), html("p", { class: "hex" }, hexOf(telegram))]);
}

// listenToFields lights a field and its bits together, whichever is pointed at.
function listenToFields() {
  const pane = byId("telegram");
  const light = (event) => {
    const target = event.target.closest("[data-field]");
    if (!target) return;
    for (const other of pane.querySelectorAll("[data-field]")) other.classList.toggle("lit", other.dataset.field === target.dataset.field);
    if (event.type === "click") pane.querySelector("tr.lit").focus();
  };
  for (const type of ["mouseover", "focusin", "click"]) pane.addEventListener(type, light);
}
