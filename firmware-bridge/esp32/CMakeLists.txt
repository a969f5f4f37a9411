# The ESP-IDF component. It has the C API alone: AIPClient.h is for Arduino.
idf_component_register(
  SRC_DIRS src src/core src/esp
  INCLUDE_DIRS src
  PRIV_REQUIRES esp_timer mbedtls mdns mqtt nvs_flash
)
