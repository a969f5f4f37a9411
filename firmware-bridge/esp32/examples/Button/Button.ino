// A button with an LED. A press asks something, and answers "yes" while a question is open.
//
//   GPIO 4 ──── button ──── GND
//   GPIO 5 ──── 330 Ω ──── LED ──── GND
//
// Flash it, open the serial monitor at 115200 baud, and follow what it says.
// The LED is lit while an answer is on its way, blinks fast for a question, and blinks slowly with no hub.
#include <AIPClient.h>

const int BUTTON_PIN = 4;
const int LED_PIN = 5;
const unsigned long BOUNCE_MS = 30;

void onButtonPress() {
  if (aip.question()) {
    aip.answer("yes");
    return;
  }
  aip.invoke({.session = "sess_default", .agent = "assistant", .prompt = "What's on my todo list?"});
}

void watchButton() {
  static bool wasDown = false;
  static unsigned long changedAt = 0;
  bool isDown = digitalRead(BUTTON_PIN) == LOW;
  if (isDown == wasDown || millis() - changedAt < BOUNCE_MS) return;
  wasDown = isDown;
  changedAt = millis();
  if (isDown) onButtonPress();
}

bool isLit() {
  if (aip.state() != AIP_READY) return millis() % 2000 < 100;
  return aip.question() ? millis() % 200 < 100 : aip.isWaiting();
}

void setup() {
  Serial.begin(115200);
  pinMode(BUTTON_PIN, INPUT_PULLUP);
  pinMode(LED_PIN, OUTPUT);
  aip.begin({.name = "Button"});
}

void loop() {
  aip.loop();
  watchButton();
  digitalWrite(LED_PIN, isLit() ? HIGH : LOW);
  delay(1);
}
