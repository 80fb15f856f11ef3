// How catalogues spell units, and what mathjs calls them. Only these are accepted: in mathjs's full
// list a slip of the finger is often another unit.

/** Symbols that take an SI prefix, which goes in front of the mathjs spelling. */
const PREFIXED = new Map(
  Object.entries({
    s: 's',
    sec: 's',
    V: 'V',
    v: 'V',
    A: 'A',
    a: 'A',
    H: 'H',
    F: 'F',
    W: 'W',
    J: 'J',
    N: 'N',
    m: 'm',
    g: 'g',
    gf: 'gf',
    Hz: 'Hz',
    Wb: 'Wb',
    rad: 'rad',
    Ω: 'ohm',
    ohm: 'ohm',
    ohms: 'ohm',
    Ohm: 'ohm',
    Ohms: 'ohm',
    rpm: 'rpm',
    Nm: 'N m',
    Ncm: 'N cm',
    Nmm: 'N mm',
    Nms: 'N m s',
    Vs: 'V s',
    As: 'A s',
  }),
);

/** Words and abbreviations that mean the same in any letter case. */
const WORDS = new Map(
  Object.entries({
    second: 's',
    seconds: 's',
    sec: 's',
    min: 'minute',
    minute: 'minute',
    minutes: 'minute',
    volt: 'V',
    volts: 'V',
    vdc: 'V',
    amp: 'A',
    amps: 'A',
    ampere: 'A',
    ohm: 'ohm',
    ohms: 'ohm',
    kohm: 'kohm',
    milliohm: 'mohm',
    uf: 'uF',
    nf: 'nF',
    uh: 'uH',
    hz: 'Hz',
    khz: 'kHz',
    rpm: 'rpm',
    krpm: 'krpm',
    rps: 'cycle / s',
    rev: 'cycle',
    turn: 'cycle',
    turns: 'cycle',
    rad: 'rad',
    deg: 'deg',
    degree: 'deg',
    degrees: 'deg',
    degc: 'K',
    in: 'inch',
    inch: 'inch',
    ft: 'ft',
    oz: 'oz',
    ozf: 'ozf',
    lb: 'lb',
    lbs: 'lb',
    lbf: 'lbf',
    percent: 'percent',
  }),
);

const EXACT = new Map(Object.entries({ K: 'K', C: 'K', mh: 'mH', Mhz: 'MHz', MHZ: 'MHz' }));
const PREFIXES = new Map(Object.entries({ p: 'p', n: 'n', u: 'u', μ: 'u', m: 'm', c: 'c', k: 'k', M: 'M' }));
const FORCE_OF = new Map(Object.entries({ oz: 'ozf', lb: 'lbf', g: 'gf', kg: 'kgf' }));

export const COMMON_SPELLINGS = [
  ...['s', 'ms', 'us', 'ns', 'V', 'mV', 'A', 'mA', 'ohm', 'mohm', 'mH', 'uH', 'uF', 'Hz', 'kHz', 'MHz'],
  ...['Nm', 'mNm', 'rpm', 'krpm', 'rad', 'deg', 'degC', 'W', 'J'],
];

/** The mathjs spelling of one symbol. With `asForce`, a mass stands for its weight, as in `oz-in`. */
export function mathjsSpelling(symbol: string, asForce: boolean): string | undefined {
  const [prefix, base] = [PREFIXES.get(symbol[0]), PREFIXED.get(symbol.slice(1))];
  const spelling =
    PREFIXED.get(symbol) ??
    EXACT.get(symbol) ??
    WORDS.get(symbol.toLowerCase()) ??
    (prefix && base && prefix + base);
  return spelling && asForce ? (FORCE_OF.get(spelling) ?? spelling) : spelling;
}

const SUPERSCRIPTS = /[⁻⁰¹²³⁴]+/g;

/** Typography to plain text: superscripts, micro and ohm signs, dashes, dots and every kind of space. */
export function plainTypography(text: string): string {
  return text
    .replace(SUPERSCRIPTS, '^$&')
    .replace(/º/g, '°')
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[·⋅•∙×]/g, '*')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Rewrites a catalogue's habits as symbols joined by `*`, `/`, `^`, spaces and brackets. */
export function plainUnitSyntax(text: string): string {
  return (
    plainTypography(text)
      .replace(/° ?C/g, 'degC')
      .replace(/°/g, 'deg')
      .replace(/%/g, 'percent')
      .replace(/(?<=\p{L})[-.](?=\p{L})/gu, '*')
      .replace(/(?<=\p{L})(-?\d)/gu, '^$1')
      .replace(/\b(k?g)(c?m)\b/gi, (_, mass: string, length: string) => `${mass} ${length}`.toLowerCase())
      .replace(/\bKg\b/g, 'kg')
      .replace(/\b(oz|lb)(in|ft)\b/g, '$1 $2')
      .replace(/\bmin\^-1|^(?:1|r|U)? ?\/ ?min\b/g, 'rpm')
      .replace(/\/ ?1000 ?rpm/gi, '/krpm')
      // V/rad/s is per radian per second wherever it is printed.
      .replace(/\/ ?rad ?\/ ?s(ec)?\b(?!\^)/g, '/(rad/s)')
      .replace(/^1? ?\//, 'one/')
  );
}
