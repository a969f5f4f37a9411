"""A small travel agency on the real ANIP runtime. It prints its address, and then each call that reaches a handler."""

import json
import os
import socket
import sys

import uvicorn
from anip_core import CapabilityDeclaration
from anip_fastapi import mount_anip
from anip_service import ANIPError, ANIPService, Capability
from fastapi import FastAPI

FOLDER, PORT = sys.argv[1], int(sys.argv[2])
FARE = float(os.environ.get("FARE", 420))
ONE_TIME = {"allowed_grant_types": ["one_time"], "default_grant_type": "one_time", "expires_in_seconds": 900, "max_uses": 1}
capabilities = []


def dollars(certainty, **amounts):
    return {"certainty": certainty, "financial": {"currency": "USD", **amounts}}


def capability(side_effect, inputs, **declared):
    def declare(handle):
        def handler(context, parameters):
            print(json.dumps({"call": handle.__name__, **parameters}), flush=True)
            return handle(context, **parameters)

        declaration = CapabilityDeclaration(
            name=handle.__name__,
            description=handle.__doc__,
            inputs=[{"type": "string", **each} for each in inputs],
            output={"type": "object", "fields": []},
            side_effect={"type": side_effect},
            minimum_scope=[f"travel.{handle.__name__}"],
            **declared,
        )
        capabilities.append(Capability(declaration, handler))

    return declare


@capability("read", [{"name": "origin"}, {"name": "destination", "description": "An airport code"}])
def search_flights(context, origin, destination):
    """Finds the departures between two airports"""
    return {"flights": [{"number": "AA100", "price": FARE}, {"number": "DL310", "price": 280}]}


@capability("irreversible", [{"name": "flight"}], cost=dollars("fixed", amount=FARE))
def book_flight(context, flight):
    """Buys a ticket"""
    if flight == "FULL1":
        resolution = {"action": "wait_and_retry", "recovery_class": "wait_then_retry"}
        raise ANIPError("unavailable", "There are no seats left", resolution)
    context.set_cost_actual({"financial": {"currency": "USD", "amount": FARE}})
    return {"booking": "BK7", "status": "confirmed"}


@capability("write", [{"name": "meal", "allowed_values": ["fish", "vegan"]}], cost=dollars("fixed", amount=20))
def order_meal(context, meal):
    """Orders food on board"""
    return {"message": f"The {meal} meal is ordered."}


@capability("transactional", [], cost=dollars("estimated", range_min=10, range_max=30))
def call_taxi(context):
    """Gets a ride to the airport"""
    context.set_cost_actual({"financial": {"currency": "USD", "amount": 12.5}})
    return {"minutes": 4}


@capability("write", [], grant_policy=ONE_TIME)
def refund_ticket(context):
    """Pays a fare back"""
    if not context.approval_grant_id:
        raise ANIPError("approval_required", "A refund needs approval", approval_required={"preview": {"fare": FARE}})
    return {"message": "Refunded."}


@capability("read", [], control_requirements=[{"type": "cost_ceiling"}])
def list_passengers(context):
    """Names who is on board"""
    return {"passengers": []}


service = ANIPService(
    service_id="travel",
    capabilities=capabilities,
    storage=f"sqlite:///{FOLDER}/anip.db",
    key_path=f"{FOLDER}/keys",
    authenticate={"travel-key": "human:owner@example.org"}.get,
)
app = FastAPI()
mount_anip(app, service)
listener = socket.create_server(("127.0.0.1", PORT))
print(f"listening on http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])
