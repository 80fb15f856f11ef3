import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../sim-core/base/input-error.ts';
import { decodeText } from '../../sim-core/base/text/decode.ts';
import { hasScenarioEnding, pathBeside } from '../../sim-core/base/text/paths.ts';
import { statOf } from '../node/files.ts';
import { realPath } from '../node/real-path.ts';

// Inputs that a command does not read itself need protection too: those of a scenario that fails to load, and of a
// plugin. Such text may not parse, so whatever in it is the path of a file counts.

const MOST_BYTES = 2 ** 22;
const QUOTED = /"[^"\n]*"|'[^'\n]*'/g;
const COMMENT = new RegExp(`(${QUOTED.source})|(?<!\\S)#.*`, 'g');
const isScript = (file: string): boolean => /\.[cm]?[jt]s$/i.test(file);

function textOf(file: string): string {
  const bytes = Buffer.alloc(Math.min(MOST_BYTES, statOf(file)?.size ?? 0));
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    readSync(descriptor, bytes);
    return decodeText(bytes, file);
  } catch (error) {
    return error instanceof InputError ? bytes.toString().replaceAll('\0', '') : '';
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function quotedIn(text: string): string[] {
  return Array.from(text.matchAll(QUOTED), ([quoted]) => quoted.slice(1, -1));
}

/** A name may hold spaces or commas, and a typo may have lost a colon or a quote, so a line is cut in several ways. */
function valuesIn(yaml: string): string[] {
  const text = yaml.replace(COMMENT, '$1');
  const cuts = [/[\r\n]|:\s/, /[\r\n,[\]{}"']|:\s/, /[\s,[\]{}"':=]/];
  const pieces = cuts.flatMap((cut) => text.split(cut));
  return [...quotedIn(text), ...pieces.map((piece) => piece.trim().replace(/^(- +|&\S+ +)+/, ''))];
}

function collect(names: Iterable<string>, beside: string, found: Set<string>): Set<string> {
  for (const name of new Set(names)) {
    const file = pathBeside(beside, name);
    if (found.has(file) || !statOf(file)?.isFile()) continue;
    found.add(file);
    if (isScript(file)) collect(quotedIn(textOf(file)), realPath(file), found);
    else if (hasScenarioEnding(file)) collect(valuesIn(textOf(file)), file, found);
  }
  return found;
}

/** The files that this YAML names, counted from the file `beside`, and those that they name in turn. */
export function filesNamedIn(yaml: string, beside = ''): string[] {
  return [...collect(valuesIn(yaml), beside, new Set())];
}

/** A scenario of any name and in any state, with the files that it names. */
export function scenarioFiles(file: string): string[] {
  return statOf(file)?.isFile() ? filesNamedIn(textOf(file), file) : [];
}

/** The plugins, and the modules and data that they name in quotes. */
export function pluginFiles(plugins: readonly string[] = []): string[] {
  return [...plugins, ...collect(plugins, '', new Set())];
}
