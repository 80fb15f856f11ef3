import { CURRENT, EMF } from '../circuit/variables.ts';
import { addProduct, integrateCubic, newCubic, setLine, type Cubic } from '../cubic.ts';
import type { Setup } from '../setup.ts';
import { PHASE_LAG, SINE_AMPLITUDE } from './back-emf.ts';
import type { Position } from './position.ts';

const COS_LAG = Math.cos(PHASE_LAG);
const SIN_LAG = Math.sin(PHASE_LAG);
const IA = 4 * CURRENT;

/**
 * Couples circuit and shaft: e = k(θ)·ω and T = Σ k(θ)·i. As the rotor turns by δ within a piece,
 * k = constants·cos δ + slopes·sin δ for a sine, and constants + slopes·δ for the other shapes.
 */
export class AirGap {
  /** Each phase's k at the start of the piece, in V·s/rad or N·m/A. */
  readonly constants = new Float64Array(3);
  readonly torque = newCubic();

  /** dk/dθ, per electrical radian. */
  private readonly slopes = new Float64Array(3);
  private ke = 0;
  private polePairs = 1;
  private isSine = false;
  /** sin δ or δ, and cos δ - 1. */
  private readonly odd = newCubic();
  private readonly even = newCubic();
  private readonly direct = newCubic();
  private readonly crossed = newCubic();

  configure({ motor, flux }: Setup): void {
    this.ke = motor.ke * flux;
    this.polePairs = motor.polePairs;
    this.isSine = motor.shape === 'sine';
  }

  /** Writes the back-EMFs at the start of the piece into the circuit's terms. */
  begin({ angle, sector, sectors }: Position, speed: number, terms: Float64Array): void {
    const { constants, slopes, ke } = this;
    if (this.isSine) {
      const sin = ke * SINE_AMPLITUDE * Math.sin(angle);
      const cos = ke * SINE_AMPLITUDE * Math.cos(angle);
      constants[0] = sin;
      constants[1] = sin * COS_LAG - cos * SIN_LAG;
      constants[2] = sin * COS_LAG + cos * SIN_LAG;
      slopes[0] = cos;
      slopes[1] = cos * COS_LAG + sin * SIN_LAG;
      slopes[2] = cos * COS_LAG - sin * SIN_LAG;
    } else {
      const { lines, bounds } = sectors;
      const past = angle - bounds[sector];
      for (let phase = 0, at = 6 * sector; phase < 3; phase++, at += 2) {
        constants[phase] = ke * (lines[at] + lines[at + 1] * past);
        slopes[phase] = ke * lines[at + 1];
      }
    }
    for (let phase = 0; phase < 3; phase++) terms[4 * (EMF + phase)] = constants[phase] * speed;
  }

  startTorque(terms: Float64Array): number {
    return weigh(this.constants, terms, 0);
  }

  /** How fast the torque changes at the start through the rotor's turning alone. */
  turningRate(terms: Float64Array, speed: number): number {
    return weigh(this.slopes, terms, 0) * this.polePairs * speed;
  }

  writeEmf(speed: Cubic, length: number, terms: Float64Array): void {
    const { odd, direct, crossed, constants, slopes } = this;
    integrateCubic(0, this.polePairs, speed, length, odd);
    for (let power = 0; power < 4; power++) {
      direct[power] = speed[power];
      crossed[power] = 0;
    }
    if (this.isSine) {
      this.expandSine(length);
      addProduct(this.even, speed, length, direct);
    }
    addProduct(odd, speed, length, crossed);
    for (let phase = 0, at = 4 * EMF; phase < 3; phase++, at += 4) {
      const constant = constants[phase];
      const slope = slopes[phase];
      terms[at + 1] = constant * direct[1] + slope * crossed[1];
      terms[at + 2] = constant * direct[2] + slope * crossed[2];
      terms[at + 3] = constant * direct[3] + slope * crossed[3];
    }
  }

  /** After `writeEmf`, and the circuit's solution. */
  findTorque(length: number, terms: Float64Array): void {
    const { torque, direct, crossed, constants, slopes } = this;
    for (let power = 0; power < 4; power++) {
      torque[power] = direct[power] = weigh(constants, terms, power);
      crossed[power] = weigh(slopes, terms, power);
    }
    if (this.isSine) addProduct(this.even, direct, length, torque);
    addProduct(this.odd, crossed, length, torque);
  }

  /** Turns δ, in `odd`, into sin δ and cos δ - 1, through δ⁵. */
  private expandSine(length: number): void {
    const { odd, even } = this;
    const square = SQUARE;
    const series = SERIES;
    setLine(square, 0, 0);
    addProduct(odd, odd, length, square);
    // cos δ - 1 = δ²·(δ²/24 - 1/2), and sin δ = δ + δ·(cos δ - 1)/3 to within δ⁵/180.
    for (let power = 0; power < 4; power++) series[power] = square[power] * (1 / 24);
    series[0] = -0.5;
    setLine(even, 0, 0);
    addProduct(square, series, length, even);
    for (let power = 0; power < 4; power++) {
      series[power] = even[power] * (1 / 3);
      square[power] = odd[power];
    }
    addProduct(square, series, length, odd);
  }
}

const SQUARE = newCubic();
const SERIES = newCubic();

/** weights · (winding currents), for one power of time. */
function weigh(weights: Float64Array, terms: Float64Array, power: number): number {
  return (
    weights[0] * terms[IA + power] + weights[1] * terms[IA + 4 + power] + weights[2] * terms[IA + 8 + power]
  );
}
