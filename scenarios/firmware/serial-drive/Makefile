NAME = serial-drive
SOURCES = main.c serial.c ../hall-drive/drive.c
SOURCES += $(addprefix ../common/,board.c hall.c protection.c six_step.c speed_loop.c tachometer.c)
include ../sdcc.mk
