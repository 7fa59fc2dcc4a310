"""Trains a denoiser of binary digits, and exports it to ONNX. It needs numpy and onnx.

    python3 train.py digits.npz denoiser.onnx [STEPS]

The data has `train` and `test`: rows of 28 x 28 pixels, packed by numpy.packbits. Eight test images
are saved beside the network, as digits.npy, for demo.mjs.
"""
import sys
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

SIDE, HIDDEN, BATCH, RATE = 28, 512, 128, 2e-3
PIXELS = SIDE * SIDE
rng = np.random.default_rng(0)


def spins(packed):
    return 2 * np.unpackbits(packed, axis=1)[:, :PIXELS].astype(np.float32) - 1


def layer(inputs, outputs, gain):
    weights = rng.standard_normal((inputs, outputs), dtype=np.float32) * (gain / inputs) ** 0.5
    return [weights, np.zeros(outputs, np.float32)]


def loss_gradients(parameters, mean, clean):
    """Of the logistic loss, with tanh(alpha) uniform, as generation steps it."""
    w1, b1, w2, b2, w3, b3 = parameters
    level = 0.999 * rng.random((len(clean), 1), dtype=np.float32)
    noisy = np.where(2 * rng.random(clean.shape, dtype=np.float32) < 1 - level, -clean, clean)
    features = np.hstack([level * (noisy - level * mean), level])
    first = np.maximum(features @ w1 + b1, 0)
    second = np.maximum(first @ w2 + b2, 0)
    # A pixel's own evidence, 2 alpha y, is known, so the layers learn only what the others say.
    logits = second @ w3 + b3 + 2 * np.arctanh(level) * noisy
    d3 = (np.tanh(logits / 2) - clean) / (2 * len(clean))
    d2 = (d3 @ w3.T) * (second > 0)
    d1 = (d2 @ w2.T) * (first > 0)
    return [features.T @ d1, d1.sum(0), first.T @ d2, d2.sum(0), second.T @ d3, d3.sum(0)]


def train(packed, steps):
    """Adam, with a rate that rises briefly and then falls to 0."""
    mean = spins(packed[:10_000]).mean(0)
    parameters = layer(PIXELS + 1, HIDDEN, 2) + layer(HIDDEN, HIDDEN, 2) + layer(HIDDEN, PIXELS, 0)
    parameters[-1] += 2 * np.arctanh(0.999 * mean)
    moments = [(np.zeros_like(p), np.zeros_like(p)) for p in parameters]
    for step in range(steps):
        gradients = loss_gradients(parameters, mean, spins(packed[rng.integers(len(packed), size=BATCH)]))
        rate = RATE * min((step + 1) / 50, 1 - step / steps)
        for parameter, gradient, (first, second) in zip(parameters, gradients, moments):
            gradient += 1e-12  # Keeps the moments of an idle unit from becoming subnormal, and slow.
            first += 0.1 * (gradient - first)
            second += 0.01 * (gradient * gradient - second)
            parameter -= rate * first / (np.sqrt(second) + 1e-8)
        if step % 500 == 0:
            print(f"step {step} of {steps}", file=sys.stderr)
    return parameters, mean


def export(parameters, mean, path):
    constants = dict(zip(["w1", "b1", "w2", "b2", "w3", "b3"], parameters), mean=mean, two=np.float32(2))
    nodes = [
        ("Flatten", "y", "noisy"),
        ("Tanh", "alpha", "level"),
        ("Mul", "level mean", "expected"),
        ("Sub", "noisy expected", "centred"),
        ("Mul", "level centred", "scaled"),
        ("Concat", "scaled level", "features"),
        ("Gemm", "features w1 b1", "z1"),
        ("Relu", "z1", "first"),
        ("Gemm", "first w2 b2", "z2"),
        ("Relu", "z2", "second"),
        ("Gemm", "second w3 b3", "others"),
        ("Mul", "two alpha", "weight"),
        ("Mul", "weight noisy", "own"),
        ("Add", "others own", "logits"),
    ]

    def port(name, *shape):
        return helper.make_tensor_value_info(name, TensorProto.FLOAT, ["batch", *shape])

    graph = helper.make_graph(
        [helper.make_node(op, ins.split(), [out], **({"axis": 1} if op == "Concat" else {})) for op, ins, out in nodes],
        "denoiser",
        [port("y", SIDE, SIDE), port("alpha", 1)],
        [port("logits", PIXELS)],
        [numpy_helper.from_array(np.asarray(value, np.float32), name) for name, value in constants.items()],
    )
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8), path)


if len(sys.argv) not in (3, 4):
    sys.exit(__doc__)
data = np.load(sys.argv[1])
export(*train(data["train"], int(sys.argv[3]) if len(sys.argv) > 3 else 6000), sys.argv[2])
np.save(Path(sys.argv[2]).with_name("digits.npy"), spins(data["test"][:8]).astype(np.int8))
