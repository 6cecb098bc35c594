// Reads one run's data, as contents.py wrote it.
// A "mark" is a circle of the map and a row of the table: a group or, in a run of communities, a community.

const objects = ({ fields, rows }) => rows.map((row) => Object.fromEntries(row.map((value, i) => [fields[i], value])));

function listsBy(items, keysOf) {
  const lists = new Map();
  for (const item of items) for (const key of keysOf(item)) lists.get(key)?.push(item) ?? lists.set(key, [item]);
  return lists;
}

function readRun(element) {
  const data = JSON.parse(element.querySelector("script").textContent);
  const groups = objects(data.groups);
  const marks = data.communities ? objects(data.communities) : groups;
  const byId = new Map(marks.map((mark) => [mark.id, mark]));
  const joins = objects(data.joins).map((join) => ({ ...join, ends: [byId.get(join.first), byId.get(join.second)] }));
  joins.sort((a, b) => b.members - a.members || b.links - a.links);
  return {
    ...data,
    element,
    title: element.querySelector(".title").textContent,
    noun: data.communities ? "community" : "group",
    groups,
    marks,
    byId,
    joins,
    joinsOf: listsBy(joins, (join) => join.ends),
    coresOf: listsBy(data.communities ? groups : [], (core) => [core.community]),
    isSingle: !element.querySelector(".listing"),
    hasOverlaps: joins.some((join) => join.members),
    found: null, // the members and marks that match the search box, or null while the box is empty
  };
}

const isCommunity = (mark) => "coreCount" in mark;
const otherEnd = (join, mark) => join.ends[join.ends[0] === mark ? 1 : 0];
const possibleLinks = (group) => (group.size * (group.size - 1)) / 2;
const isFound = (run, member) => Boolean(run.found?.members.has(member));
const nameOf = (run, member) => (isFound(run, member) ? html("mark", {}, run.labels[member]) : run.labels[member]);

/** A name for a comma-separated list: quoted if it contains a comma itself. */
const inList = (text, shown = text) => (text.includes(", ") ? ["“", shown, "”"] : [shown]);

/** Names in about `letters` characters, such as `Ann, Bo and 3 more`. Members that match the search come first. */
function someNames(run, mark, letters) {
  const found = run.found ? mark.members.filter((member) => isFound(run, member)) : [];
  found.sort((a, b) => run.found.members.get(a) - run.found.members.get(b));
  const named = [];
  for (const member of new Set([...found, ...mark.members.slice(0, 20)])) {
    letters -= run.labels[member].length + 2;
    if (named.length && letters < 0) break;
    named.push(inList(run.labels[member], nameOf(run, member)));
  }
  const more = mark.size - named.length;
  return named.length ? [joined(named, ", "), more ? ` and ${n(more)} more` : ""] : (mark.name ?? "(deleted)");
}
