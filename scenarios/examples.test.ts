import { describe, expect, it } from 'vitest';
import { nodeFiles } from '../app/node/files.ts';
import { listExamples } from '../sim-core/scenario/library.ts';
import { loadScenario } from '../sim-core/scenario/load-scenario.ts';
import { runScenario } from '../sim-core/session/session.ts';
import { failures } from './testing/drive.ts';

describe.each(await listExamples(nodeFiles))('the example $name', ({ file, description }) => {
  it('says what it shows, expects something, and passes without a warning or a note from the chip', async () => {
    const scenario = await loadScenario(file, nodeFiles);
    const result = await runScenario(scenario);
    expect(description).not.toBe('');
    expect(result.expectations).not.toEqual([]);
    expect(failures(result)).toEqual([]);
    expect(scenario.warnings).toEqual([]);
    expect(
      result.events.filter(
        ({ kind, address }) => kind === 'warning' || (kind === 'note' && address !== undefined),
      ),
    ).toEqual([]);
  });
});
