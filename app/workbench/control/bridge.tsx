import type { JSX } from 'preact';
import { PHASES, SWITCHES } from '../../../plant-models/parameters.ts';
import type { CircuitState } from '../../../sim-core/analysis/timeline/inspect.ts';
import { usePage } from '../page.ts';
import { useAnswer } from '../session/answers.ts';
import { showTime, showValue } from '../ui/format.ts';

// The drawing's own units, about a pixel each.
const RAIL = { top: 8, bottom: 96 };
const MIDDLE = (RAIL.top + RAIL.bottom) / 2;
const legX = (phase: number): number => 22 + 46 * phase;
/** Amperes, below which no arrow is drawn. */
const LEAST_CURRENT = 1e-3;

/** A switch with its diode, between `y` and 44 units lower. */
function Valve({ index, state }: { index: number; state: CircuitState }): JSX.Element {
  const [closed, diode] = [state.switches, state.diodes].map((mask) => ((mask >> index) & 1) === 1);
  return (
    <g transform={`translate(0 ${index % 2 === 0 ? RAIL.top : MIDDLE})`} data-valve={SWITCHES[index]}>
      <path class={closed ? 'switch on' : 'switch'} d={closed ? 'M0 0V44' : 'M0 0V14M-8 15 0 30V44'} />
      <path class={diode ? 'diode on' : 'diode'} d="M0 8H12V18M7 18H17M12 27V36H0" />
      <path class={diode ? 'diode on solid' : 'diode'} d="M12 18 17 27H7z" />
      <circle class={closed ? 'solid on' : 'solid'} cy={14} r={1.5} />
      <circle class={closed ? 'solid on' : 'solid'} cy={30} r={1.5} />
    </g>
  );
}

function Leg({ phase, state }: { phase: number; state: CircuitState }): JSX.Element {
  const current = state.currents[phase];
  const flowing = Math.abs(current) >= LEAST_CURRENT;
  return (
    <g transform={`translate(${legX(phase)})`} style={{ '--on': `var(--phase-${PHASES[phase]})` }}>
      <Valve index={2 * phase} state={state} />
      <Valve index={2 * phase + 1} state={state} />
      <g class="on" transform={`translate(0 ${MIDDLE})`}>
        <circle class="solid" r={2} />
        <path d="M0 0H24" />
        {flowing && <path class="solid" d={current > 0 ? 'M20 -3 26 0 20 3z' : 'M22 -3 16 0 22 3z'} />}
        <text x={-9} y={3.5}>
          {PHASES[phase].toUpperCase()}
        </text>
      </g>
      <text x={6} y={RAIL.bottom + 14}>
        {showValue(flowing ? current : 0, 'A', 2)}
      </text>
    </g>
  );
}

/**
 * One pole pair, with forward counter-clockwise. A phase's back-EMF rises through zero where the south pole
 * faces its winding, which for A, at the top, is at 0°.
 */
function Rotor({ state }: { state: CircuitState }): JSX.Element {
  return (
    <g transform={`translate(196 ${MIDDLE})`}>
      <circle r={31} />
      {PHASES.map((phase, i) => (
        <path
          key={phase}
          class={Math.abs(state.currents[i]) >= LEAST_CURRENT ? 'winding' : 'winding idle'}
          style={{ stroke: `var(--phase-${phase})` }}
          transform={`rotate(${-120 * i})`}
          d="M-15.5 -26.8A31 31 0 0 1 15.5 -26.8"
        />
      ))}
      <g transform={`rotate(${-state.angle})`}>
        <path class="south" d="M-21 0A21 21 0 0 1 21 0z" />
        <path class="north" d="M-21 0A21 21 0 0 0 21 0z" />
        {['S', 'N'].map((pole, i) => (
          <text
            key={pole}
            class={`pole-${pole}`}
            y={3.5}
            transform={`translate(0 ${i === 0 ? -10 : 10}) rotate(${state.angle})`}
          >
            {pole}
          </text>
        ))}
      </g>
      <text y={RAIL.bottom - MIDDLE + 14}>{Math.round(state.speed) + 0} rpm</text>
    </g>
  );
}

function describe({ switches, diodes }: CircuitState): string {
  const named = (mask: number): string => SWITCHES.filter((_, i) => (mask >> i) & 1).join(', ') || 'none';
  return `Switches conducting: ${named(switches)}. Diodes conducting: ${named(diodes)}.`;
}

/** What conducts now or, while the run stands still, under the pointer or at cursor A. */
export function Bridge(): JSX.Element | null {
  const { session, view } = usePage();
  const { last } = useAnswer(
    session,
    () => {
      const time =
        session.state.value === 'running' ? undefined : (view.hover.value ?? view.cursors.value?.[0]);
      return time === undefined || time < 0 ? undefined : { intent: time, time };
    },
    ({ time }) => session.worker.circuit(time),
  );
  const state = last?.result ?? session.present.value?.circuit;
  if (!state) return null;
  return (
    <section class="section bridge" aria-label="Bridge and rotor">
      <h3>
        Bridge and rotor <span>{last?.result ? showTime(state.time, 1e-7) : 'now'}</span>
      </h3>
      <svg viewBox="0 0 232 114" role="img" aria-label={describe(state)}>
        <path d={`M8 ${RAIL.top}H${legX(2)}M8 ${RAIL.bottom}H${legX(2)}`} />
        <text x={3} y={RAIL.top + 3}>
          +
        </text>
        <text x={3} y={RAIL.bottom + 3}>
          −
        </text>
        {PHASES.map((name, phase) => (
          <Leg key={name} phase={phase} state={state} />
        ))}
        <Rotor state={state} />
      </svg>
    </section>
  );
}
