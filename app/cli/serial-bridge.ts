import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { InputError } from '../../sim-core/base/input-error.ts';
import type { SimulationRun } from '../../sim-core/session/run.ts';
import { errorCode } from '../node/file-error.ts';

const HOST = '127.0.0.1';
/** Of the firmware's output, for a program that has not connected yet or does not read. */
const MOST_HELD_BYTES = 65_536;
const BITS_PER_BYTE = 10;
const SLOWEST_BIT = 1 / 1200;
/** How long a program has to take the last bytes, in milliseconds. */
const PARTING_TIME = 1000;

/** Joins the firmware's serial port to one TCP client at a time. */
export class SerialBridge {
  private client: Socket | undefined;
  private held: number[] = [];
  private run: SimulationRun | undefined;

  private constructor(private readonly server: Server) {
    server.on('connection', (socket) => this.accept(socket));
  }

  static async listen(port: number): Promise<SerialBridge> {
    const server = createServer({ noDelay: true, allowHalfOpen: true, pauseOnConnect: true });
    try {
      await once(server.listen(port, HOST), 'listening');
    } catch (error) {
      const code = errorCode(error);
      const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
      throw new InputError(`Port ${port} ${cause}. Choose another, or 0 for any free one.`, {
        file: '--serial',
      });
    }
    return new SerialBridge(server);
  }

  get address(): string {
    return `${HOST}:${(this.server.address() as AddressInfo).port}`;
  }

  async connected(): Promise<void> {
    if (!this.client) await once(this.server, 'connection');
  }

  attach(run: SimulationRun): void {
    this.run = run;
    this.client?.resume();
    run.events$.subscribe({
      next: ({ kind, value = 0 }) => kind === 'serial' && this.deliver(value),
      // The run's result reports it.
      error: () => {},
    });
  }

  close(): void {
    const { client } = this;
    this.run = undefined;
    this.server.close();
    client?.end().resume().unref();
    if (client) setTimeout(() => client.destroy(), PARTING_TIME).unref();
  }

  private accept(socket: Socket): void {
    socket.on('error', () => socket.destroy());
    // A program that has stopped sending may still be listening, until another takes its place.
    if (this.client && !this.client.readableEnded) return void socket.destroy();
    this.client?.destroy();
    this.client = socket;
    socket.on('close', () => {
      if (this.client === socket) this.client = undefined;
    });
    socket.on('data', (bytes) => this.forward(socket, bytes));
    if (this.held.length > 0) socket.write(Uint8Array.from(this.held.splice(0)));
    if (this.run) socket.resume();
  }

  private deliver(byte: number): void {
    if (!this.client) {
      if (this.held.length < MOST_HELD_BYTES) this.held.push(byte);
    } else if (this.client.writableLength < MOST_HELD_BYTES) this.client.write(Uint8Array.of(byte));
  }

  /** Takes bytes no faster than the line carries them, so that a large upload waits in the sender. */
  private forward(socket: Socket, bytes: Buffer): void {
    if (!this.run) return;
    this.run.send({ send: [...bytes] });
    const bitTime = this.run.simulation.controller.serial?.format()?.bitTime ?? SLOWEST_BIT;
    socket.pause();
    setTimeout(() => socket.resume(), 1000 * bytes.length * BITS_PER_BYTE * bitTime).unref();
  }
}
