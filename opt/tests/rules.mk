# The library's tests, and the helpers that they share with the fuzzers and the benchmarks.

ORACLE_SOURCES := opt/tests/support/oracle.c $(REF_SOURCES)
ORACLE_OBJECTS := $(ORACLE_SOURCES:%.c=$(BUILD)/plain/%.o)
ORACLE_SANITIZED := $(ORACLE_SOURCES:%.c=$(BUILD)/sanitized/%.o)
SUPPORT_SOURCES := $(filter-out $(ORACLE_SOURCES),$(wildcard opt/tests/support/*.c))
SUPPORT_OBJECTS := $(SUPPORT_SOURCES:%.c=$(BUILD)/plain/%.o)
SUPPORT_SANITIZED := $(SUPPORT_SOURCES:%.c=$(BUILD)/sanitized/%.o)
