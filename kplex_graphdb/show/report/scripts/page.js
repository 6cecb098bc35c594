// The entry point. Builds each run's map, table and details when its section is first opened.

function listingColumns(run) {
  const isRings = run.marks.some((mark) => mark.tie);
  const title = capitalised(run.noun);
  return [
    { title: run.communities ? "Id" : title, class: "number", value: (mark) => mark.id, cell: (mark) => html("button", { class: "choose", "aria-label": `${title} ${mark.id}` }, mark.id) },
    numberColumn("Size", (mark) => mark.size, undefined, isRings ? "minor" : ""),
    !run.communities && numberColumn("Density", (mark) => mark.edges / (possibleLinks(mark) || 1), (mark) => percent(mark.edges, possibleLinks(mark)), "minor"),
    isRings && { title: "Evidence", value: (mark) => mark.evidence?.[0] ?? 0, cell: (mark) => [mark.tie, mark.singleSource && html("span", { class: "note" }, " (single-source)")] },
    { title: "Members", class: "names", cell: (mark) => (run.communities && !run.found ? mark.name : someNames(run, mark, isRings || widthOf(document.body) < 720 ? 36 : 70)) },
    run.communities && numberColumn("Conductance", (mark) => mark.conductance, (mark) => mark.conductance.toFixed(2), "minor"),
    run.communities && numberColumn("Cores", (mark) => mark.coreCount),
    run.communities && numberColumn("Largest core", (mark) => mark.largestCore, undefined, "minor"),
  ];
}

/** Builds the map and the table of groups or communities. The search box and the filters apply to both. */
function overviewOf(run, choose) {
  const map = drawMap(run, choose);
  const table = pagedTable(run.noun, listingColumns(run), { choose, pageSize: document.body.matches(".compact") ? 5 : 10 });
  const [least, most] = ["least", "most"].map((end) => html("input", { type: "number", min: 1, "aria-label": `At ${end} so many members`, oninput: filter }));
  const hide = html("input", { type: "checkbox", onchange: filter });
  const singles = run.marks.filter((mark) => mark.singleSource).length;
  const controls = [
    run.marks.length > 10 && html("label", {}, "Sizes from ", least, " to ", most),
    singles > 0 && html("label", {}, hide, ` Hide ${count(singles, "single-source group")}`),
  ];
  replace(run.element.querySelector(".listing"), controls.some(Boolean) && html("div", { class: "controls" }, controls), table.element);

  function filter() {
    const fits = (mark) => mark.size >= (least.value || 0) && mark.size <= (most.value || Infinity) && !(hide.checked && mark.singleSource);
    const kept = [...(run.found?.marks ?? run.marks)].filter(fits);
    table.show(kept);
    map.keep(kept);
  }

  filter();
  return { filter, point: (mark) => (map.point(mark), table.turnTo(mark)) };
}

function newView(run) {
  const [chosen, members] = [".chosen", ".members"].map((name) => run.element.querySelector(`:scope > ${name}`));
  const overview = run.isSingle || !run.marks.length ? null : overviewOf(run, choose);
  let current;

  function choose(mark, { goThere = true } = {}) {
    current = mark;
    overview?.point(mark.community ? run.byId.get(mark.community) : mark);
    replace(chosen, (isCommunity(mark) ? communityDetails : groupDetails)(run, mark, choose));
    replace(members, memberTable(run, mark), !isCommunity(mark) && cypherOf(run, mark));
    if (!goThere) return;
    chosen.focus({ preventScroll: true });
    chosen.scrollIntoView({ block: "start" });
  }

  function refresh() {
    overview?.filter();
    if (run.isSingle && current) choose(current, { goThere: false });
  }

  if (run.marks.length) choose(run.marks[0], { goThere: false });
  return { choose, refresh };
}

function viewOf(run) {
  run.element.open = true;
  return (run.view ??= newView(run));
}

function start() {
  const runs = [...document.querySelectorAll(".run")].map(readRun);
  for (const run of runs) {
    if (run.element.matches("section, [open]")) viewOf(run);
    run.element.addEventListener("toggle", () => run.element.open && viewOf(run));
  }
  for (const link of document.querySelectorAll("a[href^='#run-']")) {
    link.addEventListener("click", () => viewOf(runs.find((run) => `#${run.element.id}` === link.hash)));
  }
  for (const box of document.querySelectorAll(".search")) startSearch(box, runs);
  // A printout has no buttons, so open every run and show more rows of each table before printing.
  // The long table of all groups goes after the chosen one.
  const moveTables = (where, beside) => runs.forEach(({ element }) => element.querySelector(".all") && element.querySelector(`:scope > ${beside}`)[where](element.querySelector(".all")));
  const tell = (name) => document.querySelectorAll(".paged").forEach((table) => table.dispatchEvent(new Event(name)));
  addEventListener("beforeprint", () => {
    runs.forEach(viewOf);
    moveTables("after", ".members");
    tell("print");
  });
  addEventListener("afterprint", () => {
    moveTables("before", ".chosen");
    tell("printed");
  });
}

start();
