"""hcongr's front ends: the command line, and the server for editors and JSON-RPC clients.

Importing this package must stay cheap, since `hcongr check` does so at every start.
"""
