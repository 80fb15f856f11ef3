import { describe, expect, it } from 'vitest';
import { InputError } from '../../sim-core/base/input-error.ts';
import { load, HEAD } from '../../sim-core/scenario/testing/load.ts';
import { runScenario } from '../../sim-core/session/session.ts';
import { htmlReport } from './html.ts';
import type { Outcome } from './outcome.ts';
import { jsonReport } from './json.ts';
import { junitReport } from './junit.ts';
import { PLOT_COLUMNS, plots, ticks } from './plot.ts';

const HOSTILE = '</title><script>"&\x07';

async function outcomes(): Promise<Outcome[]> {
  const scenario = await load(
    `${HEAD}measure: { never: first(trip) }\nexpect: [max(ia) > 1 A]`,
    {},
    { set: { name: HOSTILE, description: HOSTILE } },
  );
  const result = { ...(await runScenario(scenario)), serial: HOSTILE };
  return [
    { file: 'test.yaml', scenario, result, traces: [] },
    { file: HOSTILE, error: new InputError(HOSTILE, { file: 'bad.yaml', line: 3 }) },
  ];
}

describe('a report', () => {
  it("shows users' text as text, and needs nothing from outside", async () => {
    const all = await outcomes();
    const html = htmlReport(all, { sources: new Map([['test.yaml', HOSTILE]]), changes: [HOSTILE] });
    for (const text of [html, junitReport(all)]) {
      expect(text).toContain('&lt;/title&gt;&lt;script&gt;&quot;&amp;\\x07');
      expect(text).not.toMatch(/<script|https?:| src=/);
      expect(text).not.toContain('\x07');
    }
    expect(html).toMatch(/SHA-256[^]*[0-9a-f]{64}/);
  });

  it('tells a failure from bad input, and an undefined measure from zero', async () => {
    const all = await outcomes();
    expect(junitReport(all)).toMatch(/<failure message="[^"]*1 A[^]*<error message="bad.yaml:3: /);
    expect(JSON.parse(jsonReport(all)).runs).toMatchObject([
      { status: 'failed', measures: [{ value: null, problem: expect.any(String) }] },
      { status: 'error', error: { file: 'bad.yaml', line: 3, message: HOSTILE } },
    ]);
  });
});

describe('a plot', () => {
  it('has round ticks that cover the values', () => {
    expect(ticks(-0.03, 0.21, 5)).toEqual([-0.05, 0, 0.05, 0.1, 0.15, 0.2, 0.25]);
  });

  it('draws a spike of one column at its time and height', () => {
    const [min, max] = [new Float64Array(PLOT_COLUMNS), new Float64Array(PLOT_COLUMNS)];
    max[PLOT_COLUMNS / 2] = 10;
    const [{ text }] = plots(
      [{ signal: { name: 'ia', unit: 'A', kind: 'analog', group: 'plant' }, min, max }],
      1,
      [],
    );
    const x = /x="([\d.]+)"[^>]*>500 ms/.exec(text)![1];
    const y = /y="([\d.]+)"[^>]*>10</.exec(text)![1];
    expect(text).toContain(` ${Number(x)},${Number(y)} `);
  });
});
