import { idleVoltage } from '../../plant-models/components/drive.ts';
import { fluxAt } from '../../plant-models/components/machines/flux.ts';
import { inductionFigures } from '../../plant-models/components/machines/induction-figures.ts';
import { emfShares, motorFigures } from '../../plant-models/components/machines/motor-figures.ts';
import { fluxModelOf } from '../../plant-models/components/machines/synchronous.ts';
import {
  referenceTemperature,
  startingTemperature,
  warmingAt,
} from '../../plant-models/components/thermal.ts';
import type { InductionMotor, SynchronousMotor } from '../../plant-models/parameters.ts';
import { formatValue } from '../../sim-core/base/units/quantity.ts';
import type { Scenario } from '../../sim-core/scenario/scenario.ts';

// What a motor's figures imply, for comparing with its data sheet.

const KRPM = (1000 * Math.PI) / 30;
const rpm = (speed: number): string => formatValue((1000 * speed) / KRPM, 'rpm');
const percent = (share: number): string => formatValue(100 * share, '%', 3);

function constantRows(motor: SynchronousMotor): string[][] {
  const { ke, polePairs } = motor;
  const { rms, fundamental } = emfShares(motor);
  const perPeak = 1.5 * fundamental * ke;
  return [
    [
      '  back-EMF between terminals',
      `${formatValue(ke * KRPM, 'Vpk/krpm')}, ${formatValue(rms * ke * KRPM, 'Vrms/krpm')}, ${formatValue(ke, 'V*s/rad')}`,
    ],
    [
      '  torque with sine currents',
      `${formatValue(Math.SQRT2 * perPeak, 'N*m/Arms')}, ${formatValue(perPeak, 'N*m/Apk')}`,
    ],
    ['  flux linkage', `${formatValue((fundamental * ke) / polePairs, 'Wb')} with ${2 * polePairs} poles`],
  ];
}

function saturationRows(motor: SynchronousMotor): string[][] {
  const model = fluxModelOf(motor);
  const { d: magnet, dd, qq } = fluxAt(model, 0, 0);
  const rows = [
    [
      '  per phase of the star',
      `${formatValue(motor.resistance / 2, 'ohm')}, ld ${formatValue(dd, 'H')}, lq ${formatValue(qq, 'H')}`,
    ],
  ];
  const current = motor.saturation?.current ?? motor.fluxMap?.iq.at(-1);
  if (current === undefined) return rows;
  const loaded = fluxAt(model, 0, current);
  const torque = magnet > 0 ? `, torque per ampere ${percent(loaded.d / magnet)}` : '';
  const span = (axis: number[]): string =>
    `${formatValue(axis[0], 'A')} to ${formatValue(Math.max(...axis), 'A')}`;
  if (motor.fluxMap) rows.push(['  flux map', `id ${span(motor.fluxMap.id)}, iq ${span(motor.fluxMap.iq)}`]);
  return [...rows, [`  left at iq = ${formatValue(current, 'A')}`, `lq ${percent(loaded.qq / qq)}${torque}`]];
}

function synchronousRows(motor: SynchronousMotor, vbus: number): string[][] {
  if (motor.ke === 0)
    return [['motor', 'has no magnets, and gives torque by reluctance alone'], ...saturationRows(motor)];
  const figures = motorFigures(motor, vbus);
  const constants = [
    `ke ${formatValue(motor.ke * KRPM, 'V/krpm')}`,
    `kt ${formatValue(figures.torqueConstant, 'N*m/A')}`,
    `kv ${formatValue(1000 / KRPM / figures.torqueConstant, 'rpm/V')}`,
  ];
  return [
    [
      'motor',
      `${constants.join(', ')}; at ${formatValue(vbus, 'V')}, its figures imply${motor.fluxMap || motor.saturation ? ', without saturation' : ''}:`,
    ],
    ['  no-load speed', rpm(figures.noLoadSpeed)],
    ['  no-load current', formatValue(figures.noLoadCurrent, 'A')],
    ['  stall current', formatValue(figures.stallCurrent, 'A')],
    ['  stall torque', formatValue(figures.stallTorque, 'N*m')],
    ['  electrical time constant', formatValue(figures.electricalTimeConstant, 's')],
    ['  mechanical time constant', formatValue(figures.mechanicalTimeConstant, 's')],
    ['  shape', motor.fluxMap ? 'from the flux map' : motor.shape],
    ...constantRows(motor),
    ...saturationRows(motor),
  ];
}

function inductionRows(motor: InductionMotor, vbus: number): string[][] {
  const { loaded, ...figures } = inductionFigures(motor, vbus);
  const amperes = (current: number): string => `${formatValue(current, 'A')} RMS`;
  const torque = (value: number): string => formatValue(value, 'N*m');
  const supply = `${formatValue(figures.voltage, 'V')} RMS and ${formatValue(figures.frequency, 'Hz')}`;
  const slipRows = (loaded ? [loaded] : []).map(({ slip, current, torque: given }) => [
    '  slip',
    `${percent(slip)} at ${torque(given)}: ${rpm((1 - slip) * figures.synchronousSpeed)}, ${amperes(current)}`,
  ]);
  return [
    [
      'motor',
      `induction; at ${supply}${motor.rating ? '' : ' (motor.rating sets these)'}, its figures imply:`,
    ],
    ['  synchronous speed', rpm(figures.synchronousSpeed)],
    ['  magnetising current', amperes(figures.magnetizingCurrent)],
    ...slipRows,
    [
      '  breakdown torque',
      `${torque(figures.breakdownTorque)} at a slip of ${percent(figures.breakdownSlip)}`,
    ],
    ['  locked rotor', `${torque(figures.startingTorque)}, ${amperes(figures.startingCurrent)}`],
    ['  rotor time constant', formatValue(figures.rotorTimeConstant, 's')],
  ];
}

export function motorRows({ motor, supply, initial }: Scenario): string[][] {
  const vbus = idleVoltage(supply);
  const rows = motor.type === 'induction' ? inductionRows(motor, vbus) : synchronousRows(motor, vbus);
  const temperature = startingTemperature(motor, initial.temperature);
  const reference = referenceTemperature(motor);
  if (temperature === reference) return rows;
  const share = percent(warmingAt(motor, temperature));
  return [
    ...rows,
    [
      '  winding',
      `starts at ${temperature} degC, with ${share} of the resistance at ${reference} degC that these figures use`,
    ],
  ];
}
