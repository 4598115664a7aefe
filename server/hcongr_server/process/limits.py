"""What the front ends refuse to go past. The manual states each of these."""

MAX_FILE_BYTES = 64 * 2**20
MAX_JSON_DEPTH = 200
MAX_CONNECTIONS = 256

# For each connection:
MAX_STATES = 100_000
MAX_DOCUMENTS = 10_000
MAX_OPEN_REQUESTS = 100_000
MAX_RUNNING_REQUESTS = 32  # the others wait their turn
MAX_UNSENT_BYTES = 64 * 2**20  # past this, the server reads no more until the client does
