import { InputError } from '../../base/input-error.ts';
import { splitNumber } from '../../base/units/number-text.ts';
import { plainTypography } from '../../base/units/spellings.ts';
import { findUnit } from '../../base/units/unit.ts';
import { EXPRESSION_LIMITS } from '../../base/text/limits.ts';

export interface Literal {
  value: number;
  /** As written; empty for a plain number. */
  unit: string;
}

/**
 * mathjs reads neither `560µH` nor `fw.table[2].gain` as one thing, so they are taken out first. In the
 * skeleton each value stands as `0` and each name as `x`, at the place that it has in `text`.
 */
export interface Scanned {
  text: string;
  skeleton: string;
  literals: Literal[];
  names: string[];
}

const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/y;
const KEYWORD = /(?:and|or|xor|not|mod|to)\b(?![.[])/y;
const NAME = /shoot-through|fault-cleared|interrupted-current|[\p{L}_][\p{L}\w]*(?:\.\w+|::\w+|\[\w+\])*/uy;
const WHOLE_NUMBER = /(?:\$|0x)[0-9a-f]+|0b[01]+/iy;
const DECIMAL = /(?:\d+(?:[ '’_]\d{3}(?!\d))*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const DECIMAL_WITH_COMMA = /\d[\d.]*(?:,\d[\d.]*)+(?:e[+-]?\d+)?/iy;
const FIRST_SYMBOL = / ?(?:%|°(?: ?[CF]\b)?|\p{L}+)(?:\^-?\d|\d)?/uy;
const NEXT_SYMBOL = /(?: ?[*/] ?\(?|[-. ]|(?<=\^\d))(\p{L}+)(?:\^-?\d|\d)?(?![\p{L}\w([])/uy;
const UNIT_BRACKET = /\)(?:\^\d)?/y;

const HABITS: [RegExp, string][] = [
  [/&&/, 'Write "and" for &&.'],
  [/\|\|/, 'Write "or" for ||.'],
  [/!(?!=)/, 'Write "not" for !.'],
  [/=>|=</, 'Write >= or <=.'],
  [/(?<![<>=!])=(?!=)/, 'Write == to compare.'],
  [/%/, '% follows a number, as in "5 %". Write "mod" for a remainder.'],
  [/#/, 'An expression cannot hold #.'],
];

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The longest unit that begins at `start`. A measure's name ends it, unless joined on as in `N*m`. */
function unitAt(text: string, start: number, isName: (name: string) => boolean): string {
  const first = matchAt(FIRST_SYMBOL, text, start);
  if (!first) return '';
  let end = start + first[0].length;
  let longest = '';
  let bracketed = false;
  for (;;) {
    const candidate = text.slice(start, end);
    if (!bracketed) {
      if (!findUnit(candidate.trim())) return longest;
      if (!/[\w([]/.test(text.charAt(end))) longest = candidate;
    }
    const close: RegExpExecArray | null = bracketed ? matchAt(UNIT_BRACKET, text, end) : null;
    const next: RegExpExecArray | null = close ?? matchAt(NEXT_SYMBOL, text, end);
    if (!next || (!close && /[ -]/.test(next[0]) && isName(next[1]))) return longest;
    bracketed = !close && (bracketed || next[0].includes('('));
    end += next[0].length;
  }
}

/** Between a function's brackets a comma parts arguments, unless the writer's spacing says otherwise. */
function numberAt(text: string, at: number, inCall: boolean): string | undefined {
  const withComma = matchAt(DECIMAL_WITH_COMMA, text, at)?.[0];
  if (withComma && !inCall) return withComma;
  if (withComma && text.includes(', ')) {
    const [decimal, two] = [withComma.replace(',', '.'), withComma.replace(',', ', ')];
    throw new InputError(`"${withComma}" is ambiguous among arguments. Write "${decimal}" or "${two}".`);
  }
  return (matchAt(WHOLE_NUMBER, text, at) ?? matchAt(DECIMAL, text, at))?.[0];
}

/** Plain typography, but for quoted text. */
function plainText(written: string): string {
  const parts = written.replace(/[“”„]/g, '"').split(new RegExp(`(${STRING.source})`));
  const plain = (part: string): string =>
    plainTypography(`|${part}|`).slice(1, -1).replace(/≤/g, '<=').replace(/≥/g, '>=').replace(/≠/g, '!=');
  return parts
    .map((part, i) => (i % 2 ? part : plain(part)))
    .join('')
    .trim();
}

export function scan(written: string, isName: (name: string) => boolean): Scanned {
  if (written.length > EXPRESSION_LIMITS.characters) {
    throw new InputError(`An expression may have at most ${EXPRESSION_LIMITS.characters} characters.`);
  }
  const text = plainText(written);
  const literals: Literal[] = [];
  const names: string[] = [];
  /** For each open bracket, whether it is a function's. */
  const brackets: boolean[] = [];
  let skeleton = '';
  while (skeleton.length < text.length) {
    const at = skeleton.length;
    const kept = (matchAt(STRING, text, at) ?? matchAt(KEYWORD, text, at))?.[0];
    const name = matchAt(NAME, text, at)?.[0];
    const number = numberAt(text, at, brackets.at(-1) ?? false);
    if (kept) {
      const unit = kept === 'to' ? unitAt(text, at + kept.length, isName) : '';
      if (unit) literals.push({ value: 1, unit: unit.trim() });
      skeleton += kept + (unit && '0'.padStart(unit.length));
    } else if (name) {
      names.push(name);
      skeleton += 'x'.padEnd(name.length);
    } else if (number) {
      const unit = unitAt(text, at + number.length, isName);
      literals.push({ value: splitNumber(number).value, unit: unit.trim() });
      skeleton += '0'.padEnd(number.length + unit.length);
    } else {
      if ('([{'.includes(text[at])) brackets.push(/x *$/.test(skeleton));
      if (')]}'.includes(text[at])) brackets.pop();
      if (brackets.length > EXPRESSION_LIMITS.depth) throw tooDeep();
      skeleton += text[at];
    }
  }
  const unquoted = skeleton.replace(new RegExp(STRING.source, 'g'), '');
  const habit = HABITS.find(([pattern]) => pattern.test(unquoted));
  if (habit) throw new InputError(habit[1]);
  return { text, skeleton, literals, names };
}

export function tooDeep(): InputError {
  return new InputError(`An expression may be nested at most ${EXPRESSION_LIMITS.depth} deep.`);
}
