"""All state, in Redis. Every change is one Lua script, so a crash never leaves half of one.

`jobs` is the coordinator's side, on redis.asyncio; `tasks` is the worker's, and blocks.
"""
