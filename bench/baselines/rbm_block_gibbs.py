"""Array-style block Gibbs baseline on an RBM of 0/1 units: 16 chains, float32.

python3 rbm_block_gibbs.py MACHINE.npz STEPS, with the arrays W (visible by hidden), a and b
"""
import json
import sys
import time

import numpy as np

CHAINS = 16
machine, steps = np.load(sys.argv[1]), int(sys.argv[2])
weights, a, b = (np.ascontiguousarray(machine[key], np.float32) for key in "Wab")
transposed = np.ascontiguousarray(weights.T)
rng = np.random.default_rng(0)
np.seterr(over="ignore", invalid="ignore")


def draw(logits):
    return (rng.random(logits.shape, dtype=np.float32) * (1 + np.exp(-logits)) < 1).astype(np.float32)


visible = draw(np.zeros((CHAINS, len(a)), np.float32))
began = time.perf_counter()
for _ in range(steps):
    visible = draw(draw(visible @ weights + b) @ transposed + a)
print(json.dumps({"microsecondsPerChainStep": 1e6 * (time.perf_counter() - began) / steps / CHAINS}))
