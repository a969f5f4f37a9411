// A button on a battery. It wakes at a press, asks, waits for the answer, and sleeps again.
// If the hub cannot be reached, the press is kept, and it wakes by itself to try again.
//
//   3V3 ──── 100 kΩ ──┬── GPIO 4 (any pin that can wake the chip)
//                     └── button ──── GND
//
// After power-on it stays awake until it is set up: open the serial monitor at 115200 baud, and follow what it says.
#include <AIPClient.h>
#include <esp_sleep.h>

const gpio_num_t BUTTON_PIN = GPIO_NUM_4;
const unsigned long MAX_AWAKE_MS = 15000;
const uint64_t RETRY_US = 5 * 60 * 1000000ULL;
const uint32_t MAX_AGE_MS = 60 * 60 * 1000;
// Retries for an hour. After that, a stored press waits until the button is pressed again.
const int MAX_RETRIES = 12;

RTC_DATA_ATTR int retries = 0;

void goToSleep() {
#if SOC_PM_SUPPORT_EXT0_WAKEUP || SOC_PM_SUPPORT_EXT_WAKEUP
  esp_sleep_enable_ext0_wakeup(BUTTON_PIN, LOW);
#else
  esp_deep_sleep_enable_gpio_wakeup(1ULL << BUTTON_PIN, ESP_GPIO_WAKEUP_GPIO_LOW);
#endif
  if (aip.isWaiting() && retries++ < MAX_RETRIES) esp_sleep_enable_timer_wakeup(RETRY_US);
  Serial.flush();
  esp_deep_sleep_start();
}

void setup() {
  Serial.begin(115200);
  pinMode(BUTTON_PIN, INPUT_PULLUP);
  aip.begin({.name = "Sleepy button"});

  esp_sleep_wakeup_cause_t cause = esp_sleep_get_wakeup_cause();
  if (cause == ESP_SLEEP_WAKEUP_EXT0 || cause == ESP_SLEEP_WAKEUP_GPIO) {
    retries = 0;
    aip.invoke({.prompt = "Add coffee to my shopping list", .maxAgeMs = MAX_AGE_MS});
  }
}

void loop() {
  aip.loop();
  bool isBeingSetUp = esp_sleep_get_wakeup_cause() == ESP_SLEEP_WAKEUP_UNDEFINED && aip.state() != AIP_READY;
  bool isOutOfTime = millis() > MAX_AWAKE_MS && !isBeingSetUp;
  // Wait for the release: a held button would wake the chip again at once, and count as a second press.
  if ((aip.isIdle() || isOutOfTime) && digitalRead(BUTTON_PIN) == HIGH) goToSleep();
  delay(1);
}
