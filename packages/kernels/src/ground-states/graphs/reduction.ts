// Exact reductions: the best state of what remains lifts to a best state of the whole, and no state
// gets worse by being projected and lifted.
import { Blocks } from './blocks.js';
import { chained, Edges, type Coarsening, type SpinGraph } from './spin-graph.js';

/** Each pass builds the graph anew, so on a large one it has to remove this share of the sites. */
const LEAST_SHARE = 0.01;

export function reduce(graph: SpinGraph, isLate = (): boolean => false): Coarsening {
  let reduction = chained(graph, []);
  while (!isLate()) {
    const { graph: rest } = reduction;
    const least = Math.max(1, LEAST_SHARE * rest.size);
    const step = tieDominated(rest, least) ?? eliminateStars(rest, least);
    if (!step) break;
    reduction = chained(graph, [reduction, step]);
  }
  return reduction;
}

/**
 * A site with one coupling as strong as all its others together may follow that one: a leaf, a link
 * of a chain, a variable that its field decides. Tying others first leaves that true.
 */
function tieDominated(graph: SpinGraph, least: number): Coarsening | undefined {
  const { size, offsets, neighbours, couplings } = graph;
  const blocks = new Blocks(graph);
  for (let site = 0; site < size; site++) {
    let strongest = offsets[site];
    let others = 0;
    for (let k = strongest + 1; k < offsets[site + 1]; k++) {
      const isStronger = Math.abs(couplings[k]) > Math.abs(couplings[strongest]);
      others += Math.abs(couplings[isStronger ? strongest : k]);
      if (isStronger) strongest = k;
    }
    // A site without couplings may follow any other.
    if (strongest === offsets[site + 1]) blocks.tie(site, size - 1, 1);
    else if (Math.abs(couplings[strongest]) >= others)
      blocks.tie(site, neighbours[strongest], Math.sign(couplings[strongest]));
  }
  return size - blocks.count >= least ? blocks.contract() : undefined;
}

/** The star-triangle transformation: |ax + by + cz| is a constant plus couplings among x, y and z. */
function eliminateStars(graph: SpinGraph, least: number): Coarsening | undefined {
  const { size, offsets, neighbours, couplings } = graph;
  // The new index of each site, or −1 for a centre. No two centres are neighbours.
  const places = new Int32Array(size);
  let left = 0;
  for (let site = 0; site < size; site++) {
    const k = offsets[site];
    const isCentre =
      offsets[site + 1] - k === 3 &&
      Math.min(places[neighbours[k]], places[neighbours[k + 1]], places[neighbours[k + 2]]) >= 0;
    places[site] = isCentre ? -1 : left++;
  }
  if (size - left < least) return undefined;

  const edges = new Edges(neighbours.length / 2);
  const [rays, weights] = [new Int32Array(3 * (size - left)), new Float64Array(3 * (size - left))];
  for (let site = 0, ray = 0; site < size; site++) {
    const first = offsets[site];
    for (let k = first; k < offsets[site + 1]; k++) {
      const end = places[neighbours[k]];
      if (places[site] >= 0) {
        if (end > places[site]) edges.add(places[site], end, couplings[k]);
        continue;
      }
      const next = first + ((k - first + 1) % 3);
      const third = first + ((k - first + 2) % 3);
      edges.add(
        end,
        places[neighbours[next]],
        side(couplings[k], couplings[next], couplings[third]),
      );
      rays[ray] = end;
      weights[ray++] = couplings[k];
    }
  }
  return { graph: edges.graph(left), ...starMaps(places, rays, weights) };
}

/** The coupling of x and y. This form is exact where c is far weaker or stronger than a and b. */
function side(a: number, b: number, c: number): number {
  const weaker = Math.min(Math.abs(a), Math.abs(b));
  const half = (Math.max(Math.abs(a), Math.abs(b)) - Math.abs(c) + weaker) / 2;
  return Math.sign(a) * Math.sign(b) * Math.max(0, Math.min(weaker, half));
}

function starMaps(
  places: Int32Array,
  rays: Int32Array,
  weights: Float64Array,
): Omit<Coarsening, 'graph'> {
  return {
    lift(x) {
      const fine = new Int8Array(places.length);
      for (let site = 0, ray = 0; site < fine.length; site++) {
        let field = places[site] >= 0 ? x[places[site]] : 0;
        for (let k = 0; k < 3 && places[site] < 0; k++, ray++) field += weights[ray] * x[rays[ray]];
        fine[site] = field < 0 ? -1 : 1;
      }
      return fine;
    },
    project: (x) => x.filter((_, site) => places[site] >= 0),
  };
}
