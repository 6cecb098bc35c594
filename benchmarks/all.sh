#!/usr/bin/env bash
# Takes the measurements of docs/performance.md. Each goes to a file in benchmarks/results, headed by its command.
#
#   benchmarks/all.sh [PATTERN]     only the files whose names match the regular expression
#
# Activate the virtual environment first. Set GRAPHS, DIMACS and COMMUNITIES to the folders of public graphs, and KPEX,
# PLEXENUM, WODC and MOMC to the other solvers' binaries. Install networkit too. All of it takes over two hours.
set -euo pipefail
cd "$(dirname "$0")/.."
only=${1:-.}
draft=$(mktemp)
trap 'rm -f "$draft"' EXIT

# A command that fails stops the script, and leaves its earlier results as they were.
measure() {
    [[ $1 =~ $only ]] || return 0
    { echo "# $2"; echo "# at commit $(git rev-parse --short HEAD), on $(date +%F)"; eval "$2"; } | tee "$draft"
    cat "$draft" > "benchmarks/results/$1"
}

compare='python -m benchmarks.compare --graphs "$GRAPHS"'

measure kpex.tsv "$compare"' --suite "hard|sparse|social" --kpex "$KPEX"'
measure plexenum.tsv "$compare"' --suite listing --plexenum "$PLEXENUM" --over 0.5'
measure wodc.tsv "$compare"' --suite defective --wodc "$WODC" --over 0.1'
measure momc.tsv 'python -m benchmarks.compare --graphs "$DIMACS" --suite cliques --momc "$MOMC" --limit 10'
measure two_threads.tsv "$compare --suite frontier --two-threads"
measure dimacs.tsv 'python -m benchmarks.dimacs --graphs "$DIMACS"'
measure algorithms.tsv 'python -m benchmarks.algorithms --graphs "$GRAPHS"'
measure orders.tsv 'python -m benchmarks.algorithms --graphs "$GRAPHS" --orders --limit 10'
measure cliffs.tsv 'python -m benchmarks.cliffs --graphs "$GRAPHS"'
measure time_limits.tsv 'python -m benchmarks.time_limits'
measure scaling.tsv 'python -m benchmarks.scaling'
measure scaling_100m.tsv 'python -m benchmarks.scaling --edges 100000000 --shapes "skewed, planted" --limit 200'
measure reading.tsv 'python -m benchmarks.reading'
measure whole_command.txt 'python -m benchmarks.whole_command'
measure whole_command_large.txt 'python -m benchmarks.whole_command --nodes 6000000 --rounds 3'
measure whole_job.txt 'python -m benchmarks.whole_job socfb-Oklahoma97 --folder "$GRAPHS"'
measure filters.txt 'python -m benchmarks.filters'
measure rings.txt 'python -m benchmarks.rings'
measure report.txt 'python -m benchmarks.report "$COMMUNITIES/dblp.edges.gz"'
measure community_quality.tsv 'python -m benchmarks.community_quality --graphs "$COMMUNITIES"'
measure community_resolution.tsv 'python -m benchmarks.community_resolution "$COMMUNITIES"'
measure community_speed.txt 'python -m benchmarks.community_speed lfr-200000 soc-brightkite random-1500-0.5 socfb-Oklahoma97 lfr-2000000 cnr-2000 --folder "$GRAPHS" --methods ours ours_parallel leiden networkit'
measure community_speed_large.txt 'python -m benchmarks.community_speed lfr-2000000 lfr-20000000 --methods ours ours_parallel networkit'
measure community_speed_infomap.txt 'python -m benchmarks.community_speed lfr-200000 --methods ours infomap'
measure community_store.txt 'python -m benchmarks.community_store'
measure cluster.txt 'python -m benchmarks.cluster'
