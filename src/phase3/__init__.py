"""Phase 3: the room of each lesson."""

from .formulation import add_rooms, rooms_model

__all__ = ["add_rooms", "rooms_model"]
