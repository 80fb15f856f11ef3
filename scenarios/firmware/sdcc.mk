# Builds $(NAME).elf for the MC68HC908MR32 from $(SOURCES), of which the first holds main().

# SDCC's own defaults put the stack where this chip has no RAM. --stack-loc acts when main() is compiled.
MEMORY = --code-loc 0x8000 --data-loc 0x60 --xram-loc 0x100 --stack-loc 0x35f
FLAGS = -mhc08 --out-fmt-elf --debug $(MEMORY)
# Locals are static on this target. Overlaying them would let a handler overwrite those of the main loop.
CFLAGS = --std-c11 --nooverlay --opt-code-speed --Werror -I../include -I../common
# Naming the standard headers to the preprocessor alone keeps their paths out of the debug data.
HEADERS := $(shell sdcc -mhc08 --print-search-dirs | sed -n '/^includedir:/,/^libdir:/p' | grep -v ':$$')
CFLAGS += --nostdinc $(addprefix -Wp-I,$(HEADERS))

OBJECTS = $(patsubst %.c,build/%.rel,$(notdir $(SOURCES)))

$(NAME).elf: $(SOURCES) $(wildcard *.h ../*/*.h) Makefile ../sdcc.mk
	mkdir -p build
	for source in $(SOURCES); do sdcc $(FLAGS) $(CFLAGS) -c $$source -o build/ || exit; done
	sdcc $(FLAGS) $(OBJECTS) -o build/$@
	mv build/$@ .
	rm -r build
