# Builds the library for this machine, for the tests. To try another mbedTLS, set MBEDTLS_CFLAGS and MBEDTLS_LIBS.
BUILD ?= ../../../.cache/esp32
MBEDTLS_LIBS ?= -lmbedcrypto

WARNINGS = -Wall -Wextra -Werror -Wshadow
STRICT_C99 = -std=c99 -pedantic $(WARNINGS) -Wconversion -Wvla
# A position-independent program can collide with the sanitizer's own memory on newer kernels.
CHECKED = -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-pie -I../src $(MBEDTLS_CFLAGS)
ON_BOARD = $(CHECKED) $(WARNINGS) -Wno-missing-field-initializers -Iboard -I$(BUILD)/include -DARDUINO
LINK = $(CXX) $(CHECKED) -no-pie -o $@ $^ $(MBEDTLS_LIBS)

CORE = $(wildcard ../src/core/*.c)
HEADERS = $(wildcard ../src/*.h ../src/*/*.h board/*.h) Makefile
SKETCHES = Button DeepSleepButton PushToTalk
IDF_HEADERS = driver/gpio.h esp_attr.h esp_event.h esp_idf_version.h esp_netif.h esp_random.h esp_sleep.h esp_system.h \
  esp_timer.h freertos/FreeRTOS.h freertos/message_buffer.h freertos/task.h mdns.h mqtt_client.h nvs.h nvs_flash.h \
  protocol_examples_common.h
FORWARDS = $(addprefix $(BUILD)/include/,$(IDF_HEADERS) ESP_I2S.h WiFi.h)

objects = $(patsubst %,$(BUILD)/%.o,$(notdir $(1)))
CORE_OBJECTS = $(call objects,$(CORE))
IDF_OBJECTS = $(CORE_OBJECTS) $(call objects,aip_mbedtls.c $(wildcard ../src/esp/*.c board/*.c))
ARDUINO_OBJECTS = $(IDF_OBJECTS) $(call objects,$(wildcard ../src/*.cpp) board/arduino.cpp)
VPATH = ../src ../src/core ../src/esp board $(addprefix ../examples/,$(SKETCHES) idf-button/main)

.PHONY: rig sketches fuzz size
.SECONDARY:
rig: $(BUILD)/rig $(BUILD)/rig-psa $(BUILD)/vectors
sketches: $(addprefix $(BUILD)/,$(SKETCHES) idf-button published.cpp.o)
fuzz: $(BUILD)/fuzz

$(BUILD)/rig: $(CORE_OBJECTS) $(call objects,aip_mbedtls.c rig.c)
	$(LINK)
$(BUILD)/rig-psa: $(CORE_OBJECTS) $(call objects,psa rig.c)
	$(LINK)
$(BUILD)/vectors: $(CORE_OBJECTS) $(call objects,vectors.c)
	$(LINK)
$(BUILD)/idf-button: $(IDF_OBJECTS) $(call objects,main.c)
	$(LINK) -lmosquitto -lpthread
$(addprefix $(BUILD)/,$(SKETCHES)): $(BUILD)/%: $(ARDUINO_OBJECTS) $(BUILD)/%.ino.o
	$(LINK) -lmosquitto -lpthread

$(BUILD)/fuzz: fuzz.c $(CORE) $(HEADERS) | $(FORWARDS)
	clang $(CHECKED) $(STRICT_C99) -fsanitize=fuzzer -no-pie -o $@ fuzz.c $(CORE)

# Builds the core for the ESP32-C3's instruction set, without aip_speech.c. Prints its size, and the undefined symbols
# that a platform must supply.
size: | $(FORWARDS)
	@riscv64-unknown-elf-gcc -march=rv32imc -mabi=ilp32 -Os -ffreestanding -nostdlib -r $(STRICT_C99) -Ifreestanding \
	  -I../src -o $(BUILD)/rv32.o freestanding/state.c $(filter-out %/aip_speech.c,$(CORE))
	@riscv64-unknown-elf-size $(BUILD)/rv32.o
	@riscv64-unknown-elf-nm --undefined-only $(BUILD)/rv32.o

$(CORE_OBJECTS): $(BUILD)/%.o: % $(HEADERS) | $(FORWARDS)
	$(CC) $(CHECKED) $(STRICT_C99) -c -o $@ $<
$(BUILD)/psa.o: aip_mbedtls.c $(HEADERS) | $(FORWARDS)
	$(CC) $(CHECKED) $(WARNINGS) -DAIP_USE_PSA -c -o $@ $<
$(BUILD)/%.c.o: %.c $(HEADERS) | $(FORWARDS)
	$(CC) $(ON_BOARD) -std=gnu11 -c -o $@ $<
# Version 2 of the Arduino core still compiles as C++11.
$(BUILD)/%.cpp.o: %.cpp $(HEADERS) | $(FORWARDS)
	$(CXX) $(ON_BOARD) -std=gnu++11 -c -o $@ $<
$(BUILD)/%.ino.o: %.ino $(HEADERS) | $(FORWARDS)
	$(CXX) $(ON_BOARD) -std=gnu++11 -x c++ -c -o $@ $<

$(BUILD)/include/%.h:
	@mkdir -p $(dir $@)
	@echo '#include "$(if $(filter $*.h,$(IDF_HEADERS)),idf,Arduino).h"' > $@
