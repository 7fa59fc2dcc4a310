import { counted, LIMITS, unknownName } from '@cubewalk/core';
import { NetworkBuilder } from '../../factors/network.js';
import { defineFormat } from '../../reading/open-file.js';
import { described, maximizeNote, quote } from '../../support/wording.js';
import { parseBlocks, type Variable } from './parse.js';
import { tableOf, type Refuse } from './table.js';
import { Tokens } from './tokens.js';

const DETECTED_BYTES = 2 ** 16;
/** Below this, a row's sum is 1 for all purposes. */
const VISIBLE_SLACK = 1e-5;

export const bif = defineFormat({
  summary: 'Bayesian networks, with the names of variables and values; log p = Σ log probability',
  comments: '/#',
  detect({ bytes }) {
    const opening = new TextDecoder().decode(bytes.slice(0, DETECTED_BYTES));
    return /^\s*(network|variable)\b[^{};]*\{/i.test(
      opening.replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ' '),
    );
  },
  read(file, options) {
    const tokens = new Tokens(file);
    const refuse: Refuse = (cause, line) => {
      throw tokens.error(cause, line);
    };
    const { variables, conditionals } = parseBlocks(tokens);
    if (variables.length === 0) refuse('The network has no variable.', tokens.line);
    const sites = new Map<string, number>();
    variables.forEach(({ name, line }, site) => {
      if (sites.has(name)) refuse(`Variable ${quote(name)} is declared twice.`, line);
      sites.set(name, site);
    });

    const builder = new NetworkBuilder(Uint8Array.from(variables, ({ values }) => values.length));
    const parentsOf: (number[] | undefined)[] = variables.map(() => undefined);
    let [slack, entries] = [0, 0];
    for (const conditional of conditionals) {
      const { line } = conditional;
      const scope = [...conditional.parents, conditional.child].map(
        (name) =>
          sites.get(name) ?? refuse(unknownName('variable', name, [...sites.keys()]).message, line),
      );
      const [parents, child] = [scope.slice(0, -1), scope[scope.length - 1]];
      if (new Set(scope).size < scope.length)
        refuse('A variable stands twice in this block.', line);
      if (parentsOf[child])
        refuse(`${quote(conditional.child)} has a second probability block.`, line);
      entries += scope.reduce((product, site) => product * variables[site].values.length, 1);
      if (entries > LIMITS.terms)
        refuse(`The tables have more than ${LIMITS.terms} entries, which is the limit.`, line);
      parentsOf[child] = parents;
      const table = tableOf(
        conditional,
        variables[child],
        parents.map((site) => variables[site]),
        refuse,
      );
      builder.addTable(scope, table.logs);
      slack = Math.max(slack, table.slack);
    }
    requireNetwork(variables, parentsOf, refuse);

    const { target, variables: kind, penalty } = builder.build(options);
    return {
      target: {
        ...target,
        labels: variables.map(({ name }) => name),
        valueLabels: variables.map(({ values }) => values),
      },
      description: described(
        `a Bayesian network of ${counted(conditionals.length, 'table')}, on ${kind}`,
        'log p = +Σ log probability',
        slack > VISIBLE_SLACK
          ? `rows are used as written, and miss a sum of 1 by up to ${slack.toPrecision(2)}`
          : undefined,
        penalty,
        maximizeNote(options),
      ),
    };
  },
});

/** Every variable has a table, and none is its own ancestor. */
function requireNetwork(
  variables: readonly Variable[],
  parentsOf: readonly (number[] | undefined)[],
  refuse: Refuse,
): void {
  const children: number[][] = variables.map(() => []);
  const waiting = variables.map(({ name, line }, site) => {
    const parents =
      parentsOf[site] ?? refuse(`Variable ${quote(name)} has no probability block.`, line);
    for (const parent of parents) children[parent].push(site);
    return parents.length;
  });
  const ordered = [...waiting.keys()].filter((site) => waiting[site] === 0);
  for (const site of ordered)
    for (const child of children[site]) if (--waiting[child] === 0) ordered.push(child);
  if (ordered.length === variables.length) return;
  // Going up through parents that are still waiting must end on a cycle.
  let site = waiting.findIndex(Boolean);
  for (let step = 0; step < variables.length; step++)
    site = parentsOf[site]?.find((parent) => waiting[parent]) ?? site;
  refuse(`Variable ${quote(variables[site].name)} is its own ancestor.`, variables[site].line);
}
