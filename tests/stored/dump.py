"""A server's keys as plain msgpack, which any later Redis can be given."""

import msgpack

READ = {
    b"hash": lambda redis, key: redis.hgetall(key),
    b"list": lambda redis, key: redis.lrange(key, 0, -1),
    b"set": lambda redis, key: sorted(redis.smembers(key)),
    b"zset": lambda redis, key: dict(redis.zrange(key, 0, -1, withscores=True)),
}
WRITE = {
    b"hash": lambda redis, key, value: redis.hset(key, mapping=value),
    b"list": lambda redis, key, value: redis.rpush(key, *value),
    b"set": lambda redis, key, value: redis.sadd(key, *value),
    b"zset": lambda redis, key, value: redis.zadd(key, value),
}


def save(redis, path):
    kinds = {key: redis.type(key) for key in sorted(redis.keys()) if b"worker" not in key}
    path.write_bytes(msgpack.packb([[k, kind, READ[kind](redis, k)] for k, kind in kinds.items()]))


def restore(redis, path):
    for key, kind, value in msgpack.unpackb(path.read_bytes()):
        WRITE[kind](redis, key, value)


def save_files(folder, path):
    files = sorted(file for file in folder.rglob("*") if file.is_file())
    path.write_bytes(msgpack.packb({str(f.relative_to(folder)): f.read_bytes() for f in files}))


def restore_files(folder, path):
    for name, data in msgpack.unpackb(path.read_bytes()).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
