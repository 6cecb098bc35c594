#!/bin/sh
# Install the project, if it is not installed yet: sh tools/venv.sh FOLDER [INTERPRETER]
# EXTRAS='[dev]' adds the development tools.
# This is a shell script so that it can print a useful error on a machine that has no Python.
set -eu
case $1 in /*) venv=$1 ;; *) venv=$(pwd -P)/$1 ;; esac
shift

bounds=$(sed -n 's/^requires-python = ">=3\.\([0-9]*\),<3\.\([0-9]*\)".*/\1 \2/p' pyproject.toml)
oldest=${bounds% *}
newest=$((${bounds#* } - 1))
needed="Python 3.$oldest to 3.$newest is needed"

fail() {
    echo "$*" >&2
    exit 1
}

fits() {
    "$@" -c "import sys; sys.exit(not (3, $oldest) <= sys.version_info[:2] <= (3, $newest))" 2>/dev/null </dev/null
}

makes_venvs() {
    "$@" -c 'import ensurepip, venv' 2>/dev/null </dev/null
}

identity() {
    "$@" -c 'import sys; print(sys.base_prefix, sys.version_info[:2])'
}

# Prints the interpreters to try: python3 first, then the supported versions from newest to oldest, then pyenv's.
# Every folder on the PATH is tried, since a version manager's shim may hide a real interpreter.
candidates() {
    names=python3
    minor=$newest
    while [ "$minor" -ge "$oldest" ]; do
        names="$names python3.$minor"
        minor=$((minor - 1))
    done
    for name in $names python; do
        echo "$PATH" | tr : '\n' | sed "s|\$|/$name|"
    done
    printf '%s\n' "${PYENV_ROOT:-${HOME:-}/.pyenv}"/versions/*/bin/python3 | sort -r
}

# Prints the first supported interpreter that can create a virtual environment, or else any supported interpreter.
choose() {
    candidates | {
        fitting=
        while read -r python; do
            case $python in "$venv"/*) continue ;; esac
            fits "$python" || continue
            fitting=$python
            if makes_venvs "$python"; then break; fi
        done
        echo "$fitting"
    }
}

# Whether the existing environment can be kept. bin/pip is written last and contains the environment's path, so checking
# it also detects an incomplete or moved environment.
reusable() {
    grep -qsF "$venv/bin/python" "$venv/bin/pip" && fits "$venv/bin/python" &&
        { [ $# = 0 ] || [ "$(identity "$@")" = "$(identity "$venv/bin/python")" ]; }
}

[ $# = 0 ] || fits "$@" || fail "$needed, and PYTHON=$* is not one. Choose another, or omit PYTHON."

if ! reusable "$@"; then
    [ $# != 0 ] || set -- "$(choose)"
    [ "$1" ] || fail "$needed, and none was found. Install one, or choose it: make PYTHON=/path/to/python3.$newest"
    makes_venvs "$@" || fail "$* cannot create a venv. On Debian and Ubuntu: sudo apt install python3-venv"
    echo "Making $venv with $*"
    clear=
    [ ! -e "$venv/pyvenv.cfg" ] || clear=--clear
    "$@" -m venv $clear "$venv" || fail "Could not make $venv. Choose a folder that you may write to: make VENV=FOLDER"
fi

wanted=$(pwd -P && cat pyproject.toml)
stamp=$venv/.installed${EXTRAS:-}
if [ "$wanted" != "$(cat "$stamp" 2>/dev/null)" ]; then
    echo "Installing${EXTRAS:+ the development tools} into $venv. That takes a minute or two."
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --prefer-binary --editable ".${EXTRAS:-}" ||
        fail "The install failed. Check the network, and that docs/install.md lists this system."
    printf '%s\n' "$wanted" >"$stamp"
    printf '%s\n' "$wanted" >"$venv/.installed"
fi
