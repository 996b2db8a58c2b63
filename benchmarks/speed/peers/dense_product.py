"""The rate of a large matrix product in NumPy's BLAS, which no factorisation can pass."""

import json
import time

import numpy as np

SIZE = 1500


def main() -> None:
    matrix = np.random.default_rng(0).random((2, SIZE, SIZE))
    seconds = []
    for _ in range(3):
        start = time.process_time()
        np.matmul(*matrix)
        seconds.append(time.process_time() - start)
    print(json.dumps({"seconds": min(seconds), "gflops": 2 * SIZE**3 / min(seconds) / 1e9}))


if __name__ == "__main__":
    main()
