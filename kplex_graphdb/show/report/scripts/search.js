// The page's search box. It finds members by name or key, and shared nodes by caption, in every run of the page.

const MAX_HITS = 5;
const MAX_PLACES = 8;

// Unicode normalisation does not reduce these to a base letter and an accent.
const PLAIN_LETTERS = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };

const folded = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[łøđðħıßæœþς]/g, (letter) => PLAIN_LETTERS[letter]).replace(/\s+/g, " ");

/** Returns a scoring function: 0 exact, 1 equal but for case and accents, 2 prefix, 3 substring, Infinity no match. */
function closenessTo(typed) {
  const wanted = folded(typed);
  return (text, foldedText) =>
    !foldedText.includes(wanted) ? Infinity : text === typed ? 0 : foldedText === wanted ? 1 : foldedText.startsWith(wanted) ? 2 : 3;
}

/** The search index: an entry for each member and shared node, with its texts and its groups or communities. */
function entriesOf(run) {
  const marksOf = listsBy(run.marks, (mark) => mark.members);
  const members = [...marksOf].map(([member, marks]) => ({ member, marks, texts: [run.labels[member], ...(run.keys ? [run.keys[member]] : [])] }));
  const shared = listsBy(run.marks, (mark) => evidenceOf(mark).map(({ kind, caption }) => JSON.stringify([caption, kind])));
  const things = [...shared].map(([key, marks]) => ({ marks, texts: JSON.parse(key).slice(0, 1), kind: JSON.parse(key)[1] }));
  return [...members, ...things].map((entry) => ({ ...entry, run, folded: entry.texts.map(folded) }));
}

/** Sets `run.found`, and returns the matching entries, the best match first. */
function searchRun(run, typed) {
  run.found = null;
  if (!typed) return [];
  const closeness = closenessTo(typed);
  const hits = [];
  for (const entry of (run.entries ??= entriesOf(run))) {
    entry.closeness = Math.min(...entry.texts.map((text, i) => closeness(text, entry.folded[i])));
    if (entry.closeness < Infinity) hits.push(entry);
  }
  hits.sort((a, b) => a.closeness - b.closeness);
  run.found = {
    members: new Map(hits.filter((hit) => !hit.kind).map((hit) => [hit.member, hit.closeness])),
    marks: new Set(hits.flatMap((hit) => hit.marks)),
    matches: (text) => closeness(text, folded(text)) < Infinity,
  };
  return hits;
}

function hitElement({ run, texts, kind, marks }, namesRun) {
  const place = (mark) => chooser(run.isSingle ? "the group" : `${run.noun} ${mark.id}`, () => viewOf(run).choose(mark));
  return html(
    "li",
    {},
    kind && `${kind} `,
    html("b", {}, texts[0]),
    texts[1] && texts[1] !== texts[0] && [" ", html("span", { class: "key" }, texts[1])],
    kind ? " is shared in " : " is in ",
    joined(marks.slice(0, MAX_PLACES).map(place), ", "),
    marks.length > MAX_PLACES && ` and ${n(marks.length - MAX_PLACES)} more`,
    namesRun && ` of ${run.title}`,
  );
}

function whyNoMatch(runs, typed) {
  const skipped = runs.flatMap((run) => run.skipped ?? []).find(([, caption]) => folded(caption).includes(folded(typed)));
  if (!skipped) return `No member on this page has “${typed}” in its name.`;
  const [kind, caption, degree] = skipped;
  return `The ${kind} ${caption} is in no group. It was skipped, since ${n(degree)} nodes share it.`;
}

function startSearch(box, runs) {
  const [input, status, list] = box.children;
  if (runs.some((run) => run.skipped)) input.placeholder = "Find a member, or something shared";
  const most = MAX_HITS + runs.length - 1;
  let hits = [];
  input.addEventListener("input", () => {
    const typed = input.value.trim();
    hits = runs.flatMap((run) => searchRun(run, typed)).sort((a, b) => a.closeness - b.closeness);
    replace(list, hits.slice(0, most).map((hit) => hitElement(hit, runs.length > 1)));
    const some = hits.length === 1 ? "1 match." : `${n(hits.length)} matches${hits.length > most ? `; the best ${most} are shown` : ""}.`;
    status.textContent = !typed ? "" : hits.length ? `${some} Enter opens the first.` : whyNoMatch(runs, typed);
    for (const run of runs) run.view?.refresh();
  });
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && hits.length) viewOf(hits[0].run).choose(hits[0].marks[0]);
  });
}
