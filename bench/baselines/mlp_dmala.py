"""Array-style DMALA baseline on a neural energy of 0/1 inputs: 16 chains, float32.

The network is 784-500-500-1 with SiLU, and its gradient is written out by hand.

python3 mlp_dmala.py WEIGHTS ETA STEPS, where WEIGHTS holds the three matrices as raw float32
"""
import json
import sys
import time

import numpy as np

INPUTS, UNITS, CHAINS = 784, 500, 16
numbers, eta, steps = np.fromfile(sys.argv[1], np.float32), float(sys.argv[2]), int(sys.argv[3])
w1, w2, w3 = np.split(numbers, [INPUTS * UNITS, (INPUTS + UNITS) * UNITS])
w1, w2 = w1.reshape(INPUTS, UNITS), w2.reshape(UNITS, UNITS)
back1, back2 = np.ascontiguousarray(w1.T), np.ascontiguousarray(w2.T)
rng = np.random.default_rng(0)


def silu(z):
    gate = 1 / (1 + np.exp(-z))
    value = z * gate
    return value, gate + value * (1 - gate)


def evaluate(x):
    """Flip logits, their odds, and log p minus the proposal's log normaliser."""
    first, slope1 = silu(x @ w1)
    second, slope2 = silu(first @ w2)
    gradient = (((w3 * slope2) @ back2) * slope1) @ back1
    logit = (x - 0.5) * gradient - 2 / eta
    odds = np.exp(logit)
    return logit, odds, -(second @ w3) - np.log1p(odds).sum(1, dtype=np.float64)


x = (rng.random((CHAINS, INPUTS)) < 0.5).astype(np.float32)
logit, odds, level = evaluate(x)
accepted = 0.0
began = time.perf_counter()
for _ in range(steps):
    flip = rng.random(x.shape, dtype=np.float32) * (1 + odds) < odds
    y = np.abs(x - flip)
    back, new_odds, new_level = evaluate(y)
    keep = np.log(rng.random(CHAINS)) < new_level - level + ((back - logit) * flip).sum(1)
    x[keep], logit[keep], odds[keep], level[keep] = y[keep], back[keep], new_odds[keep], new_level[keep]
    accepted += keep.mean()
seconds = time.perf_counter() - began
print(json.dumps({"microsecondsPerChainStep": 1e6 * seconds / steps / CHAINS, "acceptanceRate": accepted / steps}))
