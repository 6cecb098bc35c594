"""The solver against independent oracles, on random graphs and random code paths.

Each test tries a fixed number of seeded cases. With `--differential-seconds` it goes on for that long instead, from
`--differential-seed`, which also repeats a case that failed.
"""

import itertools
import time

import generators
import numpy as np
import oracle
import paths
import pytest
from rounds import rounds

import kplex_graphdb as kp
from kplex_graphdb.search.engine.on_matrix import MatrixWorker
from kplex_graphdb.search.engine.workspace import WIDTHS

MODELS = ["plex", "defective", "club"]
BASELINES = ["kplexs", "memo", "bnb"]


@pytest.fixture
def trials(request):
    """Runs a function of a random generator on many seeds."""
    seconds, first = map(request.config.getoption, ["--differential-seconds", "--differential-seed"])

    def run(case, count):
        deadline, agreed = time.monotonic() + seconds, 0
        for seed in itertools.count(first):
            if seed >= first + len(rounds(count)) and time.monotonic() > deadline:
                break
            try:
                case(np.random.default_rng([seed, *request.node.name.encode()]))
                agreed += 1
            except oracle.GaveUp:
                pass
            except BaseException as failure:
                failure.add_note(f"Repeat this with --differential-seed {seed}")
                raise
        print(f"{request.node.name}: {agreed} cases agreed")
        assert 2 * agreed >= seed - first, "the oracle gave up too often"

    return run


def any_case(rng, model, most_nodes):
    n = int(rng.integers(2, most_nodes + 1))
    if model == "club":
        k = int(rng.choice([1, 2, 2, 3, 3, 4, 5, 40]))
        return generators.any_graph(rng, n, min(rng.uniform(0.6, 1.5) * n ** (1 / k - 1), 0.8)), k
    k = int(rng.integers(1, 7) if model == "plex" else rng.choice([0, 1, 2, 3, 5, 8, 12]))
    return generators.any_graph(rng, n, rng.uniform(0.05, 0.95 if n < 24 else 0.6)), k


def any_options(rng, A):
    options = {"containing": rng.choice(len(A), rng.choice([0, 0, 0, 1, 1, 2]), replace=False).tolist()}
    if rng.random() < 0.4:
        top = "all" if rng.random() < 0.6 else int(rng.integers(2, 5))
        options |= {"top": top, "overlap": int(rng.choice([0, 0, 1, 2, 3, 99])), "min_size": int(rng.integers(1, 6))}
    return options


def check_find(rng, A, model, k, size=None, always=(), without=(), words=None, looks=None, **options):
    """One call on random paths. Each group must be the largest that was allowed, unless the bound says otherwise."""
    anchors, overlap, top = options.get("containing", []), options.get("overlap", 0), options.get("top", 1)
    size = oracle.largest(A, model, k, anchors) if size is None else size
    # Asking for just the largest size, or for one more, makes every rule work at its limit.
    least = options.setdefault("min_size", max(int(rng.choice([1, 1, size, size + 1])), 1))
    chosen, threads = (paths.any_paths(rng) | set(always)) - set(without), int(rng.integers(1, 4))
    with paths.forced(rng, chosen, words, looks):
        result = kp.find(generators.as_graph(A), k, model=model, threads=threads, **options)
    case = (model, k, options, sorted(chosen), threads, [group.size for group in result.groups])
    assert result.optimal or looks is not None, case
    assert result.size <= (size if size >= least else 0) <= result.upper_bound, case
    assert result.size == result.upper_bound or not result.optimal, case
    used = set()
    for group in result.groups:
        assert oracle.holds(A, group.members, model, k), case
        assert not used or group.size == oracle.largest(A, model, k, anchors, used, overlap), case
        used |= set(group.members)
    if used and result.optimal and len(result.groups) != top:
        assert oracle.largest(A, model, k, anchors, used, overlap) < least, case


def check_listing(rng, most_nodes, words=None):
    A, k = any_case(rng, "plex", most_nodes)
    least = max(oracle.largest(A, "plex", k) - int(rng.integers(0, 4)), 1)
    wanted, graph, chosen = oracle.maximal_plexes(A, k, least), generators.as_graph(A), paths.any_paths(rng)
    options = {"min_size": least, "threads": int(rng.integers(1, 4))}
    with paths.forced(rng, chosen, words):
        assert sorted(kp.enumerate_plexes(graph, k, **options)) == wanted, (k, options, chosen)
        assert kp.count_plexes(graph, k, **options) == len(wanted), (k, options, chosen)


@pytest.mark.parametrize("model", MODELS)
def test_any_question(model, trials):
    def case(rng):
        A, k = any_case(rng, model, int(rng.choice([12, 24, 40])))
        check_find(rng, A, model, k, **any_options(rng, A))

    trials(case, 150)


def test_cliques(trials):
    def case(rng):
        A = generators.any_graph(rng, int(rng.integers(2, 41)), rng.uniform(0.3, 0.92))
        check_find(rng, A, "plex", 1, **any_options(rng, A))

    trials(case, 150)


@pytest.mark.parametrize("model", MODELS)
def test_the_bounds_beside_a_long_search(model, trials):
    def case(rng):
        A, k = any_case(rng, model, 32)
        anchors, looks = rng.choice(len(A), int(rng.random() < 0.3)).tolist(), int(2 ** rng.uniform(3, 9))
        check_find(rng, A, model, k, always=["beside a long search"], looks=looks, containing=anchors)

    trials(case, 60)


@pytest.mark.parametrize("model", ["plex", "defective"])
def test_hubs_and_overlaps(model, trials):
    def case(rng):
        A = generators.any_graph(rng, n := int(rng.integers(6, 22)), rng.uniform(0.02, 0.4))
        for hub in rng.choice(n, rng.integers(1, 4)):
            A[hub] = A[:, hub] = (rng.random(n) < 0.85) & (np.arange(n) != hub)
        options = {"top": "all", "overlap": int(rng.integers(0, 4)), "min_size": int(rng.integers(2, 5))}
        check_find(rng, A, model, int(rng.integers(1, 4)), always=["hubs"], **(options if rng.random() < 0.6 else {}))

    trials(case, 80)


@pytest.mark.parametrize("algorithm", BASELINES)
def test_the_other_algorithms(algorithm, trials):
    def case(rng):
        A, k = any_case(rng, "plex", 30)
        check_find(rng, A, "plex", k, algorithm=algorithm)

    trials(case, 60)


@pytest.mark.parametrize("model", ["plex", "defective"])
def test_disconnected_groups_on_lists(model, trials):
    def case(rng):
        A = generators.any_graph(rng, n := int(rng.integers(5, 22)), min(rng.uniform(0.5, 4) / n, 0.9))
        k = int(rng.integers(2, 7) if model == "plex" else rng.integers(1, 16))
        check_find(rng, A, model, k, always=["lists"], **any_options(rng, A))

    trials(case, 100)


@pytest.mark.parametrize("model", ["plex", "defective"])
def test_two_far_rings_on_lists(model, trials):
    """With these k, two whole rings are a group, or just fail to be one."""

    def case(rng):
        A = generators.rings(rng, size := int(rng.integers(3, 5)))
        k = (size + 1 if model == "plex" else size * size) + int(rng.choice([-1, 0, 0, 0, 1]))
        always = ["lists", "no heuristics", *["random order"] * rng.integers(2)]
        check_find(rng, A, model, k, always=always, **(any_options(rng, A) if rng.random() < 0.3 else {}))

    trials(case, 100)


@pytest.mark.parametrize("model", MODELS)
def test_the_time_runs_out_anywhere(model, trials):
    def case(rng):
        A, k = any_case(rng, model, 26)
        check_find(rng, A, model, k, always=["tiny slices"], looks=int(2 ** rng.uniform(0, 8)), **any_options(rng, A))

    trials(case, 80)


def test_listing(trials):
    trials(lambda rng: check_listing(rng, 20), 60)


@pytest.mark.parametrize(
    ("search", "words"),
    [
        pytest.param(search, words, marks=[pytest.mark.slow] * (search != "plex" and words > 2))  # to compile
        for search in [*MODELS, *BASELINES, "clique", "listing"]
        for words in WIDTHS
    ],
)
def test_each_search_at_each_width(search, words, trials, monkeypatch):
    sizes, prepare, most_nodes = [], MatrixWorker._prepare, 18 if words < 64 else 11
    monkeypatch.setattr(MatrixWorker, "_prepare", lambda worker, size: sizes.append(size) or prepare(worker, size))

    def case(rng):
        if search == "listing":
            return check_listing(rng, most_nodes, words)
        A, k = any_case(rng, model := search if search in MODELS else "plex", most_nodes)
        options = {"algorithm": search} if search in BASELINES else any_options(rng, A)
        k = {"clique": 1, "plex": max(k, 2)}.get(search, k)
        return check_find(rng, A, model, k, always=["no heuristics"], words=words, **options)

    trials(case, 20 if words < 64 else 8)
    assert next(width for width in WIDTHS if max(sizes) <= 64 * width) == words


@pytest.mark.parametrize("model", ["plex", "defective"])
def test_groups_that_fill_a_wide_subproblem(model, trials):
    """In a join every missing edge lies within one of the joined graphs, so the answer follows from theirs."""

    def case(rng):
        k, n = int(rng.integers(1, 6)), int(rng.choice([64, 128])) + int(rng.integers(-3, 4))
        hard = [generators.any_graph(rng, int(rng.integers(5, 12)), rng.uniform(0.2, 0.8)) for _ in range(2)]
        easy = [np.zeros((k if model == "plex" else 1,) * 2, bool)]  # a group already
        easy *= (n - sum(map(len, hard))) // len(easy[0])
        budgets = [(k, k)] if model == "plex" else [(own, k - own) for own in range(k + 1)]
        size = max(sum(map(oracle.largest, hard, [model] * 2, pair)) for pair in budgets) + sum(map(len, easy))
        A = generators.shuffled(rng, generators.join(hard + easy))
        check_find(rng, A, model, k, size, without=["random order", "dask", "tiny slices", "panels"])

    trials(case, 8)


@pytest.mark.parametrize("model", MODELS)
def test_reduce(model, trials):
    def case(rng):
        A, k = any_case(rng, model, 20)
        least = max(oracle.largest(A, model, k) - int(rng.integers(0, 3)), 1)
        with paths.forced(rng, paths.any_paths(rng)):
            left = kp.reduce(generators.as_graph(A), k, min_size=least, model=model)
        kept = np.zeros_like(A)
        for u, v in [*left.edges(), *zip(left.nodes(), left.nodes(), strict=True)]:
            kept[u, v] = kept[v, u] = True
        possible = A | np.eye(len(A), dtype=bool)
        assert not (kept & ~possible).any()
        for lost in np.argwhere(np.triu(possible & ~kept)):
            assert oracle.largest(A, model, k, sorted(set(lost))) < least, (k, least, lost)

    trials(case, 25)
