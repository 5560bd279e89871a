"""Prints the seconds that one skeleton of a species file takes, and a hash of twenty of them."""

import hashlib
import json
import statistics
import sys
import time

import numpy as np

from lsystem import load_species

species, times, digest = load_species(sys.argv[1]), [], hashlib.sha256()
for seed in range(200):
    start = time.process_time()
    skeleton = species.grow(seed).skeleton
    times.append(time.process_time() - start)
    if seed < 20:
        for table in (skeleton.segments, *skeleton.organs.values()):
            for column in vars(table).values():
                digest.update(np.ascontiguousarray(column).tobytes())
print(json.dumps([statistics.median(times), digest.hexdigest()]))
