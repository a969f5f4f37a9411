// As much of the ESP32's Arduino core as the library and its examples use, for a Linux process.
#ifndef HOST_ARDUINO_H
#define HOST_ARDUINO_H

#include <stdio.h>

#include <string>

#include "idf.h"

#define LOW 0
#define HIGH 1
#define OUTPUT 3
#define INPUT_PULLUP 5
#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))

void setup();
void loop();
inline unsigned long millis() {
  return esp_timer_get_time() / 1000;
}
inline void delay(uint32_t ms) {
  vTaskDelay(ms);
}
inline void pinMode(uint8_t, uint8_t) {}
inline int digitalRead(uint8_t pin) {
  return gpio_get_level(gpio_num_t(pin));
}
// Prints each change of level, as in "@led 1".
void digitalWrite(uint8_t pin, uint8_t level);

class String {
 public:
  String(const char *text = "") : text_(text) {}
  unsigned length() const { return text_.length(); }
  const char *c_str() const { return text_.c_str(); }
  char operator[](unsigned index) const { return text_.at(index); }
  bool operator==(const String &other) const { return text_ == other.text_; }
  bool operator!=(const String &other) const { return text_ != other.text_; }
  String operator+(const String &more) const { return (text_ + more.text_).c_str(); }
  void operator+=(char more) { text_ += more; }
  int indexOf(char wanted) const { return int(text_.find(wanted)); }
  String substring(unsigned from, unsigned to = -1) const { return text_.substr(from, to - from).c_str(); }
  void remove(unsigned from) { text_.erase(from); }

 private:
  std::string text_;
};

class HardwareSerial {
 public:
  void begin(unsigned long) {}
  void flush() {}
  void println(const String &line) { printf("%s\n", line.c_str()); }
  int available();
  int read();

 private:
  int next_ = -1;
};
extern HardwareSerial Serial;

// Only the network "My Home" can be joined, with the password "open sesame".
enum { WIFI_STA };
enum wl_status_t { WL_DISCONNECTED, WL_CONNECTED };
class WiFiClass {
 public:
  void mode(int) {}
  void disconnect() { status_ = WL_DISCONNECTED; }
  void begin(const char *ssid, const char *password);
  wl_status_t status() const { return status_; }

 private:
  wl_status_t status_ = WL_DISCONNECTED;
};
extern WiFiClass WiFi;

// The microphone is the file "microphone", read in real time and then silent. The speaker is the file "speaker".
enum { I2S_MODE_STD, I2S_DATA_BIT_WIDTH_32BIT, I2S_SLOT_MODE_MONO };
class I2SClass {
 public:
  void setPins(int8_t, int8_t, int8_t, int8_t) {}
  bool begin(int mode, uint32_t rate, int bits, int slots);
  size_t readBytes(char *buffer, size_t size);
  size_t write(uint8_t *buffer, size_t size);

 private:
  uint32_t bytesPerMs_ = 0;
  FILE *microphone_ = nullptr, *speaker_ = nullptr;
};

#endif
