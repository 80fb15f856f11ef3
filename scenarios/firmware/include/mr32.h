/* MC68HC908MR32 and MR16 registers for SDCC.
 * Generated from Dyno08's register table by `npm run docs`: do not edit.
 *
 * A bit mask is named REGISTER_BIT:  PCTL1 |= PCTL1_LDOK;
 * A handler names its vector:        void on_reload(void) __interrupt(VECTOR_PWM) { ... }
 *
 * A pair such as PVAL1H and PVAL1L is also one 16-bit register, PVAL1. The timers and the ADC need the
 * high byte accessed first. C does not promise that order; READ_PAIR and WRITE_PAIR do.
 */
#ifndef MR32_H
#define MR32_H

#include <stdint.h>

/* SDCC 4.2's debug data gives a volatile or const integer the wrong sign, unless it has met the plain type
 * first. This takes no memory. */
__data __at(0x0000) struct {
  int8_t a; uint8_t b; int16_t c; uint16_t d; int e; unsigned f; int32_t g; uint32_t h;
} mr32_plain_types;

/* The destination is a uint16_t variable. */
#define READ_PAIR(destination, name) \
  do { \
    uint8_t mr32_high = name##H; \
    (destination) = ((uint16_t)mr32_high << 8) | name##L; \
  } while (0)
#define WRITE_PAIR(name, value) \
  do { \
    uint16_t mr32_value = (value); \
    name##H = (uint8_t)(mr32_value >> 8); \
    name##L = (uint8_t)mr32_value; \
  } while (0)

#define ENABLE_INTERRUPTS() __asm__("cli")
#define DISABLE_INTERRUPTS() __asm__("sei")
#define WAIT_FOR_INTERRUPT() __asm__("wait")
#define SERVICE_COP() (COPCTL = 0)

/* Ports */
volatile __data __at(0x0000) uint8_t PTA;
#define PTA_PTA7             0x80
#define PTA_PTA6             0x40
#define PTA_PTA5             0x20
#define PTA_PTA4             0x10
#define PTA_PTA3             0x08
#define PTA_PTA2             0x04
#define PTA_PTA1             0x02
#define PTA_PTA0             0x01
volatile __data __at(0x0001) uint8_t PTB;
#define PTB_PTB7             0x80
#define PTB_PTB6             0x40
#define PTB_PTB5             0x20
#define PTB_PTB4             0x10
#define PTB_PTB3             0x08
#define PTB_PTB2             0x04
#define PTB_PTB1             0x02
#define PTB_PTB0             0x01
volatile __data __at(0x0002) uint8_t PTC;
#define PTC_PTC6             0x40
#define PTC_PTC5             0x20
#define PTC_PTC4             0x10
#define PTC_PTC3             0x08
#define PTC_PTC2             0x04
#define PTC_PTC1             0x02
#define PTC_PTC0             0x01
volatile __data __at(0x0003) uint8_t PTD;
#define PTD_PTD6             0x40
#define PTD_PTD5             0x20
#define PTD_PTD4             0x10
#define PTD_PTD3             0x08
#define PTD_PTD2             0x04
#define PTD_PTD1             0x02
#define PTD_PTD0             0x01
volatile __data __at(0x0008) uint8_t PTE;
#define PTE_PTE7             0x80
#define PTE_PTE6             0x40
#define PTE_PTE5             0x20
#define PTE_PTE4             0x10
#define PTE_PTE3             0x08
#define PTE_PTE2             0x04
#define PTE_PTE1             0x02
#define PTE_PTE0             0x01
volatile __data __at(0x0009) uint8_t PTF;
#define PTF_PTF5             0x20
#define PTF_PTF4             0x10
#define PTF_PTF3             0x08
#define PTF_PTF2             0x04
#define PTF_PTF1             0x02
#define PTF_PTF0             0x01
volatile __data __at(0x0004) uint8_t DDRA;
#define DDRA_DDRA7           0x80
#define DDRA_DDRA6           0x40
#define DDRA_DDRA5           0x20
#define DDRA_DDRA4           0x10
#define DDRA_DDRA3           0x08
#define DDRA_DDRA2           0x04
#define DDRA_DDRA1           0x02
#define DDRA_DDRA0           0x01
volatile __data __at(0x0005) uint8_t DDRB;
#define DDRB_DDRB7           0x80
#define DDRB_DDRB6           0x40
#define DDRB_DDRB5           0x20
#define DDRB_DDRB4           0x10
#define DDRB_DDRB3           0x08
#define DDRB_DDRB2           0x04
#define DDRB_DDRB1           0x02
#define DDRB_DDRB0           0x01
volatile __data __at(0x0006) uint8_t DDRC;
#define DDRC_DDRC6           0x40
#define DDRC_DDRC5           0x20
#define DDRC_DDRC4           0x10
#define DDRC_DDRC3           0x08
#define DDRC_DDRC2           0x04
#define DDRC_DDRC1           0x02
#define DDRC_DDRC0           0x01
volatile __data __at(0x000C) uint8_t DDRE;
#define DDRE_DDRE7           0x80
#define DDRE_DDRE6           0x40
#define DDRE_DDRE5           0x20
#define DDRE_DDRE4           0x10
#define DDRE_DDRE3           0x08
#define DDRE_DDRE2           0x04
#define DDRE_DDRE1           0x02
#define DDRE_DDRE0           0x01
volatile __data __at(0x000D) uint8_t DDRF;
#define DDRF_DDRF5           0x20
#define DDRF_DDRF4           0x10
#define DDRF_DDRF3           0x08
#define DDRF_DDRF2           0x04
#define DDRF_DDRF1           0x02
#define DDRF_DDRF0           0x01

/* PWMMC */
volatile __data __at(0x0020) uint8_t PCTL1;
#define PCTL1_DISX           0x80
#define PCTL1_DISY           0x40
#define PCTL1_PWMINT         0x20
#define PCTL1_PWMF           0x10
#define PCTL1_ISENS1         0x08
#define PCTL1_ISENS0         0x04
#define PCTL1_LDOK           0x02
#define PCTL1_PWMEN          0x01
volatile __data __at(0x0021) uint8_t PCTL2;
#define PCTL2_LDFQ1          0x80
#define PCTL2_LDFQ0          0x40
#define PCTL2_IPOL1          0x10
#define PCTL2_IPOL2          0x08
#define PCTL2_IPOL3          0x04
#define PCTL2_PRSC1          0x02
#define PCTL2_PRSC0          0x01
volatile __data __at(0x0022) uint8_t FCR;
#define FCR_FINT4            0x80
#define FCR_FMODE4           0x40
#define FCR_FINT3            0x20
#define FCR_FMODE3           0x10
#define FCR_FINT2            0x08
#define FCR_FMODE2           0x04
#define FCR_FINT1            0x02
#define FCR_FMODE1           0x01
volatile __data __at(0x0023) uint8_t FSR;
#define FSR_FPIN4            0x80
#define FSR_FFLAG4           0x40
#define FSR_FPIN3            0x20
#define FSR_FFLAG3           0x10
#define FSR_FPIN2            0x08
#define FSR_FFLAG2           0x04
#define FSR_FPIN1            0x02
#define FSR_FFLAG1           0x01
volatile __data __at(0x0024) uint8_t FTACK;
#define FTACK_FTACK4         0x40
#define FTACK_DT6            0x20
#define FTACK_DT5            0x10
#define FTACK_FTACK3         0x10
#define FTACK_DT4            0x08
#define FTACK_DT3            0x04
#define FTACK_FTACK2         0x04
#define FTACK_DT2            0x02
#define FTACK_DT1            0x01
#define FTACK_FTACK1         0x01
volatile __data __at(0x0025) uint8_t PWMOUT;
#define PWMOUT_OUTCTL        0x40
#define PWMOUT_OUT6          0x20
#define PWMOUT_OUT5          0x10
#define PWMOUT_OUT4          0x08
#define PWMOUT_OUT3          0x04
#define PWMOUT_OUT2          0x02
#define PWMOUT_OUT1          0x01
volatile __data __at(0x0026) uint16_t PCNT;
volatile __data __at(0x0026) uint8_t PCNTH;
volatile __data __at(0x0027) uint8_t PCNTL;
volatile __data __at(0x0028) uint16_t PMOD;
volatile __data __at(0x0028) uint8_t PMODH;
volatile __data __at(0x0029) uint8_t PMODL;
volatile __data __at(0x002A) uint16_t PVAL1;
volatile __data __at(0x002A) uint8_t PVAL1H;
volatile __data __at(0x002B) uint8_t PVAL1L;
volatile __data __at(0x002C) uint16_t PVAL2;
volatile __data __at(0x002C) uint8_t PVAL2H;
volatile __data __at(0x002D) uint8_t PVAL2L;
volatile __data __at(0x002E) uint16_t PVAL3;
volatile __data __at(0x002E) uint8_t PVAL3H;
volatile __data __at(0x002F) uint8_t PVAL3L;
volatile __data __at(0x0030) uint16_t PVAL4;
volatile __data __at(0x0030) uint8_t PVAL4H;
volatile __data __at(0x0031) uint8_t PVAL4L;
volatile __data __at(0x0032) uint16_t PVAL5;
volatile __data __at(0x0032) uint8_t PVAL5H;
volatile __data __at(0x0033) uint8_t PVAL5L;
volatile __data __at(0x0034) uint16_t PVAL6;
volatile __data __at(0x0034) uint8_t PVAL6H;
volatile __data __at(0x0035) uint8_t PVAL6L;
volatile __data __at(0x0036) uint8_t DEADTM;
volatile __data __at(0x0037) uint8_t DISMAP;

/* TIMA */
volatile __data __at(0x000E) uint8_t TASC;
#define TASC_TOF             0x80
#define TASC_TOIE            0x40
#define TASC_TSTOP           0x20
#define TASC_TRST            0x10
#define TASC_PS2             0x04
#define TASC_PS1             0x02
#define TASC_PS0             0x01
volatile __data __at(0x000F) uint16_t TACNT;
volatile __data __at(0x000F) uint8_t TACNTH;
volatile __data __at(0x0010) uint8_t TACNTL;
volatile __data __at(0x0011) uint16_t TAMOD;
volatile __data __at(0x0011) uint8_t TAMODH;
volatile __data __at(0x0012) uint8_t TAMODL;
volatile __data __at(0x0013) uint8_t TASC0;
#define TASC0_CH0F           0x80
#define TASC0_CH0IE          0x40
#define TASC0_MS0B           0x20
#define TASC0_MS0A           0x10
#define TASC0_ELS0B          0x08
#define TASC0_ELS0A          0x04
#define TASC0_TOV0           0x02
#define TASC0_CH0MAX         0x01
volatile __data __at(0x0014) uint16_t TACH0;
volatile __data __at(0x0014) uint8_t TACH0H;
volatile __data __at(0x0015) uint8_t TACH0L;
volatile __data __at(0x0016) uint8_t TASC1;
#define TASC1_CH1F           0x80
#define TASC1_CH1IE          0x40
#define TASC1_MS1A           0x10
#define TASC1_ELS1B          0x08
#define TASC1_ELS1A          0x04
#define TASC1_TOV1           0x02
#define TASC1_CH1MAX         0x01
volatile __data __at(0x0017) uint16_t TACH1;
volatile __data __at(0x0017) uint8_t TACH1H;
volatile __data __at(0x0018) uint8_t TACH1L;
volatile __data __at(0x0019) uint8_t TASC2;
#define TASC2_CH2F           0x80
#define TASC2_CH2IE          0x40
#define TASC2_MS2B           0x20
#define TASC2_MS2A           0x10
#define TASC2_ELS2B          0x08
#define TASC2_ELS2A          0x04
#define TASC2_TOV2           0x02
#define TASC2_CH2MAX         0x01
volatile __data __at(0x001A) uint16_t TACH2;
volatile __data __at(0x001A) uint8_t TACH2H;
volatile __data __at(0x001B) uint8_t TACH2L;
volatile __data __at(0x001C) uint8_t TASC3;
#define TASC3_CH3F           0x80
#define TASC3_CH3IE          0x40
#define TASC3_MS3A           0x10
#define TASC3_ELS3B          0x08
#define TASC3_ELS3A          0x04
#define TASC3_TOV3           0x02
#define TASC3_CH3MAX         0x01
volatile __data __at(0x001D) uint16_t TACH3;
volatile __data __at(0x001D) uint8_t TACH3H;
volatile __data __at(0x001E) uint8_t TACH3L;

/* TIMB */
volatile __data __at(0x0051) uint8_t TBSC;
#define TBSC_TOF             0x80
#define TBSC_TOIE            0x40
#define TBSC_TSTOP           0x20
#define TBSC_TRST            0x10
#define TBSC_PS2             0x04
#define TBSC_PS1             0x02
#define TBSC_PS0             0x01
volatile __data __at(0x0052) uint16_t TBCNT;
volatile __data __at(0x0052) uint8_t TBCNTH;
volatile __data __at(0x0053) uint8_t TBCNTL;
volatile __data __at(0x0054) uint16_t TBMOD;
volatile __data __at(0x0054) uint8_t TBMODH;
volatile __data __at(0x0055) uint8_t TBMODL;
volatile __data __at(0x0056) uint8_t TBSC0;
#define TBSC0_CH0F           0x80
#define TBSC0_CH0IE          0x40
#define TBSC0_MS0B           0x20
#define TBSC0_MS0A           0x10
#define TBSC0_ELS0B          0x08
#define TBSC0_ELS0A          0x04
#define TBSC0_TOV0           0x02
#define TBSC0_CH0MAX         0x01
volatile __data __at(0x0057) uint16_t TBCH0;
volatile __data __at(0x0057) uint8_t TBCH0H;
volatile __data __at(0x0058) uint8_t TBCH0L;
volatile __data __at(0x0059) uint8_t TBSC1;
#define TBSC1_CH1F           0x80
#define TBSC1_CH1IE          0x40
#define TBSC1_MS1A           0x10
#define TBSC1_ELS1B          0x08
#define TBSC1_ELS1A          0x04
#define TBSC1_TOV1           0x02
#define TBSC1_CH1MAX         0x01
volatile __data __at(0x005A) uint16_t TBCH1;
volatile __data __at(0x005A) uint8_t TBCH1H;
volatile __data __at(0x005B) uint8_t TBCH1L;

/* ADC */
volatile __data __at(0x0040) uint8_t ADSCR;
#define ADSCR_COCO           0x80
#define ADSCR_AIEN           0x40
#define ADSCR_ADCO           0x20
#define ADSCR_ADCH4          0x10
#define ADSCR_ADCH3          0x08
#define ADSCR_ADCH2          0x04
#define ADSCR_ADCH1          0x02
#define ADSCR_ADCH0          0x01
volatile __data __at(0x0041) uint16_t ADR;
volatile __data __at(0x0041) uint8_t ADRH;
volatile __data __at(0x0042) uint8_t ADRL;
volatile __data __at(0x0043) uint8_t ADCLK;
#define ADCLK_ADIV2          0x80
#define ADCLK_ADIV1          0x40
#define ADCLK_ADIV0          0x20
#define ADCLK_ADICLK         0x10
#define ADCLK_MODE1          0x08
#define ADCLK_MODE0          0x04

/* SCI */
volatile __data __at(0x0038) uint8_t SCC1;
#define SCC1_LOOPS           0x80
#define SCC1_ENSCI           0x40
#define SCC1_TXINV           0x20
#define SCC1_M               0x10
#define SCC1_WAKE            0x08
#define SCC1_ILTY            0x04
#define SCC1_PEN             0x02
#define SCC1_PTY             0x01
volatile __data __at(0x0039) uint8_t SCC2;
#define SCC2_SCTIE           0x80
#define SCC2_TCIE            0x40
#define SCC2_SCRIE           0x20
#define SCC2_ILIE            0x10
#define SCC2_TE              0x08
#define SCC2_RE              0x04
#define SCC2_RWU             0x02
#define SCC2_SBK             0x01
volatile __data __at(0x003A) uint8_t SCC3;
#define SCC3_R8              0x80
#define SCC3_T8              0x40
#define SCC3_ORIE            0x08
#define SCC3_NEIE            0x04
#define SCC3_FEIE            0x02
#define SCC3_PEIE            0x01
volatile __data __at(0x003B) uint8_t SCS1;
#define SCS1_SCTE            0x80
#define SCS1_TC              0x40
#define SCS1_SCRF            0x20
#define SCS1_IDLE            0x10
#define SCS1_OR              0x08
#define SCS1_NF              0x04
#define SCS1_FE              0x02
#define SCS1_PE              0x01
volatile __data __at(0x003C) uint8_t SCS2;
#define SCS2_BKF             0x02
#define SCS2_RPF             0x01
volatile __data __at(0x003D) uint8_t SCDR;
volatile __data __at(0x003E) uint8_t SCBR;
#define SCBR_SCP1            0x20
#define SCBR_SCP0            0x10
#define SCBR_SCR2            0x04
#define SCBR_SCR1            0x02
#define SCBR_SCR0            0x01

/* SPI */
volatile __data __at(0x0044) uint8_t SPCR;
#define SPCR_SPRIE           0x80
#define SPCR_SPMSTR          0x20
#define SPCR_CPOL            0x10
#define SPCR_CPHA            0x08
#define SPCR_SPWOM           0x04
#define SPCR_SPE             0x02
#define SPCR_SPTIE           0x01
volatile __data __at(0x0045) uint8_t SPSCR;
#define SPSCR_SPRF           0x80
#define SPSCR_ERRIE          0x40
#define SPSCR_OVRF           0x20
#define SPSCR_MODF           0x10
#define SPSCR_SPTE           0x08
#define SPSCR_MODFEN         0x04
#define SPSCR_SPR1           0x02
#define SPSCR_SPR0           0x01
volatile __data __at(0x0046) uint8_t SPDR;

/* CGM */
volatile __data __at(0x005C) uint8_t PCTL;
#define PCTL_PLLIE           0x80
#define PCTL_PLLF            0x40
#define PCTL_PLLON           0x20
#define PCTL_BCS             0x10
volatile __data __at(0x005D) uint8_t PBWC;
#define PBWC_AUTO            0x80
#define PBWC_LOCK            0x40
#define PBWC_ACQ             0x20
#define PBWC_XLD             0x10
volatile __data __at(0x005E) uint8_t PPG;
#define PPG_MUL7             0x80
#define PPG_MUL6             0x40
#define PPG_MUL5             0x20
#define PPG_MUL4             0x10
#define PPG_VRS7             0x08
#define PPG_VRS6             0x04
#define PPG_VRS5             0x02
#define PPG_VRS4             0x01

/* System */
volatile __data __at(0x001F) uint8_t CONFIG;
#define CONFIG_EDGE          0x80
#define CONFIG_BOTNEG        0x40
#define CONFIG_TOPNEG        0x20
#define CONFIG_INDEP         0x10
#define CONFIG_LVIRST        0x08
#define CONFIG_LVIPWR        0x04
#define CONFIG_STOPE         0x02
#define CONFIG_COPD          0x01
volatile __data __at(0x003F) uint8_t ISCR;
#define ISCR_IRQF            0x08
#define ISCR_ACK1            0x04
#define ISCR_IMASK1          0x02
#define ISCR_MODE1           0x01
volatile __xdata __at(0xFE01) uint8_t SRSR;
#define SRSR_POR             0x80
#define SRSR_PIN             0x40
#define SRSR_COP             0x20
#define SRSR_ILOP            0x10
#define SRSR_ILAD            0x08
#define SRSR_MENRST          0x04
#define SRSR_LVI             0x02
volatile __xdata __at(0xFE0F) uint8_t LVISCR;
#define LVISCR_LVIOUT        0x80
#define LVISCR_TRPSEL        0x20
volatile __xdata __at(0xFFFF) uint8_t COPCTL;

/* FLASH */
volatile __xdata __at(0xFE08) uint8_t FLCR;
#define FLCR_HVEN            0x08
#define FLCR_MASS            0x04
#define FLCR_ERASE           0x02
#define FLCR_PGM             0x01
volatile __xdata __at(0xFF7E) uint8_t FLBPR;

/* Break */
volatile __xdata __at(0xFE00) uint8_t SBSR;
#define SBSR_SBSW            0x02
volatile __xdata __at(0xFE03) uint8_t SBFCR;
#define SBFCR_BCFE           0x80
volatile __xdata __at(0xFE0C) uint16_t BRK;
volatile __xdata __at(0xFE0C) uint8_t BRKH;
volatile __xdata __at(0xFE0D) uint8_t BRKL;
volatile __xdata __at(0xFE0E) uint8_t BRKSCR;
#define BRKSCR_BRKE          0x80
#define BRKSCR_BRKA          0x40

/* Numbers for __interrupt(), highest priority first */
#define VECTOR_SWI           1
#define VECTOR_IRQ           2
#define VECTOR_PLL           3
#define VECTOR_FAULT1        4
#define VECTOR_FAULT2        5
#define VECTOR_FAULT3        6
#define VECTOR_FAULT4        7
#define VECTOR_PWM           8
#define VECTOR_TIMA_CH0      9
#define VECTOR_TIMA_CH1      10
#define VECTOR_TIMA_CH2      11
#define VECTOR_TIMA_CH3      12
#define VECTOR_TIMA_OVERFLOW 13
#define VECTOR_TIMB_CH0      14
#define VECTOR_TIMB_CH1      15
#define VECTOR_TIMB_OVERFLOW 16
#define VECTOR_ADC           17
#define VECTOR_SPI_RECEIVE   18
#define VECTOR_SPI_TRANSMIT  19
#define VECTOR_SCI_ERROR     20
#define VECTOR_SCI_RECEIVE   21
#define VECTOR_SCI_TRANSMIT  22

#endif
