// A button in plain ESP-IDF. Set the Wi-Fi in `idf.py menuconfig`, under "Example Connection Configuration".
//
//   GPIO 4 ──── button ──── GND
#include <aip_esp.h>
#include <driver/gpio.h>
#include <esp_event.h>
#include <esp_netif.h>
#include <freertos/FreeRTOS.h>
#include <freertos/task.h>
#include <nvs_flash.h>
#include <protocol_examples_common.h>
#include <stdio.h>

#define BUTTON_PIN GPIO_NUM_4
// Longer than the button's contact bounce, so polling also debounces it.
#define POLL_MS 20

static aip_client_t client;

static void on_event(void *context, const aip_event_t *event) {
  (void)context;
  if (event->type == AIP_EVENT_READY) puts("Ready.");
  if (event->type == AIP_EVENT_PAIRING)
    printf("Run: aip devices approve %.*s\n", (int)event->text.length, event->text.data);
  if (event->type == AIP_EVENT_TEXT || event->type == AIP_EVENT_FAILED)
    printf("%.*s", (int)event->text.length, event->text.data);
  if (event->type == AIP_EVENT_COMPLETE || event->type == AIP_EVENT_FAILED) puts("");
}

void app_main(void) {
  ESP_ERROR_CHECK(nvs_flash_init());
  ESP_ERROR_CHECK(esp_netif_init());
  ESP_ERROR_CHECK(esp_event_loop_create_default());
  ESP_ERROR_CHECK(example_connect());
  gpio_set_direction(BUTTON_PIN, GPIO_MODE_INPUT);
  gpio_set_pull_mode(BUTTON_PIN, GPIO_PULLUP_ONLY);
  if (aip_esp_begin(&client, &(aip_config_t){.name = "IDF button", .on_event = on_event}, NULL) != AIP_OK) return;

  for (bool was_down = false;; vTaskDelay(pdMS_TO_TICKS(POLL_MS))) {
    aip_esp_poll();
    bool is_down = gpio_get_level(BUTTON_PIN) == 0;
    if (is_down && !was_down && aip_invoke(&client, &(aip_request_t){.prompt = "What time is it?"}, NULL) != AIP_OK) {
      puts("The press could not be stored.");
    }
    was_down = is_down;
  }
}
