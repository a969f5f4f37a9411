#include "Arduino.h"

#include <string.h>

HardwareSerial Serial;
WiFiClass WiFi;

void app_main() {
  for (setup();;) loop();
}

void digitalWrite(uint8_t, uint8_t level) {
  static int last = -1;
  if (level != last) printf("@led %d\n", level);
  last = level;
}

int HardwareSerial::available() {
  if (next_ < 0) next_ = host_read_serial();
  return next_ >= 0;
}

int HardwareSerial::read() {
  int byte = available() ? next_ : -1;
  next_ = -1;
  return byte;
}

void WiFiClass::begin(const char *ssid, const char *password) {
  if (strcmp(ssid, "My Home") == 0 && strcmp(password, "open sesame") == 0) status_ = WL_CONNECTED;
}

bool I2SClass::begin(int, uint32_t rate, int, int) {
  bytesPerMs_ = rate * sizeof(int32_t) / 1000;
  microphone_ = fopen("microphone", "rb");
  speaker_ = fopen("speaker", "wb");
  return microphone_ && speaker_;
}

size_t I2SClass::readBytes(char *buffer, size_t size) {
  memset(buffer, 0, size);
  if (!feof(microphone_) && fread(buffer, 1, size, microphone_) < size) puts("@said all");
  delay(size / bytesPerMs_);
  return size;
}

size_t I2SClass::write(uint8_t *buffer, size_t size) {
  fwrite(buffer, 1, size, speaker_);
  fflush(speaker_);
  delay(size / bytesPerMs_);
  return size;
}
