import { GATES, type PlantParameters } from '../../plant-models/parameters.ts';
import { ANALOG_SIGNALS, SENSORS } from '../../plant-models/signals.ts';
import { atPlace, InputError, orError, type Place } from '../base/input-error.ts';
import type { Probe, SignalSource } from '../base/observer.ts';
import { didYouMean, nearestLengthFirst } from '../base/suggest.ts';
import { COMMON_SPELLINGS } from '../base/units/spellings.ts';
import { findUnit } from '../base/units/unit.ts';
import { Call, EVENT_NAMES } from './call.ts';
import { EXPRESSION_LIMITS } from '../base/text/limits.ts';
import { FUNCTIONS, OPERATORS, UNARY_OPERATORS } from './expression/operations.ts';
import { tooDeep } from './expression/scan.ts';
import { parseExpression, syntaxText, type Syntax } from './expression/syntax.ts';
import { PLAIN, termUnit, toSi } from './expression/term-unit.ts';
import { constant, type Term } from './expression/term.ts';
import { signalWaveform, timeWaveform } from './expression/waveforms.ts';
import { MEASURES } from './kinds/index.ts';
import { Watch } from './watch.ts';

export interface CompilerSetup {
  source: SignalSource;
  /** The scenario's `measure`. */
  named: Record<string, string>;
  duration: number;
  /** True in `when`, where a measure stands for its value so far. */
  running: boolean;
  placeOf?(name: string): Place;
  drive: Drive;
}

export type Drive = Partial<Pick<PlantParameters, 'motor' | 'supply'>>;

interface Scope {
  depth: number;
  /** Within a measure's arguments a signal hides a named measure; elsewhere it is the other way round. */
  inMeasure: boolean;
  running: boolean;
}

/** The signals whose names a measure can share. */
const BARE_SIGNALS = new Set<string>([...ANALOG_SIGNALS, ...GATES, ...SENSORS, 'time']);
/** Scenarios older than these signals use their names for measures, so a measure shares one only if it reads that signal. */
const YIELDING_SIGNALS = new Set(['id', 'iq', 'vd', 'vq', 'vsource', 'isource', 'iturns', 'relay']);
const OF_THE_SUPPLY = /(?<![\w.])(vsource|isource|isupply|vbus)\b/;

/** An error that already says which part of the expression it is about. */
class PartError extends InputError {}

/** Turns expressions into terms. These names and functions are all that an expression can reach. */
export class Compiler {
  readonly watch = new Watch();
  private readonly measures = new Map<string, Term>();
  private readonly underWay = new Set<string>();
  private readonly signals = new Map<string, Term | InputError>();

  constructor(private readonly setup: CompilerSetup) {}

  compile(text: string): Term {
    return this.compileText(text, { depth: 0, inMeasure: false, running: this.setup.running });
  }

  measure(name: string, { depth, running }: Omit<Scope, 'inMeasure'> = { depth: 0, running: false }): Term {
    const key = `${running} ${name}`;
    const known = this.measures.get(key);
    if (known) return known;
    if (this.underWay.has(name)) throw new PartError(`The measure "${name}" depends on itself.`);
    this.underWay.add(name);
    const term = atPlace(this.setup.placeOf?.(name), () =>
      this.compileText(this.setup.named[name], { depth, inMeasure: false, running }),
    );
    this.underWay.delete(name);
    this.measures.set(key, term);
    return term;
  }

  private compileText(text: string, scope: Scope): Term {
    return this.compileSyntax(
      parseExpression(text, (name) => Object.hasOwn(this.setup.named, name)),
      scope,
    );
  }

  private compileSyntax(syntax: Syntax, outer: Scope): Term {
    const scope = { ...outer, depth: outer.depth + 1 };
    if (scope.depth > EXPRESSION_LIMITS.depth) throw new PartError(tooDeep().reason);
    const term = this.build(syntax, scope);
    if (term.size > EXPRESSION_LIMITS.terms) {
      throw new PartError(`An expression may have at most ${EXPRESSION_LIMITS.terms} terms, written out.`);
    }
    return term;
  }

  private build(syntax: Syntax, scope: Scope): Term {
    switch (syntax.type) {
      case 'value':
        return quantity(syntax.value, syntax.unit);
      case 'text':
        throw new PartError(`Text belongs in received(${syntaxText(syntax)}).`);
      case 'name':
        return this.lookUp(syntax.name, scope);
      case 'brackets':
        return this.compileSyntax(syntax.inner, scope);
      case 'call':
        return about(syntax, () => this.call(syntax, scope));
      case 'operator':
        return about(syntax, () => this.operate(syntax, scope));
    }
  }

  private operate({ operator, operands }: Syntax & { type: 'operator' }, scope: Scope): Term {
    const build = (operands.length === 1 ? UNARY_OPERATORS : OPERATORS).get(operator);
    if (!build) throw new InputError(`${operator} is not among our operators.`);
    const [left, right] = operands;
    // A word after a number was most likely meant as its unit.
    if (operator === '*' && left.type === 'value' && right.type === 'name' && !this.isName(right.name)) {
      const suggestion = !findUnit(right.name) && didYouMean(right.name, this.unitSuggestions(right.name));
      if (suggestion) throw new PartError(`"${right.name}" is neither a unit nor a signal.${suggestion}`);
    }
    return build(...operands.map((operand) => this.compileSyntax(operand, scope)));
  }

  private call(syntax: Syntax & { type: 'call' }, scope: Scope): Term {
    const { name, operands } = syntax;
    const pointwise = FUNCTIONS.get(name);
    if (pointwise) {
      if (operands.length !== pointwise.operands) {
        throw new InputError(`${name} takes ${pointwise.operands === 1 ? 'one value' : 'two values'}.`);
      }
      return pointwise.build(...operands.map((operand) => this.compileSyntax(operand, scope)));
    }
    const measure = MEASURES.get(name);
    if (!measure) {
      const known = [...MEASURES.keys(), ...FUNCTIONS.keys()];
      const advice = didYouMean(name, nearestLengthFirst(name, known)) || ` There are: ${known.join(', ')}.`;
      throw new PartError(`"${name}" is not a measure or a function.${advice}`);
    }
    const short = `${name}(${measure.parameters})`;
    const call = new Call(syntax, measure.instant ? short : `${short} or ${short.slice(0, -1)}, from, to)`, {
      watch: this.watch,
      duration: this.setup.duration,
      running: scope.running,
      outOfStep: this.outOfStep(syntax),
      compileArgument: (argument) => this.compileSyntax(argument, this.scopeOf(syntax, argument, scope)),
      isName: (candidate) => this.isName(candidate),
    });
    const term = measure.create(call);
    call.finish();
    return term;
  }

  /** What a measure looks at must be settled. `max` of several measures looks at no signal, and runs with them. */
  private scopeOf(call: Syntax & { type: 'call' }, argument: Syntax, scope: Scope): Scope {
    const isBranch = /^(min|max)$/.test(call.name) && !call.operands.some((one) => this.readsSignal(one));
    return isBranch && call.operands.includes(argument)
      ? scope
      : { ...scope, inMeasure: true, running: false };
  }

  private readsSignal(syntax: Syntax): boolean {
    if (syntax.type === 'name' && Object.hasOwn(this.setup.named, syntax.name))
      return this.sharesSignal(syntax.name);
    if (syntax.type === 'name') return !(this.signal(syntax.name) instanceof InputError);
    if (syntax.type === 'brackets') return this.readsSignal(syntax.inner);
    const isPointwise = syntax.type === 'operator' || (syntax.type === 'call' && FUNCTIONS.has(syntax.name));
    return isPointwise && syntax.operands.some((operand) => this.readsSignal(operand));
  }

  private sharesSignal(name: string): boolean {
    if (!YIELDING_SIGNALS.has(name)) return BARE_SIGNALS.has(name);
    return new RegExp(`(?<![\\w.])${name}\\b`).test(this.setup.named[name] ?? name);
  }

  /** Why the rotor's angle is not the phase of what a call looks at, if it is not. */
  private outOfStep(call: Syntax): string | undefined {
    const { motor, supply } = this.setup.drive;
    if (supply?.type === 'mains' && OF_THE_SUPPLY.test(syntaxText(call)))
      return 'the mains keep their own time';
    return motor?.type === 'induction' ? "an induction motor's rotor slips" : undefined;
  }

  private isName(name: string): boolean {
    return Object.hasOwn(this.setup.named, name) || !(this.signal(name) instanceof InputError);
  }

  private lookUp(name: string, scope: Scope): Term {
    const hidden = this.sharesSignal(name) && (scope.inMeasure || scope.running || this.underWay.has(name));
    if (Object.hasOwn(this.setup.named, name) && !hidden) return this.measure(name, scope);
    const signal = this.signal(name);
    if (!(signal instanceof InputError)) return signal;
    if (name === 'pi') return constant(Math.PI, PLAIN);
    if (name === 'true' || name === 'false') return constant(Number(name === 'true'), PLAIN, true);
    if (name.includes('.')) throw new PartError(signal.reason);
    if (EVENT_NAMES.has(name))
      throw new PartError(`"${name}" is an event. Write count(${name}) or first(${name}).`);
    if (MEASURES.has(name))
      throw new PartError(`"${name}" is a function. Write ${name}(${MEASURES.get(name)?.parameters}).`);
    const signals = this.setup.source.signals();
    // A lone letter is more often a slip than the unit that it happens to spell.
    const isUnit = findUnit(name) && (name.length > 2 || COMMON_SPELLINGS.includes(name));
    if (isUnit || signals.some(({ unit }) => unit === name)) return quantity(1, name);
    const prefixed = signals.find((other) => other.name.endsWith(`.${name}`));
    const known = [...Object.keys(this.setup.named), ...signals.map((other) => other.name), 'time'];
    const suggestion = prefixed ? ` Did you mean "${prefixed.name}"?` : didYouMean(name, known);
    throw new PartError(`"${name}" is not a signal or a named measure.${suggestion}`);
  }

  private unitSuggestions(word: string): string[] {
    if (this.setup.source.signals().some(({ unit }) => unit === word) || word === 'pi') return [];
    const sorted = (text: string): string => [...text.toLowerCase()].sort().join('');
    const sameLetters = COMMON_SPELLINGS.filter((unit) => sorted(unit) === sorted(word));
    return sameLetters.length > 0 ? sameLetters : COMMON_SPELLINGS.filter((unit) => unit[0] === word[0]);
  }

  private signal(name: string): Term | InputError {
    const signal =
      this.signals.get(name) ??
      orError(() => (name === 'time' ? timeTerm() : this.probeTerm(this.setup.source.probe(name))));
    this.signals.set(name, signal);
    return signal;
  }

  private probeTerm(probe: Probe): Term {
    const unit = termUnit(probe.unit);
    this.watch.probes.push(probe);
    return {
      form: probe.kind === 'analog' ? 'analog' : 'stepped',
      unit,
      logical: probe.kind === 'digital',
      knownAt: 0,
      size: 1,
      waveform: signalWaveform(probe, toSi(1, unit)),
    };
  }
}

function timeTerm(): Term {
  return { form: 'analog', unit: termUnit('s'), logical: false, knownAt: 0, size: 1, waveform: timeWaveform };
}

function quantity(value: number, label: string): Term {
  const unit = termUnit(label);
  return constant(toSi(value, unit), unit);
}

/** Runs `build`, and names the part of the expression in an error that does not know its own. */
function about(syntax: Syntax, build: () => Term): Term {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof PartError || error.place) throw error;
    throw new PartError(`In "${syntaxText(syntax)}": ${error.reason}`);
  }
}
