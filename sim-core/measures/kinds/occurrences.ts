import type { Accumulator, Occurrence, Tracking } from '../measure.ts';

type Reading = Pick<Accumulator, 'state' | 'decided' | 'result' | 'explain'>;

/**
 * Tells `happened` of each occurrence. A condition occurs when it becomes true; `heldAtStart` says whether it
 * also does by being true as the window opens.
 */
export function listen(
  occurrence: Occurrence,
  heldAtStart: boolean,
  happened: (time: number) => void,
  reading: Reading,
): Pick<Tracking, 'accumulator' | 'waveform' | 'events'> {
  if ('condition' in occurrence) {
    const state = Object.assign(reading.state, { level: heldAtStart ? 0 : 1 });
    const add: Accumulator['add'] = (cubic, { start }) => {
      if (cubic[0] > state.level) happened(start);
      state.level = cubic[0];
    };
    return { accumulator: { ...reading, add }, waveform: occurrence.condition };
  }
  const { events, text } = occurrence;
  if (text === undefined) return { accumulator: { ...reading, event: happened }, events };
  const state = Object.assign(reading.state, { tail: '' });
  const event: Accumulator['event'] = (time, value) => {
    state.tail = (state.tail + String.fromCharCode(value)).slice(-text.length);
    if (state.tail !== text) return;
    state.tail = '';
    happened(time);
  };
  return { accumulator: { ...reading, event }, events };
}
