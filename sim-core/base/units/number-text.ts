import { InputError } from '../input-error.ts';
import { plainTypography } from './spellings.ts';

const LONGEST_VALUE = 200;
const WHOLE_NUMBER = /^([+-]?)(?:(?:\$|0x)([0-9a-f]+)|0b([01]+))$/i;
const DECIMAL = /^([+-]?) ?((?:\d|[.,](?=\d))(?:[\d.,]|[ '’_](?=\d{3}(?!\d)))*)(e[+-]?\d+)? ?(.*)$/i;

/** Digits with any grouping and either decimal mark, as JavaScript would write them. */
function plainDigits(written: string, whole: string): string {
  const digits = written.replace(/[ '’_]/g, '');
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [thousands, decimal] = [digits.replace(',', ''), Number(digits.replace(',', '.'))];
    throw new InputError(
      `"${whole}" is ambiguous: the comma may mark thousands or decimals. Write ${thousands} or ${decimal}.`,
    );
  }
  if (/^\d*[.,]?\d*$/.test(digits)) return digits.replace(',', '.');
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)) return digits.replaceAll(',', '');
  if (/^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(digits)) return digits.replaceAll('.', '').replace(',', '.');
  throw new InputError(`"${whole}" is not a number.`);
}

/** Parts the number from the text after it. */
export function splitNumber(written: string | number): { value: number; unit: string } {
  if (typeof written === 'number') return { value: finite(written, written), unit: '' };
  if (written.length > LONGEST_VALUE)
    throw new InputError(`"${written.slice(0, 20)}..." is too long for a value.`);
  const text = plainTypography(written);
  const whole = WHOLE_NUMBER.exec(text);
  if (whole) {
    const size = whole[2] ? parseInt(whole[2], 16) : parseInt(whole[3], 2);
    return { value: whole[1] === '-' ? -size : size, unit: '' };
  }
  const decimal = DECIMAL.exec(text);
  if (!decimal) throw new InputError(`"${written}" does not start with a number.`);
  const [, sign, digits, exponent = '', unit] = decimal;
  return { value: finite(Number(sign + plainDigits(digits, text) + exponent), written), unit };
}

export function finite(value: number, written: string | number): number {
  if (!Number.isFinite(value)) throw new InputError(`"${written}" is not a finite number.`);
  return value;
}

/** Rounded to `digits` significant digits, though never within the whole part, and without trailing zeros. */
export function formatNumber(value: number, digits: number): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size >= 10 ** digits && size < 1e12) return String(Math.round(value));
  const rounded = Number(value.toPrecision(digits));
  return size > 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}
