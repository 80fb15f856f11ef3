import { Assessment, finishLine } from '../../engine/assessment.ts';
import type { RunResult } from '../../engine/run-result.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { SAME_INSTANT } from '../../base/observer.ts';
import { Replay, type Job } from './replay.ts';
import type { Recording } from './timeline.ts';

/** The bridge and the rotor at one instant. */
export interface CircuitState {
  time: number;
  /** What conducts, as masks with bits as in SWITCHES. */
  switches: number;
  diodes: number;
  /** Amperes, for phases A to C. */
  currents: number[];
  /** Electrical degrees. */
  angle: number;
  /** rpm. */
  speed: number;
}

/** `time` is where the simulation stands, or lies in the span under way. */
export function circuitOf(simulation: Simulation, time: number): CircuitState {
  const conducting = simulation.conducting();
  const value = (name: string): number => simulation.probe(name).valueAt(time);
  return {
    time,
    ...conducting,
    currents: ['ia', 'ib', 'ic'].map(value),
    angle: value('angle'),
    speed: value('speed'),
  };
}

/** Exactly at `time`, which may lie within an instruction. */
export function* circuitAt(replay: Replay, time: number): Job<CircuitState | undefined> {
  const { simulation } = replay;
  yield* replay.seekBefore(time);
  let state: CircuitState | undefined;
  const leave = simulation.observe({
    probes: [simulation.probe('ia')],
    live: true,
    span(start, end) {
      if (start <= time && time <= end) state = circuitOf(simulation, time);
    },
  });
  replay.step(time + SAME_INSTANT);
  leave();
  return state;
}

/** Judges a recording that has passed its scenario's duration, by running it again with its edits. */
export function* assess(recording: Recording): Job<RunResult> {
  const replay = new Replay(recording);
  yield* replay.seekBefore(0);
  const assessment = new Assessment(replay.simulation);
  yield* replay.runUntil(finishLine(replay.simulation.scenario));
  return assessment.result();
}
