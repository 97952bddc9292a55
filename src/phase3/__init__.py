"""Phase 3: the room of each lesson."""

from .formulation import add_rooms, rooms_model
from .keeping import former_rooms, rooms_lost

__all__ = ["add_rooms", "former_rooms", "rooms_lost", "rooms_model"]
