import { expect, test } from 'vitest';
import { bench } from '../engine/testing/bench.ts';

/** The terminal sends "C" at 1 ms. The chip echoes it at 13 ms, and sends a break at 25 ms. */
async function heard(serial: object) {
  const board = { serial: { baud: 1000, send: 'PTA0', receive: 'PTA0', ...serial } };
  const changes = { board, duration: '40 ms', events: [{ at: '1 ms', send: 'C' }] };
  const { drive, simulation, events } = await bench({}, changes);
  [...('0110000101' + '11' + '0000000000' + '1')].forEach((bit, i) =>
    drive(board.serial.receive, bit === '1' ? 2 : 0, (13 + i) / 1000),
  );
  simulation.runUntil(0.04);
  return events.map(({ time, value }) => [Math.round(time * 1e4) / 10, value]);
}

// Each is known in the middle of its stop bit.
const [OWN, ECHO, BREAK] = [
  [10.5, 0x43],
  [22.5, 0x43],
  [34.5, 0],
];

test.each([
  [{}, [OWN, ECHO, BREAK]],
  [{ breaks: 'ignore' }, [OWN, ECHO]],
  [{ receive: 'PTA1' }, [ECHO]],
  [{ receive: 'PTA1', breaks: 'zero' }, [ECHO, BREAK]],
])('a terminal hears itself only on one wire, and a break as it is set to: %j', async (serial, expected) => {
  expect(await heard(serial)).toEqual(expected);
});
