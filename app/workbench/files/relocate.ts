import { visit } from 'yaml';
import { parseYaml } from '../../../sim-core/scenario/yaml-document.ts';
import { isAbsolutePath, pathBeside } from '../../../sim-core/base/text/paths.ts';

/** A path that climbs higher than this is more likely to survive a move if it is absolute. */
const MOST_CLIMBS = 2;

function pathFrom(file: string, target: string): string {
  const from = file.split('/').slice(0, -1);
  const to = target.split('/');
  const differing = from.findIndex((name, index) => name !== to[index]);
  const shared = differing < 0 ? from.length : differing;
  const climbs = from.length - shared;
  if (shared < 2 || climbs > MOST_CLIMBS) return target;
  return [...Array<string>(climbs).fill('..'), ...to.slice(shared)].join('/');
}

/**
 * The text of the scenario `from`, changed so that it finds the same `inputs` when it lies at `to`, or
 * anywhere if that is not known. Nothing but those paths is touched.
 */
export function relocated(text: string, inputs: readonly string[], from: string, to?: string): string {
  const { document, source } = parseYaml(text, from);
  const known = new Set(inputs.map((input) => input.toLowerCase()));
  let result = '';
  let copied = 0;
  visit(document, {
    Scalar(role, { value, range }) {
      if (role === 'key' || typeof value !== 'string' || !range || isAbsolutePath(value)) return;
      const input = pathBeside(from, value);
      if (!known.has(input.toLowerCase()) || (to && pathBeside(to, value) === input)) return;
      const path = to ? pathFrom(to, input) : input;
      const plain = /^[\w./-]+$/.test(path) && !/['"]/.test(source[range[0]]);
      result += source.slice(copied, range[0]) + (plain ? path : JSON.stringify(path));
      copied = range[1];
    },
  });
  return result + source.slice(copied);
}
