// Makes elements. Text only ever becomes a text node, so no name can be taken for markup.

const byId = (id) => document.getElementById(id);

function fill(element, ...children) {
  element.textContent = "";
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return fill(element, children);
}

const html = (tag, attributes = {}, ...children) => dress(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => dress(document.createElementNS(byId("schematic").namespaceURI, tag), attributes, children);

const PAGE_OF_ROWS = 200;

// linkList shows a long list a page at a time, and from the start as far as the item at reveal.
function linkList(items, makeLink, reveal = 0) {
  const list = html("ul", { class: "list" });
  const extend = (from, to) => {
    for (const item of items.slice(from, to)) list.append(html("li", {}, makeLink(item)));
    if (to >= items.length) return;
    const more = html("li", {}, html("button", { type: "button" }, word("more", items.length - to)));
    more.firstChild.addEventListener("click", () => {
      more.remove();
      extend(to, 2 * to);
      markChosen();
      list.children[to].firstChild.focus();
    });
    list.append(more);
  };
  extend(0, reveal + PAGE_OF_ROWS);
  return list;
}

// table takes columns as [word, class] and rows as elements.
function table(columns, rows, ...foot) {
  const headings = columns.map(([key, kind = ""]) => html("th", { scope: "col", class: kind }, word(key)));
  return html("table", {}, html("thead", {}, html("tr", {}, headings)), html("tbody", {}, rows), foot.length > 0 && html("tfoot", {}, foot));
}

const cell = (...content) => html("td", {}, content);
const numberCell = (content) => html("td", { class: "number" }, content);
