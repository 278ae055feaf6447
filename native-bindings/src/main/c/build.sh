#!/bin/sh
# Builds the DPDK shim into the directory given, unless it is up to date.
set -eu

source=$(dirname "$0")
library=$1/libespalier-dpdk.so
if [ -f "$library" ] && [ -z "$(find "$source" -newer "$library" -type f)" ]; then
  exit 0
fi
if ! flags=$(pkg-config --cflags --libs libdpdk 2>/dev/null); then
  echo "espalier: the build needs DPDK's headers: install gcc, pkg-config and libdpdk-dev, or use ./run build." >&2
  exit 1
fi
mkdir -p "$1"
# shellcheck disable=SC2086 # The flags are separate words.
"${CC:-gcc}" -D_GNU_SOURCE -O3 -Wall -Wextra -Werror -shared -fPIC -o "$library" "$source"/*.c $flags
