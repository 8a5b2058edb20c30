#!/usr/bin/env bash
# Run Python for Windows, with the Windows wheels of our dependencies, under Wine. `make test-wine` calls this.
#
#   scripts/wine.sh install FOLDER          Set it all up in FOLDER, which takes about 2 GB.
#   scripts/wine.sh python FOLDER ARGS...   Run that Python on this checkout.
#
# It needs python3 and micromamba on the path, and Debian's wine, wine64 and binutils-mingw-w64-x86-64.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
action=$1
folder=$(realpath --canonicalize-missing "$2")
shift 2

# Python 3.12 calls functions that Wine 8, which Debian 12 has, lacks.
version=3.11
export WINEPREFIX=$folder/prefix WINEDEBUG=-all
# Prefer Microsoft's C runtime, which comes with Python, to Wine's imitation of it.
export WINEDLLOVERRIDES='ucrtbase,msvcp140,vcruntime140,vcruntime140_1=native,builtin'

require() {
    for program; do
        command -v "$program" >/dev/null || { echo "$0 needs $program: see the top of that file." >&2; exit 1; }
    done
}

# Under Wine, Python starts only if each of its standard streams is a pipe or a terminal.
through_pipes() {
    : | wine "$@" 2>&1 | cat
}

install_python() {
    [ -e "$folder/python/python.exe" ] || CONDA_OVERRIDE_WIN=10 micromamba create --yes --quiet \
        --prefix "$folder/python" --platform win-64 --channel conda-forge "python=$version"
    # Unlike pip, uv evaluates markers such as `sys_platform == "win32"` for the platform that it installs for.
    python3 -m pip install --quiet --upgrade --target "$folder/uv" uv
    "$folder/uv/bin/uv" pip install --quiet --target "$folder/python/Lib/site-packages" --only-binary :all: \
        --python-platform windows --python-version "$version" --requirements "$checkout/pyproject.toml" --all-extras
}

# Extensions written in Rust take random bytes from ProcessPrng, in a library that Wine 8 lacks. This stand-in holds no
# code: it forwards the call to RtlGenRandom, whose exported name is SystemFunction036.
install_random_bytes() (
    cd "$folder"
    printf '%s\n' 'LIBRARY bcryptprimitives' EXPORTS 'ProcessPrng = advapi32.SystemFunction036' >random.def
    x86_64-w64-mingw32-as /dev/null -o random.o
    x86_64-w64-mingw32-ld --dll --entry 0 random.o random.def -o python/bcryptprimitives.dll
)

case $action in
install)
    require wine micromamba python3 x86_64-w64-mingw32-ld
    mkdir -p "$folder"
    install_python
    install_random_bytes
    through_pipes winecfg -v win10
    ;;
python)
    PYTHONPATH=Z:$checkout through_pipes "$folder/python/python.exe" "$@"
    ;;
*)
    echo "$0: the first argument is install or python." >&2
    exit 2
    ;;
esac
