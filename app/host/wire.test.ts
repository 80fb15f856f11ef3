import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from './wire.ts';

test('every number, bytes and doubles arrive exactly as they were sent', () => {
  const message = fc.record(
    {
      numbers: fc.array(fc.double()),
      bytes: fc.uint8Array(),
      doubles: fc.float64Array(),
      args: fc.array(fc.option(fc.string(), { nil: undefined })),
    },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(message, (sent) => void expect(decode(encode(sent))).toEqual(sent)),
    { seed: 8 },
  );
  expect(decode(encode([NaN, -0, -Infinity]))).toEqual([NaN, -0, -Infinity]);
});

test('a view carries only its own part of a buffer', () => {
  expect(decode(encode(new Float64Array([1, 2, 3]).subarray(1, 2)))).toEqual(new Float64Array([2]));
  expect(decode(encode(Buffer.from('abc').subarray(1)))).toEqual(new Uint8Array([98, 99]));
});
