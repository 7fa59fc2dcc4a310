// From the top down. A package imports only those on the floors below its own.
const FLOORS = [
  ['cli'],
  ['paper'],
  ['report'],
  ['node'],
  ['inference'],
  ['targets', 'scores', 'kernels', 'analysis', 'cluster', 'onnx'],
  ['core'],
];
const PORTABLE = '^packages/(core|targets|scores|kernels|analysis|inference)/src/';

const floors = FLOORS.flatMap((floor, level) =>
  floor.map((name) => ({
    name: `floor-of-${name}`,
    severity: 'error',
    from: { path: `^packages/${name}/src/` },
    to: {
      path: '^packages/',
      pathNot: `^packages/(${[name, ...FLOORS.slice(level + 1).flat()].join('|')})/`,
    },
  })),
);

module.exports = {
  forbidden: [
    ...floors,
    {
      name: 'every-package-has-a-floor',
      severity: 'error',
      from: { path: `^packages/(?!(${FLOORS.flat().join('|')})/)` },
      to: {},
    },
    {
      name: 'no-reach-into-sources',
      comment: 'Another package is imported by its name.',
      severity: 'error',
      from: { path: '^packages/([^/]+)/src/' },
      to: { path: '^packages/[^/]+/src/', pathNot: '^packages/$1/' },
    },
    {
      name: 'built-ins-are-plugins',
      comment: 'They use only what any plugin can. The exceptions are drivers, not plugins.',
      severity: 'error',
      from: {
        path: '^packages/(targets|scores|kernels)/src/',
        pathNot: '^packages/kernels/src/(tempering|annealing|replicas|ground-states)/',
      },
      to: { path: '^packages/core/dist/internal/' },
    },
    {
      name: 'runs-in-a-browser',
      severity: 'error',
      from: { path: PORTABLE },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'declared-dependencies-only',
      severity: 'error',
      from: { path: '^packages/[^/]+/src/' },
      to: { dependencyTypes: ['npm-no-pkg', 'npm-unknown', 'unknown'] },
    },
    { name: 'no-cycles-of-files', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'no-cycles-of-folders',
      scope: 'folder',
      severity: 'error',
      from: { path: '^packages/[^/]+/src/' },
      to: { circular: true },
    },
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules|/dist/' },
    exclude: { path: '^packages/[^/]+/test/' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
