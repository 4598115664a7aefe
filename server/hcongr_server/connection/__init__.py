"""One client's connection: its bytes, its JSON-RPC messages, its threads and what it holds."""
