import { InputError } from '../../base/input-error.ts';
import { custom, list, mapping, named, optional } from './structure.ts';
import { text, wholeNumber } from './values.ts';
import { STUDY_LIMITS } from '../../base/text/limits.ts';
import { flowText } from '../tree.ts';

// A scenario's `sweep` and `tune` sections. Values become the text that `--vary` and `--set` would take.

const values = custom(
  { title: 'list, range or tolerance', keywords: { type: ['string', 'array'] } },
  (value) => {
    if (typeof value === 'object' && !Array.isArray(value)) {
      throw new InputError('This should be a list, a range or a tolerance, not a mapping.');
    }
    return Array.isArray(value) ? flowText(value) : String(value);
  },
);

const setting = custom(
  { title: 'value', keywords: { type: ['string', 'number', 'boolean', 'array', 'object'] } },
  (value) => (typeof value === 'object' ? flowText(value) : String(value)),
);

const seed = optional(wholeNumber([0, 2 ** 32 - 1], 'The same seed gives the same study.'));

const cases = (description: string): ReturnType<typeof list<Record<string, string>>> =>
  list(
    named(setting, STUDY_LIMITS.paths, 'Values by dotted path.'),
    { most: STUDY_LIMITS.cases },
    description,
  );

export const sweepSection = mapping(
  {
    vary: optional(
      named(
        values,
        STUDY_LIMITS.paths,
        'By dotted path: `[20, 40]`, `0 .. 300 deg step 60 deg` or `+-10 %`.',
      ),
    ),
    samples: optional(wholeNumber([1, STUDY_LIMITS.runs], 'Draws of the random values at each grid point.')),
    seed,
  },
  { description: 'What `dyno08 sweep` varies. A single run ignores it.' },
);

export const tuneSection = mapping(
  {
    vary: optional(
      named(text(undefined, 'range'), STUDY_LIMITS.paths, 'Bounds by dotted path: `fw.kp: 1 .. 400`.'),
    ),
    minimise: optional(text('A named measure or an expression.', 'expression')),
    cases: optional(cases('Further operating points that the search must satisfy.')),
    verify: optional(cases('Operating points that the search does not use, on which its result is tried.')),
    runs: optional(wholeNumber([1, STUDY_LIMITS.candidates], 'How many sets of values to try.')),
    seed,
  },
  { description: 'What `dyno08 tune` searches. A single run ignores it.' },
);
