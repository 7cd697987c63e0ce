#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the image.
set -euo pipefail
umask 022

root="${FVGRADE_ROOT:-/autograder}"
prefix="${FVGRADE_PREFIX:-/opt/fvgrade}"
packages=(@PACKAGES@)

command -v uv >/dev/null || python3 -m pip --version >/dev/null || packages+=(python3-pip)
if ((${#packages[@]})); then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "${packages[@]}"
fi

# Gradescope's own harness needs the system's python3 as it is, so uv brings another beside it.
if ! command -v uv >/dev/null; then
    python3 -m pip install --no-cache-dir --target "$prefix/uv" uv
    PATH="$prefix/uv/bin:$PATH"
fi
export UV_PYTHON_INSTALL_DIR="$prefix/python" UV_NO_CACHE=1
uv venv --python 3.12 "$prefix/venv"
uv pip install --compile-bytecode --python "$prefix/venv/bin/python" "$root"/source/*.whl

# The suite holds the hidden cases. Only root may read it, and students' code never runs as root.
chmod 600 "$prefix"/venv/lib/python*/site-packages/grader/kit.msgpack
chmod 700 "$root/source"
