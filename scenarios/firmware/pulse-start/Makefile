NAME = pulse-start
SOURCES = main.c detection.c ../sensorless/commutation.c \
  $(addprefix ../common/,board.c protection.c six_step.c speed_loop.c tachometer.c)
include ../sdcc.mk
