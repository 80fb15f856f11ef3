import { InputError } from '../../base/input-error.ts';
import { mathjsParser } from '../../base/mathjs.ts';
import { scan, tooDeep, type Literal, type Scanned } from './scan.ts';

export type Syntax =
  | ({ type: 'value' } & Literal)
  | { type: 'text'; text: string }
  | { type: 'name'; name: string }
  | { type: 'brackets'; inner: Syntax }
  /** `operator` is as written; `?` takes three operands. */
  | { type: 'operator'; operator: string; operands: Syntax[] }
  | { type: 'call'; name: string; operands: Syntax[] };

const RELATIONS: Record<string, string> = {
  equal: '==',
  unequal: '!=',
  smaller: '<',
  larger: '>',
  smallerEq: '<=',
  largerEq: '>=',
};

const refused = (what: string) => (): never => {
  throw new InputError(`An expression cannot hold ${what}.`);
};

const operation = (operator: string, operands: Syntax[]): Syntax => ({
  type: 'operator',
  operator,
  operands,
});

/** What the skeleton under way stands for. There is one parser, since a sweep would compile each new one afresh. */
let filling: Pick<Scanned, 'literals' | 'names'> = { literals: [], names: [] };
let parser: ((skeleton: string) => Syntax) | undefined;

function createParser(): (skeleton: string) => Syntax {
  return mathjsParser<Syntax>(() => filling.literals.shift(), {
    ConstantNode: (value: Literal | string | undefined) => {
      if (value === undefined) throw new InputError('The expression is empty.');
      return typeof value === 'string' ? { type: 'text', text: value } : { type: 'value', ...value };
    },
    SymbolNode: (name: string) => ({
      type: 'name',
      name: (name === 'x' && filling.names.shift()) || name,
    }),
    ParenthesisNode: (inner: Syntax) => ({ type: 'brackets', inner }),
    OperatorNode: (operator: string, _: string, operands: Syntax[]) => operation(operator, operands),
    ConditionalNode: (...operands: Syntax[]) => operation('?', operands),
    RelationalNode: (relations: string[], sides: Syntax[]) =>
      relations
        .map((relation, i) => operation(RELATIONS[relation], sides.slice(i, i + 2)))
        .reduce((before, next) => operation('and', [before, next])),
    FunctionNode: (called: Syntax, operands: Syntax[]) => ({
      type: 'call',
      name: syntaxText(called),
      operands,
    }),
    AccessorNode: refused('a property or an index'),
    IndexNode: refused('a property or an index'),
    ArrayNode: refused('a list'),
    ObjectNode: refused('a mapping'),
    RangeNode: refused('a range'),
    BlockNode: refused('several statements'),
    AssignmentNode: refused('an assignment'),
    FunctionAssignmentNode: refused('an assignment'),
  });
}

/** `isName` tells named measures from the units that they may spell. */
export function parseExpression(written: string, isName: (name: string) => boolean): Syntax {
  const scanned = scan(written, isName);
  filling = scanned;
  try {
    return (parser ??= createParser())(scanned.skeleton);
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    if (!(error instanceof Error && 'char' in error)) throw error;
    throw syntaxError(scanned.text, Number(error.char), error.message);
  }
}

function syntaxError(text: string, column: number, message: string): InputError {
  const rest = text.slice(column - 1);
  if (message.startsWith('End of string')) return new InputError(`A quotation mark is missing in "${text}".`);
  if (rest !== '') return new InputError(`Cannot read "${rest}" in "${text}".`);
  const unclosed = message.startsWith('Parenthesis');
  return new InputError(
    unclosed ? `A closing bracket is missing in "${text}".` : `"${text}" ends too early.`,
  );
}

/** For messages. */
export function syntaxText(syntax: Syntax): string {
  switch (syntax.type) {
    case 'value':
      return `${syntax.value} ${syntax.unit}`.trim();
    case 'text':
      return JSON.stringify(syntax.text);
    case 'name':
      return syntax.name;
    case 'brackets':
      return `(${syntaxText(syntax.inner)})`;
    case 'call':
      return `${syntax.name}(${syntax.operands.map(syntaxText).join(', ')})`;
    case 'operator': {
      const [a, b, c] = syntax.operands.map(syntaxText);
      if (b === undefined) return syntax.operator === 'not' ? `not ${a}` : syntax.operator + a;
      return c === undefined ? `${a} ${syntax.operator} ${b}` : `${a} ? ${b} : ${c}`;
    }
  }
}
