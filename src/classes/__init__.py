"""A problem compiled into what is left to choose: classes, their layouts, starts, rooms and teachers."""
