type Listener = (time: number) => void;

/** Tells those who follow a level that it may have changed. */
export class Notifier {
  private listeners: readonly Listener[] = [];

  /** Returns the way to stop. */
  listen(listener: Listener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => (this.listeners = this.listeners.filter((each) => each !== listener));
  }

  notify(time: number): void {
    const { listeners } = this;
    for (let i = 0; i < listeners.length; i++) listeners[i](time);
  }
}
