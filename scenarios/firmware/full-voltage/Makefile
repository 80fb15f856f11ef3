NAME = full-voltage
SOURCES = main.c ../common/board.c
include ../sdcc.mk
