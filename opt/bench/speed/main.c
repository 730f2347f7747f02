/* Measures speed, size and memory against zstd, BGZF and libdivsufsort. */
#include "measurements.h"
#include "opt/bench/common/harness.h"

int main(int argc, char **argv)
{
    static const measurement measurements[] = {
        {"sizes", "FILE", measure_sizes},
        {"exact", "FILE ROUNDS", measure_exact},
        {"compress", "FILE ROUNDS", measure_compress},
        {"scaling", "FILE ROUNDS", measure_scaling},
        {"hard", "FILE ROUNDS exact|default", measure_hard},
        {"decompress", "FILE ROUNDS", measure_decompress},
        {"read", "FILE ROUNDS SIZE", measure_read},
        {"open", "FILE ROUNDS", measure_open},
        {"edit", "FILE ROUNDS", measure_edit},
        {"exact-memory", "FILE", measure_exact_memory},
        {"caches", "FILE", measure_caches},
        {"stream", "SIZE", measure_stream},
    };
    return dispatch(measurements, COUNT(measurements), argc, argv);
}
