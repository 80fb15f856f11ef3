import type * as z from 'zod/mini';
import { InputError, type Place } from '../base/input-error.ts';
import { type Field, MISSING } from './schema/structure.ts';
import { nodeAt, placeAt, plainOf, type Tree } from './tree.ts';

function explain(issue: z.core.$ZodIssue, tree: Tree): [reason: string, place: Place] {
  const prefixed = (path: PropertyKey[], reason: string): string =>
    path.length > 0 ? `${path.join('.')}: ${reason}` : reason;
  if (issue.code === 'unrecognized_keys') {
    const node = nodeAt(tree, [...issue.path, issue.keys[0]]);
    return [
      prefixed(issue.path, issue.message),
      node?.keyPlace ?? placeAt(tree, [...issue.path, issue.keys[0]]),
    ];
  }
  const place = placeAt(tree, issue.path);
  // zod has its own words for a key that is absent.
  const absent = issue.code === 'invalid_type' && !nodeAt(tree, issue.path);
  if (issue.message !== MISSING && !absent) return [prefixed(issue.path, issue.message), place];
  return [prefixed(issue.path.slice(0, -1), `"${String(issue.path.at(-1))}" ${MISSING}.`), place];
}

/** Throws the first mistake. An unknown key goes before others, since a misspelt key is also a missing one. */
export function validate<T>(field: Field<T>, tree: Tree): T {
  const result = field.safeParse(plainOf(tree));
  if (result.success) return result.data;
  const { issues } = result.error;
  const first =
    issues.find(({ path }) => path[0] === 'version' && nodeAt(tree, path)) ??
    issues.find(({ code }) => code === 'unrecognized_keys');
  const [reason, place] = explain(first ?? issues[0], tree);
  // A message quotes the value, which may be as long as the file.
  throw new InputError(reason.replace(/([^"]{500})[^"]+/g, '$1...'), place);
}
