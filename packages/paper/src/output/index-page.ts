import { figure } from '@cubewalk/core/internal';
import {
  facts,
  figureInPage,
  HOW_TO_READ,
  list,
  markup,
  note,
  origin,
  page,
  paragraph,
  section,
  table,
  verdict,
  type Figure,
  type Part,
} from '@cubewalk/report/internal/drawing';
import type { Claim } from '../claims/claim.js';
import { EXPERIMENTS, THEOREM_TARGETS, type Experiment } from '../experiments.js';
import { theoremName, theoremVerdict, type Theorem } from '../theorems.js';

export interface Verdicts {
  readonly claims: readonly Claim[];
  readonly theorems: readonly Theorem[];
  readonly stepSizes: readonly number[];
}

const link = (address: string, text = address): Part => markup`<a href="${address}">${text}</a>`;
const joined = (parts: Part[]): Part => parts.map((part, i) => [i > 0 && ' · ', part]);

export function indexPage(
  { claims, theorems, stepSizes }: Verdicts,
  figures: ReadonlyMap<Experiment, Figure>,
  command: string,
  seed?: number | string,
): string {
  return page({
    title: 'Adjusted Scores for Discrete Langevin Algorithms, reproduced',
    lead: 'The experiments of Gissler, Saremi and Bach, computed anew from exact transition matrices. Times are in steps, whatever a step costs.',
    body: [
      note(
        joined([
          link('#theorems', 'Theorems'),
          link('#settings', 'Settings'),
          ...EXPERIMENTS.map(({ id, title }) => link(`#${id}`, title)),
        ]),
      ),
      section(
        'claims',
        'The claims',
        table(['The paper claims', 'Verdict', 'Computed here'], claims.map(claimRow), 'prose'),
        note(
          markup`The paper states few parameters. Those of the two factors were chosen to give its numbers, so they show that the factors can be had, and not that they are typical: see ${link('#settings', 'the settings')}. Figures within 1% of each other count as level.`,
        ),
      ),
      section(
        'theorems',
        'The theorems',
        table(['Result', 'In short', 'Verdict'], theorems.map(theoremRow), 'prose'),
        note(
          markup`Each is compared with exact values wherever its hypotheses hold, which is a test and no proof. A bound is vacuous where it is a rate or a chance of at least 1, or a distance of at least d. Most ask for a nearly flat target, so they are tried on these: ${joined(THEOREM_TARGETS.map((target) => markup`<code>${target}</code>`))}.`,
        ),
      ),
      section('settings', 'The settings', settings(stepSizes)),
      [...figures].map(([{ id, title, target }, drawn]) =>
        section(
          id,
          title,
          note(markup`<code>${target}</code> · ${link(`${id}.svg`)}`),
          figureInPage(drawn),
        ),
      ),
      section(
        'origin',
        'How this page was made',
        facts([
          ...origin(command, seed),
          [
            'Numbers',
            joined(['results', 'claims', 'bounds', 'theorems'].map((name) => link(`${name}.csv`))),
          ],
        ]),
      ),
    ],
  });
}

const TONES = { holds: 'good', 'holds in part': 'mixed', fails: 'bad', undecided: 'note' } as const;

function claimRow({ statement, verdict: word, finding, test, exceptions, holds }: Claim): Part[] {
  const title = holds ? 'Its limits:' : 'Where it fails:';
  const where = exceptions.length > 0 && [paragraph(title), list(exceptions)];
  return [
    statement,
    verdict(TONES[word], word),
    [markup`<p><b>${finding}</b></p>`, where, note(`Test: ${test}`)],
  ];
}

function theoremRow(theorem: Theorem): Part[] {
  const { id, statement, holds, counterexample } = theorem;
  const tone = holds === null ? 'note' : holds ? 'good' : 'bad';
  return [
    markup`<b>${theoremName(id)}</b>`,
    statement,
    [verdict(tone, theoremVerdict(theorem)), counterexample && paragraph(counterexample)],
  ];
}

function settings(stepSizes: readonly number[]): Part {
  const rows = EXPERIMENTS.map(({ id, title, stated, ours }) => [
    link(`#${id}`, title),
    stated,
    ours,
  ]);
  return [
    table(['Experiment', 'The paper states', 'Our choice'], rows, 'lll'),
    paragraph(
      `Also ours are the step sizes, η = ${stepSizes.map((eta) => figure(eta)).join(', ')}, and total variation as the distance. ` +
        'The relaxation time is 1 / (1 − Re λ₂). Plain Gibbs redraws one random site at every step. ' +
        "Damped Gibbs is the paper's: it does so only with chance d·e^(−2/η), and exists while that is at most 1. " +
        'On the Ising model and on independent bits the Stein and Glauber scores are equal, so their curves coincide.',
    ),
    paragraph(HOW_TO_READ),
  ];
}
