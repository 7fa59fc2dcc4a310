// Generates, denoises and inpaints with the network of train.py, and draws one picture of it all.
// Usage: node demo.mjs denoiser.onnx digits.npy picture.png
import { hammingDistance, Random } from '@cubewalk/core';
import { generate, pngOf, readStates } from '@cubewalk/node';
import { writeFileSync } from 'node:fs';

const [SIDE, NOISE] = [28, 0.2];
const [denoiser, images, picture] = process.argv.slice(2);
const originals = await readStates(images, SIDE * SIDE);
const random = Random.fromSeed(1);

const generated = await generate(denoiser, { draws: originals.length, steps: 256, seed: 1 });

const noisy = originals.map((image) => image.map((x) => (random.uniform() < NOISE ? -x : x)));
const denoised = await generate(denoiser, { from: noisy, flipProbability: NOISE, seed: 1 });

const halves = originals.map((image) => image.slice().fill(0, (SIDE * SIDE) / 2));
const inpainted = [];
for (const [seed, half] of halves.entries()) {
  const clamp = [...half].flatMap((spin, pixel) => (spin === 0 ? [] : [[String(pixel), spin]]));
  inpainted.push(...(await generate(denoiser, { clamp, draws: 1, steps: 256, seed })).states);
}

function wrong(states) {
  const pixels = states.reduce((sum, x, k) => sum + hammingDistance(x, originals[k]), 0);
  return `${((100 * pixels) / (states.length * SIDE * SIDE)).toFixed(1)}% wrong`;
}
console.log(`noisy: ${wrong(noisy)}; denoised: ${wrong(denoised.states)}`);

const rows = [generated.states, originals, noisy, denoised.states, halves, inpainted];
const shades = rows.flat().map((image) => Array.from(image, (spin) => (spin + 1) / 2));
writeFileSync(picture, pngOf(shades, { rows: SIDE, cols: SIDE }, originals.length));
