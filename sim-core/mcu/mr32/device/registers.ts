import type { RegisterInfo } from '../../controller.ts';

// The one register table (data sheet, figure 2-2). It feeds the register view, `reg.` signals and mr32.h.

type Row = Omit<RegisterInfo, 'group'>;

/** `bits` runs from bit 7 down; a dash is a bit without a name, `a/b` one that reads as a and is written as b. */
function byte(name: string, address: number, bits?: string): Row[] {
  if (bits === undefined) return [{ name, address, size: 1 }];
  return [{ name, address, size: 1, bits: bits.split(' ').map((bit) => (bit === '-' ? '' : bit)) }];
}

function pair(name: string, address: number): Row[] {
  return [{ name, address, size: 2 }, ...byte(`${name}H`, address), ...byte(`${name}L`, address + 1)];
}

function portByte(name: string, address: number, width: number): Row[] {
  const bits = [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (bit < width ? `${name}${bit}` : '-'));
  return byte(name, address, bits.join(' '));
}

function timer(name: string, base: number, channels: number): Row[] {
  const channel = (n: number): Row[] => [
    ...byte(
      `${name}SC${n}`,
      base + 5 + 3 * n,
      `CH${n}F CH${n}IE ${n % 2 ? '-' : `MS${n}B`} MS${n}A ELS${n}B ELS${n}A TOV${n} CH${n}MAX`,
    ),
    ...pair(`${name}CH${n}`, base + 6 + 3 * n),
  ];
  return [
    ...byte(`${name}SC`, base, 'TOF TOIE TSTOP TRST - PS2 PS1 PS0'),
    ...pair(`${name}CNT`, base + 1),
    ...pair(`${name}MOD`, base + 3),
    ...Array.from({ length: channels }, (_, n) => channel(n)).flat(),
  ];
}

const GROUPS: Record<string, Row[][]> = {
  Ports: [
    portByte('PTA', 0x00, 8),
    portByte('PTB', 0x01, 8),
    portByte('PTC', 0x02, 7),
    portByte('PTD', 0x03, 7),
    portByte('PTE', 0x08, 8),
    portByte('PTF', 0x09, 6),
    portByte('DDRA', 0x04, 8),
    portByte('DDRB', 0x05, 8),
    portByte('DDRC', 0x06, 7),
    portByte('DDRE', 0x0c, 8),
    portByte('DDRF', 0x0d, 6),
  ],
  PWMMC: [
    byte('PCTL1', 0x20, 'DISX DISY PWMINT PWMF ISENS1 ISENS0 LDOK PWMEN'),
    byte('PCTL2', 0x21, 'LDFQ1 LDFQ0 - IPOL1 IPOL2 IPOL3 PRSC1 PRSC0'),
    byte('FCR', 0x22, 'FINT4 FMODE4 FINT3 FMODE3 FINT2 FMODE2 FINT1 FMODE1'),
    byte('FSR', 0x23, 'FPIN4 FFLAG4 FPIN3 FFLAG3 FPIN2 FFLAG2 FPIN1 FFLAG1'),
    byte('FTACK', 0x24, '- FTACK4 DT6 DT5/FTACK3 DT4 DT3/FTACK2 DT2 DT1/FTACK1'),
    byte('PWMOUT', 0x25, '- OUTCTL OUT6 OUT5 OUT4 OUT3 OUT2 OUT1'),
    pair('PCNT', 0x26),
    pair('PMOD', 0x28),
    ...[1, 2, 3, 4, 5, 6].map((n) => pair(`PVAL${n}`, 0x28 + 2 * n)),
    byte('DEADTM', 0x36),
    byte('DISMAP', 0x37),
  ],
  TIMA: [timer('TA', 0x0e, 4)],
  TIMB: [timer('TB', 0x51, 2)],
  ADC: [
    byte('ADSCR', 0x40, 'COCO AIEN ADCO ADCH4 ADCH3 ADCH2 ADCH1 ADCH0'),
    pair('ADR', 0x41),
    byte('ADCLK', 0x43, 'ADIV2 ADIV1 ADIV0 ADICLK MODE1 MODE0 - -'),
  ],
  SCI: [
    byte('SCC1', 0x38, 'LOOPS ENSCI TXINV M WAKE ILTY PEN PTY'),
    byte('SCC2', 0x39, 'SCTIE TCIE SCRIE ILIE TE RE RWU SBK'),
    byte('SCC3', 0x3a, 'R8 T8 - - ORIE NEIE FEIE PEIE'),
    byte('SCS1', 0x3b, 'SCTE TC SCRF IDLE OR NF FE PE'),
    byte('SCS2', 0x3c, '- - - - - - BKF RPF'),
    byte('SCDR', 0x3d),
    byte('SCBR', 0x3e, '- - SCP1 SCP0 - SCR2 SCR1 SCR0'),
  ],
  SPI: [
    byte('SPCR', 0x44, 'SPRIE - SPMSTR CPOL CPHA SPWOM SPE SPTIE'),
    byte('SPSCR', 0x45, 'SPRF ERRIE OVRF MODF SPTE MODFEN SPR1 SPR0'),
    byte('SPDR', 0x46),
  ],
  CGM: [
    byte('PCTL', 0x5c, 'PLLIE PLLF PLLON BCS - - - -'),
    byte('PBWC', 0x5d, 'AUTO LOCK ACQ XLD - - - -'),
    byte('PPG', 0x5e, 'MUL7 MUL6 MUL5 MUL4 VRS7 VRS6 VRS5 VRS4'),
  ],
  System: [
    byte('CONFIG', 0x1f, 'EDGE BOTNEG TOPNEG INDEP LVIRST LVIPWR STOPE COPD'),
    byte('ISCR', 0x3f, '- - - - IRQF ACK1 IMASK1 MODE1'),
    byte('SRSR', 0xfe01, 'POR PIN COP ILOP ILAD MENRST LVI -'),
    byte('LVISCR', 0xfe0f, 'LVIOUT - TRPSEL - - - - -'),
    byte('COPCTL', 0xffff),
  ],
  FLASH: [byte('FLCR', 0xfe08, '- - - - HVEN MASS ERASE PGM'), byte('FLBPR', 0xff7e)],
  Break: [
    byte('SBSR', 0xfe00, '- - - - - - SBSW -'),
    byte('SBFCR', 0xfe03, 'BCFE - - - - - - -'),
    pair('BRK', 0xfe0c),
    byte('BRKSCR', 0xfe0e, 'BRKE BRKA - - - - - -'),
  ],
};

export const REGISTERS: readonly RegisterInfo[] = Object.entries(GROUPS).flatMap(([group, rows]) =>
  rows.flat().map((row) => ({ ...row, group })),
);

// CONFIG, which several modules obey
export const EDGE = 0x80;
export const BOTNEG = 0x40;
export const TOPNEG = 0x20;
export const INDEP = 0x10;
export const LVIRST = 0x08;
export const LVIPWR = 0x04;
export const COPD = 0x01;

/** For set-up code: look an address up once and keep it. */
export function registerAddress(name: string): number {
  const register = REGISTERS.find((info) => info.name === name);
  if (!register) throw new Error(`The MR32 has no register ${name}`);
  return register.address;
}

export const registerAt = (address: number): RegisterInfo | undefined =>
  REGISTERS.find((info) => info.address === address && info.size === 1);
