"""The chain of phases, with feedback between them. The front ends call this and nothing below."""
