"""Programs as users of each release wrote them. Never change a step of a release: add a program for the next one.

Every question has only one answer on these graphs, since the choice among ties is free to change.
"""

import itertools

CLIQUE = ["Ann", "Bo", "Cy", "José", "=Ed"]
PLEX = ["P1", "P2", "P3", "Q1", "Q2", "Q, 3"]  # all are linked, except each P with its own Q
FRIENDS = [
    *itertools.combinations(CLIQUE, 2),
    *((PLEX[i], PLEX[j]) for i, j in itertools.combinations(range(6), 2) if j != i + 3),
    *itertools.combinations(["=Ed", "W", "X", "Y"], 2),
    *(("Hub", f"leaf{i}") for i in range(9)),
    *[("Ann", "P1"), ("Zed", "P1"), ("Zed", "P2"), ("Bo", "Ann"), ("Zed", "Zed")],
]
NUMBERED = [(4, 2), (2, 3), (3, 4), (4, 1)]
PHONES = {"555-1": "ABC", "555-2": "ADE", "555-3": "BD", "555-4": "CE", "555-9": "HIJK", "555-0": "LMNOPQR"}
FILES = {
    "friends.csv": "source,target\n" + "".join(f'"{u}","{v}"\n' for u, v in FRIENDS),
    "calls.txt": "when;who;whom\n2024;José;Bo\n2023;Bo;Cy\n2022;Cy;José\n",
    "numbers.edges": "# a comment\n" + "".join(f"{u}\t{v}\n" for u, v in NUMBERED),
    "numbers.clq": "p edge 5 4\n" + "".join(f"e {u} {v}\n" for u, v in NUMBERED),
    "numbers.mtx": "%%MatrixMarket matrix coordinate pattern general\n4 4 4\n"
    + "".join(f"{u} {v}\n" for u, v in NUMBERED),
    "numbers.graph": "4 4\n4\n3 4\n2 4\n1 2 3\n",
    "named.net": '*Vertices 3\n1 "b"\n2 "a"\n3 "c"\n*Edges\n1 2\n',
    "named.gml": 'graph [ node [ id 1 label "b" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]',
    "named.graphml": '<graphml><graph><node id="z"/><edge source="b" target="a"/></graph></graphml>',
    "matrix.csv": ",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n",
    "broken.csv": "source,target\nAnn\n",
    "accounts.csv": "account,phone\n" + "".join(f"{a},{phone}\n" for phone, having in PHONES.items() for a in having),
    "ratings.csv": "from,to,rating\nAnn,Bo,8\nBo,Ann,9\nBo,Cy,7\nCy,Bo,-10\nAnn,Cy,6\n",
}  # fmt: skip


def prepare(folder, neo=None):
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    if neo:
        neo.add(FRIENDS)
        neo.rows("MATCH (p:Person) SET p.shout = toUpper(p.name), p.letters = size(p.name)")
        neo.rows(
            "UNWIND keys($phones) AS value CREATE (p:Phone {value: value}) "
            "WITH p UNWIND split($phones[p.value], '') AS id MERGE (a:Account {id: id}) CREATE (a)-[:USES]->(p)",
            phones=PHONES,
        )


def _steps(text):
    return [line.strip() for line in text.replace("\\\n", "").splitlines() if line.strip()]


PEOPLE = "--label Person --rel-type KNOWS --key name"
RINGS = "--label Account --key id --via Phone --max-via-degree 5"
CONFIG = "nodeLabels: ['Person'], relationshipTypes: ['KNOWS'], key: 'name'"

FIRST_ON_FILES = _steps("""
    kplex find friends.csv -k 1 --json
    kplex find friends.csv -k 2 --threads 1 --time-limit 60 --json
    kplex find friends.csv -k 2 --min-size 7 --json
    kplex find friends.csv -k 2 --top all --min-size 4 --json
    kplex find friends.csv -k 1 --top 2 --overlap 1 --json
    kplex find friends.csv -k 1 --containing W --containing X --json
    kplex find friends.csv -k 3 --model defective --json
    kplex find friends.csv -k 2 --model club --json
    kplex find friends.csv -k 2 --algorithm kplexs --json
    kplex find friends.csv -k 2 --algorithm memo --json
    kplex find friends.csv -k 2 --algorithm bnb --json
    kplex find - -k 2 --json < friends.csv
    kplex find calls.txt -k 1 --columns who,whom --delimiter ';' --header --encoding utf-8 --json
    kplex find numbers.edges -k 1 --no-header --format edges --json
    kplex find numbers.edges -k 1 --containing 1 --json
    kplex find numbers.clq -k 1 --json
    kplex find numbers.mtx -k 1 --json
    kplex find numbers.graph -k 1 --json
    kplex find named.net -k 1 --json
    kplex find named.gml -k 1 --json
    kplex find named.graphml -k 1 --json
    kplex find matrix.csv -k 1 --format matrix --json
    kplex find friends.csv -k 2 --report friends.html
    Path('friends.html').read_text().lower().startswith('<!doctype html')
    kplex enumerate friends.csv -k 2 --min-size 4
    kplex enumerate friends.csv -k 1 --json
    kplex enumerate friends.csv -k 1 --count
    kplex enumerate friends.csv -k 1 --count --limit 2 --json
    kplex enumerate friends.csv -k 1 --min-size 5 --limit 1 --json
    kplex reduce friends.csv -k 2 --min-size 6 -o core.csv --json
    kplex reduce friends.csv -k 3 --min-size 6 --model defective --output core.graphml --json
    kplex reduce friends.csv -k 1 --min-size 5 -o core.clq --json
    kplex reduce numbers.edges -k 1 --min-size 3 -o core.mtx
    kplex reduce numbers.edges -k 1 --min-size 3 -o core.graph
    {path.name: path.read_text() for path in Path().glob('core.*')}
    kplex --version
    kplex find --help
    kplex find friends.csv
    kplex find friends.csv -k 0
    kplex find friends.csv -k 2 --overlap 1
    kplex find friends.csv -k 2 --containing Nobody
    kplex find friends.csv -k 2 --write core
    kplex find friends.csv -k 2 --label Person
    kplex find friends.csv -k 2 --report friends.csv
    kplex find missing.csv -k 2
    kplex find broken.csv -k 2
    kplex find matrix.csv -k 2
    kplex reduce friends.csv -k 2 --min-size 6 -o core.unknown
    (graph := kp.read_graph('friends.csv')).node_count, graph.edge_count, graph.nodes(), graph.edges()
    (result := kp.find(graph, 2, top=2, min_size=4, overlap=0, time_limit=60, threads=1)).to_dict()
    result.size, result.members, result.optimal, result.upper_bound, result.model, result.k
    [(g.size, g.members, g.edges, g.density, g.connected, g.captions, g.to_dict()) for g in result.groups]
    type(result.branches).__name__, {type(stage.seconds).__name__ for stage in result.stages}
    kp.find(graph, k=1, containing='W').members, kp.find(graph, k=2, model='club').size
    kp.find(graph, k=2, algorithm='bnb').members
    sorted(kp.enumerate_plexes(graph, 2, min_size=4)), len(list(kp.enumerate_plexes(graph, 1, limit=2)))
    kp.count_plexes(graph, 1, min_size=2), kp.reduce(graph, 1, min_size=5).edges()
    kp.read_graph('calls.txt', columns=['who', 'whom'], delimiter=';', header=True, encoding='utf-8').edges()
    kp.Graph.from_edges([(3, 1), (1, 'a'), ('a', 3), (7, 7)]).nodes()
    kp.Graph.from_edges(module('numpy').array([[9, 4], [4, 7]])).edges()
    kp.find(wheel := module('networkx').wheel_graph(5), 2).to_dict()
    kp.find(array := module('networkx').to_scipy_sparse_array(wheel), 2).members
    kp.find(module('graphblas').io.from_scipy_sparse(array), 2).members
    kp.count_plexes(module('networkx').gnp_random_graph(200, 0.7, 1), 4, time_limit=0.1)
    kp.find(graph, 0)
    kp.find('friends.csv', 2)
    kp.read_graph('missing.csv')
""")

FIRST_WRITING = _steps(f"""
    kplex db status --json
    kplex db env
    kplex load friends.csv --label Loaded --rel-type MET --key title --json
    kplex load friends.csv --label Loaded --rel-type MET --key title --json --header
    kplex load numbers.edges --json
    kplex db cypher 'MATCH (a:Node)-[:LINK]-(b) WHERE a.id < b.id RETURN a.id, b.id ORDER BY a.id, b.id' --json
    kplex db cypher 'MATCH (n:Loaded|Node) DETACH DELETE n' --json
    kplex find {PEOPLE} --show shout -k 2 --top all --min-size 4 --write core --json
    kplex find {PEOPLE} -k 1 --top 2 --overlap 1 --write overlapping --database neo4j --json
    kplex find {PEOPLE} -k 1 --containing W --write around --json
    kplex find {PEOPLE} -k 2 --model club --write club --json
    kplex find {PEOPLE} -k 2 --min-size 7 --write empty --json
    kplex find {RINGS} --min-shared 1 -k 2 --top 2 --min-size 4 --write rings --json
    kplex find -k 1 --key name --param 'skip="Ann"' --containing Bo --write queried --json --query \\
      'MATCH (source:Person)--(target) WHERE NOT $skip IN [source.name, target.name] RETURN source, target'
    kplex enumerate {PEOPLE} -k 1 --min-size 4 --write listed --json
    kplex find --label Person -k 2 --json
    kplex find --label Nobody -k 2
    kplex find --label Person --key letters -k 2
    kplex find --query 'CREATE (source), (target) RETURN source, target' -k 2
    kplex find -k 2 --user nobody
    kplex runs show missing
    kplex query members
    kplex query unknown --run core
    (db := kp.connect(database='neo4j')) and None
    (people := db.project(node_labels='Person', relationship_types=['KNOWS'], key='name', show='shout')).edges()
    db.write(kp.find(people, 1), name='python')
    kp.find(db.project(node_labels='Person', key='name', k=1, containing='W'), 1, containing='W').to_dict()
    kp.find(db.project(node_labels='Person', key='name', k=1, min_size=5), 1)
    db.project(node_labels='Account', key='id', via='Phone', min_shared=1, max_via_degree=3).edges()
    db.project(key='name', param={{'n': 'W'}}, \\
      query='MATCH (source {{name: $n}})--(target) RETURN source, target').edges()
    db.write(kp.find(kp.read_graph('friends.csv'), 1), 'file')
    db.close()
""")

FIRST_PROCEDURES = _steps(f"""
    CALL kplex.find.stream({{{CONFIG}, k: 2, top: 'all', minSize: 4}})
    CALL kplex.find.stats({{{CONFIG}, k: 3, model: 'defective', timeLimit: 60, concurrency: 1}})
    CALL kplex.find.stats({{{CONFIG}, k: 2, algorithm: 'bnb'}})
    MATCH (w {{name: 'W'}}) CALL kplex.find.stream({{{CONFIG}, k: 1, containing: [w]}}) YIELD node RETURN node.name
    CALL kplex.enumerate.stream({{nodeLabels: ['Person'], k: 1, minSize: 4, limit: 9}}) YIELD nodes, size \\
      RETURN size, COLLECT {{ UNWIND nodes AS n RETURN n.name ORDER BY n.name }} AS names ORDER BY size
    CALL kplex.find.write('dropped', {{{CONFIG}, k: 1}})
    CALL kplex.runs.drop('dropped')
    CALL kplex.find.write('cypher', {{{CONFIG}, show: 'shout', k: 1, top: 2, overlap: 1}})
    CALL kplex.query('members', {{run: 'cypher'}})
    CALL kplex.query('of-node', {{run: 'cypher', node: '=Ed'}})
    CALL kplex.find.stats({{k: 0}})
    CALL kplex.find.stats({{k: 1, unknown: 1}})
    CALL kplex.runs.drop('missing')
""")

FIRST_RUNS = ["core", "overlapping", "around", "club", "empty", "rings", "queried", "listed", "python", "cypher"]
FIRST_READING = [
    "kplex runs list --json",
    *(f"kplex runs show {run} --json" for run in FIRST_RUNS),
    *(
        f"kplex query {name} --run {run} {form}"
        for name in ("members", "summary", "overlap", "fringe", "bridges")
        for run, form in [("core", "--csv"), *((run, "--json") for run in FIRST_RUNS)]
    ),
    "kplex query of-node --run overlapping --node =Ed --csv",
    "kplex query of-node --run core --node Nobody",
    "kplex query members --cypher",
    "kp.connect().query('of-node', run='core', node='Ann')",
    "kplex report -o all.html",
    "kplex report core --format neodash -o dashboard.json",
    "module('json').loads(Path('dashboard.json').read_text())['version']",
    "MATCH (:KPlexRun {name: 'core'})-[:FOUND]->(g:KPlex)<-[m:IN_KPLEX]-(n:KPlexMember) "
    "RETURN g, properties(m), n.name ORDER BY n.name",
]
FIRST_DROPPING = [f"kplex runs drop {run} --json" for run in FIRST_RUNS]

SECOND_ON_FILES = _steps("""
    kplex find friends.csv -k 2 --top all --min-size 4 --csv
    kplex find accounts.csv --key account --via phone --max-via-degree 5 -k 2 --top 2 --min-size 4 --json
    kplex find ratings.csv -k 1 --rel-where 'rating >= 5' --mutual --min-rels 2 --json
    kplex enumerate ratings.csv -k 1 --rel-where 'rating >= 5' --json
    kplex reduce accounts.csv --key account --via phone --max-via-degree 5 -k 1 --min-size 4 -o home.csv --json
    kplex communities accounts.csv --key account --via phone --json
    kplex communities accounts.csv --key account --via phone -k 2 --min-size 4 --resolution 0.5 --threads 1 --csv
    kplex sweep friends.csv --max-k 2 --time-limit 60 --report sweep.html --json
    kplex find accounts.csv --key account --via phone -k 1 --report ring.graphml
    dict(module('networkx').read_graphml('ring.graphml').nodes(data=True))
    kplex find ratings.csv -k 1 --rel-where 'stars >= 5'
    kplex find ratings.csv -k 1 --node-where 'age >= 18'
    kplex find accounts.csv -k 1 --key account --via phone --mutual
    kplex communities friends.csv --write-property community
    (frame := module('pandas').read_csv('accounts.csv')) is None
    (graph := kp.Graph.from_table(frame, key='account', via='phone', min_shared=1, max_via_degree=5)).edges()
    (result := kp.find(graph, 2, top=2, min_size=4)).to_pandas().to_dict('split')
    result.skipped_count, result.skipped, [(group.evidence, group.single_source) for group in result.groups]
    kp.read_graph('ratings.csv', rel_where=['rating > 0'], mutual=True, min_rels=2).edges()
    kp.read_graph('accounts.csv', key='account', via=['phone'], node_where='account < D').edges()
    kp.find(module('pandas').read_csv('ratings.csv'), 1).members, kp.find(module('igraph').Graph.Full(3), 1).members
    (found := kp.find_communities(graph, k=3, min_size=3, resolution=1.0, time_limit=60, threads=1)).to_dict()
    found.membership, found.assigned, found.modularity, found.complete, found.to_pandas().to_dict('split')
    [(c.id, c.name, c.size, c.members, c.edges, c.conductance, c.cores[0].size) for c in found.communities]
""")

SECOND_IN_NEO4J = _steps(f"""
    kplex load ratings.csv --label User --rel-type RATED --key name --every-row --json
    kplex load accounts.csv --label Loaded --key account --via phone --json
    MATCH (a:User)-[r:RATED]->(b) RETURN a.name, r.rating, b.name
    MATCH (a:Loaded)-[:LINK]->(p:phone {{value: '555-3'}}) RETURN a.account
    kplex find --label User --key name -k 1 --rel-where 'rating >= 5' --mutual --write filtered --json
    kplex find {PEOPLE} -k 1 --node-where 'letters = 1' --write short --no-member-label --write-property rank --json
    kplex find {RINGS} -k 2 --top 2 --min-size 4 --write rings --json
    kplex communities {RINGS} --write social --write-property community --json
    kplex runs list --json
    kplex runs show rings --json
    kplex runs show social --json
    kplex query evidence --run rings --json
    kplex query members --run social --csv
    kplex query summary --run social --json
    kplex query of-node --run social --node H --json
    kplex query bridges --run social --json
    kplex query fringe --run filtered --json
    kplex report social --format graphml -o social.graphml
    dict(module('networkx').read_graphml('social.graphml').nodes(data=True))
    MATCH (n) WHERE n.rank IS NOT NULL AND n:Person OR n.community IS NOT NULL RETURN n, labels(n)
    kplex communities {PEOPLE} --write clash --write-property name
    (db := kp.connect()).project(node_labels='User', key='name', rel_where='rating < 0', min_rels=1).edges()
    db.write(kp.find_communities(db.project(node_labels='User')), 'python', member_label=False, property='circle')
    db.query('summary', run='python')[0]['size']
    CALL kplex.find.stats({{nodeLabels: ['Account'], via: ['Phone'], minShared: 1, maxViaDegree: 5, k: 2}})
    CALL kplex.find.stream({{nodeLabels: ['User'], relWhere: 'rating >= 5', mutual: true, minRels: 2, k: 1}})
    CALL kplex.find.write('cypher', {{{CONFIG}, k: 1, nodeWhere: ['letters = 1'], memberLabel: false}})
    CALL kplex.query('evidence', {{run: 'rings'}})
    CALL kplex.communities.stream({{nodeLabels: ['Account'], via: ['Phone'], resolution: 1.0}})
    CALL kplex.communities.stats({{nodeLabels: ['Account'], via: ['Phone']}})
    CALL kplex.communities.write('users', {{nodeLabels: ['User'], key: 'name', writeProperty: 'team'}})
    CALL kplex.runs.drop('social')
""")

# These follow SECOND_IN_NEO4J, which loads their graphs. They store every kind of run, from every front end.
SECOND_RUNS = ["filtered", "short", "rings", "social", "listed", "python", "cypher", "users", "shared"]
SECOND_WRITING = _steps(f"""
    kplex find --label User --key name -k 1 --rel-where 'rating >= 5' --mutual --write filtered --json
    kplex find {PEOPLE} -k 1 --node-where 'letters = 1' --write short --no-member-label --write-property rank --json
    kplex find {RINGS} -k 2 --top 2 --min-size 4 --write rings --json
    kplex communities {RINGS} --write social --write-property community --json
    kplex enumerate {PEOPLE} -k 1 --min-size 4 --min-rels 1 --write listed --json
    (db := kp.connect()).write(kp.find_communities(db.project(node_labels='User', key='name')), 'python')
    CALL kplex.find.write('cypher', {{{CONFIG}, k: 1, top: 2, overlap: 1, writeProperty: 'place', memberLabel: false}})
    CALL kplex.communities.write('users', {{nodeLabels: ['User'], key: 'name', writeProperty: 'team'}})
    CALL kplex.find.write('shared', {{nodeLabels: 'Account', key: 'id', via: 'Phone', maxViaDegree: 5, k: 2}})
    MATCH (w {{name: 'W'}}) CALL kplex.find.stream({{{CONFIG}, k: 1, minRels: 1, containing: w}}) YIELD node \\
      RETURN node.name ORDER BY node.name
    CALL kplex.enumerate.stream({{nodeLabels: 'User', relWhere: 'rating > 0', k: 1}}) YIELD size RETURN size
    CALL kplex.communities.stats({{resolution: 0}})
    CALL kplex.communities.stats({{top: 2}})
    CALL kplex.find.write('clash', {{k: 1, writeProperty: 'team'}})
    CALL kplex.enumerate.stream({{k: 1, key: 'name'}})
""")
SECOND_READING = [
    "kplex runs list --json",
    *(f"kplex runs show {run} --json" for run in SECOND_RUNS),
    *(
        f"kplex query {name} --run {run} --json"
        for name in ("members", "summary", "fringe", "bridges", "evidence")
        for run in SECOND_RUNS
    ),
    "CALL kplex.query('bridges', {run: 'social'})",
    "kplex report -o all.html",
    *(f"kplex report {run} -o {run}.graphml" for run in ("social", "rings")),
    "[dict(module('networkx').read_graphml(f'{run}.graphml').nodes(data=True)) for run in ('social', 'rings')]",
    "MATCH (n) WHERE NOT n:KPlex AND coalesce(n.rank, n.community, n.place, n.team) IS NOT NULL RETURN n, labels(n)",
]
SECOND_DROPPING = [f"kplex runs drop {run} --json" for run in SECOND_RUNS]
