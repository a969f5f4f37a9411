// Hold the button and speak, let go, and hear the answer. Announcements, timers and questions are spoken too.
// It needs version 3 of the ESP32 Arduino core, and a hub with a voice (aip setup voice).
//
//   ESP32-S3     INMP441 microphone     MAX98357A amplifier
//   GPIO 5       SCK                    BCLK
//   GPIO 6       WS                     LRC
//   GPIO 7       SD
//   GPIO 15                             DIN
//   3V3          VDD                    VIN (louder on 5 V)
//   GND          GND and L/R            GND
//
//   GPIO 4 ──── button ──── GND
//
// On the original ESP32, pins 6 and 7 belong to the flash: use 18 and 19.
#include <AIPClient.h>
#include <ESP_I2S.h>

const int BUTTON_PIN = 4;
const int BCLK_PIN = 5, WS_PIN = 6, MICROPHONE_PIN = 7, SPEAKER_PIN = 15;
const uint32_t RATE = 16000;
const size_t FRAME_SAMPLES = 320;
// The microphone gives 24 bits at the top of 32, and speech uses few of the highest.
const int32_t MICROPHONE_DIVISOR = 1 << 14;
const unsigned long BOUNCE_MS = 30;

I2SClass i2s;

void play(const int16_t *samples, size_t count) {
  static int32_t wide[AIP_FRAME_BYTES / 2];
  for (size_t i = 0; i < count; i++) wide[i] = samples[i] * 65536;
  i2s.write(reinterpret_cast<uint8_t *>(wide), count * sizeof *wide);
}

void record() {
  static int32_t wide[FRAME_SAMPLES];
  static int16_t samples[FRAME_SAMPLES];
  size_t count = i2s.readBytes(reinterpret_cast<char *>(wide), sizeof wide) / sizeof *wide;
  for (size_t i = 0; i < count; i++) samples[i] = int16_t(constrain(wide[i] / MICROPHONE_DIVISOR, -32768, 32767));
  aip.sendAudio(samples, count);
}

void watchButton() {
  static bool wasDown = false;
  static unsigned long changedAt = 0;
  bool isDown = digitalRead(BUTTON_PIN) == LOW;
  if (isDown == wasDown || millis() - changedAt < BOUNCE_MS) return;
  wasDown = isDown;
  changedAt = millis();
  if (!isDown) return aip.stopTalking();
  // Do not cancel while a question is open: the reply in progress may be waiting for this answer.
  if (!aip.question()) aip.cancel();
  aip.startTalking(RATE);
}

void setup() {
  Serial.begin(115200);
  pinMode(BUTTON_PIN, INPUT_PULLUP);
  i2s.setPins(BCLK_PIN, WS_PIN, SPEAKER_PIN, MICROPHONE_PIN);
  if (!i2s.begin(I2S_MODE_STD, RATE, I2S_DATA_BIT_WIDTH_32BIT, I2S_SLOT_MODE_MONO))
    Serial.println("I2S did not start.");
  aip.onAudio(play);
  aip.begin({.name = "Push to talk", .speakerRate = RATE});
}

void loop() {
  aip.loop();
  watchButton();
  if (aip.isTalking()) return record();
  delay(1);
}
