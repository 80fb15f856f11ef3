import { InputError } from '../base/input-error.ts';
import { didYouMean } from '../base/suggest.ts';
import { isForeign } from './elf/elf-file.ts';
import type { DataType, Firmware, Variable } from './firmware.ts';
import { DEEPEST_TYPE, type Member } from './symbols/types.ts';

// How variables, members and elements are named. A static may always be written `scope.name`.

const STEP = /^(?:\.([A-Za-z_]\w*)|\[(\d+)\])/;

/** A variable, or a part of one. */
export type Part = Omit<Variable, 'scope' | 'local'>;

const qualified = ({ name, scope }: Variable): string => (scope ? `${scope}.${name}` : name);
const rank = ({ scope, local }: Variable): number => (local ? 2 : scope ? 1 : 0);

/** Those that a bare name may mean: a global hides a file's static, and that hides a function's. */
function foremost(namesakes: Variable[]): Variable[] {
  const best = namesakes.reduce((lowest, variable) => Math.min(lowest, rank(variable)), Infinity);
  return namesakes.filter((variable) => rank(variable) === best);
}

function groupBy(variables: Variable[], key: (variable: Variable) => string): Map<string, Variable[]> {
  const groups = new Map<string, Variable[]>();
  for (const variable of variables) {
    const group = groups.get(key(variable));
    if (group) group.push(variable);
    else groups.set(key(variable), [variable]);
  }
  return groups;
}

/** Each variable under the shortest name that means it alone. A function's variables keep their scope. */
export function namedVariables({ variables }: Firmware): Part[] {
  const bare = new Set(
    [...groupBy(variables, ({ name }) => name).values()]
      .map(foremost)
      .filter((group) => group.length === 1)
      .flat(),
  );
  const byFullName = groupBy(variables, qualified);
  return variables.flatMap((variable) => {
    if (bare.has(variable) && !variable.local) return [variable];
    return byFullName.get(qualified(variable))?.length === 1
      ? [{ ...variable, name: qualified(variable) }]
      : [];
  });
}

/** The members of an unnamed struct or union count as its parent's. */
export function membersOf(type: DataType): Member[] {
  const members = new Map<string, Member>();
  const seen = new Set<DataType>();
  const collect = (parent: DataType, base: number, depth: number): void => {
    if (parent.kind !== 'struct' || depth > DEEPEST_TYPE || seen.has(parent)) return;
    seen.add(parent);
    for (const member of parent.members) {
      if (member.name) members.set(member.name, { ...member, offset: base + member.offset });
      else collect(member.type, base + member.offset, depth + 1);
    }
  };
  collect(type, 0, 0);
  return [...members.values()];
}

/** A member or an element. `step` is what it adds to the name. */
export function partOf(part: Part, step: string, { offset, type }: Omit<Member, 'name'>): Part {
  return { ...part, name: part.name + step, address: part.address + offset, type };
}

function stepInto(part: Part, rest: string): Part {
  for (let path = rest; path !== '';) {
    const { name, type } = part;
    const step = STEP.exec(path);
    if (!step)
      throw new InputError(`"${name}${path}" is not a variable's name. Write it like "motor.gains[1]".`);
    if (!type || (type.kind === 'scalar' && type.assumed === 'type')) {
      throw new InputError(
        `The symbols give no type for "${name}", so its parts are unknown. Declare "${name}${path}" by address and type under firmware.variables.`,
      );
    }
    let inner: Omit<Member, 'name'> | undefined;
    if (step[1]) {
      const members = membersOf(type);
      inner = members.find((member) => member.name === step[1]);
      const known = members.map((member) => member.name);
      if (!inner) throw new InputError(`"${name}" has no member "${step[1]}".${didYouMean(step[1], known)}`);
    } else {
      const index = Number(step[2]);
      if (type.kind !== 'array') throw new InputError(`"${name}" is not an array.`);
      if (index >= type.length)
        throw new InputError(`"${name}" has the elements 0 to ${type.length - 1}, not ${index}.`);
      inner = { offset: index * type.element.size, type: type.element };
    }
    part = partOf(part, step[0], inner);
    path = path.slice(step[0].length);
  }
  return part;
}

function unknownName(firmware: Firmware, name: string): InputError {
  if (firmware.variables.length === 0) {
    return new InputError(
      `There is no variable "${name}": the firmware has no symbols. Give an ELF built with debug data, ` +
        'name a .cdb or .map under firmware.symbols, or declare the variable under firmware.variables.',
    );
  }
  if (firmware.functions.some((symbol) => symbol.name === name)) {
    return new InputError(`"${name}" is a function, not a variable.`);
  }
  const known = namedVariables(firmware).map((variable) => variable.name);
  const hint = didYouMean(name, known) || didYouMean(name.replace(/[.[].*/, ''), known);
  const builtFor = isForeign(firmware.processor) ? `, which was built for ${firmware.processor},` : '';
  return new InputError(`The firmware${builtFor} has no variable "${name}".${hint}`);
}

/** Undefined where no variable's `label` begins the name. A declared `motor.kp` wins over the struct `motor`. */
function locateBy(
  variables: Variable[],
  name: string,
  label: (variable: Variable) => string,
): Part | undefined {
  const begins = (head: string): boolean =>
    name.startsWith(head) && /^($|[.[])/.test(name.slice(head.length));
  const head = variables.map(label).filter(begins).sort().at(-1);
  if (head === undefined) return undefined;
  const candidates = foremost(variables.filter((variable) => label(variable) === head));
  if (candidates.length > 1) {
    const choices = [...new Set(candidates.map(qualified))].slice(0, 6);
    const advice =
      choices.length > 1
        ? `Write ${choices.join(' or ')}.`
        : 'Declare the one you mean by its address, under firmware.variables.';
    throw new InputError(`${candidates.length} variables are named "${head}". ${advice}`);
  }
  return stepInto({ ...candidates[0], name: head }, name.slice(head.length));
}

/**
 * What a name such as `kp`, `motor.gains[1]` or `speed_loop.integral` stands for. It is read as C would
 * read it, and only if that fails as a static with its scope.
 */
export function locate(firmware: Firmware, name: string): Part {
  const statics = firmware.variables.filter(({ scope }) => scope);
  let part: Part | undefined;
  try {
    part = locateBy(firmware.variables, name, (variable) => variable.name);
  } catch (error) {
    part = locateBy(statics, name, qualified);
    if (!part) throw error;
  }
  part ??= locateBy(statics, name, qualified);
  if (!part) throw unknownName(firmware, name);
  return part;
}
