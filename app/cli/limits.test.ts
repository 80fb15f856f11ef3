import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { uniform } from '../../sim-core/base/random.ts';
import { writeSRecords } from '../../sim-core/firmware/srecord.ts';
import { describeBytes, describeCount, LIMITS } from '../../sim-core/base/text/limits.ts';
import { packageRoot } from '../node/package-root.ts';
import { dyno08 } from '../testing/cli.ts';
import { bench, GATES, RISE } from './testing/bench.ts';

const capped = (cwd: string, ...args: string[]) =>
  dyno08(['run', 'rise.yaml', ...args], {
    cwd,
    timeout: 60_000,
    env: { NODE_OPTIONS: '--max-old-space-size=256' },
  });
const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('');
const scenario = (added: string) => ({ 'rise.yaml': RISE + added });

describe('past a limit comes a refusal, within 256 MB', () => {
  it.each<[string, () => Record<string, string>, string]>([
    ['the size of a scenario', () => scenario(`# ${'x'.repeat(LIMITS.yamlBytes)}`), 'larger than the limit'],
    ['nesting in brackets', () => scenario(`seed: ${'['.repeat(500_000)}`), 'nested deeper'],
    ['nesting in lists', () => scenario(`seed:\n ${'- '.repeat(100_000)}`), 'nested deeper'],
    ['a flood of values', () => scenario(`seed: [${'1,'.repeat(500_000)}]`), 'values'],
    ['a flood of brackets', () => scenario(']\n'.repeat(500_000)), 'not valid YAML'],
    [
      'a flood of syntax errors',
      () => scenario(`seed: [${','.repeat(LIMITS.yamlTokens - 1000)}]`),
      'not valid YAML',
    ],
    [
      'aliases of aliases',
      () => scenario(`a0: &a0 [x]\n${times(30, (i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]\n`)}`),
      'aliases expanded',
    ],
    [
      'a long text, aliased',
      () => scenario(`  - &a ${'x'.repeat(900_000)}\n${'  - *a\n'.repeat(990)}`),
      'at most 2000 characters',
    ],
    [
      'events',
      () => scenario(`events:\n${'- {at: 0, clear: all}\n'.repeat(LIMITS.events + 1)}`),
      'The limit is 10000',
    ],
    ['expression depth', () => scenario(`  - ${'('.repeat(900)}1${')'.repeat(900)} > 0`), 'rise.yaml:14:'],
    ['duration', () => ({ 'rise.yaml': RISE.replace('5 ms', '1e12 s') }), 'above the limit'],
    [
      'output rows',
      () => ({ 'rise.yaml': RISE.replace('5 ms', '1 s').replace('10 us', '1 ns') }),
      '1,000,000,000 rows',
    ],
    [
      'rows of a capture',
      () => ({ 'gates.csv': GATES + '0,1,0,0,1,0,0\n'.repeat(LIMITS.csvRows) }),
      '2,000,000 rows',
    ],
    ['a line of a capture', () => ({ 'gates.csv': ','.repeat(10_000_000) }), 'characters'],
    [
      'files that extend each other',
      () => ({
        'rise.yaml': RISE.replace(/motor: .*/, 'motor: m0.yaml'),
        ...Object.fromEntries(
          Array.from({ length: 20 }, (_, i) => [`m${i}.yaml`, `extends: m${i + 1}.yaml`]),
        ),
      }),
      'limit of 16 files',
    ],
  ])('%s', (_, files, cause) => {
    const { status, stderr } = capped(bench(files()).cwd, '--csv', 'a.csv');
    expect(stderr).toContain(cause);
    expect([status, stderr.length < 500]).toEqual([2, true]);
  });

  it('the size of any other file', () => {
    const { cwd } = bench();
    truncateSync(join(cwd, 'gates.csv'), LIMITS.fileBytes + 1);
    expect(capped(cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining('limit of 64 MiB') });
  });
});

it('ends random firmware at the duration', () => {
  const noise = (seed: number, length: number) =>
    Uint8Array.from({ length }, (_, i) => 256 * uniform(seed, length, i));
  const files = Object.fromEntries(
    [1, 2, 3, 4].flatMap((seed) => {
      const vectors = noise(seed, 46).map((byte, i) => (i % 2 ? byte : 0x80 | (byte & 0x3f)));
      const image = writeSRecords([
        { address: 0x8000, bytes: noise(seed, 0x4000) },
        { address: 0xffd2, bytes: vectors },
      ]);
      const text = `version: 1\nduration: 50 ms\nfirmware: ${seed}.s19\nmotor: maxon-ec45-flat-30w`;
      return [
        [`random/${seed}.s19`, image],
        [`random/${seed}.yaml`, text],
      ];
    }),
  );
  const { status, stdout } = capped(bench(files).cwd, 'random', '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout).runs.map(({ time }: { time: number }) => time)).toEqual([
    0.005, 0.05, 0.05, 0.05, 0.05,
  ]);
});

it('states every limit in the docs', () => {
  const page = readFileSync(join(packageRoot, 'docs/input-files.md'), 'utf8');
  const shown = (name: string, limit: number) =>
    name.endsWith('Bytes') ? describeBytes(limit) : describeCount(limit);
  expect(Object.entries(LIMITS).filter(([name, limit]) => !page.includes(` ${shown(name, limit)} `))).toEqual(
    [],
  );
});
