import { basename, dirname, relative, resolve } from 'node:path';
import { loadFirmware } from '../../sim-core/firmware/load-firmware.ts';
import { symbolsBeside } from '../../sim-core/firmware/symbols-beside.ts';
import { listScalars } from '../../sim-core/firmware/variables.ts';
import { loadScenario } from '../../sim-core/scenario/load-scenario.ts';
import { starterScenario } from '../../sim-core/scenario/starter.ts';
import { createSimulation } from '../../sim-core/engine/simulation.ts';
import { isPresetName } from '../../sim-core/scenario/presets.ts';
import { normalizePath, stemOf } from '../../sim-core/base/text/paths.ts';
import { nodeFiles } from '../node/files.ts';
import { plainPath } from '../node/real-path.ts';
import { schemaLocation } from '../node/package-root.ts';
import { isStandardOutput, Outputs } from './outputs.ts';
import { EXIT, printable, printLines, printWarning } from './terminal.ts';

export async function init(argument: string, options: { output?: string; motor?: string }): Promise<number> {
  const image = normalizePath(argument);
  const bytes = await nodeFiles.read(image);
  const firmware = loadFirmware([{ file: image, bytes }]);
  const symbols =
    firmware.variables.length > 0 ? undefined : await symbolsBeside({ file: image, bytes }, nodeFiles);
  const output = options.output ?? `${stemOf(image)}.yaml`;
  const toFile = !isStandardOutput(output);
  const outputs = new Outputs([]);
  outputs.reserve(output, '--output', { replace: false });
  const file = toFile ? plainPath(output) : 'scenario.yaml';
  const fromScenario = (path: string): string =>
    normalizePath(relative(resolve(dirname(file)), normalizePath(path)));
  const { motor } = options;
  const starter = {
    motor: motor === undefined || isPresetName(motor) ? motor : fromScenario(motor),
    // Of the MCUs that we run, only the AVR is little-endian.
    board: firmware.byteOrder === 'little' ? 'avr-six-step' : undefined,
    symbols: symbols?.file && fromScenario(symbols.file),
    schema: schemaLocation(resolve(dirname(file))),
  };

  // What is written has been seen to load.
  const text = starterScenario(fromScenario(image), starter);
  const scenario = await loadScenario(file, nodeFiles, { text, set: motor === undefined ? {} : { motor } });
  await createSimulation(scenario);
  symbols?.warnings.forEach(printWarning);
  scenario.warnings.forEach(printWarning);
  const variables = scenario.firmware && listScalars(scenario.firmware).map(({ name }) => name);
  outputs.write(output, starterScenario(fromScenario(image), { ...starter, variables }));
  await outputs.commit();
  if (toFile) {
    const place = plainPath(outputs.placeOf(output));
    const name = printable(/\s/.test(place) ? `"${place}"` : place);
    printLines(process.stdout, [
      `Wrote ${name} for ${printable(basename(image))}. Put in your motor and board, then:`,
      `  dyno08 check ${name}`,
      `  dyno08 run ${name}`,
    ]);
  }
  return EXIT.passed;
}
