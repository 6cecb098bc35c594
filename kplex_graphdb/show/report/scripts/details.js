// Draws the details of the chosen group or community: its pictures, and the table of its members.

const MAX_MISSING_NAMED = 12;
const MAX_HOLDERS_NAMED = 4; // on screen; a printout names them all
const MEMBERS_A_PAGE = 12;

const chooser = (text, onclick) => html("button", { class: "choose", onclick }, text);
const note = (...parts) => html("p", { class: "note" }, joined(parts.filter(Boolean), " "));
const evidenceOf = (group) => (group.evidence?.[1] ?? []).map(([kind, caption, others, members]) => ({ kind, caption, others, members }));

/** The text as a Cypher string literal, escaped in the same way as by `literal` in support/cypher.py. */
const literal = (text) => "'" + text.replaceAll("\\", "\\u005C\\u005C").replaceAll("'", "\\'") + "'";

function cypherOf(run, group) {
  const keys = () => group.members.map((member) => (run.keys ?? run.labels)[member]).map(run.keysAreNumbers ? String : literal);
  const text = run.cypher[0] + (run.isStored ? group.id : keys().join(", ")) + run.cypher[1];
  return html("details", { class: "cypher" }, html("summary", { class: "note" }, "The Cypher that fetches this group"), html("pre", {}, text));
}

function joinedTo(run, mark, choose) {
  const joins = run.joinsOf.get(mark) ?? [];
  const how = (join) => (join.members ? `${count(join.members, "member")} in common` : count(join.links, "link") + (run.hasOverlaps ? " or more" : ""));
  const items = joins.slice(0, 6).map((join) => [chooser(`${run.noun} ${otherEnd(join, mark).id}`, () => choose(otherEnd(join, mark))), ` (${how(join)})`]);
  return items.length > 0 && ["Joined to ", joined(items, ", "), joins.length > 6 ? ` and ${n(joins.length - 6)} more.` : "."];
}

function fringeCaption(run, group) {
  if (!run.hasLinks) return "This run came from a query, so links to non-members are not known.";
  if (!group.fringe) return `Close outsiders are drawn only for the first ${run.mostFringes} groups.`;
  const [number, closest] = group.fringe;
  const part = run.isPartial ? " Only the pulled part of the graph was looked at." : "";
  if (!number) return "No outsider is linked to two members and a third of the group." + part;
  return `□ An outsider linked to a third of the group or more${number > closest.length ? ` (the closest ${closest.length} of ${n(number)})` : ""}.${part}`;
}

function groupPictures(run, group) {
  const shape = shapeOf(run, group);
  const { size, isDense, listed } = shape;
  return html(
    "div",
    { class: size <= 8 ? "pair few" : "pair" },
    figure(
      network(run, group, shape),
      `● A member${group.anchors ? "; a hollow one was named in --containing" : ""}.`,
      isDense && listed.length > 0 && (size > MAX_WITH_ALL_EDGES ? "Only the missing links are drawn, as dashed lines. All other pairs are linked." : "Dashed lines are the missing links."),
      fringeCaption(run, group),
    ),
    figure(
      matrix(shape),
      "A row and a column for each member.",
      !isDense ? "Dark cells are the links." : listed.length ? "Dark cells are the missing links." : "No link is missing here.",
      size > MAX_LABELLED && "There are too many names to show here; see the table below.",
      group.members.length > size && `The pictures show the ${size} best-linked members.`,
    ),
  );
}

/** The members that have a shared node. A member that the page leaves out has the position -1. */
function holdersOf(run, group, node) {
  if (node.members.length === group.size) return `all ${n(group.size)}`;
  const names = node.members.filter((at) => at >= 0).map((at) => inList(run.labels[group.members[at]]).join(""));
  const listed = (some) => some.join(", ") + (some.length < node.members.length ? ` and ${n(node.members.length - some.length)} more` : "");
  if (names.length <= MAX_HOLDERS_NAMED) return listed(names);
  return [html("span", { class: "on-screen", title: listed(names) }, listed(names.slice(0, MAX_HOLDERS_NAMED))), html("span", { class: "on-paper" }, listed(names))];
}

function evidencePictures(run, group) {
  const evidence = evidenceOf(group);
  const caption = (node) => (run.found?.matches(node.caption) ? html("mark", {}, node.caption) : node.caption);
  const table = pagedTable("shared node", [
    { title: "Shared", class: "names", value: (node) => node.kind + node.caption, cell: (node) => [html("span", { class: "note" }, node.kind), " ", caption(node)] },
    numberColumn("Others", (node) => node.others),
    { title: "Members with it", class: "names", value: (node) => -node.members.length, cell: (node) => holdersOf(run, group, node) },
  ]);
  const drawing = figure(
    ring(run, group, evidence),
    "● A member. ◇ Something that two or more members share" + (evidence[0].members.length === group.size ? ". ◆ Something that all members share." : "."),
    group.members.length > RING_MEMBERS && `The picture shows the first ${RING_MEMBERS} members.`,
    evidence.length > RING_SHARED && `Of ${n(group.evidence[0])} shared nodes, the picture shows the ${RING_SHARED} that the most members share, and the table lists ${evidence.length}.`,
  );
  drawing.classList.add("ring");
  const foundFirst = [...evidence].sort((a, b) => (run.found ? run.found.matches(b.caption) - run.found.matches(a.caption) : 0));
  return html("div", { class: "pair evidence" }, drawing, table.show(foundFirst));
}

function groupDetails(run, group, choose) {
  const community = group.community && run.byId.get(group.community);
  const title = community ? `Core ${group.id}` : run.isSingle ? "The group" : `Group ${group.id}`;
  const absent = group.size - group.members.length - (group.deleted ?? 0);
  return [
    html("h2", {}, `${title}: ${group.tie ?? count(group.size, "member")}`, group.singleSource && html("span", { class: "badge plain" }, "Single-source")),
    note(
      `It has ${n(group.edges)} of ${count(possibleLinks(group), "possible link")} (${percent(group.edges, possibleLinks(group))})${group.isSplit ? ", and is not connected" : ""}.`,
      group.deleted && `${n(group.deleted)} of its members ${group.deleted === 1 ? "has" : "have"} been deleted since.`,
      absent > 0 && `To stay small, this page leaves out ${n(absent)} of its members.`,
      community ? ["It is a core of ", chooser(`community ${community.id}`, () => choose(community)), "."] : joinedTo(run, group, choose),
    ),
    group.members.length > 0 && [group.evidence?.[0] > 0 && evidencePictures(run, group), groupPictures(run, group)],
  ];
}

const coreByMember = (cores) => new Map(cores.flatMap((core) => core.members.map((member) => [member, core])));

function communityDetails(run, community, choose) {
  const cores = run.coresOf.get(community.id) ?? [];
  const swatch = (core) => html("span", { class: "swatch", style: `background: ${coreColour(cores, core)}` });
  const columns = [
    { title: "Core", value: (core) => core.id, cell: (core) => [swatch(core), html("button", { class: "choose", "aria-label": `Core ${core.id}` }, core.id)] },
    numberColumn("Size", (core) => core.size),
    numberColumn("Density", (core) => core.edges / possibleLinks(core), (core) => percent(core.edges, possibleLinks(core))),
  ];
  const drawing = community.drawn.length
    ? figure(
        communityNetwork(run, community, cores, coreByMember(cores)),
        "● A member of a core, in the core's colour. ○ Another member.",
        community.drawn[0] < community.size && `The picture shows ${community.drawn[0]} of the ${n(community.size)} members: the largest cores, and the members with the most links to those cores.`,
        "Choose a core to see its missing links.",
      )
    : note(run.hasLinks ? "The picture of this community was left out to keep the page small." : "This run came from a query, so only the links within its cores are known.", "Choose a core to see its picture.");
  return [
    html("h2", {}, `Community ${community.id}: ${community.name}`),
    note(
      `It has ${count(community.size, "member")}, ${count(community.edges, "link")} among them, and ${count(community.coreCount, "core")}.`,
      community.members.length < community.size && `This page includes only ${n(community.members.length)} of its members.`,
      cores.length < community.coreCount && `This page includes only ${n(cores.length)} of its cores.`,
      joinedTo(run, community, choose),
    ),
    html("div", { class: "pair wide" }, drawing, html("div", { class: "cores" }, cores.length > 0 && pagedTable("core", columns, { choose }).show(cores))),
  ];
}

/** The table of a group's or community's members. Members that match the search box come first. */
function memberTable(run, mark) {
  const coreOf = isCommunity(mark) && coreByMember(run.coresOf.get(mark.id) ?? []);
  const missing = listsBy(pairsOf(mark.missing ?? []), (pair) => pair);
  const namesakes = listsBy(run.keys && mark.missing ? mark.members : [], (member) => [run.labels[member]]);
  const distinctName = (member) => run.labels[member] + (namesakes.get(run.labels[member])?.length > 1 ? ` (${run.keys[member]})` : "");
  const notLinkedTo = ({ at }) => {
    const others = (missing.get(at) ?? []).map(([i, j]) => inList(distinctName(mark.members[i + j - at])).join(""));
    const more = others.length - MAX_MISSING_NAMED;
    return others.slice(0, MAX_MISSING_NAMED).join(", ") + (more > 0 ? ` and ${n(more)} more` : "");
  };
  const table = pagedTable(
    "member",
    [
      { title: "Member", class: "names", value: ({ member }) => run.labels[member], cell: ({ member }) => nameOf(run, member) },
      run.keys && { title: "Key", class: "names key", value: ({ member }) => run.keys[member], cell: ({ member }) => run.keys[member] },
      mark.degrees.length > 0 && numberColumn("Links", ({ at }) => mark.degrees[at]),
      mark.missing?.length > 0 && { title: "Not linked to", class: "names", value: notLinkedTo, cell: notLinkedTo },
      coreOf && numberColumn("Core", ({ member }) => -(coreOf.get(member)?.id ?? 1e9), ({ member }) => coreOf.get(member)?.id),
    ],
    { pageSize: run.isSingle || mark.members.length <= 2 * MEMBERS_A_PAGE ? 5 * MEMBERS_A_PAGE : MEMBERS_A_PAGE },
  );
  const closeness = ({ member }) => run.found?.members.get(member) ?? 9;
  const rows = mark.members.map((member, at) => ({ member, at }));
  rows.sort((a, b) => closeness(a) - closeness(b) || (mark.degrees[b.at] ?? 0) - (mark.degrees[a.at] ?? 0));
  return rows.length > 0 && table.show(rows);
}
