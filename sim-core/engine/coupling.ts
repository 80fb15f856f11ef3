import type { PlantParameters, Slopes } from '../../plant-models/parameters.ts';
import type { ActiveFault } from '../../plant-models/plant-fault.ts';
import type { Plant, PlantState } from '../../plant-models/plant.ts';
import type { PlantNotice } from '../../plant-models/signals.ts';
import type { Board } from '../board/board.ts';
import type { Waveforms } from '../board/waveforms.ts';
import type { OutputLevel, Outside } from '../mcu/controller.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { Agenda } from './agenda.ts';
import type { Audience } from './audience.ts';
import type { Script } from './script.ts';
import type { Triggers } from './triggers.ts';

/** What can be built only once the controller, and so its pins, exist. */
export interface Wired {
  board: Board;
  script: Script;
  /** As the board calls them. */
  pinNames: readonly string[];
}

export interface CouplingState {
  plant: PlantState;
  planned: boolean;
  pieceEnd: number;
  early: Early[];
}

type Early = RunEvent | { pin: number; level: OutputLevel };

/** Math.min is several times slower, for the sake of NaN and negative zero. */
const earlier = (a: number, b: number): number => (a < b ? a : b);

export function eventOfNotice({ time, kind, message, value }: PlantNotice): RunEvent {
  return { time, kind, message, ...(value === undefined ? {} : { value }) };
}

/**
 * The co-simulation loop, turned inside out: the controller leads the clock and calls in here. The plant's
 * piece is cut only by a gate change or a scenario's event, never for someone who looks.
 */
export class Coupling implements Outside {
  private board!: Board;
  private script!: Script;
  private pinNames: readonly string[] = [];
  private planned = false;
  private pieceEnd = 0;
  /** What the controller did while it was being built, which waits until observers can be there. */
  private early: Early[] = [];
  private started = false;

  constructor(
    private readonly plant: Plant,
    private readonly waveforms: Waveforms,
    private readonly audience: Audience,
    private readonly agenda: Agenda,
    private readonly triggers: Triggers,
    private readonly describeAddress: (address: number) => string | undefined,
  ) {}

  wire({ board, script, pinNames }: Wired): void {
    this.board = board;
    this.script = script;
    this.pinNames = pinNames;
    board.setSensors(this.plant.sensors, 0);
  }

  /** Call before the controller runs. */
  start(): void {
    this.started = true;
    for (const deed of this.early.splice(0)) {
      if ('pin' in deed) this.drive(deed.pin, deed.level, 0);
      else this.report(deed);
    }
  }

  nextEventTime(): number {
    if (!this.planned) {
      if (!this.started) return 0;
      this.plan();
    }
    if (this.triggers.stale) this.triggers.lookAhead();
    const { board, agenda, triggers, audience } = this;
    return earlier(
      earlier(earlier(this.pieceEnd, board.due), earlier(agenda.due, triggers.due)),
      audience.due,
    );
  }

  step(): void {
    const time = this.nextEventTime();
    // In a tie, scenario events come first, so that those at time 0 are part of the state at power-on.
    if (time === this.agenda.due) this.script.keepAppointment();
    else if (time === this.board.due) this.board.step();
    else if (time === this.triggers.due) this.script.fireTrigger(time);
    else if (time === this.pieceEnd) this.endPiece(time);
    else this.audience.step();
  }

  drive(pin: number, level: OutputLevel, time: number): void {
    if (!this.started) {
      this.early.push({ pin, level });
      return;
    }
    const { board } = this;
    const before = board.gates;
    board.drive(pin, level, time);
    if (board.gates === before) return;
    this.bringPlantTo(time);
    this.plant.setGates(board.gates);
    this.planned = false;
    // A pin drives one gate, so one bit differs.
    board.gateChanges[31 - Math.clz32(board.gates ^ before)].notify(time);
  }

  analog(pin: number, time: number): number {
    if (!this.planned) this.plan();
    this.audience.sampled(this.pinNames[pin], time);
    return this.board.sample(pin, time);
  }

  report(event: RunEvent): void {
    if (!this.started) {
      this.early.push(event);
      return;
    }
    const source = event.address === undefined ? undefined : this.describeAddress(event.address);
    this.audience.tell(source === undefined ? event : { ...event, source });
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

  save(): CouplingState {
    return {
      plant: this.plant.save(),
      planned: this.planned,
      pieceEnd: this.pieceEnd,
      early: [...this.early],
    };
  }

  restore({ plant, planned, pieceEnd, early }: CouplingState): void {
    this.plant.restore(plant);
    this.planned = planned;
    this.pieceEnd = planned ? this.plant.plan() : pieceEnd;
    this.early = [...early];
  }

  private plan(): void {
    this.planned = true;
    this.pieceEnd = this.plant.plan();
    this.waveforms.length = this.pieceEnd - this.plant.time;
    this.board.lookAhead();
    this.triggers.newPiece(this.pieceEnd);
  }

  private bringPlantTo(time: number): void {
    if (time <= this.plant.time) return;
    if (!this.planned) this.plan();
    // The controller's clock may pass the piece's end by a rounding error.
    this.endPiece(earlier(time, this.pieceEnd));
  }

  private endPiece(time: number): void {
    this.audience.endPiece(time);
    this.plant.advance(time);
    this.plantChanged();
  }

  private plantChanged(): void {
    const { plant } = this;
    this.planned = false;
    if (plant.sensors !== this.board.sensors) this.board.setSensors(plant.sensors, plant.time);
    if (plant.notices.length > 0)
      for (const notice of plant.notices.splice(0)) this.report(eventOfNotice(notice));
  }
}
