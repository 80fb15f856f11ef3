import type { PlantParameters, Slopes } from '../../plant-models/parameters.ts';
import type { ActiveFault } from '../../plant-models/components/faults.ts';
import type { Plant } from '../../plant-models/plant.ts';
import type { PlantNotice } from '../../plant-models/signals.ts';
import type { Board } from '../board/board.ts';
import type { Waveforms } from '../board/waveforms.ts';
import type { OutputLevel, Outside } from '../mcu/controller.ts';
import type { RunEvent } from '../base/run-event.ts';
import { Stateful } from '../base/state.ts';
import type { EventQueue } from './event-queue.ts';
import type { Observers } from './observers.ts';
import type { Triggers } from './triggers.ts';

/** Carries out the events that the queue and the triggers hold. */
interface Dispatcher {
  dispatch(): void;
  fireTrigger(time: number): void;
}

/** What can be built only once the controller, and so its pins, exist. */
export interface Wired {
  board: Board;
  script: Dispatcher;
  /** As the board calls them. */
  pinNames: readonly string[];
}

/** What the controller did while it was being built, which waits until observers can be there. */
type Early = RunEvent | { pin: number; level: OutputLevel };

/** Math.min is several times slower, for the sake of NaN and negative zero. */
const earlier = (a: number, b: number): number => (a < b ? a : b);

export function eventOfNotice({ time, kind, message, value }: PlantNotice): RunEvent {
  return { time, kind, message, ...(value === undefined ? {} : { value }) };
}

/**
 * The co-simulation loop, turned inside out: the controller leads the clock and calls in here. The plant's
 * step is cut only by a gate change or a scenario's event, never for someone who looks.
 */
export class Coupling extends Stateful implements Outside {
  private board!: Board;
  private script!: Dispatcher;
  private pinNames: readonly string[] = [];
  protected readonly state: { plant: Plant; hasTrialStep: boolean; stepEnd: number; early: Early[] };
  private started = false;

  constructor(
    private readonly plant: Plant,
    private readonly waveforms: Waveforms,
    private readonly observers: Observers,
    private readonly queue: EventQueue,
    private readonly triggers: Triggers,
    private readonly describeAddress: (address: number) => string | undefined,
  ) {
    super();
    this.state = { plant, hasTrialStep: false, stepEnd: 0, early: [] };
  }

  wire({ board, script, pinNames }: Wired): void {
    this.board = board;
    this.script = script;
    this.pinNames = pinNames;
    board.setSensors(this.plant.sensors, 0);
  }

  /** Call before the controller runs. */
  start(): void {
    this.started = true;
    for (const action of this.state.early.splice(0)) {
      if ('pin' in action) this.drive(action.pin, action.level, 0);
      else this.report(action);
    }
  }

  nextEventTime(): number {
    if (!this.state.hasTrialStep) {
      if (!this.started) return 0;
      this.takeTrialStep();
    }
    if (this.triggers.stale) this.triggers.lookAhead();
    const { board, queue, triggers, observers } = this;
    return earlier(
      earlier(earlier(this.state.stepEnd, board.due), earlier(queue.due, triggers.due)),
      observers.due,
    );
  }

  step(): void {
    const time = this.nextEventTime();
    // In a tie, scenario events come first, so that those at time 0 are part of the state at power-on.
    if (time === this.queue.due) this.script.dispatch();
    else if (time === this.board.due) this.board.dispatch();
    else if (time === this.triggers.due) this.script.fireTrigger(time);
    else if (time === this.state.stepEnd) this.endStep(time);
    else this.observers.dispatch();
  }

  drive(pin: number, level: OutputLevel, time: number): void {
    if (!this.started) {
      this.state.early.push({ pin, level });
      return;
    }
    const { board } = this;
    const before = board.gates;
    board.drive(pin, level, time);
    if (board.gates === before) return;
    this.bringPlantTo(time);
    this.plant.setGates(board.gates);
    this.state.hasTrialStep = false;
    // A pin drives one gate, so one bit differs.
    board.gateChanges[31 - Math.clz32(board.gates ^ before)].notify(time);
  }

  analog(pin: number, time: number): number {
    if (!this.state.hasTrialStep) this.takeTrialStep();
    this.observers.sampled(this.pinNames[pin], time);
    return this.board.sample(pin, time);
  }

  report(event: RunEvent): void {
    if (!this.started) {
      this.state.early.push(event);
      return;
    }
    const source = event.address === undefined ? undefined : this.describeAddress(event.address);
    this.observers.tell(source === undefined ? event : { ...event, source });
  }

  configurePlant(
    time: number,
    parameters: PlantParameters,
    faults: readonly ActiveFault[],
    slopes: Slopes,
  ): void {
    this.bringPlantTo(time);
    this.plant.configure(parameters, faults, slopes);
    this.plantChanged();
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    if (this.state.hasTrialStep) this.state.stepEnd = this.plant.stepEnd();
  }

  private takeTrialStep(): void {
    this.state.hasTrialStep = true;
    this.state.stepEnd = this.plant.stepEnd();
    this.waveforms.length = this.state.stepEnd - this.plant.time;
    this.board.lookAhead();
    this.triggers.newStep(this.state.stepEnd);
  }

  private bringPlantTo(time: number): void {
    if (time <= this.plant.time) return;
    if (!this.state.hasTrialStep) this.takeTrialStep();
    // The controller's clock may pass the step's end by a rounding error.
    this.endStep(earlier(time, this.state.stepEnd));
  }

  private endStep(time: number): void {
    this.observers.endStep(time);
    this.plant.advance(time);
    this.plantChanged();
  }

  private plantChanged(): void {
    const { plant } = this;
    this.state.hasTrialStep = false;
    if (plant.sensors !== this.board.sensors) this.board.setSensors(plant.sensors, plant.time);
    if (plant.notices.length > 0)
      for (const notice of plant.notices.splice(0)) this.report(eventOfNotice(notice));
  }
}
