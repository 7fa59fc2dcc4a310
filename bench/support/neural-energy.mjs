// A seeded 784-500-500-1 network with SiLU, as ONNX and as the raw weights that mlp_dmala.py reads.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../packages/core/dist/index.js';
import { encode } from '../../packages/onnx/dist/format/message.js';
import * as F from '../../packages/onnx/dist/format/schema.js';
import { Builder } from '../../packages/onnx/dist/gradient/builder.js';

const WIDTHS = [784, 500, 500, 1];
/** A flip then changes the energy by about 1. */
const GAINS = [2, 2, 12];
const OPSET = 17;

export function neuralEnergy(folder) {
  const [random, b] = [Random.fromSeed(1, 'neural energy'), new Builder(OPSET)];
  const matrices = GAINS.map((gain, k) =>
    new Float32Array(WIDTHS[k] * WIDTHS[k + 1]).map(
      () => (gain * random.normal()) / Math.sqrt(WIDTHS[k]),
    ),
  );
  const energy = matrices.reduce((x, matrix, k) => {
    const input = k === 0 ? x : b.mul(x, b.op('Sigmoid', [x]));
    return b.op('MatMul', [input, b.constant(matrix, WIDTHS.slice(k, k + 2))]);
  }, 'x');
  const axes = [encode({ [F.AXIS.name]: 'batch' }), encode({ [F.AXIS.size]: WIDTHS[0] })];
  const tensor = encode({
    [F.TENSOR_TYPE.element]: F.ELEMENT.float32,
    [F.TENSOR_TYPE.shape]: encode({ [F.SHAPE.axes]: axes }),
  });
  const graph = encode({
    [F.GRAPH.nodes]: b.nodes.map(({ message }) => message.bytes),
    [F.GRAPH.inputs]: encode({
      [F.VALUE_INFO.name]: 'x',
      [F.VALUE_INFO.type]: encode({ [F.TYPE.tensor]: tensor }),
    }),
    [F.GRAPH.outputs]: encode({ [F.VALUE_INFO.name]: energy }),
  });
  const opset = encode({ [F.OPSET.version]: OPSET });
  const [network, weights] = ['energy.onnx', 'energy.f32'].map((name) => join(folder, name));
  writeFileSync(
    network,
    encode({ [F.MODEL.irVersion]: 8, [F.MODEL.graph]: graph, [F.MODEL.opsets]: opset }),
  );
  writeFileSync(weights, Buffer.concat(matrices.map(({ buffer }) => Buffer.from(buffer))));
  return { network, weights };
}
