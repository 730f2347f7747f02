# The command, and its tests.

CLI_FORMAT_SOURCES := $(wildcard opt/cli/formats/*.c)
CLI_SOURCES := $(wildcard opt/cli/*.c opt/cli/actions/*.c opt/cli/io/*.c) $(CLI_FORMAT_SOURCES)
SANITIZED_COMMAND := $(BUILD)/sanitized/lzend

all: $(BUILD)/lzend

$(BUILD)/lzend: $(CLI_SOURCES:%.c=$(BUILD)/plain/%.o) $(LIB_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIB_LIBS) -o $@

$(SANITIZED_COMMAND): $(CLI_SOURCES:%.c=$(BUILD)/sanitized/%.o) $(LIB_SANITIZED)
	$(CC) $(SANITIZE) $(LDFLAGS) $^ $(LIB_LIBS) -o $@

TEST_NEEDS += $(BUILD)/lzend $(SANITIZED_COMMAND)
