import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { nodeFiles } from '../app/node/files.ts';
import { loadScenario } from '../sim-core/scenario/load-scenario.ts';
import { Assessment, finishLine } from '../sim-core/engine/assessment.ts';
import { createSimulation } from '../sim-core/engine/simulation.ts';
import { record } from '../sim-core/engine/testing/bench.ts';

// Each folder holds a scenario, its gate signals, and the answer of ngspice 39 at a 50 ns step.
const CASES = `${nodeFiles.library}/fixtures/plant`;

/** These jump at a switching instant, where ngspice's rounded edge may fall on the other side of a sample. */
const JUMPING = ['va', 'vb', 'vc', 'ibus'];

it.each(readdirSync(CASES))('%s agrees with ngspice within a thousandth of each peak', async (name) => {
  const [header, ...lines] = gunzipSync(readFileSync(`${CASES}/${name}/expected.csv.gz`))
    .toString()
    .trim()
    .split('\n');
  const signals = header
    .split(',')
    .slice(1)
    .map((title) => title.split(' ')[0]);
  const expected = lines.map((line) => line.split(',').map(Number));

  const scenario = await loadScenario(`${CASES}/${name}/scenario.yaml`, nodeFiles);
  const simulation = await createSimulation(scenario);
  const assessment = new Assessment(simulation);
  const recorded = record(simulation, signals, scenario.record.every);
  simulation.runUntil(finishLine(scenario));
  const rows = recorded();

  signals.forEach((signal, place) => {
    const peak = Math.max(...expected.map((row) => Math.abs(row[place + 1])));
    const errors = expected
      .map(
        (row) =>
          Math.abs(rows[Math.round(row[0] / scenario.record.every)][place + 1] - row[place + 1]) / peak,
      )
      .sort((a, b) => a - b);
    const judged = JUMPING.includes(signal) ? errors.slice(0, 0.99 * errors.length) : errors;
    expect(Math.max(...judged), signal).toBeLessThan(0.001);
  });
  expect(assessment.result().energy.residual).toBeLessThan(0.001);
});
