import { Random } from '@cubewalk/core';
import { readNetwork } from '@cubewalk/onnx';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { encode } from '../dist/format/message.js';
import { Builder, sizeOf } from '../dist/gradient/builder.js';

export const pathOf = (name) => fileURLToPath(new URL(`networks/${name}`, import.meta.url));
export const answers = JSON.parse(readFileSync(pathOf('answers.json'), 'utf8'));

function port(name, shape, element) {
  const axes = shape.map((size) => encode(size === null ? { 2: 'batch' } : { 1: size }));
  return encode({ 1: name, 2: encode({ 1: encode({ 1: element, 2: encode({ 1: axes }) }) }) });
}

/** An ONNX file. `build` gets a builder and a maker of random weights, and gives the outputs of "x". */
export function network(
  shape,
  build,
  { opset = 17, element = 1, initializers = [], withAlpha = false } = {},
) {
  const b = new Builder(opset);
  b.element = element;
  const random = Random.fromSeed('weights');
  const weights = (...dims) =>
    b.constant(
      Array.from({ length: sizeOf(dims) }, () => 0.7 * random.normal()),
      dims,
    );
  const outputs = [build(b, weights)].flat().map((name) => encode({ 1: name }));
  const nodes = b.nodes.map(({ message }) => message.bytes);
  const graph = encode({
    1: nodes,
    2: 'test',
    5: initializers,
    11: [port('x', shape, element), ...(withAlpha ? [port('alpha', [null, 1], element)] : [])],
    12: outputs,
  });
  return { name: 'test.onnx', bytes: encode({ 1: 8, 7: graph, 8: encode({ 2: opset }) }) };
}

/** One number for each state, in which every entry of the tensor counts. */
export const total = (b, tensor) => b.sum(b.op('Sin', [b.op('Flatten', [tensor])]), [1]);

export const read = (file) => readNetwork(file, { vartype: 'spin' });
