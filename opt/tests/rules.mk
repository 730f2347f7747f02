# The library's tests, and the helpers that they share with the fuzzers and the benchmarks.

SUPPORT_SOURCES := $(wildcard opt/tests/support/*.c)
SUPPORT_OBJECTS := $(SUPPORT_SOURCES:%.c=$(BUILD)/plain/%.o)
SUPPORT_SANITIZED := $(SUPPORT_SOURCES:%.c=$(BUILD)/sanitized/%.o)
