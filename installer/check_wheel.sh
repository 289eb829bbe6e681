#!/usr/bin/env bash
# Installs the program outside the checkout, from a wheel and from the git URL, and runs each.
# Its dependencies are borrowed from .venv, which start.py makes.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
python=$root/.venv/bin/python
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$python" -m pip wheel --quiet --no-deps --wheel-dir wheels "$root"
sources=(wheels/*.whl)
if [ -e "$root/.git" ]; then sources+=("git+file://$root"); fi
for source in "${sources[@]}"; do
    rm -rf site report.pdf
    "$python" -m pip install --quiet --no-deps --target site "$source"
    export PYTHONPATH=$work/site
    "$python" -c "
from spo2frag_app.files.resources import RESOURCES
assert RESOURCES.parts[-3:] == ('site', 'spo2frag_app', 'resources'), RESOURCES
assert (RESOURCES / 'help.md').is_file() and (RESOURCES / 'icon.svg').is_file()"
    site/bin/spo2frag run --example steel4 --export report.pdf --export report.docx --json > steel4.json
    site/bin/spo2frag run --example rc6 --json > rc6.json
    site/bin/spo2frag typology RCF2M --sd 0.149 --json > class.json
    grep -q median_g steel4.json rc6.json && test -s report.pdf
    unset PYTHONPATH
    echo "Installed and ran: $source"
done
