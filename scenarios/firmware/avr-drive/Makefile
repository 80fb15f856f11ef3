# Builds avr-drive.elf for the ATmega328P with avr-gcc and avr-libc.

# DWARF 2 for the variables and lines. The rest keeps this machine's paths out of it.
CFLAGS = -mmcu=atmega328p -std=gnu11 -Os -Wall -Wextra -Werror -gdwarf-2 -gno-record-gcc-switches
CFLAGS += -fdebug-prefix-map=$(CURDIR)=. -fdebug-prefix-map=/usr/lib=avr-libc

avr-drive.elf: main.c Makefile
	avr-gcc $(CFLAGS) main.c -o $@
	chmod a-x $@
