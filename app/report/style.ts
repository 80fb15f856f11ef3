import { Markup } from './markup.ts';

export const STYLE = new Markup(`
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; background: #fff; max-width: 1000px; margin: 0 auto; padding: 16px 24px 48px; }
h1 { font-size: 15px; color: #566577; margin-bottom: 0; }
h2 { font-size: 22px; margin: 8px 0 4px; }
h3 { font-size: 15px; margin: 24px 0 4px; }
p { margin: 4px 0; }
section + section, table + section { margin-top: 40px; padding-top: 16px; border-top: 2px solid #d5dbe3; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
td { padding: 3px 20px 3px 0; vertical-align: top; border-top: 1px solid #e8ecf1; overflow-wrap: anywhere; }
td:first-child { overflow-wrap: normal; }
pre { font: 13px/1.4 ui-monospace, monospace; background: #f4f6f9; padding: 12px; margin: 4px 0; white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; }
a { color: #1f5fc4; }
.quiet { color: #566577; overflow-wrap: anywhere; }
.status { font-size: 12px; font-weight: 700; color: #fff; background: #c22f2f; padding: 2px 8px; border-radius: 4px; vertical-align: 15%; white-space: nowrap; }
.status.passed { background: #157a46; }
figure { margin: 8px 0; break-inside: avoid; }
figcaption { margin-left: 7.6%; font-size: 13px; color: #566577; }
figcaption span { font-weight: 700; margin-right: 6px; }
svg { display: block; width: 100%; }
text { font-size: 12px; fill: #566577; }
polygon { fill: currentColor; fill-opacity: 0.45; stroke: currentColor; stroke-linejoin: round; }
.grid { stroke: #e8ecf1; }
.mark { stroke: #c22f2f; stroke-dasharray: 4 3; }
.phase-a { color: #d9730d; }
.phase-b { color: #0f9d7a; }
.phase-c { color: #2f74e0; }
.trace-1 { color: #7c4fd8; }
.trace-2 { color: #0b8fb0; }
.trace-3 { color: #cf3f8c; }
.trace-4 { color: #7d8a0c; }
.trace-5 { color: #96603a; }
.trace-6 { color: #566577; }
`);
