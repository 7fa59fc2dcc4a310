import { InputError, type FormatEntry } from '@cubewalk/core';

const IR_VERSION_TAG = 0x08;
/** Those of the producer's name and version, the domain, the model's version and text, the graph and the opsets. */
const NEXT_TAGS = [0x12, 0x1a, 0x22, 0x28, 0x32, 0x3a, 0x42];

/** Only recognised here: running a network takes a native library, which @cubewalk/node loads. */
export const onnx: FormatEntry = {
  summary: 'a neural energy or a denoiser; needs the package @cubewalk/onnx',
  binary: true,
  detect: ({ bytes }) =>
    bytes[0] === IR_VERSION_TAG && bytes[1] < 32 && NEXT_TAGS.includes(bytes[2]),
  read() {
    throw new InputError(
      'An ONNX network must not be compressed, and is read by the command line, by @cubewalk/node ' +
        'or by readNetwork of @cubewalk/onnx.',
    );
  },
};
