"use strict";
const order = new Intl.Collator(undefined, { numeric: true });
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

for (const members of document.querySelectorAll(".members")) {
  const body = members.querySelector("tbody");
  const rows = [...body.rows];
  const names = rows.map((row) => folded([...row.querySelectorAll(".name")].map((cell) => cell.textContent).join("\n")));

  members.querySelector("input").addEventListener("input", (event) => {
    const wanted = folded(event.target.value.trim());
    rows.forEach((row, i) => (row.hidden = !names[i].includes(wanted)));
    const found = rows.filter((row) => !row.hidden).length;
    members.querySelector("output").textContent = wanted ? `${found} of ${rows.length} rows` : "";
  });

  const heads = [...members.querySelectorAll("th")];
  heads.forEach((head, column) =>
    head.addEventListener("click", () => {
      const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      heads.forEach((other) => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const text = (row) => row.cells[column].textContent;
      body.append(...[...rows].sort((a, b) => sign * order.compare(text(a), text(b))));
    }),
  );
}
