import { expect, test } from 'vitest';
import {
  addBlock,
  blockSizeFor,
  drawsOfLargeSegment,
  narrowCounts,
} from '../dist/driver/blocks.js';

test.each([255, 65_535])('a block of %i draws widens as it grows, and loses no count', (draws) => {
  const piece = (size) => ({ draws: size, ups: narrowCounts(Uint32Array.of(size, 0), size) });
  const blocks = [];
  for (const size of [draws, 1, 300]) addBlock(blocks, 0, piece(size));
  expect([blocks[0].draws, ...blocks[0].ups]).toEqual([draws + 301, draws + 301, 0]);
});

test("after its first draws, a large model's segment reaches into two blocks at most", () => {
  for (let done = 4; done < 3000; done++) {
    const end = done + drawsOfLargeSegment(done);
    const size = blockSizeFor(end, 32);
    expect(end - done).toBeGreaterThan(0);
    expect(end - done).toBeLessThan(256);
    expect(Math.ceil(end / size) - Math.floor(done / size)).toBeLessThanOrEqual(2);
  }
});
