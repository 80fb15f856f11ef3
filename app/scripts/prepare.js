import { ensureReady } from './checkout.js';

// npm calls this before it packs or installs the checkout, but also on each `npx dyno08`, which builds for itself.
if (process.env.npm_command !== 'exec') ensureReady(true);
