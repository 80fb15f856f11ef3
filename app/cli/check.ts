import { InputError } from '../../sim-core/base/input-error.ts';
import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import { Assessment } from '../../sim-core/engine/assessment.ts';
import type { Plugin } from '../../sim-core/engine/plugin.ts';
import { createSimulation } from '../../sim-core/engine/simulation.ts';
import { formatQuantity } from '../../sim-core/base/units/quantity.ts';
import { loadPlugins } from '../library/load-plugin.ts';
import { counted } from '../report/outcome.ts';
import type { ScenarioOptions } from './options.ts';
import { motorRows } from './motor-rows.ts';
import { loadArguments, orInputError, tooManyRows } from './scenario-arguments.ts';
import { columns, EXIT, paint, printable, printError, printLines, printWarning } from './terminal.ts';

function contentRows({ firmware, gates, board, duration, events, expect }: Scenario): string[][] {
  const bytes = firmware?.segments.reduce((sum, segment) => sum + segment.bytes.length, 0) ?? 0;
  return [
    firmware
      ? [
          'firmware',
          `${firmware.files.join(', ')}: ${counted(bytes, 'byte')} for the ${board.mcu}, ${counted(firmware.variables.length, 'variable')}`,
        ]
      : ['gates', counted(gates?.times.length ?? 0, 'change')],
    [
      'run',
      `${formatQuantity(duration, 'time')}, ${counted(events.length, 'event')}, ${counted(expect.length, 'expectation')}`,
    ],
  ];
}

async function checkOne(scenario: Scenario | InputError, plugins: readonly Plugin[]): Promise<void> {
  if (scenario instanceof InputError) throw scenario;
  scenario.warnings.forEach(printWarning);
  // Setting a run up checks pins, variables, signals and expressions.
  new Assessment(await createSimulation(scenario, { plugins })).stop();
  const excess = tooManyRows(scenario);
  if (excess) printWarning(excess.message);
  printLines(process.stdout, [
    `${paint(process.stdout, 'green', 'OK')}  ${printable(scenario.file)}`,
    ...columns([...contentRows(scenario), ...motorRows(scenario)]),
  ]);
}

export async function check(names: string[], options: ScenarioOptions): Promise<number> {
  const { loaded } = await loadArguments(names, options);
  const plugins = await loadPlugins(options.plugin ?? []);
  let status: number = EXIT.passed;
  for (const { scenario } of loaded) {
    const problem = await orInputError(() => checkOne(scenario, plugins));
    if (!problem) continue;
    printError(problem);
    status = EXIT.badInput;
  }
  return status;
}
