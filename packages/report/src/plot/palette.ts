/** Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. */
export const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  vermilion: '#d55e00',
  sky: '#56b4e9',
  purple: '#cc79a7',
  // Their black and yellow are lost on a dark and on a light page. These two show on both.
  grey: '#8c8c8c',
  olive: '#999933',
};

const GOLDEN_ANGLE = 137.508;

/** For any number of further series: each far in hue, and apart in lightness, from the one before. */
export function spareColour(index: number): string {
  return `hsl(${Math.round(250 + GOLDEN_ANGLE * index) % 360},55%,${[52, 36, 66][index % 3]}%)`;
}

const [LOW, MIDDLE, HIGH] = [
  [0, 94, 160],
  [236, 234, 230],
  [200, 80, 0],
];

/** From blue at 0 through a pale grey to vermilion at 1. */
export function chanceColour(chance: number): string {
  const end = chance < 0.5 ? LOW : HIGH;
  const share = Math.abs(2 * chance - 1);
  const channels = MIDDLE.map((middle, i) => Math.round(middle + share * (end[i] - middle)));
  return `#${Buffer.from(channels).toString('hex')}`;
}

/** Outlines within [−1, 1]²: a disc, a square, a triangle, a diamond, a triangle on its tip, a cross. */
export const SHAPES = [
  'M1,0A1,1,0,1,1,-1,0A1,1,0,1,1,1,0Z',
  'M-.9,-.9H.9V.9H-.9Z',
  'M0,-1.2L1.1,.8H-1.1Z',
  'M0,-1.2L1.2,0L0,1.2L-1.2,0Z',
  'M0,1.2L1.1,-.8H-1.1Z',
  'M-.4,-1.1H.4V-.4H1.1V.4H.4V1.1H-.4V.4H-1.1V-.4H-.4Z',
];
