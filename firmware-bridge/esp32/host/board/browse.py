"""Looks for a DNS-SD service with python-zeroconf, and prints "ADDRESS HOST KEY=VALUE ..." for each that answers."""
import sys
import time

from zeroconf import IPVersion, ServiceBrowser, Zeroconf

service, wait_ms = f"{sys.argv[1]}.local.", int(sys.argv[2])
zeroconf, names = Zeroconf(ip_version=IPVersion.V4Only), set()
ServiceBrowser(zeroconf, service, handlers=[lambda name, **_: names.add(name)])
time.sleep(wait_ms / 1000)
for info in filter(None, (zeroconf.get_service_info(service, name) for name in sorted(names))):
    texts = (f"{key.decode()}={value.decode()}" for key, value in info.properties.items())
    print(",".join(info.parsed_addresses()), info.server.removesuffix(".local."), *texts)
zeroconf.close()
