NAME = sine-drive
SOURCES = main.c modulator.c $(addprefix ../common/,board.c hall.c protection.c speed_loop.c tachometer.c)
include ../sdcc.mk
