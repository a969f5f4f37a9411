"""A button made of libraries that share nothing with the hub: paho-mqtt, cbor2 and PyJWT.

Usage: button.py MQTT_PORT INVITE VECTORS_FILE. Prints the reply to one press.
"""
import base64
import json
import queue
import secrets
import sys

import cbor2
import jwt
import paho.mqtt.client as mqtt
from cryptography.hazmat.primitives.asymmetric import ed25519

port, invite, vectors_file = sys.argv[1:]

with open(vectors_file, encoding="utf-8") as file:
    for vector in json.load(file)["frames"]:
        frame = json.loads(vector["json"])
        if frame["type"] == "audio":
            frame["data"] = base64.b64decode(frame["data"])
        assert cbor2.dumps(frame).hex() == vector["cbor"], vector["json"]

link = secrets.token_hex(10)
arrived = queue.Queue()
versioned = [mqtt.CallbackAPIVersion.VERSION2] if hasattr(mqtt, "CallbackAPIVersion") else []
client = mqtt.Client(*versioned, client_id=link)
client.on_message = lambda _client, _data, message: arrived.put(cbor2.loads(message.payload))
client.connect("127.0.0.1", int(port))
client.subscribe(f"aip/{link}/down", qos=1)
client.loop_start()


def send(**frame):
    client.publish(f"aip/{link}/up", cbor2.dumps(frame), qos=1)


def expect(*types):
    frame = arrived.get(timeout=20)
    assert frame["type"] in types, frame
    return frame


send(type="hello", v=1.0, maxFrame=192)
challenge = expect("challenge")
key = ed25519.Ed25519PrivateKey.generate()
proof = jwt.encode(
    {"jti": link, "iat": 0, "htm": "LINK", "htu": challenge["hub"], "nonce": challenge["nonce"]},
    key,
    algorithm="EdDSA",
    headers={"typ": "dpop+jwt", "jwk": json.loads(jwt.algorithms.OKPAlgorithm.to_jwk(key.public_key()))},
)
send(type="pair", name="Python button", kind="button", proof=proof, invite=invite)
expect("paired")
expect("ready")
send(type="invoke", id="one", prompt="Add milk to my todo list", ageMs=12)
expect("start")
while (frame := expect("text_delta", "complete"))["type"] == "text_delta":
    print(frame["content"], end="")
