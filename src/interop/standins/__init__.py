"""Loopback stand-ins for the providers' services, in which the vendors' own packages judge and run each request."""

from .amazon import BraketStandIn
from .faults import Faults
from .ibm import IbmStandIn
from .ionq import IonqStandIn
from .proxy import InspectingProxy

__all__ = ["BraketStandIn", "Faults", "IbmStandIn", "InspectingProxy", "IonqStandIn"]
