// The left pane: findings, the objects of one table, or what a search found.

const fold = (text) => text.normalize("NFKC").toLowerCase();
const byName = new Intl.Collator("zh", { numeric: true }).compare;
const FAULTY = indexes(DATA.telegrams).filter((i) => DATA.telegrams[i].verdict);
let foldedNames = null;

function findingText({ rule, class: kind, severity, dangerous, message, waiver, source }) {
  return html("span", { class: "finding" },
    html("span", {},
      html("span", { class: `badge ${kind}` }, say(severity), dangerous && ` ⚠ ${word("dangerous")}`),
      html("code", { class: "soft" }, say(rule))),
    html("span", { class: "message" }, say(message)),
    waiver && html("span", { class: "soft" }, word("waiver", say(waiver))),
    source && html("span", { class: "soft" }, say(source)));
}

function findingLink(finding) {
  const { object = LINE, telegram = null, moment } = finding;
  const target = telegram === null ? { "data-object": object } : { "data-telegram": telegram };
  return html("a", { href: addressOf({ object, telegram, moment }), ...target }, findingText(finding));
}

// fillTables offers findings first when there is an error or a warning, and otherwise the first table.
function fillTables() {
  const select = byId("table");
  const urgent = DATA.findings.some((finding) => ["error", "warning"].includes(finding.class));
  const before = select.value || (urgent ? "findings" : "1");
  const option = (value, label, count) => html("option", { value }, `${label} (${count})`);
  fill(select,
    option("findings", word("findings"), DATA.findings.length),
    FAULTY.length > 0 && option("faulty", word("faulty"), FAULTY.length),
    DATA.tables.map(({ label }, i) => i > 0 && option(i, say(label), DATA.objects.filter((object) => object.table === i).length)));
  select.value = before;
}

function listTable(which) {
  if (which === "findings") return { status: DATA.findings.length ? "" : word("noFindings"), list: linkList(DATA.findings, findingLink) };
  if (which === "faulty") return { list: linkList(FAULTY, (telegram) => telegramLink(telegram)) };
  const objects = indexes(DATA.objects).filter((i) => DATA.objects[i].table === Number(which));
  if (DATA.tables[which].key !== "stations") objects.sort((a, b) => byName(nameOf(a), nameOf(b)));
  return { list: linkList(objects, (object) => objectLink(object, html("small", {}, DATA.objects[object].id), nameOf(object))) };
}

// searchNames puts whole names and ids first, then names that match without their area, then the rest.
function searchNames(query) {
  foldedNames = foldedNames || indexes(DATA.objects).map((i) => fold(nameOf(i)));
  const id = /^(\d+|0x[\da-f]+)$/.test(query) ? Number(query) : NaN;
  const ranks = [[], [], [], []];
  foldedNames.forEach((name, i) => {
    const rank = [name === query, name.endsWith(":" + query), DATA.objects[i].id === id, name.includes(query)].indexOf(true);
    if (i !== LINE && rank >= 0) ranks[rank].push(i);
  });
  const found = ranks.flat();
  return {
    status: found.length ? word("matches", found.length) : word("noMatch"),
    list: linkList(found, (object) => objectLink(object, html("small", {}, say(tableOf(object).label)), nameOf(object))),
  };
}

// pastedHex is the query as hex digits, or null when it is too short to be a telegram or is something else.
function pastedHex(query) {
  const hex = fold(query).replace(/0x|[\s,"'-]/g, "").toUpperCase();
  return /^[\dA-F]{24,}$/.test(hex) ? hex : null;
}

const telegramsWith = (hex) => indexes(DATA.telegrams).filter((i) => hexOf(DATA.telegrams[i]) === hex);

function searchHex(hex) {
  if (hex.length !== HEX_DIGITS) return { status: hex.length === 256 ? word("shapedHex") : word("hexLength", hex.length) };
  const found = telegramsWith(hex);
  return { status: found.length ? word("matches", found.length) : word("noTelegram"), list: linkList(found, (telegram) => telegramLink(telegram)) };
}

function drawBrowse() {
  const query = byId("search").value.trim();
  const hex = pastedHex(query);
  const { status, list } = !query ? listTable(byId("table").value) : hex ? searchHex(hex) : searchNames(fold(query));
  byId("table").hidden = query !== "";
  fill(byId("status"), status);
  fill(byId("results"), list);
  byId("browse").scrollTop = 0;
  markChosen();
}

function listenToBrowse() {
  const search = byId("search");
  const firstResult = () => byId("results").querySelector("a");
  byId("table").addEventListener("change", drawBrowse);
  search.addEventListener("input", () => {
    drawBrowse();
    if (pastedHex(search.value) && firstResult()) firstResult().click();
  });
  search.addEventListener("keydown", (event) => {
    if (event.isComposing || !firstResult() || !["Enter", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    firstResult().focus();
    if (event.key === "Enter") firstResult().click();
  });
}
