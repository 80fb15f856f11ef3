import { InputError, type Place } from '../../sim-core/base/input-error.ts';

// Typed calls from the page to the worker. A service is an object of functions whose arguments and results
// are plain data.

export interface Port {
  postMessage(message: unknown): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
}

export type Remote<Service> = {
  [Name in keyof Service]: Service[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** An error as it crosses the channel. */
export interface Failure {
  reason: string;
  /** True for the user's mistake, false for ours. */
  input: boolean;
  place?: Place;
}

interface Request {
  id: number;
  service: string;
  method: string;
  args: unknown[];
}

interface Reply {
  id: number;
  result?: unknown;
  failure?: Failure;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { reason: error.reason, input: true, place: error.place };
  return { reason: error instanceof Error ? error.message : String(error), input: false };
}

export function fromFailure({ reason, input, place }: Failure): Error {
  return input ? new InputError(reason, place) : new Error(reason);
}

/** The worker's end. */
export function serve(port: Port, services: Record<string, object>): void {
  port.addEventListener('message', async ({ data }) => {
    const { id, service, method, args } = data as Request;
    try {
      const target = services[service] as Record<string, (...args: unknown[]) => unknown>;
      port.postMessage({ id, result: await target[method](...args) } satisfies Reply);
    } catch (error) {
      port.postMessage({ id, failure: toFailure(error) } satisfies Reply);
    }
  });
}

/** The page's end. It outlives a worker that fails: `connect` takes the next one. */
export class Client {
  private port?: Port;
  private nextId = 0;
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();

  connect(port: Port): void {
    for (const { reject } of this.waiting.values()) reject(new Error('the simulation worker was restarted'));
    this.waiting.clear();
    this.port = port;
    port.addEventListener('message', ({ data }) => {
      if (port === this.port) this.receive(data as Reply);
    });
  }

  service<Service>(service: string): Remote<Service> {
    const call = (method: string, args: unknown[]): Promise<unknown> =>
      new Promise((resolve, reject) => {
        if (!this.port) throw new Error('the simulation worker is not running');
        const id = this.nextId++;
        this.port.postMessage({ id, service, method, args } satisfies Request);
        this.waiting.set(id, { resolve, reject });
      });
    const get =
      (_: object, method: string) =>
      (...args: unknown[]) =>
        call(method, args);
    return new Proxy({}, { get }) as Remote<Service>;
  }

  private receive(reply: Reply): void {
    const caller = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if (reply.failure) caller?.reject(fromFailure(reply.failure));
    else caller?.resolve(reply.result);
  }
}
