#!/usr/bin/env node
import { existsSync } from 'node:fs';

// Only a checkout has the scripts; an installed package comes built.
const checkout = new URL('../scripts/checkout.js', import.meta.url);
if (existsSync(checkout)) (await import(checkout.href)).ensureReady();

await import(new URL('../../dist/node/cli.js', import.meta.url).href);
