dependencies:
  esp32:
    path: ../../..
  protocol_examples_common:
    path: ${IDF_PATH}/examples/common_components/protocol_examples_common
