// A sortable table that shows one page at a time. A column has a `title`, a `cell` and optionally a `value` to sort by.

const PRINTED_ROWS = 200;
const collator = new Intl.Collator(undefined, { numeric: true });
const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));

function pagedTable(noun, columns, { pageSize = 10, choose } = {}) {
  columns = columns.filter(Boolean);
  let [given, rows, first, sorted, sign, current] = [[], [], 0, null, 1, null];
  const body = html("tbody");
  const status = html("span");
  const heads = columns.map((column) =>
    html("th", { class: column.class, scope: "col" }, column.value ? [html("button", { onclick: () => sortBy(column) }, column.title), html("span", { class: "on-paper" }, column.title)] : column.title),
  );
  const lastPage = () => Math.max(Math.ceil(rows.length / pageSize) - 1, 0) * pageSize;
  const turns = [
    ["Previous", () => Math.max(first - pageSize, 0)],
    ["Next", () => Math.min(first + pageSize, lastPage())],
    ["Last", lastPage],
  ].map(([title, target]) => ({ target, button: html("button", { onclick: () => ((first = target()), draw()) }, title) }));
  const table = html("table", {}, html("thead", {}, html("tr", {}, heads)), body);
  const controls = html("div", { class: "controls" }, turns.map((turn) => turn.button), status);
  const element = html("div", { class: "paged", onprint: () => draw(0, PRINTED_ROWS), onprinted: () => draw() }, html("div", { class: "scroll" }, table), controls);

  function draw(from = first, most = pageSize) {
    const shown = rows.slice(from, from + most);
    replace(body, shown.map(rowElement));
    status.textContent = rows.length ? `${n(from + 1)} to ${n(from + shown.length)} of ${count(rows.length, noun)}` : `No ${noun} matches.`;
    controls.hidden = rows.length > 0 && rows.length === shown.length;
    for (const { target, button } of turns) {
      button.hidden = rows.length <= pageSize;
      button.setAttribute("aria-disabled", target() === first);
    }
  }

  function rowElement(row) {
    const cells = columns.map((column) => html("td", { class: column.class }, column.cell(row)));
    const onclick = () => getSelection().isCollapsed && choose(row); // selecting text must not choose the row
    return html("tr", choose ? { class: "choosable", "aria-current": row === current, onclick } : {}, cells);
  }

  function sortBy(column) {
    sign = column === sorted ? -sign : column.class?.includes("number") && column !== columns[0] ? -1 : 1;
    sorted = column;
    heads.forEach((head) => head.removeAttribute("aria-sort"));
    heads[columns.indexOf(column)].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    show(given);
  }

  function show(newRows) {
    given = newRows;
    rows = sorted ? given.map((row) => [sorted.value(row), row]).sort((a, b) => sign * compare(a[0], b[0])).map((pair) => pair[1]) : given;
    first = 0;
    draw();
    return element;
  }

  function turnTo(row) {
    current = row;
    if (rows.includes(row)) first = Math.floor(rows.indexOf(row) / pageSize) * pageSize;
    draw();
  }

  return { element, show, turnTo };
}

const numberColumn = (title, value, cell = (row) => n(value(row)), more = "") => ({ title, value, cell, class: `number ${more}` });
