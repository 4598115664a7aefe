from tests.server.conftest import connect, port, wire

__all__ = ["connect", "port", "wire"]
