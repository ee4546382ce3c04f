// Starts the page, and redraws what a new address changes.

function drawFrame() {
  document.documentElement.lang = language === "zh" ? "zh-CN" : "en";
  const name = (id, key) => ["aria-label", "title"].forEach((attribute) => byId(id).setAttribute(attribute, word(key)));
  name("zoom-in", "zoomIn");
  name("zoom-out", "zoomOut");
  name("table", "list");
  name("search", "search");
  byId("schematic").setAttribute("aria-label", word("schematic"));
  byId("search").placeholder = word("search");
  byId("home").href = addressOf({});
  fill(byId("zoom-fit"), word("fit"));
  fill(byId("language"), word("otherLanguage"));
  fill(byId("summary"), `${word("telegrams")}${language === "zh" ? "" : ":"} ${DATA.telegrams.filter((t) => t.verdict !== "missing").length} · ${say(DATA.summary)}`);
  fillTables();
  drawBrowse();
}

let shown = {};

function follow() {
  const known = readAddress();
  const focused = document.activeElement;
  const wording = `${language} ${languageInAddress}`; // every link carries it
  const reworded = wording !== shown.wording;
  if (reworded) drawFrame();
  if (reworded || chosen.object !== shown.object) drawObject();
  if (chosen.moment) followMoment(chosen.moment);
  drawTelegram();
  drawSelection();
  markChosen();
  if (!known) fill(byId("status"), word("stale"));
  if (!focused.isConnected) byId("object").focus();
  const moved = chosen.object !== shown.object || chosen.telegram !== shown.telegram;
  const box = (chosen.moment && boxOfTrain()) || (moved && boxOfSelection());
  if (box) reveal(box);
  drawView();
  const current = byId("object").querySelector("[aria-current]");
  if (current) current.scrollIntoView({ block: "nearest" });
  shown = { ...chosen, wording };
}

// stepFocus moves through the links of a list, or the rows of the field table.
function stepFocus(event) {
  const group = event.target.closest(".list, .fields");
  if (!group) return;
  const stops = Array.from(group.querySelectorAll("a, button, tr[data-field]"));
  const next = stops[stops.indexOf(event.target) + (event.key === "ArrowDown" ? 1 : -1)];
  event.preventDefault();
  if (next) next.focus();
}

function onKey(event) {
  const search = byId("search");
  if (event.defaultPrevented || event.isComposing || event.ctrlKey || event.altKey || event.metaKey) return;
  if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.focus();
    search.select();
  } else if (event.key === "Escape" && search.value) {
    search.value = "";
    drawBrowse();
  } else if (event.key === "Escape") {
    choose({});
  } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    stepFocus(event);
  }
}

byId("profiles").setAttribute("height", PROFILES.length * PROFILE_HEIGHT + 1);
byId("profiles").toggleAttribute("hidden", !hasProfiles());
byId("language").addEventListener("click", () => (location.hash = addressOf(chosen, language === "zh" ? "en" : "zh")));
document.addEventListener("keydown", onKey);
addEventListener("hashchange", follow);
listenToView();
listenToBrowse();
listenToFields();
drawOverview();
if (showStart() && readAddress()) shown = { ...chosen }; // so that the selection does not move the view
follow();
