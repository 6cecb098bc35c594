// Draws the map: a circle for each group or community, and a line for each join (see joins.py).

const MAP_MARGIN = 20;
const MAX_JOINS_DRAWN = 600;
const MAX_NAMED_MARKS = 12;

const markTitle = (run, mark) => `${capitalised(run.noun)} ${mark.id}: ${mark.tie ?? mark.name ?? count(mark.size, "member")}`;

const bestLinked = (mark) => mark.members[Math.max(mark.degrees.indexOf(greatest(mark.degrees)), 0)];

function joinLines(run, joins) {
  const strength = (join) => join.members || join.links;
  const strongest = greatest(joins.map(strength));
  const alike = listsBy(joins, (join) => [`${join.members ? "members" : "links"} ${Math.ceil(4 * Math.sqrt(strength(join) / strongest))}`]);
  const unit = run.marks.length > 100 ? 0.5 : 1;
  return [...alike].map(([key, some]) => {
    const [kind, width] = key.split(" ");
    return lines(some.map((join) => join.ends), `join ${kind}`, { "stroke-width": unit * width });
  });
}

/** Whether circles are labelled with a member's name. A numeric name is not shown, since it would look like a size. */
const hasNamedMarks = (run) => run.marks.length <= 40 && (run.keys || !run.keysAreNumbers);

function markLabels(run, width, height) {
  const hasRoom = (mark) => mark.r >= Math.max(4.5 + 3 * String(mark.id).length, run.marks.length > 99 ? 13.5 : 9);
  const id = (mark) => label(mark.id, Math.min(mark.r, 15), mark.x, mark.y, { class: `on ${mark.singleSource ? "single" : ""}` });
  const hasPlace = labelPlaces(width + 2 * MAP_MARGIN, height + 2 * MAP_MARGIN);
  const name = (mark) => {
    const [text, y] = [short(run.labels[bestLinked(mark)] ?? ""), mark.y + mark.r + 12];
    const isCovered = run.marks.some((other) => Math.abs(other.y - y) < other.r + 4 && Math.abs(other.x - mark.x) < other.r + 3.2 * text.length);
    return !isCovered && hasPlace(text, 12, mark.x + MAP_MARGIN, y + MAP_MARGIN) && label(text, 12, mark.x, y, { class: "halo" });
  };
  return [run.marks.filter(hasRoom).map(id), hasNamedMarks(run) && run.marks.slice(0, MAX_NAMED_MARKS).map(name)];
}

function mapCaption(run, drawnJoins) {
  const kinds = [run.hasOverlaps && "share members (dark lines)", run.joins.some((join) => join.links) && "have many links between them"].filter(Boolean);
  return [
    `Each circle is a ${run.noun}, sized by its number of members${hasNamedMarks(run) ? " and named after its best-linked member" : ""}.`,
    run.marks.some((mark) => mark.singleSource) && "Grey ones are single-source.",
    kinds.length > 0 && `Lines join circles that ${kinds.join(" or ")}.`,
    drawnJoins < run.joins.length && "Only lines between large circles are drawn. Small (pale) circles are placed round a large one that they are connected to.",
    !run.hasLinks && "This run came from a query, so the links between the circles are not known.",
    "Choose a circle to see its details below.",
  ];
}

function drawMap(run, choose) {
  const holder = run.element.querySelector(".map");
  const width = widthOf(holder) - 2 * MAP_MARGIN;
  const height = layOut(run, width, Math.min(document.body.matches(".compact") ? 220 : 420, 1.1 * width));
  const isLarge = (mark) => mark.cluster.marks[0] === mark && "index" in mark.cluster;
  const joins = run.joins.length <= MAX_JOINS_DRAWN ? run.joins : run.joins.filter((join) => join.ends.every(isLarge));
  const kindOf = (mark) => (mark.singleSource ? "single" : joins.length < run.joins.length && !isLarge(mark) ? "small" : undefined);
  const circles = run.marks.map((mark) => svg("circle", { cx: mark.x.toFixed(1), cy: mark.y.toFixed(1), r: mark.r.toFixed(1), class: kindOf(mark) }));
  const [outline, tip] = [svg("g"), svg("title")];
  const box = [-MAP_MARGIN, -MAP_MARGIN, width + 2 * MAP_MARGIN, height + 2 * MAP_MARGIN];
  const drawing = picture("Map. The arrow keys move from circle to circle.", box, tip, joinLines(run, joins), circles, markLabels(run, width, height), outline);
  let current;

  /** The mark nearest to the pointer, or false if none is close. A small circle is hard to hit exactly. */
  function markAt(event) {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM().inverse());
    const distance = (mark) => Math.hypot(mark.x - point.x, mark.y - point.y) - mark.r;
    const nearest = run.marks.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    return distance(nearest) < 12 && nearest;
  }

  function onkeydown(event) {
    const at = run.marks.indexOf(current);
    const next = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: run.marks.length - 1, Enter: at }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    if (run.marks[next]) choose(run.marks[next], { goThere: event.key === "Enter" });
  }

  const onclick = (event) => markAt(event) && choose(markAt(event));
  const onpointermove = (event) => (tip.textContent = markAt(event) ? markTitle(run, markAt(event)) : "");
  filled(drawing, { tabindex: 0, role: "application", onkeydown, onclick, onpointermove }, []);
  replace(holder, [...figure(drawing, ...mapCaption(run, joins.length)).children]);

  return {
    point(mark) {
      current = mark;
      const own = (run.joinsOf.get(mark) ?? []).slice(0, 6).filter((join) => otherEnd(join, mark).cluster !== mark.cluster && !joins.includes(join));
      replace(outline, lines(own.map((join) => join.ends), "current"), svg("circle", { cx: mark.x, cy: mark.y, r: Math.max(mark.r + 2, 6), class: "current" }));
    },
    keep(marks) {
      const kept = new Set(marks);
      holder.classList.toggle("filtered", kept.size < run.marks.length);
      run.marks.forEach((mark, i) => circles[i].classList.toggle("kept", kept.has(mark)));
    },
  };
}
