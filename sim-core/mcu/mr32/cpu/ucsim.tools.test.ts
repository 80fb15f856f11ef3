import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { compile, runInUcsim, runOnChip } from '../../../../app/bench/ucsim.ts';
import { createMr32 } from '../index.ts';

const folder = mkdtempSync(join(tmpdir(), 'dyno08-ucsim-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

// Each program's last result is known without a simulator, which shows that it did its work.
describe.each([
  ['integer', 610],
  ['float', 141421],
  ['library', 876544],
])('%s.c', (name, last) => {
  test.each([['--opt-code-speed'], ['--opt-code-size'], ['--no-peep']])(
    'leaves the results of ucsim with %s',
    (option) => {
      const image = compile(fileURLToPath(new URL(`fixtures/${name}.c`, import.meta.url)), folder, [option]);
      const ours = runOnChip(createMr32, image);
      expect(ours.results).toEqual(runInUcsim(image).results);
      expect(ours.results[15]).toBe(last);
      expect(ours.events).toEqual([]);
    },
  );
});
