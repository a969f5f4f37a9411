# Untried: this has not been run by a Docker engine. See docs/guides/running.md.
services:
  hub:
    build: .
    init: true
    restart: unless-stopped
    # Devices find the hub by mDNS, and its certificate names its addresses. Neither works through a bridge.
    network_mode: host
    volumes:
      - data:/data
    environment:
      AIP_TIME_ZONE: ${TZ:-UTC}

volumes:
  data:
