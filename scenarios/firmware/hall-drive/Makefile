NAME = hall-drive
SOURCES = main.c drive.c $(addprefix ../common/,board.c hall.c protection.c six_step.c speed_loop.c tachometer.c)
include ../sdcc.mk
