# Builds every example firmware. The images are committed, so this is needed only after changing a source.
FOLDERS = $(dir $(wildcard */Makefile))

all: $(FOLDERS)

$(FOLDERS):
	$(MAKE) -C $@

.PHONY: all $(FOLDERS)
