# The reference implementation. Programs that link it need -lxxhash.

REF_SOURCES := $(wildcard ref/*.c)
REF_OBJECTS := $(REF_SOURCES:%.c=$(BUILD)/plain/%.o)
REF_SANITIZED := $(REF_SOURCES:%.c=$(BUILD)/sanitized/%.o)
