#!/usr/bin/env bash
# threads.sh BUILD: runs all that uses threads, in a build with ThreadSanitizer. A race fails it.
set -euo pipefail
tests=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cd "$1"
ninja tools/gobo demo/gobo-demo tests/unit/test_thread_pool tests/render/test_threads
python3 -B "$tests/../tools/bench/make_scenes.py" scenes

# The sanitizer cannot see the software driver's atomics, so the driver is given no threads.
export LP_NUM_THREADS=0 TSAN_OPTIONS=halt_on_error=1

# Older sanitizers cannot start under the wide address randomisation of newer kernels.
run() {
    echo "$*"
    setarch --addr-no-randomize "$@" >output.log 2>&1 || {
        cat output.log
        return 1
    }
}

run tests/unit/test_thread_pool
run tests/render/test_threads gl
bench=(tools/gobo bench --threads 4 --size 160x90 --frames 3 --warm-up 0 --trace trace.json)
run "${bench[@]}" scenes/hall-50000.json --geometry grid
run "${bench[@]}" scenes/rooms-121-walk.json --walk --movers 121
run "${bench[@]}" scenes/rooms-9-walk.json --walk --movers 9 --torch --bounce-light on --path forward
run env -u DISPLAY -u WAYLAND_DISPLAY demo/gobo-demo --threads 4 --size 160x90 --lights 5000 \
    --frames 4 --light-costs 3 --program-cache off
