import { ensureReady } from './checkout.js';

ensureReady();
