NAME = vhz-drive
SOURCES = main.c link.c modulator.c $(addprefix ../common/,board.c protection.c)
include ../sdcc.mk
