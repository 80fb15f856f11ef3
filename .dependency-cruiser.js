// Which files may import which. Imports of types count; tests may import anything.

/** The folders within each, from high to low. One imports only from later entries, and `a|b` not from each other. */
const ORDER = {
  '': ['app', 'sim-core', 'plant-models'],
  'app/': ['bench|release|scripts', 'cli', 'electron|library|report|workbench', 'host', 'worker', 'node'],
  'sim-core/': [
    'studies',
    'session',
    'analysis',
    'engine',
    'measures',
    'board',
    'scenario',
    'mcu',
    'firmware',
    'base',
  ],
  'sim-core/analysis/': ['timeline', 'trace'],
  'sim-core/mcu/': ['controllers', 'mr32|avr|contract', 'instrumentation'],
  'sim-core/mcu/mr32/': [
    'execution',
    'diagnostics',
    'system|pwmmc|timer|adc|spi|sci',
    'core',
    'parts',
    'cpu',
    'device',
  ],
  'plant-models/': ['components', 'network', 'solver'],
};

const forbid = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const ordered = Object.entries(ORDER).flatMap(([parent, ranks]) =>
  ranks.map((rank, i) =>
    forbid(
      'folder-order',
      `The order is ${ranks.join(', ')}.`,
      { path: `^${parent}(${rank})/` },
      { path: `^${parent}(${ranks.slice(0, i + 1).join('|')})/`, pathNot: `^${parent}$1/` },
    ),
  ),
);

export default {
  forbidden: [
    forbid('no-cycle', 'Move what both need into a third file, or pass it in.', {}, { circular: true }),
    ...ordered,
    forbid(
      'unordered-folder',
      'Give the folder its place in ORDER.',
      { path: `^sim-core/(?!(${ORDER['sim-core/'].join('|')})/)` },
      {},
    ),
    forbid(
      'interface-first',
      'The controller interface knows no controller.',
      { path: '^sim-core/mcu/[^/]+$' },
      { path: '^sim-core/mcu/[^/]+/' },
    ),
    forbid(
      'chip-last',
      'The files that assemble the chip stand above its parts.',
      { path: '^sim-core/mcu/mr32/[^/]+/' },
      { path: '^sim-core/mcu/mr32/[^/]+$' },
    ),
    forbid(
      'chip-internals',
      'Nothing outside the MR32 folder knows its registers: import mr32/index.ts.',
      { pathNot: ['^sim-core/mcu/mr32/', '^app/scripts/build-kernels\\.ts$'] },
      { path: '^sim-core/mcu/mr32/(?!index\\.ts$)' },
    ),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: 'node_modules',
    exclude: ['node_modules', '\\.test\\.tsx?$', '/(testing|fixtures)/', 'kernel-binary\\.js$', '^dist/'],
  },
};
