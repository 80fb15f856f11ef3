import { expect, onTestFinished, test } from 'vitest';
import { InputError } from '../../sim-core/base/input-error.ts';
import { connect } from './channel.ts';

function remote<Calls extends object>(calls: Calls) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  connect(port1, calls);
  return connect<Calls>(port2);
}

test("the user's mistake arrives as an InputError with its place, and ours does not", async () => {
  const place = { file: 'a.yaml', line: 3, column: 7 };
  const worker = remote({
    theirs() {
      throw new InputError('no such pin', place);
    },
    ours: () => Promise.reject(new RangeError('out of step')),
  });
  const theirs = await worker.theirs().catch((error) => error);
  expect(theirs).toBeInstanceOf(InputError);
  expect(theirs).toMatchObject({ reason: 'no such pin', place });
  const ours = await worker.ours().catch((error) => error);
  expect(ours).not.toBeInstanceOf(InputError);
  expect(ours.message).toBe('out of step');
});

test('no call is left waiting for what cannot be sent, or for a worker that is gone', async () => {
  const worker = remote({
    echo: (value: unknown) => value,
    code: () => () => {},
    never: () => new Promise(() => {}),
  });
  await expect(worker.code()).rejects.toThrow();
  await expect(worker.echo(() => {})).rejects.toThrow();
  const waiting = worker.never();
  expect(await worker.echo(new Float64Array([NaN, -0]))).toEqual(new Float64Array([NaN, -0]));
  worker.$close(new Error('restarted'));
  await expect(waiting).rejects.toThrow('restarted');
});
