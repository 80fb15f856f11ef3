import type { FileSource } from '../../sim-core/base/text/file-source.ts';
import type { Calls, DesktopBridge, Startup } from './calls.ts';

/** The page's one way to files: Electron's preload, or the loopback server. */
export interface Host extends FileSource {
  readonly startup: Startup;
  /** Absent in a browser. */
  readonly desktop: Omit<DesktopBridge, 'call'> | undefined;
  call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>>;
  /** Asks the user where to save, and writes there. False if they declined. */
  exportFile(suggestedName: string, bytes: Uint8Array): Promise<boolean>;
  /** What was remembered under this key, in this or an earlier start. Check its shape before use. */
  preference(key: string): unknown;
  /** `value` must survive JSON. */
  setPreference(key: string, value: unknown): void;
}
