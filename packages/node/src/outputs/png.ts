import { crc32, deflateSync } from 'node:zlib';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** A small picture is enlarged by a whole factor, up to about this width. */
const WIDTH = 768;
const MAX_SCALE = 16;
const FRAME = 200;

/**
 * A sheet of images as a PNG file. An image has a value for each pixel, from 0 (white) to 1 (black).
 * @example
 * writeFileSync('draws.png', pngOf([[0, 1, 1, 0]], { rows: 2, cols: 2 }));
 */
export function pngOf(
  images: readonly ArrayLike<number>[],
  { rows, cols }: { readonly rows: number; readonly cols: number },
  perRow = Math.min(images.length, Math.ceil(Math.sqrt((images.length * rows) / cols))),
): Uint8Array {
  const [across, down] = [
    perRow * (cols + 1) + 1,
    Math.ceil(images.length / perRow) * (rows + 1) + 1,
  ];
  const scale = Math.max(1, Math.min(MAX_SCALE, Math.floor(WIDTH / Math.max(across, down))));
  // Each line begins with its filter, 0.
  const line = 1 + scale * across;
  const pixels = Buffer.alloc(line * scale * down, FRAME);
  for (let at = 0; at < pixels.length; at += line) pixels[at] = 0;
  images.forEach((image, k) => {
    const [top, left] = [Math.floor(k / perRow) * (rows + 1) + 1, (k % perRow) * (cols + 1) + 1];
    for (let i = 0; i < rows * cols; i++) {
      const corner = scale * (line * (top + Math.floor(i / cols)) + left + (i % cols)) + 1;
      const grey = Math.round(255 * (1 - Math.max(0, image[i])));
      for (let y = 0; y < scale; y++)
        for (let x = 0; x < scale; x++) pixels[corner + y * line + x] = grey;
    }
  });
  // Eight bits of grey, and the only methods that the format has.
  const header = Buffer.concat([
    word(scale * across),
    word(scale * down),
    Buffer.of(8, 0, 0, 0, 0),
  ]);
  const chunks = [
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(pixels)),
    chunk('IEND', Buffer.of()),
  ];
  return Buffer.concat([SIGNATURE, ...chunks]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}
