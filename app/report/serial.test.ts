import { expect, test } from 'vitest';
import type { RunResult } from '../../sim-core/engine/run-result.ts';
import { serialLines } from './serial.ts';

const shown = (serial: string, sent = serial.length) =>
  serialLines({ serial, eventCounts: { serial: sent } } as RunResult, { serialLines: 2, binaryBytes: 18 });

test('text stays text, with its colours, its degree signs and a stray NUL', () => {
  expect(shown('25\xb0C\r\n\x1b[1mOK\n3\n4\n')).toEqual(['25\xb0C', '\x1b[1mOK', 'and 2 more lines']);
  expect(shown('\0\nThe drive is ready to start.\n')).toEqual(['\0', 'The drive is ready to start.']);
});

test('binary data is counted, and only its start is shown, after any text before it', () => {
  expect(shown(`ready\r\n${'\xaaU\x01\n'.repeat(5000)}`, 2_000_007)).toEqual([
    'ready',
    '2000000 bytes of binary data, beginning:',
    'AA 55 01 0A AA 55 01 0A AA 55 01 0A AA 55 01 0A  .U...U...U...U..',
    `${'AA 55'.padEnd(48)} .U`,
  ]);
  expect(shown('\xff\xfe')).toEqual(['2 bytes of binary data:', `${'FF FE'.padEnd(48)} ..`]);
});
