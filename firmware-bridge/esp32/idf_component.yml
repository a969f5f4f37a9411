version: 0.1.0
description: A client of the AIP Device Hub. A press runs once, and its answer arrives.
license: MIT
dependencies:
  idf: ">=4.4"
  espressif/mdns:
    version: ^1.0.0
    rules:
      - if: idf_version >=5.0
  espressif/mqtt:
    version: ^1.0.0
    rules:
      - if: idf_version >=6.0
files:
  exclude:
    - host/**/*
