import { writeSRecords } from '../../sim-core/firmware/srecord.ts';
import { InputError } from '../../sim-core/base/input-error.ts';
import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import { finishLine, recordedProbes } from '../../sim-core/engine/assessment.ts';
import type { Plugin } from '../../sim-core/engine/plugin.ts';
import { type SimulationRun, startRun } from '../../sim-core/session/run.ts';
import { csvHeader, csvRows } from '../../sim-core/analysis/trace/csv.ts';
import { Envelope } from '../../sim-core/analysis/trace/envelope.ts';
import type { SampleBlock } from '../../sim-core/analysis/trace/recorder.ts';
import { VcdWriter } from '../../sim-core/analysis/trace/vcd.ts';
import { formatValue } from '../../sim-core/base/units/quantity.ts';
import type { Finished, Trace } from '../report/outcome.ts';
import { PLOT_COLUMNS } from '../report/plot.ts';
import type { RunOptions } from './options.ts';
import type { Output, Outputs } from './outputs.ts';
import type { SerialBridge } from './serial-bridge.ts';
import { printLines, StatusLine } from './terminal.ts';

/** Moves what has been recorded so far to its output, and waits for a slow reader. */
type Pump = () => Promise<void> | undefined;

function streamCsv(run: SimulationRun, output: Output): Pump {
  const blocks: SampleBlock[] = [];
  output.write(csvHeader(run.signals));
  // Writing happens outside the subscriber, where a failure can end the run. The run's own errors reach its result.
  run.samples$.subscribe({ next: (block) => blocks.push(block), error: () => {} });
  return () => {
    for (const block of blocks.splice(0)) output.write(csvRows(block));
    return output.drain?.();
  };
}

function streamVcd({ simulation }: SimulationRun, output: Output): Pump {
  const { scenario } = simulation;
  const writer = new VcdWriter(recordedProbes(simulation), scenario.record.every, (bytes) =>
    output.write(bytes),
  );
  simulation.observe(writer, finishLine(scenario));
  return () => {
    writer.flush();
    return output.drain?.();
  };
}

function followTraces({ simulation }: SimulationRun): Trace[] {
  const { duration } = simulation.scenario;
  return recordedProbes(simulation).map((probe) => {
    const envelope = new Envelope(probe, duration, PLOT_COLUMNS);
    simulation.observe(envelope, duration);
    const { name, unit, kind, group } = probe;
    return { signal: { name, unit, kind, group }, min: envelope.min, max: envelope.max };
  });
}

async function openBridge(run: SimulationRun, port: number): Promise<SerialBridge> {
  const { controller, scenario } = run.simulation;
  if (!controller.serial && !scenario.board.serial) {
    throw new InputError('--serial needs a controller with a serial port, and this scenario has none.', {
      file: scenario.file,
    });
  }
  const bridge = await (await import('./serial-bridge.ts')).SerialBridge.listen(port);
  printLines(process.stderr, [`The serial port is on ${bridge.address}.`]);
  return bridge;
}

/** The paths in `job` are reserved in `outputs` already. Its files take their places only if the run reaches its end. */
export async function runOne(
  scenario: Scenario,
  plugins: readonly Plugin[],
  job: RunOptions,
  outputs: Outputs,
): Promise<Finished> {
  const pumps: Pump[] = [];
  const progress = new StatusLine();
  const drain = async (): Promise<void> => {
    const { name, duration } = scenario;
    progress.show(
      () =>
        `${Math.floor((100 * run.simulation.time) / duration)} % of ${formatValue(duration, 's')}: ${name}`,
    );
    for (const pump of pumps) await pump();
  };
  const bridged = job.serial !== undefined;
  const run = await startRun(scenario, { plugins, drain, paused: bridged, pace: bridged ? 1 : undefined });
  const { controller } = run.simulation;
  let bridge: SerialBridge | undefined;
  try {
    if (job.saveFlash !== undefined && !controller.flashContents) {
      throw new InputError('--save-flash needs a controller with FLASH, and this scenario has none.', {
        file: scenario.file,
      });
    }
    if (job.csv !== undefined) pumps.push(streamCsv(run, outputs.open(job.csv)));
    if (job.vcd !== undefined) pumps.push(streamVcd(run, outputs.open(job.vcd)));
    const traces = job.report === undefined ? [] : followTraces(run);
    if (job.serial !== undefined) {
      bridge = await openBridge(run, job.serial);
      if (job.serialWait) await bridge.connected();
      bridge.attach(run);
      run.send({ do: 'resume' });
    }
    const result = run.withRowNotes(await run.result);
    await drain();
    if (job.saveFlash !== undefined)
      outputs.write(job.saveFlash, writeSRecords(controller.flashContents?.() ?? []));
    await outputs.commit();
    return { file: scenario.file, scenario, result, traces };
  } finally {
    run.send({ do: 'cancel' });
    progress.clear();
    bridge?.close();
    outputs.discard();
  }
}
