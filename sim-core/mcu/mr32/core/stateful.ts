/** A part that keeps all that changes in one plain object. */
export abstract class Stateful<State extends object> {
  protected constructor(protected readonly state: State) {}

  save(): State {
    return structuredClone(this.state);
  }

  restore(saved: State): void {
    Object.assign(this.state, structuredClone(saved));
  }
}
