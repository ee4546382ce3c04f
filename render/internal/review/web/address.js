// The selection lives in the address, by name, so that a link still works after the line is built again.

let chosen = { object: LINE, telegram: null, moment: null };
let languageInAddress = false;

function addressOf({ object = LINE, telegram = null, moment = null }, lang = languageInAddress && language) {
  const parts = new URLSearchParams();
  if (object !== LINE) parts.set(tableOf(object).key, nameOf(object));
  if (telegram !== null) parts.set("telegram", titleOf(telegram, english));
  if (moment) parts.set("at", moment.at);
  if (moment && moment.train) parts.set("train", moment.train);
  if (lang) parts.set("lang", lang);
  return "#" + parts;
}

// readAddress sets the selection and the language, and reports whether all that it names exists.
function readAddress() {
  const parts = new URLSearchParams(location.hash.slice(1));
  languageInAddress = ["en", "zh"].includes(parts.get("lang"));
  language = languageInAddress ? parts.get("lang") : BROWSER_LANGUAGE;

  const table = DATA.tables.findIndex(({ key }) => parts.has(key));
  const name = table < 0 ? null : parts.get(DATA.tables[table].key);
  const object = table < 0 ? LINE : DATA.objects.findIndex((o) => o.table === table && say(o.name) === name);
  const title = parts.get("telegram");
  const telegram = title === null ? null : DATA.telegrams.findIndex((_, i) => titleOf(i, english) === title);

  const moment = DATA.replay && parts.has("at") ? { at: Number(parts.get("at")) || 0, train: Number(parts.get("train")) } : null;

  chosen = { object: Math.max(object, LINE), telegram: telegram < 0 ? null : telegram, moment };
  if (table < 0 && chosen.telegram !== null) chosen.object = DATA.telegrams[telegram].balise || LINE;
  return object !== -1 && telegram !== -1;
}

function choose(selection) {
  location.hash = addressOf(selection);
}

function markChosen() {
  for (const link of document.querySelectorAll(".list a")) {
    const { object, telegram } = link.dataset;
    const current = telegram ? Number(telegram) === chosen.telegram : chosen.object !== LINE && Number(object) === chosen.object;
    if (current) link.setAttribute("aria-current", "true");
    else link.removeAttribute("aria-current");
  }
}

const objectLink = (object, ...content) => html("a", { href: addressOf({ object }), "data-object": object }, content.length ? content : nameOf(object));

// telegramLink keeps an object chosen beside the telegram: by default its balise.
function telegramLink(telegram, object = DATA.telegrams[telegram].balise || LINE, title = titleOf(telegram)) {
  const { verdict } = DATA.telegrams[telegram];
  return html("a", { href: addressOf({ object, telegram }), "data-telegram": telegram },
    verdict && html("span", { class: `badge ${verdict}` }, word(verdict)), title);
}
