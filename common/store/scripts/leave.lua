#!lua flags=allow-oom
-- Takes a worker that has ended out of RQ's registry. A lease that it held expires at once.
local worker, cause = unpack(ARGV)
local key = WORKER:format(worker)
local job = call('HGET', key, 'job')
call('DEL', key)
call('SREM', ALL_WORKERS, key)
call('SREM', WORKERS, key)
call('ZREM', IDLE, worker)
for _, lease in ipairs(job and call('ZRANGE', LEASES:format(job), 0, -1) or {}) do
  if lease:match(':(.*)') == worker then
    call('ZADD', LEASES:format(job), 0, lease)
    call('HSET', JOB:format(job), 'death', cause)
  end
end
