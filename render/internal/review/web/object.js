// The middle pane: the chosen object's findings, telegrams and data.

function factList({ id, source, facts = [] }) {
  const pair = (label, value) => [html("dt", {}, label), html("dd", {}, value)];
  return html("dl", { class: "facts" },
    id && pair(word("id"), `${id} (0x${id.toString(16).toUpperCase()})`),
    facts.map((text, i) => i % 2 === 0 && pair(say(text), say(facts[i + 1]))),
    source && pair(word("source"), html("code", {}, source)));
}

function relatedLinks(related) {
  const rows = DATA.tables.map(({ label }, table) => {
    const objects = related.filter((object) => DATA.objects[object].table === table);
    return objects.length > 0 && [html("dt", {}, say(label)), html("dd", { class: "links" }, objects.map((object) => objectLink(object)))];
  });
  return [html("h3", {}, word("related")), html("dl", { class: "facts" }, rows)];
}

function telegramList(object, isSender) {
  const telegrams = dependentsOf(object);
  const link = (telegram) => telegramLink(telegram, object, isSender ? say(DATA.telegrams[telegram].state) : undefined);
  return [
    html("h3", {}, `${word(isSender ? "telegrams" : "dependents")} (${telegrams.length})`),
    telegrams.length ? linkList(telegrams, link, telegrams.indexOf(chosen.telegram) + 1) : html("p", { class: "soft" }, word("none")),
  ];
}

function drawObject() {
  const object = DATA.objects[chosen.object];
  const { key, label } = tableOf(chosen.object);
  const findings = DATA.findings.filter((finding) => (finding.object || LINE) === chosen.object && finding.telegram === undefined);
  const data = [html("h3", {}, word("data")), factList(object)];
  const sends = ["balises", "signals", "switches", "routes", "overlaps", "sections", "detections"].includes(key);
  const telegrams = sends && telegramList(chosen.object, key === "balises");
  fill(byId("object"),
    html("h2", {}, html("small", {}, say(label)), nameOf(chosen.object)),
    chosen.object === LINE && DATA.verdict.map((line) => html("p", { class: "verdict" }, say(line))),
    findings.slice(0, PAGE_OF_ROWS).map(findingText),
    key === "balises" ? [telegrams, data] : [(object.facts || object.source) && data, telegrams],
    object.related && relatedLinks(object.related));
  byId("object").scrollTop = 0;
}
