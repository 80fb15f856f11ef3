import { type Command, InvalidArgumentError } from 'commander';

/** What `withScenarioOptions` gives a command. */
export interface ScenarioOptions {
  set?: Record<string, string>;
  firmware?: string;
  plugin?: string[];
}

function addSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, path, value] = /^\s*([^=\s][^=]*?)\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (path === undefined) throw new InvalidArgumentError('Write PATH=VALUE, such as supply.voltage=24V.');
  return { ...earlier, [path]: value.trimEnd() };
}

export function withScenarioOptions(command: Command): Command {
  return withSetAndPlugin(command).option('--firmware <FILE>', "run this image in place of the scenario's");
}

export function withSetAndPlugin(command: Command): Command {
  return command
    .option('--set <PATH=VALUE>', 'change any value of the scenario; may be repeated', addSetting)
    .option(
      '--plugin <FILE>',
      'load your own models from this module; may be repeated',
      (file, earlier: string[] = []) => [...earlier, file],
    );
}

export function withExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  dyno08 ${example}`);
  return command.addHelpText(
    'after',
    `\n${examples.length > 1 ? 'Examples' : 'Example'}:\n${lines.join('\n')}`,
  );
}

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}
