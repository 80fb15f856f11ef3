import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { PluginModules } from './plugin-modules.ts';

const CONTENT_POLICY = [
  "default-src 'none'",
  // The simulator's kernels are WebAssembly. Text still cannot become script.
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  // Plotly and CodeMirror write their own style sheets.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Sent with every answer, in both routes. A worker has the policy of its own script, so only the page can call. */
export const headersFor = (type: string): Record<string, string> => ({
  'Content-Type': type,
  'Content-Security-Policy':
    type === TYPES['.html'] ? `${CONTENT_POLICY}; connect-src 'self'` : CONTENT_POLICY,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
});

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** One of the built page's own files, or a plugin's. They lie in one flat folder, so a name never holds a separator. */
export async function pageFile(
  folder: string,
  plugins: PluginModules,
  requested: string,
): Promise<{ type: string; bytes: Uint8Array<ArrayBuffer> } | undefined> {
  const name = requested || 'index.html';
  const type = TYPES[extname(name)];
  if (!type || !/^[\w-]+\.\w+$/.test(name)) return undefined;
  const module = plugins.get(name);
  if (module !== undefined) return { type, bytes: Buffer.from(module) };
  const bytes = await readFile(join(folder, name)).catch(() => undefined);
  return bytes && { type, bytes };
}
